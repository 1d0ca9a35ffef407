"""Finding the words of a plain-text source, with their byte spans."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from apertium_build.support.spans import Span


class Word(NamedTuple):
    text: str
    span: Span

    def part(self, start: int, end: int) -> Span:
        """The span of `text[start:end]`."""
        first = self.span.start + len(self.text[:start].encode())
        return Span(first, first + len(self.text[start:end].encode()))


def words_in(text: str, pattern: str, comment: str) -> Iterator[Word]:
    """Each match of `pattern`, but for those that start with the `comment` sign."""
    reached = offset = 0
    for found in re.finditer(pattern, text):
        start = offset + len(text[reached : found.start()].encode())
        reached, offset = found.end(), start + len(found[0].encode())
        if not found[0].startswith(comment):
            yield Word(found[0], Span(start, offset))


def statements_in(words: Iterator[Word]) -> Iterator[list[Word]]:
    """The words up to and with each semicolon."""
    statement: list[Word] = []
    for word in words:
        statement.append(word)
        if word.text == ";":
            yield statement
            statement = []
    if statement:
        yield statement


def span_of(words: list[Word]) -> Span:
    return Span(words[0].span.start, words[-1].span.end)
