"""Transducers: file formats, minimising and trimming."""

from apertium_build.fst.bidix import Bidix
from apertium_build.fst.core import ParsedDix, Transducer, parse_dix, write_binary
from apertium_build.fst.files import has_hfst_symbols, load, load_att, save, save_att
from apertium_build.fst.queries import count_paths, lemmas, lookup, paths, sample
from apertium_build.fst.trimming import Trimmed, trim, trim_file

__all__ = [
    "Bidix",
    "ParsedDix",
    "Transducer",
    "Trimmed",
    "count_paths",
    "has_hfst_symbols",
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
