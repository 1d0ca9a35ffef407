"""Reading a Makefile.am without running it: which files its plain rules make, and from what."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from itertools import pairwise
from pathlib import Path

_VARIABLE = re.compile(r"\$[({](\w+)[)}]")
_ASSIGNMENT = re.compile(r"(\w+)\s*([:+?]?)=\s*(.*)")
_DEEPEST, _LONGEST = 10, 100_000


def read_rules(path: Path, given: Mapping[str, str]) -> Iterator[tuple[str, list[str]]]:
    """Each target that has a recipe, with its sources. Patterns and functions are left out."""
    text = path.read_text("utf-8", "replace") if path.is_file() else ""
    lines = [line.partition("#")[0].rstrip() for line in text.replace("\\\n", " ").split("\n")]
    lines = list(filter(None, lines))
    variables = {"srcdir": ".", "top_srcdir": ".", **given}
    for line in lines:
        if found := _ASSIGNMENT.fullmatch(line):
            before = variables.get(found[1], "") if found[2] == "+" else ""
            variables[found[1]] = f"{before} {found[3]}".strip()
    for line, below in pairwise(lines):
        if below[0] == "\t" and line[0] != "\t" and ":" in line and not _ASSIGNMENT.fullmatch(line):
            targets, _, sources = _expanded(line, variables).partition(":")
            for target in _names(targets):
                yield target, _names(sources.partition("|")[0])


def _expanded(text: str, variables: Mapping[str, str]) -> str:
    for _ in range(_DEEPEST):
        if sum(len(variables.get(name, "")) for name in _VARIABLE.findall(text)) > _LONGEST:
            return ""
        text = _VARIABLE.sub(lambda found: variables.get(found[1], found[0]), text)
    return text


def _names(text: str) -> list[str]:
    return [name for name in text.split() if "." in name and not re.search(r"[$%*():]|/\.d$", name)]
