"""A file both as it is saved and as readers see it, with the way from one to the other."""

from __future__ import annotations

import codecs
import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from pathlib import Path

from apertium_build.support.errors import BuildError, StrPath
from apertium_build.support.spans import Edit, Span
from apertium_build.support.text import clean, encoding_of, ends_lines_at_cr, read_saved

# What a reader sees in place of a NUL, in a file that may have them.
NUL = b"\x01"
_LINE_END = re.compile(r"(?:\r\n|\r|\n)\Z")


class Document:
    """One reading of a file. It never changes. Lines count from 1, and columns from 0."""

    def __init__(self, path: StrPath, saved: bytes, *, may_have_nuls: bool = False) -> None:
        self.path = Path(path)
        self.saved = saved
        # As `read_clean` gives it. Spans are offsets into this.
        self.data = clean(
            saved.replace(b"\0", NUL) if may_have_nuls else saved, path, may_be_empty=True
        )

    @classmethod
    def open(cls, path: StrPath, *, may_be_missing: bool = False) -> Document:
        missing = may_be_missing and not Path(path).exists()
        return cls(path, b"" if missing else read_saved(path))

    def text(self, span: Span | None = None) -> str:
        return (self.data if span is None else self.data[span.start : span.end]).decode()

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def line_span(self, line: int, *, with_end: bool = False) -> Span:
        """A line past the last is an empty span at the end of the file."""
        if line >= len(self._line_starts):
            return Span(len(self.data), len(self.data))
        return Span(self._line_starts[line - 1], self._line_starts[line] - (not with_end))

    def position(self, offset: int) -> tuple[int, int]:
        """The line, and the column in code points."""
        line = self.line_of(offset)
        return line, len(self.data[self._line_starts[line - 1] : offset].decode(errors="ignore"))

    def offset(self, line: int, column: int = 0) -> int:
        span = self.line_span(line)
        return span.start + len(self.text(span)[:column].encode())

    def edit(self, span: Span, new: str) -> Edit:
        return Edit(self.path, span, self.text(span), new)

    def insertion(self, offset: int, new: str) -> Edit:
        return self.edit(Span(offset, offset), new)

    def saved_span(self, span: Span) -> Span:
        """Where `span` lies in `saved`."""
        return Span(self._saved_offset(span.start), self._saved_offset(span.end))

    def spliced(self, edits: Iterable[Edit]) -> bytes:
        """`saved` with the edits made, in its own encoding and line ends, and no other change."""
        pieces, kept_from, reached = [], 0, 0
        lacks_last_end = self._lines[-1] != ""
        for edit in sorted(edits, key=lambda each: each.span):
            (start, end), new = edit.span, edit.new
            if start < reached:
                message = "two changes to this file overlap"
                raise BuildError(message, "make one at a time", self.path, self.line_of(start))
            if end > len(self.data) or self.data[start:end] != edit.old.encode():
                raise changed_since_read(self.path)
            if lacks_last_end and start == len(self.data) and new:
                new, lacks_last_end = "\n" + new, False
            elif lacks_last_end and start < end == len(self.data):
                lacks_last_end = False
            saved = self.saved_span(edit.span)
            pieces += [self.saved[kept_from : saved.start], self.encoded(new, self.line_of(start))]
            kept_from, reached = saved.end, end
        return b"".join([*pieces, self.saved[kept_from:]])

    @cached_property
    def encoding(self) -> str:
        """One that writes no byte-order mark."""
        encoding = encoding_of(self.saved, self.path)
        if encoding in ("utf-16", "utf-32"):
            encoding += "-le" if self.saved.startswith(codecs.BOM_UTF16_LE) else "-be"
        return "utf-8" if encoding == "utf-8-sig" else encoding

    def encoded(self, text: str, line: int) -> bytes:
        """Line ends follow the nearest line at or above `line`, since a file may mix them."""
        if "\n" in text:
            above = range(min(line, len(self._lines)) - 1, -1, -1)
            ends = filter(None, (_LINE_END.search(self._lines[at]) for at in above))
            text = text.replace("\n", next((found[0] for found in ends), "\n"))
        try:
            return text.encode(self.encoding)
        except UnicodeEncodeError as error:
            message = f'"{text[error.start]}" cannot be written in {self.encoding}'
            raise BuildError(message, "save the file as UTF-8", self.path, line) from None

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.data.split(b"\n")[:-1])]

    @cached_property
    def _lines(self) -> list[str]:
        """The saved lines with their ends, then what follows the last end. No byte-order mark."""
        text = self.saved.decode(self.encoding).lstrip("\ufeff")
        parts = re.split(r"(\r\n|\r|\n)" if ends_lines_at_cr(text, self.path) else r"(\r?\n)", text)
        return [*map(str.__add__, parts[::2], parts[1::2]), parts[-1]]

    @cached_property
    def _saved_starts(self) -> list[int]:
        sizes = [len(line.encode(self.encoding)) for line in self._lines]
        return list(accumulate(sizes, initial=len(self.saved) - sum(sizes)))

    def _saved_offset(self, offset: int) -> int:
        if self.saved == self.data:
            return offset
        if offset >= len(self.data):
            return len(self.saved) if self.data else self._saved_starts[0]
        line, column = self.position(offset)
        saved_line = _LINE_END.sub("", self._lines[line - 1])
        if column and len(saved_line) != len(clean_line := self.text(self.line_span(line))):
            # Cleaning rewrites an XML declaration, and what follows it counts from the right.
            column = max(0, column + len(saved_line) - len(clean_line))
        return self._saved_starts[line - 1] + len(saved_line[:column].encode(self.encoding))


def changed_since_read(path: StrPath) -> BuildError:
    return BuildError(
        "this file was changed while the command ran, so nothing was written",
        "run the command again",
        path,
    )
