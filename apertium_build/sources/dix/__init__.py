"""Dictionary XML: reading, validating and compiling."""

from apertium_build.sources.dix.compiling import compile_file, is_att
from apertium_build.sources.dix.dictionary import Dictionary, load
from apertium_build.sources.dix.entries import Entry, Expander, read_entries
from apertium_build.sources.dix.normal_forms import normal_form_warnings
from apertium_build.sources.dix.settings import Compiled, Settings, add_flags

__all__ = [
    "Compiled",
    "Dictionary",
    "Entry",
    "Expander",
    "Settings",
    "add_flags",
    "compile_file",
    "is_att",
    "load",
    "normal_form_warnings",
    "read_entries",
]
