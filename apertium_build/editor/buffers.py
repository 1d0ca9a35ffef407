"""The files that the editor has open, and the way to name a place in any file."""

from __future__ import annotations

import os
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from urllib.parse import unquote_to_bytes, urlsplit

from lsprotocol import types

from apertium_build.editor.client import Client
from apertium_build.editor.positions import Positions, Shift, Text
from apertium_build.project.readings import read_by_kind
from apertium_build.sources.kinds import kind_of
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, Problem, StrPath
from apertium_build.support.spans import Span
from apertium_build.support.text import encoding_of, unsaved


class Buffer:
    """One open file."""

    def __init__(self, uri: str, path: Path, version: int, shown: Text) -> None:
        self.uri, self.path, self.real = uri, path, os.path.realpath(path)
        self._last_good: bytes | None = None
        self.set(version, shown)

    def set(self, version: int, shown: Text) -> None:
        self.version, self.shown = version, shown
        self.data = _as_saved(shown.text, self.path)
        # None until this version has been checked.
        self.problems: list[Problem] | None = None
        self._is_tried = False

    @property
    def last_good(self) -> bytes:
        """Its text now, or while that cannot be read, the latest that could."""
        if not self._is_tried:
            self._is_tried = True
            if self._can_be_read(self.data):
                self._last_good = self.data
            elif self._last_good is None:
                with suppress(OSError):
                    saved = self.path.read_bytes()
                    self._last_good = saved if self._can_be_read(saved) else None
        return self.data if self._last_good is None else self._last_good

    def _can_be_read(self, data: bytes) -> bool:
        with suppress(BuildError), unsaved({self.path: data}):
            read_by_kind(self.path)
            return True
        return False


class Buffers:
    def __init__(self, client: Client) -> None:
        self.client = client
        self.by_uri: dict[str, Buffer] = {}
        # The latest of each file, for those that are asked for again and again.
        self._positions: dict[Path, Positions] = {}
        self._shifts: dict[Path, tuple[Document, Positions, Shift]] = {}

    def open(self, item: types.TextDocumentItem) -> None:
        """A file of no known kind is left out, and so is one that has no name yet."""
        path = path_of(item.uri)
        if path and (kind := kind_of(path)) and kind.is_text:
            shown = Text(item.text, self.client)
            self.by_uri[item.uri] = Buffer(item.uri, path, item.version, shown)

    def change(self, params: types.DidChangeTextDocumentParams) -> None:
        if buffer := self.by_uri.get(params.text_document.uri):
            shown = buffer.shown
            for change in params.content_changes:
                place = getattr(change, "range", None)
                shown = (
                    shown.replaced(place, change.text) if place else Text(change.text, self.client)
                )
            buffer.set(params.text_document.version, shown)

    def close(self, uri: str) -> None:
        self.by_uri.pop(uri, None)
        self._positions.clear()
        self._shifts.clear()

    def of(self, path: StrPath) -> Buffer | None:
        buffers = self.by_uri.values()
        if same := next((each for each in buffers if each.path == path), None):
            return same
        real = os.path.realpath(path)
        return next((each for each in buffers if each.real == real), None)

    def as_typed(self) -> AbstractContextManager[None]:
        """In this block, the readers see what the editor shows."""
        return unsaved({each.path: each.data for each in self.by_uri.values()})

    def as_last_good(self) -> AbstractContextManager[None]:
        """The same, but a half-typed file is as it was when it could last be read."""
        return unsaved({each.path: each.last_good for each in self.by_uri.values()})

    def uri_of(self, path: StrPath) -> str:
        buffer = self.of(path)
        return buffer.uri if buffer else Path(path).absolute().as_uri()

    def positions(self, path: StrPath) -> Positions:
        """For the file as it is now, in the editor or else on the disk."""
        path, buffer = Path(path), self.of(path)
        saved, known = buffer.data if buffer else path.read_bytes(), self._positions.get(path)
        if not known or known.document.saved != saved or (buffer and known.shown != buffer.shown):
            document = Document(path, saved)
            shown = buffer.shown if buffer else self._as_shown(document)
            known = self._positions[path] = Positions(document, shown)
        return known

    def ranges(self, document: Document, spans: list[Span]) -> list[types.Range | None]:
        """Where the spans of a reading are now, however old it is. None for text that is gone."""
        now = self.positions(document.path)
        if document.data == now.document.data:
            return [now.range(span) for span in spans]
        known = self._shifts.get(document.path)
        if not known or known[:2] != (document, now):
            known = document, now, Shift(document.data, now.document.data)
            self._shifts[document.path] = known
        ends = ((known[2].moved(span.start), known[2].moved(span.end)) for span in spans)
        return [
            None if start is None or end is None or end < start else now.range(Span(start, end))
            for start, end in ends
        ]

    def location(self, path: StrPath, line: int, span: Span | None = None) -> types.Location:
        """Of a span, or else of the start of a line."""
        start = types.Position(max(0, line - 1), 0)
        place = types.Range(start, start)
        with suppress(BuildError, OSError):
            positions = self.positions(path)
            offset = positions.document.offset(max(1, line))
            place = positions.range(span or Span(offset, offset))
        return types.Location(self.uri_of(path), place)

    def _as_shown(self, document: Document) -> Text:
        return Text(document.saved.decode(document.encoding).removeprefix("\ufeff"), self.client)


def path_of(uri: str) -> Path | None:
    """As a project spells it: a file that is a link keeps its own name."""
    parts = urlsplit(uri)
    path = Path(os.fsdecode(unquote_to_bytes(parts.path)))
    if parts.scheme != "file" or not path.is_absolute() or "\0" in str(path):
        return None
    return Path(os.path.realpath(path.parent), path.name)


def _as_saved(text: str, path: Path) -> bytes:
    """In the encoding that the text names. A letter that this lacks still takes one column."""
    data = text.encode(errors="replace")
    with suppress(BuildError):
        if (encoding := encoding_of(data, path)) != "utf-8":
            return text.encode(encoding, errors="replace")
    return data
