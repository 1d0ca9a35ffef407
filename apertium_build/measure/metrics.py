"""Word error rates, defined as apertium-eval-translator defines them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple


class ErrorRates(NamedTuple):
    """Percentages of the reference's words, over the whole text and not line by line."""

    wer: float
    per: float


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


def edit_distance(made: Sequence[str], wanted: Sequence[str], band: int = 2**14) -> int:
    """Levenshtein's distance by Myers's bit vectors, `band` rows of the table at a time.

    Each of `rises` and `falls` has a bit for every row, set where the distance goes up or down
    from the row above. Bands keep the memory linear; `steps` is the change along a band's edge.
    """
    steps = [1] * len(made)
    for start in range(0, len(wanted), band):
        rows = wanted[start : start + band]
        positions: dict[str, int] = {}
        for row, word in enumerate(rows):
            positions[word] = positions.get(word, 0) | 1 << row
        full, last = (1 << len(rows)) - 1, len(rows) - 1
        rises, falls = full, 0
        for column, word in enumerate(made):
            step = steps[column]
            free = positions.get(word, 0) | falls | (step < 0)
            level = ((((free & rises) + rises) ^ rises) | free) & full
            up, down = falls | (full ^ (level | rises)), rises & level
            steps[column] = (up >> last) - (down >> last)
            up, down = up << 1 | (step > 0), down << 1 | (step < 0)
            rises, falls = (down | (full ^ (level | up))) & full, up & level
    return len(wanted) + sum(steps)
