"""Guessing where a line was typed, for a file that a user's script wrote."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import takewhile
from operator import eq
from pathlib import Path

from apertium_build.package.model import Rule
from apertium_build.support.errors import BuildError
from apertium_build.support.spans import Span
from apertium_build.support.text import read_text

Place = tuple[Path, int]

_NOT_DATA = (".xsl", ".xslt", ".py", ".sh", ".awk", ".pl", ".sed", ".bin", ".hfst", ".gz")
_CONTEXT, _BELOW = 20, 3
# A file may have thousands of findings, and thousands of lines such as <e>. These bound the work.
_MOST_CANDIDATES, _MOST_LINES_SEARCHED = 4, 500_000


class GuessedLines:
    """Lines are told by their text, since any script may have written the file."""

    def __init__(self, path: Path, rule: Rule) -> None:
        self._path = path
        self._sources = [each for each in rule.sources if each.suffix not in _NOT_DATA]
        self._lines_searched = 0

    def origin(self, line: int, clues: Sequence[str]) -> Place | None:
        if not self._typed or not 0 < line <= len(self._lines):
            return None
        text = self._lines[line - 1]
        if not (twins := self._typed_index.get(text)):
            return self._changed_line(line, clues)
        if len(twins) == len(self._index[text]):
            return self._place(twins[bisect(self._index[text], line - 1) - 1])
        return self._place(self._or_rewritten(self._likeliest_twin(twins, line - 1), line - 1))

    def span_origin(self, span: Span) -> None:
        """A guess is not good enough to edit by."""

    def _likeliest_twin(self, twins: list[int], ours: int) -> int:
        """Between two landmarks, a script has seldom added or dropped any."""
        (first, typed_first), (last, typed_last) = self._landmarks_around(ours)
        near = _between(twins, typed_first, typed_last)
        written = _between(self._index[self._lines[ours]], first, last)
        if len(near) == len(written):
            return near[bisect(written, ours) - 1]
        return self._best_of(near or twins, ours)

    def _changed_line(self, line: int, clues: Sequence[str]) -> Place | None:
        """The line that shares most of its values, such as the call of a macro."""
        values = set(re.findall(r'"([^"]+)"|>([^<]+)<', self._lines[line - 1]))
        words = {f'"{value}"' if value else f">{text}<" for value, text in values}
        clues = [clue.replace(" ", "") for clue in clues]

        def score(at: int) -> tuple[int, int]:
            text = self._typed[at]
            named = sum(f'"{clue}"' in text or f"{clue}=" in text for clue in clues)
            return named, sum(word in text for word in words)

        marks = [*words, *clues]
        scores = {
            at: score(at)
            for at in self._worth_searching(line - 1)
            if any(mark in self._typed[at] for mark in marks)
        }
        if scores:
            best = max(scores.values())
            return self._place(self._best_of([at for at in scores if scores[at] == best], line - 1))
        return None

    def _worth_searching(self, ours: int) -> Iterable[int]:
        """All the typed lines, or else those around the places where this one is expected."""
        self._lines_searched += len(self._typed)
        if self._lines_searched <= _MOST_LINES_SEARCHED:
            return range(len(self._typed))
        middles = self._expected(ours)
        near = {at for each in middles for at in range(each - _CONTEXT, each + _CONTEXT + 1)}
        return sorted(at for at in near if 0 <= at < len(self._typed))

    def _best_of(self, candidates: list[int], ours: int) -> int:
        """Of typed lines, in order, the one whose surroundings are most like this line's."""
        if len(candidates) > _MOST_CANDIDATES:
            middles = self._expected(ours)
            candidates = sorted({at for each in middles for at in _nearest(candidates, each)})
        return max(candidates, key=lambda at: self._resemblance(ours, at))

    def _or_rewritten(self, twin: int, ours: int) -> int:
        """A script may rewrite a line into the twin of another. The lines below it then tell."""
        below = _below(self._lines, ours)
        if below == _below(self._typed, twin):
            return twin
        starts = (
            at - distance
            for distance, text in enumerate(below, 1)
            for middle in self._expected(ours)
            for at in _nearest(self._typed_index.get(text, []), middle)
            if at >= distance
        )
        others = (at for at in starts if self._typed[at] and _below(self._typed, at) == below)
        return max([twin, *others], key=lambda at: self._resemblance(ours, at))

    def _expected(self, ours: int) -> list[int]:
        """Where the line would have been typed, going by the landmarks on either side of it."""
        return [typed + ours - at for at, typed in self._landmarks_around(ours)]

    def _landmarks_around(self, ours: int) -> list[tuple[int, int]]:
        after = bisect(self._landmarks, (ours, 0))
        return self._landmarks[after - 1 : after + 1]

    def _resemblance(self, ours: int, theirs: int) -> tuple[int, int]:
        """How alike the lines are on both sides of the two, and then how near the two are."""
        alike = 1
        for step in (1, -1):
            mine, typed = (
                _around(*each, step) for each in ((self._lines, ours), (self._typed, theirs))
            )
            alike *= 1 + sum(takewhile(bool, map(eq, mine, typed)))
        return alike, -abs(ours - theirs)

    def _place(self, at: int) -> Place:
        for path, lines in self._parts:
            if at < len(lines):
                return path, at + 1
            at -= len(lines)
        raise IndexError(at)

    @cached_property
    def _lines(self) -> list[str]:
        return _bare_lines(self._path)

    @cached_property
    def _parts(self) -> list[tuple[Path, list[str]]]:
        return [(path, _bare_lines(path)) for path in self._sources]

    @cached_property
    def _typed(self) -> list[str]:
        return [line for _, lines in self._parts for line in lines]

    @cached_property
    def _landmarks(self) -> list[tuple[int, int]]:
        """The two ends, and each line that both files have just once: its place in each."""
        once = (
            (places[0], self._typed_index[text][0])
            for text, places in self._index.items()
            if len(places) == len(self._typed_index.get(text, ())) == 1
        )
        return [(-1, -1), *once, (len(self._lines), len(self._typed))]

    @cached_property
    def _index(self) -> dict[str, list[int]]:
        return _index_of(self._lines)

    @cached_property
    def _typed_index(self) -> dict[str, list[int]]:
        return _index_of(self._typed)


def _below(lines: list[str], at: int) -> list[str]:
    return lines[at + 1 : at + 1 + _BELOW]


def _nearest(ordered: list[int], to: int) -> list[int]:
    at, half = bisect(ordered, to), _MOST_CANDIDATES // 2
    return ordered[max(0, at - half) : at + half]


def _between(ordered: list[int], after: int, last: int) -> list[int]:
    return ordered[bisect(ordered, after) : bisect(ordered, last)]


def _around(lines: list[str], at: int, step: int) -> list[str]:
    near = (
        lines[at + 1 : at + 1 + _CONTEXT] if step > 0 else lines[max(0, at - _CONTEXT) : at][::-1]
    )
    return list(filter(None, near))


def _index_of(lines: list[str]) -> dict[str, list[int]]:
    index: dict[str, list[int]] = {}
    for at, line in enumerate(lines):
        index.setdefault(line, []).append(at)
    return index


def _bare_lines(path: Path) -> list[str]:
    """The lines, without what reading and writing XML may change."""
    try:
        text = read_text(path)
    except BuildError:
        return []
    text = re.sub(r"(?s)<!--.*?-->", lambda found: "\n" * found[0].count("\n"), text)
    text = re.sub(r"&#(\d{3,5});", lambda found: chr(int(found[1])), text)
    text = text.replace(" ", "").replace("\t", "").replace("'", '"')
    return re.sub(r"<(\w+)></\1>", r"<\1/>", text).split("\n")
