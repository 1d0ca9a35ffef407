"""How two translations of one line differ, word by word."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

MARKS = "*@#"
_MARK = re.compile(r"(?<![\w>])[*@#](?=\w)")
# A lexical unit, for a mode that ends before generation; or a run of anything but spaces.
_CHUNK = re.compile(r"\^(?:\\.|[^\\$])*\$|[^\s^]+|\^")
# Words that changed places are one edit, if no more than this many lie between.
_FARTHEST_MOVE = 4

Span = tuple[int, int]
_Ranges = tuple[int, int, int, int]


class Edit(NamedTuple):
    """Words that gave way to others, and their places in the two lines. Either may be empty."""

    old: str
    new: str
    old_span: Span
    new_span: Span

    @property
    def key(self) -> tuple[str, str]:
        """The same for one change, whether or not it starts a sentence."""
        old, new = self.old.casefold(), self.new.casefold()
        return (self.old, self.new) if old == new else (old, new)

    def marks(self) -> tuple[Counter[str], Counter[str]]:
        """The marks that were gained, and those that were lost."""
        old, new = (Counter(_MARK.findall(text)) for text in (self.old, self.new))
        return new - old, old - new

    def touches(self, other: Edit) -> bool:
        """Whether both, being edits of one old line, are at the same place in it."""
        (start, end), (other_start, other_end) = self.old_span, other.old_span
        return (start < other_end and other_start < end) or start == other_start


def edits(old: str, new: str) -> list[Edit]:
    """At least one, if the lines differ."""
    old_spans, new_spans = _words(old), _words(new)
    before, after = [old[a:b] for a, b in old_spans], [new[a:b] for a, b in new_spans]
    if before == after:  # Only spaces came or went, so compare what lies between them.
        old_spans, new_spans = ([m.span() for m in re.finditer(r"\S+", t)] for t in (old, new))
        before, after = old.split(), new.split()
    found = []
    for start, end, new_start, new_end in _changed(before, after):
        was, now = _cover(old_spans, start, end), _cover(new_spans, new_start, new_end)
        found.append(Edit(old[slice(*was)], new[slice(*now)], was, now))
    return [edit for edit in found if edit.old != edit.new]


def without_marks(text: str) -> str:
    return _MARK.sub("", text)


def _changed(old: Sequence[str], new: Sequence[str]) -> Iterator[_Ranges]:
    def is_move(i: int, i_end: int, j: int, j_end: int) -> bool:
        return sorted(map(str.casefold, old[i:i_end])) == sorted(map(str.casefold, new[j:j_end]))

    ranges: list[_Ranges] = []
    for i, i_end, j, j_end in _differing(old, new):
        is_near = ranges and i - ranges[-1][1] <= _FARTHEST_MOVE
        if is_near and is_move(ranges[-1][0], i_end, ranges[-1][2], j_end):
            i, _, j, _ = ranges.pop()
        ranges.append((i, i_end, j, j_end))
    for i, i_end, j, j_end in ranges:
        if is_move(i, i_end, j, j_end):
            yield i, i_end, j, j_end
            continue
        # A word that only gained or lost a mark is an edit by itself, and parts its neighbours.
        bare = [list(map(without_marks, words)) for words in (old[i:i_end], new[j:j_end])]
        at, new_at = i, j
        for a, a_end, b, b_end in _differing(*bare):
            yield from _pairwise(at, i + a, new_at, j + b)
            yield from _pairwise(i + a, i + a_end, j + b, j + b_end)
            at, new_at = i + a_end, j + b_end
        yield from _pairwise(at, i_end, new_at, j_end)


def _pairwise(i: int, i_end: int, j: int, j_end: int) -> list[_Ranges]:
    """As many words as there were are taken to have changed one for one."""
    if i_end - i != j_end - j:
        return [(i, i_end, j, j_end)]
    return [(i + k, i + k + 1, j + k, j + k + 1) for k in range(i_end - i)]


def _differing(old: Sequence[str], new: Sequence[str]) -> list[_Ranges]:
    """Most lines differ in one place, so the matcher is given only what lies between the ends."""
    start, end, shorter = 0, 0, min(len(old), len(new))
    while start < shorter and old[start] == new[start]:
        start += 1
    while start + end < shorter and old[-1 - end] == new[-1 - end]:
        end += 1
    old, new = old[start : len(old) - end], new[start : len(new) - end]
    if set(old).isdisjoint(new):
        return [(start, start + len(old), start, start + len(new))] if old or new else []
    return [
        (start + i, start + i_end, start + j, start + j_end)
        for kind, i, i_end, j, j_end in SequenceMatcher(None, old, new).get_opcodes()
        if kind != "equal"
    ]


def _words(line: str) -> list[Span]:
    """Punctuation at either end of a word is a word of its own."""
    spans: list[Span] = []
    for chunk in _CHUNK.finditer(line):
        first, last = start, end = chunk.span()
        if chunk[0].isalnum():
            spans.append((start, end))
            continue
        while start < end - 1 and _is_punctuation(line[start]):
            start += 1
        while start < end - 1 and _is_punctuation(line[end - 1]):
            end -= 1
        spans += [(at, at + 1) for at in range(first, start)]
        spans += [(start, end), *((at, at + 1) for at in range(end, last))]
    return spans


def _is_punctuation(letter: str) -> bool:
    return letter not in MARKS and unicodedata.category(letter).startswith("P")


def _cover(spans: Sequence[Span], start: int, end: int) -> Span:
    if start < end:
        return spans[start][0], spans[end - 1][1]
    at = spans[start][0] if start < len(spans) else spans[-1][1] if spans else 0
    return at, at
