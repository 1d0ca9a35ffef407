"""Dictionary XML: reading, validating and compiling. Private to apertium-build."""

from apertium_build.dix._dictionary import Dictionary, load
from apertium_build.dix._entries import Entry, read_entries
from apertium_build.dix._normal_forms import normal_form_warnings
from apertium_build.dix._settings import Compiled, Settings, add_flags
from apertium_build.dix._sources import compile_file, is_att

__all__ = [
    "Compiled",
    "Dictionary",
    "Entry",
    "Settings",
    "add_flags",
    "compile_file",
    "is_att",
    "load",
    "normal_form_warnings",
    "read_entries",
]
