"""Adding lines to a sorted list that a person may have added comments to."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable, Mapping

from apertium_build.support.changes import Changes
from apertium_build.support.document import Document


def add_in_order(
    changes: Changes, document: Document, new: Iterable[str], kept: Mapping[int, str]
) -> None:
    """Each goes below the line that sorts before it, since a comment is about the lines below.

    `kept` has the lines that stay, by their numbers.
    """
    ordered = sorted((text, number) for number, text in kept.items())
    for text in new:
        at = bisect(ordered, (text, 0))
        below = document.offset(ordered[at - 1][1] + 1) if at else len(document.data)
        changes.insert(document, below, f"{text}\n")
