"""From the readers' byte offsets to an editor's lines and columns, and back."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import accumulate, repeat
from operator import add

from lsprotocol import types

from apertium_build.editor.client import Client
from apertium_build.support.document import Document
from apertium_build.support.spans import Span
from apertium_build.support.text import ends_lines_at_cr

_LONE_CR = re.compile(r"\r(?!\n)")


class Text:
    """Text as an editor shows it. An index counts code points. It never changes."""

    def __init__(self, text: str, client: Client) -> None:
        self.text, self.client = text, client

    def index(self, position: types.Position) -> int:
        """A place past the end of its line is that end, and likewise for the file."""
        if position.line >= len(self.starts):
            return len(self.text)
        line = self.line(position.line)
        return self.starts[position.line] + len(self.client.start_of(line, position.character))

    def position(self, index: int) -> types.Position:
        line = bisect_right(self.starts, index) - 1
        return types.Position(line, self.client.width(self.text[self.starts[line] : index]))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def line(self, number: int) -> str:
        """Without its end. The first is 0."""
        if number >= len(self.starts):
            return ""
        end = self.starts[number + 1] if number + 1 < len(self.starts) else None
        line = self.text[self.starts[number] : end].removesuffix("\n")
        # To an editor that converts line ends, a CR in mixed ones is a letter that can be deleted.
        return line if self.client.converts_line_ends else line.removesuffix("\r")

    def replaced(self, place: types.Range, new: str) -> Text:
        start, end = sorted((self.index(place.start), self.index(place.end)))
        return Text(self.text[:start] + new + self.text[end:], self.client)

    @cached_property
    def starts(self) -> list[int]:
        return line_starts(self.text, self.client.ends_lines_at_cr)


class Positions:
    """For a document and the very text that it was read from."""

    def __init__(self, document: Document, shown: Text) -> None:
        self.document, self.shown = document, shown
        self._starts = shown.starts
        if _LONE_CR.search(shown.text):
            self._starts = line_starts(shown.text, ends_lines_at_cr(shown.text, document.path))
        if shown.text.startswith("\ufeff"):
            self._starts = [len(shown.text) - len(shown.text.lstrip("\ufeff")), *self._starts[1:]]

    def range(self, span: Span) -> types.Range:
        return self.shown.range(self._index(span.start), self._index(span.end))

    def offset(self, position: types.Position) -> int:
        index = self.shown.index(position)
        line = max(1, bisect_right(self._starts, index))
        column = index - self._starts[line - 1] - self._rewritten(line)
        return self.document.offset(line, max(0, column))

    def _index(self, offset: int) -> int:
        line, column = self.document.position(offset)
        if line > len(self._starts):
            return len(self.shown.text)
        return self._starts[line - 1] + (column and max(0, column + self._rewritten(line)))

    def _rewritten(self, line: int) -> int:
        """How much shorter the readers have made an XML declaration."""
        if line > 1 or not self.document.data.startswith(b"<?xml"):
            return 0
        end = self.shown.text.find("?>", 0, 512)
        return end - self._starts[0] - self.document.data.find(b"?>", 0, 512) if end >= 0 else 0


class Shift:
    """Where the text of one version of a file stands in another."""

    def __init__(self, old: bytes, new: bytes) -> None:
        self._old, self._new = old, new
        sizes = range(1, min(len(old), len(new)) + 1)
        self._head = bisect_left(sizes, True, key=lambda size: old[:size] != new[:size])
        rest = sizes[: len(sizes) - self._head]
        self._tail = bisect_left(rest, True, key=lambda size: old[-size:] != new[-size:])

    def moved(self, offset: int) -> int | None:
        """None for a place in text that has changed."""
        old, new = self._old, self._new
        start, end = old.rfind(b"\n", 0, offset) + 1, old.find(b"\n", offset) + 1
        growth, tail_start = len(new) - len(old), len(old) - self._tail
        if end > self._head and start <= tail_start:
            # Among the changes, a line may still be whole, as it is below a new and similar one.
            first = max(0, new.rfind(b"\n", 0, self._head))
            last = new.find(b"\n", tail_start + growth) + 1
            line, middle = b"\n" + old[start:end], min(max(first, start - 1), last)
            places = new.find(line, middle, last), new.rfind(line, first, middle + len(line))
            if found := [at + 1 for at in places if at >= 0]:
                return offset - start + min(found, key=lambda at: abs(at - start))
        if offset <= self._head:
            return offset
        return offset + growth if offset >= tail_start else None


def line_starts(text: str, at_cr: bool) -> list[int]:
    lines = (_LONE_CR.sub("\n", text) if at_cr and "\r" in text else text).split("\n")
    return list(accumulate(map(add, map(len, lines[:-1]), repeat(1)), initial=0))
