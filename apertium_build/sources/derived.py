"""Text that a preprocessor puts together from sources, with a map of where each part came from."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from apertium_build.support.document import Document
from apertium_build.support.spans import Span

# A span of a source, and the text that takes its place.
Replacement = tuple[Span, str]


class _Run(NamedTuple):
    """Bytes of the result that are a copy of `span`, or else stand for it."""

    start: int
    document: Document
    span: Span
    is_copy: bool


class Derived:
    """Add all of the text, then ask about it."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []
        self._runs: list[_Run] = []
        self._size = 0

    def write(self, text: str, document: Document, instead_of: Span) -> None:
        self._add(text.encode(), document, instead_of, False)

    def copy(self, document: Document, span: Span, changes: Iterable[Replacement] = ()) -> None:
        """A change that lies within an earlier one is left out."""
        reached = span.start
        for old, new in sorted(changes, key=lambda each: (each[0].start, -each[0].end)):
            if old.start >= reached:
                self._copy(document, Span(reached, old.start))
                self.write(new, document, old)
                reached = old.end
        self._copy(document, Span(reached, span.end))

    @cached_property
    def data(self) -> bytes:
        return b"".join(self._pieces)

    def origin(self, line: int, clues: Sequence[str] = ()) -> tuple[Path, int]:
        """Where the first thing on a line of the result was typed. It needs no clues."""
        span = self._result.line_span(line)
        offset = span.end - len(self.data[span.start : span.end].lstrip())
        run = self._run_at(offset)
        typed = run.span.start + (offset - run.start if run.is_copy else 0)
        return run.document.path, run.document.line_of(min(typed, run.span.end))

    def span_origin(self, span: Span) -> tuple[Path, Span] | None:
        """Where text of the result was typed, if it is a plain copy."""
        run = self._run_at(span.start)
        shift = run.span.start - run.start
        if not run.is_copy or span.end + shift > run.span.end:
            return None
        return run.document.path, Span(span.start + shift, span.end + shift)

    @cached_property
    def _result(self) -> Document:
        return Document("result", self.data)

    def _run_at(self, offset: int) -> _Run:
        return self._runs[bisect_right(self._runs, offset, key=lambda run: run.start) - 1]

    def _copy(self, document: Document, span: Span) -> None:
        self._add(document.data[span.start : span.end], document, span, True)

    def _add(self, data: bytes, document: Document, span: Span, is_copy: bool) -> None:
        if data:
            self._runs.append(_Run(self._size, document, span, is_copy))
            self._pieces.append(data)
            self._size += len(data)
