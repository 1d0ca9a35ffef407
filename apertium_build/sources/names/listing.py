"""The questions that can be put to one file's names."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from apertium_build.sources.names.name import Name, NameKind
from apertium_build.support.document import Document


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

    def definitions(self, kind: NameKind) -> list[Name]:
        return [name for name in self.all if name.kind == kind and name.is_definition]

    def at(self, offset: int) -> Name | None:
        """The name that holds the offset or ends at it. Of two in one place, the first listed."""
        held = (name for name in self._near(offset) if name.span.start <= offset <= name.span.end)
        return min(held, key=lambda name: name.span.end - name.span.start, default=None)

    def _near(self, offset: int) -> Iterable[Name]:
        return self.all

    @cached_property
    def _by_name(self) -> dict[tuple[NameKind, str], list[Name]]:
        found = defaultdict(list)
        for name in self.all:
            found[name.kind, name.text].append(name)
        return found
