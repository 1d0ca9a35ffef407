"""A dictionary's entries as plain values, for telling a user where a word is."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from apertium_build.sources.dix.parse import parse
from apertium_build.support.errors import StrPath


class Entry(NamedTuple):
    """An <e> of a section. Text is unescaped, with tags as `<n>` and marks as `+`, `#` and `~`."""

    line: int
    # As `id@type`.
    section: str
    # The lm attribute.
    lemma: str
    # What the entry itself spells, without its paradigms.
    left: str
    right: str
    paradigms: tuple[str, ...]
    # "LR", "RL" or "".
    restriction: str
    ignored: bool
    alt: str
    v: str
    vl: str
    vr: str
    regex: bool
    # With `expand`: up to 1,000 of (left, right, restriction), none through a <re>.
    forms: tuple[tuple[str, str, str], ...]


def read_entries(
    path: StrPath, lemma: str | Iterable[str] | None = None, *, expand: bool = False
) -> list[Entry]:
    """The entries in file order, even if the dictionary has faults.

    `lemma` keeps those that have one of these lemmas in `lm`, or before the first tag of either
    side, paradigms included. Letter case and a `#` tail make no difference.
    """
    parsed = parse(path)
    if lemma is None:
        return [Entry(*row) for row in parsed.entries(None, expand)]
    wanted = {_head(each) for each in ([lemma] if isinstance(lemma, str) else lemma)} - {""}
    numbers = {
        number
        for left in (True, False)
        for text, _, number in parsed.lemmas(left, False)
        if _head(text) in wanted
    }
    return [Entry(*row) for row in parsed.entries(numbers, expand)]


def _head(lemma: str) -> str:
    return lemma.partition("#")[0].casefold()
