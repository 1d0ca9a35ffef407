"""The elements of any XML source, each with its place in the text."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lxml import etree

from apertium_build.fst import core
from apertium_build.support.document import Document
from apertium_build.support.errors import StrPath
from apertium_build.support.spans import Span
from apertium_build.support.text import clean
from apertium_build.support.xml import parse_xml, without_external_dtd
from apertium_build.support.xml_faults import syntax_error


class _NoTree:
    """A parser target that asks for no events. A tree would take 15 times the file's size."""

    def close(self) -> None:
        pass


def check_well_formed(data: bytes, path: StrPath) -> None:
    """lxml is the judge of what is XML. Its error is raised with a line."""
    if b"<!ENTITY" in data:
        parse_xml(data, path)  # libxml2 limits what entities expand to only while it builds a tree.
        return
    parser = etree.XMLParser(target=_NoTree(), no_network=True, load_dtd=False)  # type: ignore[call-overload]
    try:
        etree.fromstring(without_external_dtd(data), parser)
    except etree.XMLSyntaxError as error:
        raise syntax_error(error, data, path) from None


def read_nodes(document: Document, *, is_checked: bool = False) -> Node:
    """The root element. `is_checked` says that the text is known to be well-formed."""
    if not document.data.strip():
        clean(document.saved, document.path)  # It has the words for an empty file.
    if not is_checked:
        check_well_formed(document.data, document.path)
    return Node(document, core.outline_xml(document.data), 0)


class Node:
    """An element. Nodes are made when they are asked for, so a large file costs little."""

    __slots__ = ("_number", "_outline", "_parent", "document", "inner", "name", "span")

    def __init__(self, document: Document, outline: core.XmlOutline, number: int) -> None:
        self.document, self._outline, self._number = document, outline, number
        self.name, start, inner_start, inner_end, end, self._parent = outline.node(number)
        self.span = Span(start, end)
        # What lies between its two tags. For <b/>, an empty span at its end.
        self.inner = Span(inner_start, inner_end)

    def __eq__(self, other: object) -> bool:
        is_same_file = isinstance(other, Node) and other._outline is self._outline
        return is_same_file and hash(other) == self._number

    def __hash__(self) -> int:
        return self._number

    def __repr__(self) -> str:
        return f"<{self.name} at {self.document.path.name}:{self.line}>"

    @property
    def line(self) -> int:
        """The line on which it starts."""
        return self.document.line_of(self.span.start)

    @property
    def written(self) -> str:
        return self.document.text(self.span)

    @property
    def is_self_closing(self) -> bool:
        return self.inner.start == self.span.end

    @property
    def parent(self) -> Node | None:
        return self._numbered(self._parent) if self._parent >= 0 else None

    def ancestors(self) -> Iterator[Node]:
        """From its parent outwards."""
        node = self.parent
        while node:
            yield node
            node = node.parent

    @property
    def children(self) -> list[Node]:
        return list(map(self._numbered, self._outline.children(self._number)))

    def neighbours(self, most: int) -> list[Node]:
        """Up to `most` of its parent's other children on each side, the nearest first."""
        numbers = self._outline.children(self._parent) if self._parent >= 0 else [0]
        at = numbers.index(self._number)
        places = range(max(0, at - most), min(len(numbers), at + most + 1))
        nearest = sorted(places, key=lambda place: abs(place - at))[1:]
        return [self._numbered(numbers[place]) for place in nearest]

    def find(self, *names: str, **values: str) -> list[Node]:
        """The elements at any depth inside it with one of `names`, if any, and these attributes."""
        numbers = self._outline.find(self._number, names, list(values.items()))
        return list(map(self._numbered, numbers))

    def matching(self, pattern: re.Pattern[bytes]) -> list[Node]:
        """Itself and the elements inside it, where the pattern is found in their start tags."""
        offsets = (found.start() for found in pattern.finditer(self.document.data, *self.span))
        nodes = ((offset, self.at(offset)) for offset in offsets)
        return list(dict.fromkeys(node for at, node in nodes if node and at < node.inner.start))

    def at(self, offset: int) -> Node | None:
        """The innermost element of the file that holds the offset."""
        number = self._outline.at(offset)
        return None if number is None else self._numbered(number)

    @property
    def attributes(self) -> dict[str, str]:
        return {name: row[0] for name, row in self._outline.attributes(self._number).items()}

    def get(self, attribute: str, default: str = "") -> str:
        row = self._outline.attributes(self._number).get(attribute)
        return row[0] if row else default

    def value_span(self, attribute: str) -> Span:
        """What lies between the quotes. It must have the attribute."""
        return Span(*self._outline.attributes(self._number)[attribute][2:])

    def attribute_span(self, attribute: str) -> Span:
        """From the name to the closing quote. It must have the attribute."""
        _, start, _, end = self._outline.attributes(self._number)[attribute]
        return Span(start, end + 1)

    @property
    def texts(self) -> list[tuple[Span, str]]:
        """The runs of text directly inside it, unescaped."""
        return [(Span(start, end), text) for start, end, text in self._outline.texts(self._number)]

    @property
    def text(self) -> str:
        return "".join(text for _, text in self.texts)

    def _numbered(self, number: int) -> Node:
        return Node(self.document, self._outline, number)
