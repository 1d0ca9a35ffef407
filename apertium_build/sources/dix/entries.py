"""A dictionary's entries as plain values, with their lines and, on request, their forms."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from apertium_build.fst import ParsedDix
from apertium_build.sources.dix.forms import Form, Forms, Terms, entry_forms, paradigm_forms
from apertium_build.sources.dix.parse import parse
from apertium_build.support.errors import StrPath

_MOST_FORMS = 1000
_DEEPEST = 100  # As for compiling.


class Entry(NamedTuple):
    """An <e>. Text is unescaped, with tags as `<n>` and marks as `+`, `#` and `~`."""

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
    """The entries of the sections in file order, even if the dictionary has faults.

    `lemma` keeps those that have one of these lemmas in `lm`, or before the first tag of either
    side, paradigms included. Letter case and a `#` tail make no difference.
    """
    parsed = parse(path)
    rows = parsed.entries(None if lemma is None else _numbers_of(lemma, parsed), expand)
    if not expand:
        return list(map(Entry._make, rows))
    expander = Expander(parsed)
    return [Entry._make((*row[:-1], expander.listed(row))) for row in rows]


def _numbers_of(lemma: str | Iterable[str], parsed: ParsedDix) -> set[int]:
    wanted = {_head(each) for each in ([lemma] if isinstance(lemma, str) else lemma)} - {""}
    return {
        number
        for left in (True, False)
        for text, _, number in parsed.lemmas(left, False)
        if _head(text) in wanted
    }


def _head(lemma: str) -> str:
    return lemma.partition("#")[0].casefold()


class Expander:
    """Expands a dictionary's paradigms as they are asked for, up to `limit` forms each.

    A <re>, an ignored entry and a reference that lt-comp would refuse all give no forms.
    """

    def __init__(self, parsed: ParsedDix, limit: int = _MOST_FORMS) -> None:
        self._parsed = parsed
        self._limit = limit
        self._known: dict[str, Forms] = {}

    def paradigm(self, name: str, depth: int = 0) -> Forms:
        """The forms of the <pardef>s of that name, by the terms on which each is compiled."""
        if name not in self._known:
            self._known[name] = {}  # It is empty while it is being expanded, which cuts any cycle.
            rows = self._parsed.paradigm_entries(name) if depth <= _DEEPEST else []
            used = (self.entry(row, depth + 1) for row in rows if not Entry._make(row).ignored)
            self._known[name] = paradigm_forms(used, self._limit)
        return self._known[name]

    def entry(self, row: tuple[Any, ...], depth: int = 0) -> Forms:
        """The forms of a row of `ParsedDix.entries(..., True)`, as if it were not ignored."""
        *_, restriction, _, alt, v, vl, vr, regex, pieces = row
        if regex:
            return {}
        parts: list[Form | Forms] = [
            self.paradigm(piece, depth) if isinstance(piece, str) else piece for piece in pieces
        ]
        return entry_forms(_terms(restriction, alt, v, vl, vr), parts, self._limit)

    def listed(self, row: tuple[Any, ...]) -> tuple[tuple[str, str, str], ...]:
        """As `Entry.forms`."""
        entry = Entry._make(row)
        if not entry.paradigms and not entry.regex:
            return ((entry.left, entry.right, entry.restriction),)
        forms: list[tuple[str, str, str]] = []
        for terms, found in self.entry(row).items():
            if terms.lr or terms.rl:
                restriction = "" if terms.lr and terms.rl else "LR" if terms.lr else "RL"
                forms += [(left, right, restriction) for left, right in found]
        return tuple(dict.fromkeys(forms))


@lru_cache(maxsize=256)
def _terms(*values: str) -> Terms:
    return Terms.of_entry(dict(zip(("r", "alt", "v", "vl", "vr"), values, strict=True)).get)
