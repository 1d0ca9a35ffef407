"""The place that a request is about."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from lsprotocol import types

from apertium_build.editor.buffers import Buffer, Buffers
from apertium_build.editor.homes import Home
from apertium_build.editor.positions import Shift
from apertium_build.project import SourceFile
from apertium_build.project.dictionaries import Place
from apertium_build.project.names import Occurrence
from apertium_build.sources import dix
from apertium_build.sources.kinds import Role
from apertium_build.sources.stream import Form
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_saved


class BidixWord(NamedTuple):
    """One side of a bidix entry, and its entries in the language. None if that is not at hand."""

    language: str
    form: Form
    entries: list[Place] | None


class Cursor:
    """Its answers are from the text that the readers see, which may be the last good one."""

    def __init__(
        self, home: Home, buffers: Buffers, buffer: Buffer, position: types.Position
    ) -> None:
        self.home, self.buffers, self.buffer, self.position = home, buffers, buffer, position
        self.project, self.path = home.project, buffer.path

    @cached_property
    def file(self) -> SourceFile:
        file = self.project.file(self.path)
        assert file, "a home holds every file below its folder"
        return file

    @cached_property
    def document(self) -> Document:
        now = self.buffers.positions(self.path).document
        read = read_saved(self.path)
        return now if read == now.saved else Document(self.path, read)

    @cached_property
    def offset(self) -> int | None:
        """None in text that was typed since the last good reading."""
        now = self.buffers.positions(self.path)
        offset = now.offset(self.position)
        if self.document is now.document:
            return offset
        return Shift(now.document.data, self.document.data).moved(offset)

    @cached_property
    def name(self) -> Occurrence | None:
        return None if self.offset is None else self.home.index.at(self.path, self.offset)

    @cached_property
    def entry(self) -> Node | None:
        """The <e> of a dictionary's section."""
        if self.offset is None or not (self.file.kind.is_xml and self.file.kind.is_dictionary):
            return None
        node = dix.read(self.path).root.at(self.offset)
        around = [node, *node.ancestors()] if node else []
        return around[-3] if len(around) > 2 and around[-2].name == "section" else None

    @cached_property
    def bidix_words(self) -> list[BidixWord]:
        """The left and the right word, in an entry of a bidix."""
        if self.file.role != Role.BIDIX or not self.entry:
            return []
        sides = [side for name in ("l", "r") for side in self.entry.find("i", name)[:1]]
        names = [self.home.index.at(self.path, side.inner.start) for side in sides]
        lemmas = [each.name.text for each in names if each and each.name.kind == "lemma"]
        entries = dix.read(self.path).entries(lemmas) if lemmas else []
        entry = next((each for each in entries if each.span == self.entry.span), None)
        if not entry or entry.regex:
            return []
        forms = map(Form.of_entry, (entry.left, entry.right))
        return [
            BidixWord(language, form, self._entries_of(language, form))
            for language, form in zip(self.file.sides, forms, strict=True)
        ]

    def locations(self, found: Iterable[Occurrence]) -> list[types.Location]:
        locations = []
        for document, group in groupby(found, key=lambda each: each.document):
            uri = self.buffers.uri_of(document.path)
            ranges = self.buffers.ranges(document, [each.name.span for each in group])
            locations += [types.Location(uri, each) for each in ranges if each]
        return locations

    def _entries_of(self, language: str, form: Form) -> list[Place] | None:
        with suppress(BuildError):
            return self.home.dictionaries.entries_of(language, form)
        return None
