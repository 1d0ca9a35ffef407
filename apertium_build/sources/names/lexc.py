"""The names of one file of a lexc lexicon."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path

from apertium_build.sources import lexc
from apertium_build.sources.names.listing import FileNames
from apertium_build.sources.names.name import Name, NameKind
from apertium_build.support.spans import Span

_TAG = re.compile(rb'%<((?:%[^>]|[^%\s<>])+)%>|"<([^\s<>"]+)>"|%.')
_LEMMA = re.compile(rb"(?:@[PNRDCU]\.[^@\s]+@)*((?:%[^<{]|[^%@])+)")
_JOINED = re.compile(rb"\+((?:%[^<>+]|[^%+])+)(?=%<)")


class LexcNames(FileNames):
    def __init__(self, path: Path) -> None:
        self._lexicon = lexc.load(path)
        super().__init__(self._lexicon.documents[0], self._every_name)

    def named(self, kind: NameKind, text: str) -> list[Name]:
        names: Iterable[Name] = ()
        if kind == "lemma":
            names = self._of_entries(
                self._lexicon.entries_of(text) + self._lexicon.entries_with("+")
            )
        elif kind == "lexicon":
            uses = (Name(kind, text, each.span) for each in self._lexicon.continuation_uses(text))
            names = (*self._sublexicons, *uses)
        elif kind == "tag":
            names = self._tags(Span(0, len(self.document.data)))
        return [name for name in dict.fromkeys(names) if (name.kind, name.text) == (kind, text)]

    def definitions(self, kind: NameKind) -> list[Name]:
        entries = self._lexicon.entries() if kind == "lemma" else []
        names = (*self._declared, *self._sublexicons, *self._of_entries(entries))
        return [name for name in names if name.kind == kind and name.is_definition]

    def _may_be_headed_by(self, lemma: str) -> Iterable[Name]:
        return self._of_entries(self._lexicon.entries_with("#"))

    def _near(self, offset: int) -> Iterable[Name]:
        entries = self._lexicon.entries_near(self.document.path, offset, offset + 1)
        line = self.document.line_span(self.document.line_of(offset))
        return *self._sublexicons, *self._of_entries(entries), *self._tags(line)

    def _every_name(self) -> Iterator[Name]:
        yield from self._sublexicons
        yield from self._of_entries(self._lexicon.entries())
        yield from self._tags(Span(0, len(self.document.data)))

    @cached_property
    def _declared(self) -> list[Name]:
        return [
            name._replace(node=symbol.span)
            for symbol in self._lexicon.declarations()
            for name in self._spelled_tags(symbol.span)
        ]

    def _tags(self, lines: Span) -> Iterator[Name]:
        """A tag counts wherever it is spelled, be it in an entry, a definition or an expression."""
        declared = {name.span: name for name in self._declared}
        data = self.document.data
        for found in re.compile(rb'%.|"[^"\n]*"|(!.*)').finditer(data, *lines):
            if found[0] == b"%<" or found[0].startswith(b'"<'):
                tag = _TAG.match(data, found.start())
                for name in self._spelled_tags(Span(*tag.span())) if tag else ():
                    yield declared.get(name.span, name)

    def _spelled_tags(self, span: Span) -> Iterator[Name]:
        for found in _TAG.finditer(self.document.data, *span):
            if group := found.lastindex:
                yield Name("tag", _plain(found[group]), Span(*found.span(group)), "source")

    @cached_property
    def _sublexicons(self) -> list[Name]:
        mentions, data = self._lexicon.sublexicons(), self.document.data
        starts = [data.rfind(b"\n", 0, each.span.start) + 1 for each in mentions]
        return [
            Name("lexicon", each.name, each.span, node=Span(start, max(end - 1, each.span.end)))
            for each, start, end in zip(mentions, starts, [*starts[1:], len(data)], strict=False)
        ]

    def _of_entries(self, entries: Iterable[lexc.Entry]) -> Iterator[Name]:
        for entry in entries:
            if entry.continuation != "#":
                yield Name("lexicon", entry.continuation, entry.continuation_span)
            lemma = entry.analysis.partition("<")[0]
            found = _LEMMA.match(self.document.data, *entry.upper_span)
            if lemma[:1] not in ("", "+") and found and not entry.is_expression:
                yield Name("lemma", lemma, Span(*found.span(1)), "source", entry.span)
            if "+" in entry.upper:
                for joined in _JOINED.finditer(self.document.data, *entry.upper_span):
                    yield Name("lemma", _plain(joined[1]), Span(*joined.span(1)), "source")


def _plain(written: bytes) -> str:
    return re.sub("%(.)", r"\1", written.decode())
