"""A dictionary as it is written: its entries as values, and the place of everything in it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property, lru_cache
from pathlib import Path

from apertium_build.sources.dix.entries import Entry, Expander
from apertium_build.sources.dix.parse import parse_text
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.document import Document
from apertium_build.support.errors import StrPath
from apertium_build.support.text import clean, read_saved


def read(path: StrPath) -> DixFile:
    """A .dix, .metadix or .lsx, even one with faults, so long as it is XML. It is read once."""
    return _read_version(Path(path), read_saved(path))


@lru_cache(maxsize=6)
def _read_version(path: Path, saved: bytes) -> DixFile:
    return DixFile(Document(path, saved))


def read_entries(
    path: StrPath, lemma: str | Iterable[str] | None = None, *, expand: bool = False
) -> list[Entry]:
    return read(path).entries(lemma, expand=expand)


class DixFile:
    """One reading of a dictionary. Each answer is worked out when it is first asked for."""

    def __init__(self, document: Document) -> None:
        self.document, self.path = document, document.path
        # Cleaning it again gives the words for an empty file.
        data = document.data if document.data.strip() else clean(document.saved, self.path)
        self.parsed = parse_text(data, self.path)
        self.expander = Expander(self.parsed)

    def entries(
        self, lemma: str | Iterable[str] | None = None, *, expand: bool = False
    ) -> list[Entry]:
        """The entries of the sections, in the file's order.

        `lemma` keeps those that have one of these lemmas in `lm`, or before the first tag of either
        side, paradigms included. Letter case and a `#` tail make no difference.
        """
        numbers = None if lemma is None else self._numbers_of(lemma)
        entries = list(map(Entry._make, self.parsed.entries(numbers, True)))
        if not expand:
            return entries
        return [Entry._make((*each[:-1], self.expander.listed(each))) for each in entries]

    def paradigm_entries(self, name: str) -> list[Entry]:
        return list(map(Entry._make, self.parsed.paradigm_entries(name)))

    @cached_property
    def root(self) -> Node:
        return read_nodes(self.document, is_checked=True)

    def node(self, entry: Entry) -> Node:
        """Its <e>."""
        node = self.root.at(entry.start)
        if not node or node.span != entry.span:
            raise ValueError("the entry is from another reading")
        return node

    @cached_property
    def tags(self) -> dict[str, Node]:
        """Each <sdef>, by name. Here and below, it is the first of that name."""
        return _by_name(self.root.find("sdef"))

    @cached_property
    def paradigms(self) -> dict[str, Node]:
        """Each <pardef>, by name."""
        return _by_name(self.root.find("pardef"))

    @cached_property
    def sections(self) -> dict[str, Node]:
        """Each <section>, by `id@type`."""
        found: dict[str, Node] = {}
        for node in self.root.children:
            if node.name == "section":
                found.setdefault(f"{node.get('id')}@{node.get('type')}", node)
        return found

    def tag_uses(self, name: str) -> list[Node]:
        """Each <s> that names the tag."""
        return self.root.find("s", n=name)

    def paradigm_uses(self, name: str) -> list[Node]:
        """Each <par> that names the paradigm."""
        return self.root.find("par", n=name)

    def _numbers_of(self, lemma: str | Iterable[str]) -> set[int]:
        wanted = {_head(each) for each in ([lemma] if isinstance(lemma, str) else lemma)} - {""}
        return {number for head in wanted for number in self._numbers_by_head.get(head, ())}

    @cached_property
    def _numbers_by_head(self) -> dict[str, list[int]]:
        index = defaultdict(list)
        for left in (True, False):
            for text, _, number in self.parsed.lemmas(left, False):
                index[_head(text)].append(number)
        return index


def _head(lemma: str) -> str:
    return lemma.partition("#")[0].casefold()


def _by_name(nodes: list[Node]) -> dict[str, Node]:
    found: dict[str, Node] = {}
    for node in nodes:
        found.setdefault(node.get("n"), node)
    return found
