"""A unified diff made from edits. Comparing the two texts would go astray among similar lines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apertium_build.support.document import Document
from apertium_build.support.errors import shown
from apertium_build.support.spans import Edit

_CONTEXT = 3


class _Block(NamedTuple):
    """The old lines from `start` up to `end`, counted from 0, and what takes their place."""

    start: int
    end: int
    new: list[str]


def unified_diff(document: Document, edits: Sequence[Edit]) -> Iterator[str]:
    old, growth = document.text().split("\n")[:-1], 0
    yield from (f"--- {shown(document.path)}", f"+++ {shown(document.path)}")
    hunks: list[list[_Block]] = []
    for block in _blocks(document, edits, old):
        if hunks and block.start - hunks[-1][-1].end <= 2 * _CONTEXT:
            hunks[-1].append(block)
        else:
            hunks.append([block])
    for hunk in hunks:
        first, last = max(0, hunk[0].start - _CONTEXT), min(len(old), hunk[-1].end + _CONTEXT)
        added = sum(len(each.new) - (each.end - each.start) for each in hunk)
        count = last - first
        yield f"@@ -{_range(first, count)} +{_range(first + growth, count + added)} @@"
        growth += added
        for start, end, new in hunk:
            yield from (f" {line}" for line in old[first:start])
            yield from (f"-{line}" for line in old[start:end])
            yield from (f"+{line}" for line in new)
            first = end
        yield from (f" {line}" for line in old[first:last])


def _blocks(document: Document, edits: Sequence[Edit], old: list[str]) -> Iterator[_Block]:
    groups: list[list[Edit]] = []
    for edit in sorted(edits, key=lambda each: each.span):
        if groups and document.line_of(edit.span.start) <= document.line_of(
            groups[-1][-1].span.end
        ):
            groups[-1].append(edit)
        else:
            groups.append([edit])
    for group in groups:
        first, last = document.line_of(group[0].span.start), document.line_of(group[-1].span.end)
        at, text = document.offset(first), b""
        for edit in group:
            text += document.data[at : edit.span.start] + edit.new.encode()
            at = edit.span.end
        text += document.data[at : document.line_span(last, with_end=True).end]
        new = text.decode().removesuffix("\n").split("\n") if text else []
        start, end = first - 1, min(last, len(old))
        while new and start < end and old[end - 1] == new[-1]:
            end, new = end - 1, new[:-1]
        while new and start < end and old[start] == new[0]:
            start, new = start + 1, new[1:]
        yield _Block(start, end, new)


def _range(start: int, count: int) -> str:
    return str(start + 1) if count == 1 else f"{start + bool(count)},{count}"
