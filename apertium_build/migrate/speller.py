"""Recognising the spell checker's recipes that packages copy from apertium-init's template."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from apertium_build.migrate.makefile import Recipe
from apertium_build.support import shell
from apertium_build.support.text import read_clean

_PROGRAMS = {
    *("apertium-editdist", "cat", "echo", "grep", "rm", "zip"),
    *("hfst-concatenate", "hfst-disjunct", "hfst-fst2fst", "hfst-minimise", "hfst-project"),
    *("hfst-regexp2fst", "hfst-repeat", "hfst-strings2fst", "hfst-txt2fst"),
}
_SETTINGS = (" -s -d 1 ", " -f 1 -t 2 ", " --project=lower ")
_LISTS = {f"speller/{kind}.default.txt" for kind in ("editdist", "strings", "words")}


def is_error_model(name: str) -> bool:
    """Whether the file is part of a model of typing errors. These are small, and quickly made."""
    return re.fullmatch(r"\.deps/(?!acceptor)\w+\.default\.hfst", name) is not None


def has_usual_recipe(code: str, recipes: Mapping[str, Recipe], root: Path) -> bool:
    """Whether make builds `code`.zhfst as the convention does."""
    lines: list[str] = []
    sources, pending = set(), [f"{code}.zhfst"]
    for name in pending:
        if name in recipes and name != f"{code}.autogen.hfst":
            lines += recipes[name].lines
            pending += [each for each in recipes[name].sources if each not in pending]
        else:
            sources.add(name)
    text = "\n".join(lines)
    # The convention drops the post-generator's ~ from the words, and the recipe does not.
    lexicons = (read_clean(path) for path in root.glob(f"apertium-{code}.{code}.lex[cd]"))
    return (
        sources == {f"{code}.autogen.hfst", "speller/index.xml", *_LISTS}
        and set(shell.programs(text)) == _PROGRAMS
        and all(setting in text for setting in _SETTINGS)
        and not any(re.search(rb"(?m)^[^!#\n]*~", lexicon) for lexicon in lexicons)
    )
