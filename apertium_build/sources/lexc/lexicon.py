"""A lexicon as it was read, and the questions that can be put to it."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from apertium_build.fst import core
from apertium_build.support.errors import BuildError, StrPath
from apertium_build.support.text import read_clean

_loading = threading.Lock()


class Entry(NamedTuple):
    """One entry. Its sides are symbols, without epsilons and flag diacritics; those of a `< >`
    expression are empty."""

    path: Path
    line: int
    sublexicon: str
    continuation: str
    upper: list[str]
    lower: list[str]

    @property
    def analysis(self) -> str:
        return "".join(self.upper)

    @property
    def form(self) -> str:
        return "".join(self.lower)


class Lexicon(NamedTuple):
    """One or more files, read as one."""

    paths: tuple[Path, ...]
    parsed: core.ParsedLexc

    def without_lines(self, marks: Sequence[str]) -> Lexicon:
        """What `grep -v` would leave of it. The other lines keep their numbers."""
        return self._replace(parsed=self.parsed.without_lines(list(marks))) if marks else self

    def compile(self, *, align: bool = False) -> core.Hfst:
        """What hfst-lexc makes of a lexicon that has no errors. `align` is its -A."""
        for code, file, line, thing, _ in self.parsed.faults:
            if code == "not-covered":
                raise core.NotCovered(f"{thing} ({self.paths[file].name}:{line})")
        try:
            return self.parsed.compile(align)
        except BuildError as error:
            raise BuildError.of(
                each._replace(path=self.paths[-1], line=each.line if len(self.paths) == 1 else None)
                for each in error.problems
            ) from None

    def has_weights(self) -> bool:
        """Whether any entry may have a weight."""
        return any(mark in read_clean(path) for path in self.paths for mark in (b"weight:", b"::"))

    def declared_symbols(self) -> dict[str, tuple[Path, int]]:
        """The Multichar_Symbols, such as "<n>" and "{A}", each with its first place."""
        rows = self.parsed.declared
        return {name: (self.paths[file], line) for name, file, line in reversed(rows)}

    def entries_of(self, lemma: str) -> list[Entry]:
        """The entries whose analysis is `lemma`, or that with tags after it."""
        starting = self._entries(self.parsed.entries_starting(lemma, True))
        return [each for each in starting if each.analysis[len(lemma) :][:1] in ("", "<")]

    def entries_with(self, symbols: Iterable[str]) -> list[Entry]:
        """The entries that have any of `symbols`, on either side."""
        return self._entries(self.parsed.entries_with(list(symbols)))

    def trace(self, symbols: Sequence[str], *, upper: bool = True) -> list[tuple[Entry, int]]:
        """The entries of a word that has `symbols` on one side, each with how many come before it.

        Of several such words, it is the one with least on its other side.
        """
        rows = self.parsed.trace(list(symbols), upper)
        entries = self._entries(row for row, _ in rows)
        return list(zip(entries, (position for _, position in rows), strict=True))

    def _entries(
        self, rows: Iterable[tuple[int, int, str, str, list[str], list[str]]]
    ) -> list[Entry]:
        return [Entry(self.paths[row[0]], *row[1:]) for row in rows]


def load(*paths: StrPath) -> Lexicon:
    """Read the files once for all directions, even of parallel jobs. Its faults are not raised."""
    try:
        versions = tuple(
            (each.st_mtime_ns, each.st_ctime_ns, each.st_size) for each in map(os.stat, paths)
        )
    except OSError as error:
        raise BuildError.from_os(error) from None
    with _loading:
        return _load_version(tuple(map(Path, paths)), versions)


@lru_cache(maxsize=4)
def _load_version(paths: tuple[Path, ...], versions: object) -> Lexicon:
    return Lexicon(paths, core.parse_lexc([read_clean(path) for path in paths]))
