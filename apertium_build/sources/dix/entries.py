"""A dictionary's entries as plain values, with their lines and, on request, their forms."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from apertium_build.fst import ParsedDix
from apertium_build.sources.dix.forms import Forms, Sides, Terms, entry_forms, paradigm_forms
from apertium_build.support.spans import Span

_MOST_FORMS = 1000
_DEEPEST = 100  # As for compiling.


class Regex(NamedTuple):
    """A <re>."""

    text: str


# A child of an <e>: a paradigm's name, a left and a right side, or the text of a <re> by itself.
Piece = str | tuple[str, str] | tuple[str]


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
    # The offsets of `span`, which are quicker to list apart.
    start: int
    end: int
    pieces: tuple[Piece, ...]
    # With `expand`: up to 1,000 of (left, right, restriction), none through a <re>.
    forms: tuple[tuple[str, str, str], ...]

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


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
            entries = map(Entry._make, rows)
            used = (self.entry(each, depth + 1) for each in entries if not each.ignored)
            self._known[name] = paradigm_forms(used, self._limit)
        return self._known[name]

    def entry(self, entry: Entry, depth: int = 0) -> Forms:
        """Its forms, as if it were not ignored."""
        if entry.regex:
            return {}
        parts: list[Sides | Forms] = [
            self.paradigm(piece, depth) if isinstance(piece, str) else (piece[0], piece[-1])
            for piece in entry.pieces
        ]
        terms = _terms(entry.restriction, entry.alt, entry.v, entry.vl, entry.vr)
        return entry_forms(terms, parts, self._limit)

    def listed(self, entry: Entry) -> tuple[tuple[str, str, str], ...]:
        """As `Entry.forms`."""
        if not entry.paradigms and not entry.regex:
            return ((entry.left, entry.right, entry.restriction),)
        forms: list[tuple[str, str, str]] = []
        for terms, found in self.entry(entry).items():
            if terms.lr or terms.rl:
                restriction = "" if terms.lr and terms.rl else "LR" if terms.lr else "RL"
                forms += [(left, right, restriction) for left, right in found]
        return tuple(dict.fromkeys(forms))


@lru_cache(maxsize=256)
def _terms(*values: str) -> Terms:
    return Terms.of_entry(dict(zip(("r", "alt", "v", "vl", "vr"), values, strict=True)).get)
