"""Telling that a finding is one that was seen before, though its line may have moved."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import Package
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.text import clean, encoding_of, read_saved

_MOST_LINES, _LONGEST_TEXT = 6, 200
# A line such as <e> or <p><l> says nothing of which entry it starts.
_BARE_TAGS = re.compile(rb"""\s*(?:<\w+(?: +(?:r|a|v|alt)="[^"]*")*>\s*)*""")


class Identity(NamedTuple):
    """It holds neither a line's number nor our words, so it outlasts edits and new releases."""

    # Under the name of its package, wherever that lies.
    file: str
    name: str
    # What its line says, or else its message.
    text: str


class Identifier:
    """For as long as no file changes."""

    def __init__(self, packages: Iterable[Package]) -> None:
        self._packages = sorted(packages, key=lambda each: -len(each.root.parts))
        self._files: dict[str, tuple[str, list[bytes]]] = {}

    def __call__(self, problem: Problem) -> Identity:
        if (path := str(problem.path or "")) not in self._files:
            self._files[path] = self._name_of(path), []
        name, lines = self._files[path]
        if not problem.line:
            return Identity(name, problem.kind, " ".join(problem.message.split()))
        if not lines:
            lines += _lines_of(path)
        taken = []
        for line in lines[problem.line - 1 : problem.line - 1 + _MOST_LINES]:
            taken.append(line)
            if not _BARE_TAGS.fullmatch(line):
                break
        text = " ".join(b" ".join(taken).decode(errors="replace").split()).replace("> <", "><")
        return Identity(name, problem.kind, text[:_LONGEST_TEXT].rstrip())

    def _name_of(self, path: str) -> str:
        file = Path(os.path.abspath(path))
        for package in self._packages if path else ():
            if file.is_relative_to(package.root):
                return f"{package.name}/{file.relative_to(package.root).as_posix()}"
        return path and "/".join(file.parts[-2:])


def _lines_of(path: str) -> list[bytes]:
    try:
        data = read_saved(path)
        # Most large files need no cleaning, which would take longer than all else here.
        is_plain = data[:1].isascii() and b"\r" not in data and encoding_of(data, path) == "utf-8"
        return (data if is_plain else clean(data, path)).split(b"\n")
    except BuildError:
        return [b""]


# With its line, or 0 where that is not known.
Sighting = tuple[Identity, int]


class Known:
    """Earlier findings. Each stands for one of today's, so a second just like it is new."""

    def __init__(self, sightings: Iterable[Sighting]) -> None:
        self._lines: dict[Identity, list[int]] = {}
        for identity, line in sightings:
            self._lines.setdefault(identity, []).append(line)

    def take(self, sightings: Sequence[Sighting]) -> list[bool]:
        """Whether each is among those that are left, which it then uses up."""
        known = [False] * len(sightings)
        for at, (identity, line) in enumerate(sightings):
            lines = self._lines.get(identity, [])
            if found := [each for each in (line, 0) if each in lines]:
                lines.remove(found[0])
                known[at] = True
        # An edit moves the lines below it, so of those that have moved, the last are the old ones.
        for at in reversed(range(len(sightings))):
            if not known[at] and (lines := self._lines.get(sightings[at][0], [])):
                lines.pop()
                known[at] = True
        return known

    def left(self) -> list[Sighting]:
        return [(identity, line) for identity, lines in self._lines.items() for line in lines]
