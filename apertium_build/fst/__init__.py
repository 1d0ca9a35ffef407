"""Transducers: file formats, minimising and trimming. Private to apertium-build."""

from apertium_build.fst._bidix import Bidix
from apertium_build.fst._core import ParsedDix, Transducer, parse_dix, write_binary
from apertium_build.fst._files import load, load_att, save, save_att
from apertium_build.fst._paths import count_paths, lemmas, lookup, paths, sample
from apertium_build.fst._trim import Trimmed, trim, trim_file

__all__ = [
    "Bidix",
    "ParsedDix",
    "Transducer",
    "Trimmed",
    "count_paths",
    "lemmas",
    "load",
    "load_att",
    "lookup",
    "parse_dix",
    "paths",
    "sample",
    "save",
    "save_att",
    "trim",
    "trim_file",
    "write_binary",
]
