"""An XML file that can be rearranged. All that is not changed keeps its exact text."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from apertium_build.sources.preprocessing import DECLARATION, read_root
from apertium_build.sources.xml_edits import set_attribute
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.document import Document
from apertium_build.support.spans import Edit, Span
from apertium_build.support.text import read_saved

_COMMENT = re.compile(r"(<!--.*?-->)", re.DOTALL)


class Item:
    """A child of an element: a comment, unless it is an `Element`."""

    def __init__(self, written: str = "") -> None:
        self.written = written
        # The white space, or other text, between it and what comes before it.
        self.before = ""
        self.parent: Element | None = None
        self.previous: Item | None = None
        self.next: Item | None = None

    def pieces(self) -> Iterator[str | Node]:
        """Its text, with a node standing for each element that is as it was read."""
        yield self.written

    def remove(self) -> None:
        if self.parent:
            self.parent.link(self.previous, self.next)
        self.parent = self.previous = self.next = None


class Element(Item):
    def __init__(self, node: Node) -> None:
        super().__init__()
        self.node, self.name = node, node.name
        self._changed: dict[str, str] = {}
        self._is_open = False
        self._first: Item | None = None
        self._last: Item | None = None
        self._closing = ""

    @classmethod
    def of(cls, text: str) -> Element:
        return cls(read_nodes(Document("new", text.encode()), is_checked=True))

    def copy(self) -> Element:
        return Element.of("".join(map(_text, self.pieces())))

    @property
    def attributes(self) -> dict[str, str]:
        return self.node.attributes | self._changed

    def get(self, name: str) -> str:
        return self._changed[name] if name in self._changed else self.node.get(name)

    def set(self, name: str, value: str) -> None:
        if value != self.get(name):
            self._changed[name] = value

    @property
    def items(self) -> list[Item]:
        self._open()
        found, item = [], self._first
        while item:
            found.append(item)
            item = item.next
        return found

    def children(self, *names: str) -> list[Element]:
        return [each for each in self.items if isinstance(each, Element) and each.name in names]

    def comments(self) -> Iterator[Item]:
        """Those at any depth inside it."""
        for item in self.items if self._is_open or "<!--" in self.node.written else ():
            yield from item.comments() if isinstance(item, Element) else [item]

    def add(self, item: Item, before: str, above: Item | None = None) -> None:
        """Move `item` here: to the end, or `above` one of its items."""
        self._open()
        item.remove()
        item.parent, item.before = self, before
        self.link(above.previous if above else self._last, item)
        self.link(item, above)
        self._closing = self._closing or "\n"

    def add_text(self, text: str) -> None:
        """At the end of the text that it starts with."""
        if items := self.items:
            items[0].before = items[0].before.rstrip() + text
        else:
            self._closing = self._closing.rstrip() + text

    def link(self, first: Item | None, second: Item | None) -> None:
        """Make two of its items neighbours. None stands for its start or its end."""
        if first:
            first.next = second
        else:
            self._first = second
        if second:
            second.previous = first
        else:
            self._last = first

    def pieces(self) -> Iterator[str | Node]:
        if not self._is_open and not self._changed:
            yield self.node
            return
        items, node = self.items, self.node
        if node.is_self_closing and not items and not self._closing:
            yield self._start_tag()
            return
        yield self._start_tag()[:-1].removesuffix("/") + ">"
        for item in items:
            yield item.before
            yield from item.pieces()
        yield self._closing
        yield node.document.text(Span(node.inner.end, node.span.end)) or f"</{self.name}>"

    def _start_tag(self) -> str:
        node, pieces = self.node, []
        edits = (set_attribute(node, name, value) for name, value in self._changed.items())
        reached = node.span.start
        for edit in sorted(edits, key=lambda each: each.span):
            pieces += [node.document.text(Span(reached, edit.span.start)), edit.new]
            reached = edit.span.end
        return "".join(pieces) + node.document.text(Span(reached, node.inner.start))

    def _open(self) -> None:
        if self._is_open:
            return
        self._is_open, reached = True, self.node.inner.start
        for child in self.node.children:
            self.add(Element(child), self._read_comments(Span(reached, child.span.start)))
            reached = child.span.end
        self._closing = self._read_comments(Span(reached, self.node.inner.end))

    def _read_comments(self, gap: Span) -> str:
        """Add those between two elements, and give the text after the last."""
        *parts, rest = _COMMENT.split(self.node.document.text(gap))
        for before, comment in zip(parts[::2], parts[1::2], strict=True):
            self.add(Item(comment), before)
        return rest


class Draft:
    """A whole file."""

    def __init__(self, path: Path) -> None:
        self.path, self.root = path, Element(read_root(path))
        self._document, (start, end) = self.root.node.document, self.root.node.span
        self.head = self._document.text(Span(0, start))
        self._foot = self._document.text(Span(end, len(self._document.data)))

    @cached_property
    def outer_comments(self) -> list[str]:
        """Those that it had around its root, and directly inside it."""
        inside = (item.written for item in self.root.items if not isinstance(item, Element))
        return [*_COMMENT.findall(self.head), *inside, *_COMMENT.findall(self._foot)]

    def as_new_file(self) -> bytes:
        """In UTF-8, however it was saved."""
        head = re.sub(r"\A<\?xml\s[^>]*>\n?", "", self.head)
        return (
            f"{DECLARATION}\n{head}{''.join(map(_text, self.root.pieces()))}{self._foot}".encode()
        )

    def as_edited_file(self) -> bytes:
        """The saved file, with only the bytes changed that must be."""
        edits = list(self._edits())
        return self._document.spliced(edits) if edits else read_saved(self.path)

    def _edits(self) -> Iterator[Edit]:
        reached, new = 0, [self.head]
        for piece in self.root.pieces():
            is_own = isinstance(piece, Node) and piece.document is self._document
            if isinstance(piece, Node) and is_own and piece.span.start >= reached:
                yield from self._replacing(Span(reached, piece.span.start), "".join(new))
                reached, new = piece.span.end, []
            else:
                new.append(_text(piece))
        yield from self._replacing(
            Span(reached, len(self._document.data)), "".join(new) + self._foot
        )

    def _replacing(self, span: Span, new: str) -> Iterator[Edit]:
        if (old := self._document.text(span)) == new:
            return
        start = os.path.commonprefix([old, new])  # noqa: RUF071
        old, new = old[len(start) :], new[len(start) :]
        end = os.path.commonprefix([old[::-1], new[::-1]])  # noqa: RUF071
        span = Span(span.start + len(start.encode()), span.end - len(end.encode()))
        yield self._document.edit(span, new[: len(new) - len(end)])


def _text(piece: str | Node) -> str:
    return piece if isinstance(piece, str) else piece.written
