"""Renaming a tag, paradigm or lemma in a language and in the pairs that use it."""

from apertium_build.words.rename.planning import plan_rename
from apertium_build.words.rename.renaming import Renaming, Subject

__all__ = ["Renaming", "Subject", "plan_rename"]
