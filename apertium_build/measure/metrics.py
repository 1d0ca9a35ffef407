"""Word error rates as apertium-eval-translator defines them, and chrF as sacrebleu does."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

# Up to this many words, every alignment of two texts is tried.
_MOST_FOR_WHOLE_TABLE = 20_000
# In longer texts, the alignment is looked for within this many words of the words that they share.
_MARGIN = 1_000
_LONGEST_NGRAM, _RECALL_WEIGHT = 6, 2


class ErrorRates(NamedTuple):
    """Percentages of the reference's words, over the whole text and not line by line."""

    wer: float
    per: float


class Improvement(NamedTuple):
    """The chrF of two translations, and how many lines the second has better and worse by chrF."""

    chrf_before: float
    chrf_after: float
    better: int
    worse: int


class Tally:
    """Sums up an `Improvement` a line at a time."""

    def __init__(self) -> None:
        self._before, self._after = Counter[tuple[str, int]](), Counter[tuple[str, int]]()
        self._better = self._worse = 0

    def add(self, before: str, after: str, reference: str) -> float:
        """Count one line, and return the chrF that it gained."""
        old = _ngram_counts(before, reference)
        new = old if before == after else _ngram_counts(after, reference)
        self._before.update(old)
        self._after.update(new)
        gain = _f_score(new) - _f_score(old)
        self._better += gain > 0
        self._worse += gain < 0
        return gain

    def result(self) -> Improvement:
        return Improvement(_f_score(self._before), _f_score(self._after), self._better, self._worse)


def improvement(
    before: Iterable[str], after: Iterable[str], references: Iterable[str]
) -> Improvement:
    """Judge two translations of the same lines. The `*` of unknown words is not counted."""
    tally = Tally()
    for old, new, reference in zip(before, after, references, strict=True):
        tally.add(without_stars(old), without_stars(new), reference)
    return tally.result()


def chrf(lines: Iterable[str], references: Iterable[str]) -> float:
    """From 0 to 100: how far the lines share runs of up to six letters with their references."""
    counts = Counter[tuple[str, int]]()
    for line, reference in zip(lines, references, strict=True):
        counts.update(_ngram_counts(line, reference))
    return _f_score(counts)


def _ngram_counts(line: str, reference: str) -> Counter[tuple[str, int]]:
    texts, counts = (
        ["".join(each.split()) for each in (line, reference)],
        Counter[tuple[str, int]](),
    )
    # A length that the reference is too short for says nothing about the line.
    for size in range(1, min(_LONGEST_NGRAM, len(texts[1])) + 1):
        made, wanted = (
            Counter(text[at : at + size] for at in range(len(text) - size + 1)) for text in texts
        )
        counts["made", size], counts["wanted", size] = made.total(), wanted.total()
        counts["shared", size] = (made & wanted).total()
    return counts


def _f_score(counts: Counter[tuple[str, int]]) -> float:
    sizes = [size for size in range(1, _LONGEST_NGRAM + 1) if counts["made", size]]
    if not counts["shared", 1]:
        return 0.0
    precision, recall = (
        sum(counts["shared", size] / counts[whole, size] for size in sizes) / len(sizes)
        for whole in ("made", "wanted")
    )
    factor = _RECALL_WEIGHT**2
    return 100 * (1 + factor) * precision * recall / (factor * precision + recall)


def error_rates(translation: str, reference: str) -> ErrorRates:
    made, wanted = translation.split(), reference.split()
    shared = (Counter(made) & Counter(wanted)).total()
    surplus = max(0, len(made) - len(wanted))
    return ErrorRates(
        100 * edit_distance(made, wanted) / len(wanted),
        100 * (1 - (shared - surplus) / len(wanted)),
    )


def without_stars(translation: str) -> str:
    return re.sub(r"\*(?=\w)", "", translation)


def edit_distance(made: Sequence[str], wanted: Sequence[str], band: int = 2**11) -> int:
    """Levenshtein's distance by Myers's bit vectors, `band` rows of the table at a time.

    Each of `rises` and `falls` has a bit for every row, set where the distance goes up or down
    from the row above. Bands keep the memory linear; `steps` is the change along a band's edge.
    For a long text a band takes only the columns near the anchors, which keeps the time linear too.
    The result is then the cost of a real alignment, and the least unless that strays further.
    """
    steps = [1] * len(made)
    is_long = min(len(made), len(wanted)) > _MOST_FOR_WHOLE_TABLE
    anchors = [(0, 0), *(_anchors(made, wanted) if is_long else ()), (len(wanted), len(made))]
    for start in range(0, len(wanted), band):
        rows = wanted[start : start + band]
        columns = range(len(made))
        if is_long:
            first, end = _column_at(start, anchors), _column_at(start + len(rows), anchors)
            columns = columns[max(0, first - _MARGIN) : end + _MARGIN]
        positions: dict[str, int] = {}
        for row, word in enumerate(rows):
            positions[word] = positions.get(word, 0) | 1 << row
        full, last = (1 << len(rows)) - 1, len(rows) - 1
        rises, falls = full, 0
        for column in columns:
            step = steps[column]
            free = positions.get(made[column], 0) | falls | (step < 0)
            level = ((((free & rises) + rises) ^ rises) | free) & full
            up, down = falls | (full ^ (level | rises)), rises & level
            steps[column] = (up >> last) - (down >> last)
            up, down = up << 1 | (step > 0), down << 1 | (step < 0)
            rises, falls = (down | (full ^ (level | up))) & full, up & level
    return len(wanted) + sum(steps)


def _anchors(made: Sequence[str], wanted: Sequence[str]) -> list[tuple[int, int]]:
    """Rows and columns that match, both rising: the longest chain of equally frequent words."""
    columns: dict[str, list[int]] = defaultdict(list)
    for column in reversed(range(len(made))):
        columns[made[column]].append(column)
    even = {word for word, count in Counter(wanted).items() if count == len(columns[word])}
    matches = [(row, columns[word].pop()) for row, word in enumerate(wanted) if word in even]
    ends: list[int] = []  # The lowest column in which a chain of each length can end.
    lengths = []
    for _, column in matches:
        length = bisect_left(ends, column)
        ends[length : length + 1] = [column]
        lengths.append(length)
    chain: list[tuple[int, int]] = []
    for match, length in zip(reversed(matches), reversed(lengths), strict=True):
        if length == len(ends) - len(chain) - 1:
            chain.append(match)
    return chain[::-1]


def _column_at(row: int, anchors: Sequence[tuple[int, int]]) -> int:
    """Where the line through the anchors crosses a row."""
    if row == 0:
        return 0
    after = bisect_left(anchors, (row, 0))
    (first_row, first), (last_row, last) = anchors[after - 1], anchors[after]
    return first + (last - first) * (row - first_row) // (last_row - first_row)
