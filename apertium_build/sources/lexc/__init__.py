"""Lexicons in lexc: reading them with their lines, finding their mistakes, and compiling them."""

from apertium_build.sources.lexc.alphabet import unknown_letters
from apertium_build.sources.lexc.faults import findings
from apertium_build.sources.lexc.lexicon import Entry, Lexicon, Mention, load
from apertium_build.sources.lexc.unusable import unusable_path_problem
from apertium_build.sources.lexc.writing import (
    declare_symbols,
    entry_text,
    escaped,
    insert_after,
    insert_before,
)

__all__ = [
    "Entry",
    "Lexicon",
    "Mention",
    "declare_symbols",
    "entry_text",
    "escaped",
    "findings",
    "insert_after",
    "insert_before",
    "load",
    "unknown_letters",
    "unusable_path_problem",
]
