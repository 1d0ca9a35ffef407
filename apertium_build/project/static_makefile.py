"""Reading a Makefile.am without running it: which files its plain rules make, and from what."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

_VARIABLE = re.compile(r"\$[({](\w+)[)}]")
_ASSIGNMENT = re.compile(r"(\w+)\s*([:+?]?)=\s*(.*)")
_RULE = re.compile(r"^(\S.*)((?:\n\t.*)+)", re.MULTILINE)
_LT_COMP = re.compile(r"(?:l(?:t|sx)-comp|LTCOMP)\b[^\n|;&]{0,200}?\s(lr|rl)\s")
_DEEPEST, _LONGEST = 10, 100_000


class Recipe(NamedTuple):
    sources: list[str]
    # "lr" or "rl" if it runs lt-comp or lsx-comp, and otherwise empty.
    direction: str


def read_rules(path: Path, given: Mapping[str, str]) -> Iterator[tuple[str, Recipe]]:
    """Each target that has a recipe. Patterns and functions are left out."""
    text = path.read_text("utf-8", "replace") if path.is_file() else ""
    lines = [line.partition("#")[0].rstrip() for line in text.replace("\\\n", " ").split("\n")]
    lines = list(filter(None, lines))
    variables = {"srcdir": ".", "top_srcdir": ".", **given}
    for line in lines:
        if found := _ASSIGNMENT.fullmatch(line):
            before = variables.get(found[1], "") if found[2] == "+" else ""
            variables[found[1]] = f"{before} {found[3]}".strip()
    for line, recipe in _RULE.findall("\n".join(lines)):
        if ":" in line and not _ASSIGNMENT.fullmatch(line):
            targets, _, sources = _expanded(line, variables).partition(":")
            compiles = _LT_COMP.search(recipe)
            for target in _names(targets):
                yield (
                    target,
                    Recipe(_names(sources.partition("|")[0]), compiles[1] if compiles else ""),
                )


def _expanded(text: str, variables: Mapping[str, str]) -> str:
    for _ in range(_DEEPEST):
        if sum(len(variables.get(name, "")) for name in _VARIABLE.findall(text)) > _LONGEST:
            return ""
        text = _VARIABLE.sub(lambda found: variables.get(found[1], found[0]), text)
    return text


def _names(text: str) -> list[str]:
    return [name for name in text.split() if "." in name and not re.search(r"[$%*():]|/\.d$", name)]
