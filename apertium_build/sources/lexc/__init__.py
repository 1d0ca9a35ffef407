"""Lexicons in lexc: reading them with their lines, finding their mistakes, and compiling them."""

from apertium_build.sources.lexc.alphabet import unknown_letters
from apertium_build.sources.lexc.faults import findings
from apertium_build.sources.lexc.lexicon import Entry, Lexicon, load
from apertium_build.sources.lexc.unusable import unusable_path_problem

__all__ = ["Entry", "Lexicon", "findings", "load", "unknown_letters", "unusable_path_problem"]
