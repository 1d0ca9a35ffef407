"""The bilingual dictionary, as links between the words of two languages."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from apertium_build.project.dictionaries import Place, Source
from apertium_build.sources import dix
from apertium_build.sources.stream import Form
from apertium_build.support.changes import Changes
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries.dix_insertion import insert_entries
from apertium_build.words.dictionaries.monodix import Tags, without_collector, without_tail_mark
from apertium_build.words.dictionaries.patterns import Line
from apertium_build.words.dictionaries.placing import Order

# The restriction that lets only the left side be read, and the one for the right side.
ONLY_FROM = ("LR", "RL")


class Link(NamedTuple):
    """An entry that is in use. Its sides have the tags that it spells out itself."""

    sides: tuple[Form, Form]
    restriction: str
    entry: dix.Entry | None = None

    def reads(self, side: int) -> bool:
        return self.restriction in ("", ONLY_FROM[side])

    def covers(self, side: int, lemma: str, tags: Iterable[Tags]) -> bool:
        """Whether it is for the lemma with any of these whole lists of tags."""
        own = self.sides[side]
        return own.lemma == lemma and any(each[: len(own.tags)] == own.tags for each in tags)

    @property
    def classes(self) -> tuple[str, str]:
        return self.sides[0].part_of_speech, self.sides[1].part_of_speech

    @property
    def section(self) -> str:
        return self.entry.section if self.entry else ""

    @property
    def variant(self) -> str:
        entry = self.entry
        return entry.alt or entry.v or entry.vl or entry.vr if entry else ""


class Bidix:
    """Sides are numbered as the file has them: 0 is the left."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._orders: dict[tuple[str, str], tuple[Order, list[Link]]] = {}

    @cached_property
    def links(self) -> list[Link]:
        with without_collector():
            return self._links(self._file.entries())

    def links_of(self, side: int, lemma: str) -> list[Link]:
        """The `#` before a tail may be left out."""
        plain = without_tail_mark(lemma)
        if "links" in vars(self):
            return self._by_lemma[side].get(plain, [])
        words = plain.split(" ")
        heads = [" ".join(words[:count]) for count in range(1, len(words) + 1)]
        near = self._links(self._file.entries(heads))
        return [each for each in near if without_tail_mark(each.sides[side].lemma) == plain]

    def counterpart(self, side: int, part_of_speech: str) -> str:
        """What the other language mostly calls it, as "v" for "vblex"."""
        pairs = (classes for classes, _ in self._classes.most_common())
        return next(
            (each[1 - side] for each in pairs if each[side] == part_of_speech), part_of_speech
        )

    def place(self, link: Link) -> Place:
        assert link.entry
        return self.source.quote(self.source.path, link.entry.line, link.entry.span)

    def insert(self, changes: Changes, lines: Sequence[Line], sides: tuple[Form, Form]) -> None:
        order, peers = self._order(Link(sides, "").classes)
        at = order.place_of(sides[0].lemma)
        neighbour = peers[max(at - 1, 0)].entry
        assert neighbour
        insert_entries(changes, self.source, lines, neighbour, is_after=at > 0)

    @cached_property
    def _file(self) -> dix.DixFile:
        return dix.read(self.source.path)

    @cached_property
    def _classes(self) -> Counter[tuple[str, str]]:
        return Counter(each.classes for each in self.links)

    @cached_property
    def _by_lemma(self) -> list[dict[str, list[Link]]]:
        indexes: list[dict[str, list[Link]]] = [{}, {}]
        for link in self.links:
            for index, side in zip(indexes, link.sides, strict=True):
                index.setdefault(without_tail_mark(side.lemma), []).append(link)
        return indexes

    def _order(self, classes: tuple[str, str]) -> tuple[Order, list[Link]]:
        """The entries that a new one goes among: its sort's, in the section that has most."""
        if classes not in self._orders:
            if not self.links:
                message = "this bidix has no entries to put a new one beside"
                raise BuildError(message, "write the first one yourself", self.source.path)
            links = list(enumerate(self.links))
            peers = (
                [(at, each) for at, each in links if each.classes == classes]
                or [(at, each) for at, each in links if each.classes[0] == classes[0]]
                or [(at, each) for at, each in links if each.sides[0].lemma.isalpha()]
                or links
            )
            main = Counter(each.section for _, each in peers).most_common(1)[0][0]
            numbers = [at for at, each in peers if each.section == main]
            chosen = [self.links[at] for at in numbers]
            self._orders[classes] = Order([each.sides[0].lemma for each in chosen], numbers), chosen
        return self._orders[classes]

    def _links(self, entries: Iterable[dix.Entry]) -> list[Link]:
        links = []
        for entry in entries:
            if entry.ignored or entry.regex:
                continue
            sides = _side(entry.left), _side(entry.right)
            if entry.paradigms and not (sides[0].tags and sides[1].tags):
                # A paradigm gives even the part of speech.
                for left, right, _ in self._file.expander.listed(entry)[:1]:
                    first, second = _side(left), _side(right)
                    sides = Form(first.lemma, first.tags[:1]), Form(second.lemma, second.tags[:1])
            links.append(Link(sides, entry.restriction, entry))
        return links


def _side(text: str) -> Form:
    lemma, _, tags = text.partition("<")
    return Form(lemma, tuple(tags[:-1].split("><"))) if tags.endswith(">") else Form.of_entry(text)
