"""The names of a .dix, .metadix or .lsx."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from html import unescape
from pathlib import Path

from apertium_build.sources import dix
from apertium_build.sources.kinds import Role
from apertium_build.sources.names.listing import FileNames
from apertium_build.sources.names.name import Name, NameKind, Side, defined, used
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.spans import Span

SIDES: dict[str, Side] = {"l": "source", "r": "target", "i": "both"}

_DEFINING: dict[NameKind, str] = {
    "tag": "sdef",
    "paradigm": "pardef",
    "section": "section",
    "lemma": "e",
}
_USING: dict[NameKind, str] = {"tag": "s", "paradigm": "par"}
_TEXT = re.compile(rb"((?:[^<]|<b\s*/>|<g>(?=[^<]|<b)|</g>)+)|<!--.*?-->|<[^>]*>", re.DOTALL)
_TAG_START = re.compile(rb"<[st][\s/]")


class DixNames(FileNames):
    """A monolingual dictionary defines lemmas. A bidix and separable rules use them."""

    def __init__(self, path: Path, role: Role) -> None:
        self._file, self._role = dix.read(path), role
        super().__init__(self._file.document, self._every_name)

    def named(self, kind: NameKind, text: str) -> list[Name]:
        root = self._file.root
        if kind in _USING:
            nodes = root.find(_DEFINING[kind], _USING[kind], n=text)
            nodes += root.find("par", sa=text) if kind == "tag" else []
        elif kind == "lemma" and self._role != Role.SEPARABLE:
            nodes = [*map(self._file.node, self._file.entries(text)), *root.find("j")]
        else:
            nodes = root.find(_DEFINING[kind]) if kind in _DEFINING else []
        return [name for name in self._names_of(nodes) if (name.kind, name.text) == (kind, text)]

    def definitions(self, kind: NameKind) -> list[Name]:
        nodes = self._file.root.find(_DEFINING[kind]) if kind in _DEFINING else []
        return [name for name in self._names_of(nodes) if name.is_definition]

    def _may_be_headed_by(self, lemma: str) -> Iterable[Name]:
        if self._role == Role.SEPARABLE:
            return self.all
        return self._names_of(map(self._file.node, self._file.entries(lemma)))

    def _near(self, offset: int) -> Iterable[Name]:
        node = self._file.root.at(offset)
        joins = node.find("j") if node and node.name in SIDES else []
        return self._names_of([node, *node.ancestors(), *joins] if node else [])

    def _every_name(self) -> Iterator[Name]:
        return self._names_of(self._file.root.find(*_DEFINING.values(), *_USING.values(), "j"))

    def _names_of(self, nodes: Iterable[Node]) -> Iterator[Name]:
        for node in nodes:
            if node.name == "s":
                holder = side_holding(node)
                yield from used("tag", node, "n", SIDES[holder.name] if holder else "both")
            elif node.name == "par":
                yield from used("paradigm", node, "n")
                yield from used("tag", node, "sa", "target")  # What a metadix puts in its <sa/>.
            elif node.name == "e":
                yield from self._lemmas(node)
            elif node.name == "j" and self._role != Role.SEPARABLE:
                yield from _joined_lemma(node)
            elif node.name == "section":
                yield from defined("section", node, "id")
            elif node.name in ("sdef", "pardef"):
                yield from defined("tag" if node.name == "sdef" else "paradigm", node, "n")

    def _lemmas(self, entry: Node) -> Iterator[Name]:
        is_word = entry.parent is not None and entry.parent.name == "section"
        if self._role == Role.SEPARABLE:
            for side in entry.find(*SIDES):
                for span in text_runs(side):
                    if _TAG_START.match(self.document.data, span.end):
                        yield Name("lemma", spelled(side, span), span, SIDES[side.name])
        elif is_word and self._role == Role.BIDIX:
            firsts = [entry.find("i", name)[:1] for name in ("l", "r")]
            for side in dict.fromkeys(firsts[0] + firsts[1]):
                yield from _first_text(side)
        elif is_word and entry.get("lm"):
            yield from defined("lemma", entry, "lm")
        elif is_word and self._role != Role.POST_GENERATOR:
            for side in entry.find("i", "r")[:1]:
                yield from (name._replace(node=entry.span) for name in _first_text(side))


def side_holding(node: Node) -> Node | None:
    return next((each for each in node.ancestors() if each.name in SIDES), None)


def text_runs(side: Node) -> list[Span]:
    """The stretches of letters and blanks in an <l>, <r> or <i>."""
    found = _TEXT.finditer(side.document.data, *side.inner)
    return [Span(*each.span()) for each in found if each[1]]


def spelled(side: Node, run: Span) -> str:
    text = re.sub(r"<b\s*/>", " ", side.document.text(run))
    return unescape(text.replace("<g>", "#").replace("</g>", ""))


def _joined_lemma(join: Node) -> Iterator[Name]:
    data, side = join.document.data, side_holding(join)
    found = _TEXT.match(data, join.span.end)
    if side and found and found[1] and _TAG_START.match(data, found.end()):
        run = Span(*found.span())
        yield Name("lemma", spelled(side, run), run, SIDES[side.name])


def _first_text(side: Node) -> Iterator[Name]:
    for run in text_runs(side)[:1]:
        if run.start == side.inner.start:
            yield Name("lemma", spelled(side, run), run, SIDES[side.name])
