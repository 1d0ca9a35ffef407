"""A lexicon as it was read, and the questions that can be put to it."""

from __future__ import annotations

import re
import threading
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from apertium_build.fst import core
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, StrPath
from apertium_build.support.spans import Span
from apertium_build.support.text import clean, read_saved

_COMMENT = re.compile(rb"[ \t]*!(.*)")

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
    # The starts and ends of the four spans below, which are quicker to list together.
    offsets: Sequence[int]

    @property
    def start(self) -> int:
        return self.offsets[0]

    @property
    def span(self) -> Span:
        """From its first letter to its semicolon."""
        return Span(*self.offsets[0:2])

    @property
    def upper_span(self) -> Span:
        """An expression, without its `< >`, stands for both sides, as does text with no colon."""
        return Span(*self.offsets[2:4])

    @property
    def lower_span(self) -> Span:
        return Span(*self.offsets[4:6])

    @property
    def continuation_span(self) -> Span:
        return Span(*self.offsets[6:8])

    @property
    def is_pair(self) -> bool:
        """Whether it is written with a colon."""
        return self.upper_span != self.lower_span

    @property
    def is_expression(self) -> bool:
        return self.upper_span.start > self.start

    @property
    def analysis(self) -> str:
        return "".join(self.upper)

    @property
    def form(self) -> str:
        return "".join(self.lower)


class Mention(NamedTuple):
    """A place where the name of a symbol or a sublexicon is written."""

    name: str
    path: Path
    span: Span


class Lexicon(NamedTuple):
    """One or more files, read as one."""

    paths: tuple[Path, ...]
    parsed: core.ParsedLexc
    documents: tuple[Document, ...]

    def document(self, path: StrPath) -> Document:
        return self.documents[self.paths.index(Path(path))]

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
        return any(mark in each.data for each in self.documents for mark in (b"weight:", b"::"))

    def declared_symbols(self) -> dict[str, tuple[Path, int]]:
        """The Multichar_Symbols, such as "<n>" and "{A}", each with its first place."""
        rows = self.parsed.declared
        return {name: (self.paths[file], line) for name, file, line in reversed(rows)}

    def declarations(self) -> list[Mention]:
        """Each of the Multichar_Symbols, in order."""
        return self._mentions(self.parsed.written_symbols())

    def sublexicons(self) -> list[Mention]:
        """The name on each LEXICON line, in order."""
        rows = self.parsed.written_sublexicons()
        return self._mentions(sorted(rows, key=lambda row: row[1:]))

    def continuation_uses(self, name: str) -> list[Mention]:
        entries = self._entries(self.parsed.entries_between(None, name))
        return [Mention(name, each.path, each.continuation_span) for each in entries]

    def symbol_uses(self, symbol: str) -> list[Mention]:
        """Where entries and definitions spell a declared symbol, such as "<n>"."""
        texts = {
            (entry.path, span)
            for entry in self.entries_with([symbol])
            for span in (entry.upper_span, entry.lower_span)
        }
        texts |= {each[1:] for each in self._mentions(self.parsed.written_expressions())}
        # The longest symbol that fits is the one that is read.
        longer = {name for name in self.declared_symbols() if symbol in name} - {symbol}
        others = [*map(_spelling, sorted(longer, key=len, reverse=True))]
        pattern = re.compile(b"|".join([*others, b"(%b)" % _spelling(symbol), b"%."]))
        return [
            Mention(symbol, path, Span(*found.span()))
            for path, span in sorted(texts)
            for found in pattern.finditer(self.document(path).data, *span)
            if found[1]
        ]

    def comment(self, entry: Entry) -> str:
        """What follows the `!` after the entry, such as "Dir/LR"."""
        found = _COMMENT.match(self.document(entry.path).data, entry.span.end)
        return found[1].decode().strip() if found else ""

    def entries(self, sublexicon: str | None = None) -> list[Entry]:
        """All of them in order, or those of one sublexicon."""
        return self._entries(self.parsed.entries_between(sublexicon, None))

    def entries_near(self, path: StrPath, start: int, end: int) -> list[Entry]:
        """Those that start between two offsets of a file, and the one before them."""
        file = self.paths.index(Path(path))
        return self._entries(self.parsed.entries_near(file, max(start, 0), end))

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
        self, rows: Iterable[tuple[int, int, str, str, list[str], list[str], list[int]]]
    ) -> list[Entry]:
        return [Entry(self.paths[row[0]], *row[1:]) for row in rows]

    def _mentions(self, rows: Iterable[tuple[str, int, int, int]]) -> list[Mention]:
        return [Mention(name, self.paths[file], Span(*span)) for name, file, *span in rows]


def _spelling(symbol: str) -> bytes:
    """A pattern for the symbol, in which any letter may be escaped."""
    return b"".join(b"%?" + re.escape(letter.encode()) for letter in symbol)


def load(*paths: StrPath) -> Lexicon:
    """Read the files once for all directions, even of parallel jobs. Its faults are not raised."""
    saved = tuple(map(read_saved, paths))
    with _loading:
        return _load_version(tuple(map(Path, paths)), saved)


@lru_cache(maxsize=4)
def _load_version(paths: tuple[Path, ...], saved: tuple[bytes, ...]) -> Lexicon:
    documents = tuple(map(Document, paths, saved))
    # Cleaning it again gives the words for an empty file.
    texts = [each.data if each.data.strip() else clean(each.saved, each.path) for each in documents]
    return Lexicon(paths, core.parse_lexc(texts), documents)
