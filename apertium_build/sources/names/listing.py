"""The questions that can be put to one file's names."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from apertium_build.sources.names.name import Name, NameKind
from apertium_build.support.document import Document
from apertium_build.support.spans import Span

# Where the tail of a multiword starts, in any kind of source.
TAIL = re.compile(rb"<g>|[%\\]?#")


class FileNames:
    """The names of one reading of a file. Dictionaries answer without listing them all."""

    def __init__(self, document: Document, listed: Callable[[], Iterable[Name]]) -> None:
        self.document, self._listed = document, listed

    @cached_property
    def all(self) -> list[Name]:
        """In the file's order."""
        return sorted(self._listed(), key=lambda name: name.span)

    def named(self, kind: NameKind, text: str) -> list[Name]:
        """Each definition and use of one name."""
        return self._by_name.get((kind, text), [])

    def heads(self, lemma: str) -> list[Name]:
        """The multiwords that have the lemma before their #, each cut down to the lemma."""
        names = (each for each in self._may_be_headed_by(lemma) if each.kind == "lemma")
        return [
            name._replace(text=lemma, span=Span(name.span.start, tail.start()))
            for name in names
            if name.text.startswith(f"{lemma}#")
            and (tail := TAIL.search(self.document.data, *name.span))
        ]

    def definitions(self, kind: NameKind) -> list[Name]:
        return [name for name in self.all if name.kind == kind and name.is_definition]

    def at(self, offset: int) -> Name | None:
        """The name that holds the offset or ends at it. Of two in one place, the first listed."""
        held = (name for name in self._near(offset) if name.span.start <= offset <= name.span.end)
        return min(held, key=lambda name: name.span.end - name.span.start, default=None)

    def _may_be_headed_by(self, lemma: str) -> Iterable[Name]:
        return self.all

    def _near(self, offset: int) -> Iterable[Name]:
        return self.all

    @cached_property
    def _by_name(self) -> dict[tuple[NameKind, str], list[Name]]:
        found = defaultdict(list)
        for name in self.all:
            found[name.kind, name.text].append(name)
        return found
