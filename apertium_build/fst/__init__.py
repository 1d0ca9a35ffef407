"""Transducers: file formats, minimising and trimming."""

from apertium_build.fst.bidix import Bidix
from apertium_build.fst.core import ParsedDix, Transducer, invert, parse_dix, write_binary
from apertium_build.fst.files import has_hfst_symbols, load, load_att, save, save_att
from apertium_build.fst.queries import (
    changed_paths,
    count_paths,
    known_prefixes,
    lemmas,
    lookup,
    missing_analyses,
    paths,
    sample,
    starting_with,
    tags,
)
from apertium_build.fst.trimming import Trimmed, trim, trim_file

__all__ = [
    "Bidix",
    "ParsedDix",
    "Transducer",
    "Trimmed",
    "changed_paths",
    "count_paths",
    "has_hfst_symbols",
    "invert",
    "known_prefixes",
    "lemmas",
    "load",
    "load_att",
    "lookup",
    "missing_analyses",
    "parse_dix",
    "paths",
    "sample",
    "save",
    "save_att",
    "starting_with",
    "tags",
    "trim",
    "trim_file",
    "write_binary",
]
