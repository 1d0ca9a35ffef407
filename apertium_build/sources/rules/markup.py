"""An XML rule file, with the exact place of each element and attribute."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from apertium_build.support.errors import Problem, did_you_mean
from apertium_build.support.spans import Span
from apertium_build.support.text import read_clean
from apertium_build.support.xml import Element, parse_xml

# libxml2 gives the line on which a start tag ends, and only guesses beyond this one.
_LAST_EXACT_LINE = 65534
_START_TAG = rb"(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>|<(?=[^/!?])"
_WHOLE_TAG = re.compile(rb"""(?:[^>"']|"[^"]*"|'[^']*')*>""")
_ATTRIBUTE = re.compile(rb"""([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")


class Markup:
    def __init__(self, path: Path) -> None:
        self.path, self._data = path, read_clean(path)
        self.root = parse_xml(self._data, path)

    def fault(
        self,
        element: Element,
        kind: str,
        message: str,
        hint: str,
        *,
        attribute: str = "",
        is_refused: bool = False,
    ) -> Problem:
        severity = "error" if is_refused else "warning"
        line, span = self.line(element, attribute), self.span(element, attribute)
        return Problem(message, hint, self.path, line, severity, kind, span)

    def undefined(
        self,
        element: Element,
        attribute: str,
        noun: str,
        known: Iterable[str],
        definer: str,
        *,
        is_refused: bool = False,
    ) -> Problem:
        """The attribute should name something that a `definer` element defines."""
        name = element.get(attribute, "")
        return self.fault(
            element,
            f"undefined-{noun}",
            f'{noun} "{name}" is not defined',
            did_you_mean(name, known) or f'add <{definer} n="{name}">, or fix the name',
            attribute=attribute,
            is_refused=is_refused,
        )

    def line(self, element: Element, attribute: str = "") -> int:
        """The line on which the element starts, or that of one of its attributes."""
        number = element.sourceline or 1
        if number > _LAST_EXACT_LINE or f"<{element.tag!s}".encode() not in self._lines[number - 1]:
            span = self.span(element, attribute)
            return self._data.count(b"\n", 0, span.start) + 1 if span else number
        return number

    def span(self, element: Element, attribute: str = "") -> Span | None:
        """The value of the attribute, or else the element's start tag."""
        start = self._starts.get(element)
        tag = None if start is None else _WHOLE_TAG.match(self._data, start)
        if not tag:
            return None
        for found in _ATTRIBUTE.finditer(self._data, *tag.span()):
            if found[1] == attribute.encode():
                return Span(found.start(2) + 1, found.end(2) - 1)
        return Span(*tag.span())

    def line_of_text(self, text: str, first: int) -> int:
        """The first line from `first` on that has the start of `text` outside its tags."""
        start = text.split("\n")[0].encode()
        for number, line in enumerate(self._lines[first - 1 :], first):
            if start in re.sub(rb"<[^>]*>", b"", line):
                return number
        return first

    @cached_property
    def _lines(self) -> list[bytes]:
        return self._data.split(b"\n")

    @cached_property
    def _starts(self) -> dict[Element, int]:
        found = [each.start() for each in re.finditer(_START_TAG, self._data) if each[0] == b"<"]
        elements = list(self.root.iter("*"))
        # An entity may stand for elements, which then have no place of their own.
        return dict(zip(elements, found, strict=True)) if len(found) == len(elements) else {}
