"""Dictionary XML: reading, validating, compiling and writing."""

from apertium_build.sources.dix.compiling import compile_file, is_att
from apertium_build.sources.dix.dictionary import Dictionary, load
from apertium_build.sources.dix.entries import Entry, Expander, Piece, Regex
from apertium_build.sources.dix.file import DixFile, read, read_entries
from apertium_build.sources.dix.normal_forms import normal_form_warnings
from apertium_build.sources.dix.settings import Compiled, Settings, add_flags
from apertium_build.sources.dix.writing import define_tags, entry_text, side_text

__all__ = [
    "Compiled",
    "Dictionary",
    "DixFile",
    "Entry",
    "Expander",
    "Piece",
    "Regex",
    "Settings",
    "add_flags",
    "compile_file",
    "define_tags",
    "entry_text",
    "is_att",
    "load",
    "normal_form_warnings",
    "read",
    "read_entries",
    "side_text",
]
