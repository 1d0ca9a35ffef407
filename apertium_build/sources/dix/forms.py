"""Expanding entries and paradigms into the forms that they stand for."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

LEFT, RIGHT = 0, 1
Sides = tuple[str, str]

_VARIANT_ATTRIBUTES = ("v", "alt", "vl", "vr")
# Paradigms that each use the last one twice give few forms, of enormous length.
_LONGEST_FORM = 2000


class Terms(NamedTuple):
    """When a form is compiled, and at what weight."""

    lr: bool = True
    rl: bool = True
    variants: frozenset[tuple[str, str]] = frozenset()
    weight: float = 0.0

    @classmethod
    def of_entry(cls, attribute: Callable[[str], str | None], weight: float = 0.0) -> Terms:
        """What the attributes of an <e> say."""
        used, restriction = attribute("i") != "yes", attribute("r")
        return cls(
            used and restriction in (None, "", "LR"),
            used and restriction in (None, "", "RL"),
            frozenset((name, value) for name in _VARIANT_ATTRIBUTES if (value := attribute(name))),
            weight,
        )

    def both(self, other: Terms) -> Terms:
        """The terms of a path through two entries."""
        return Terms(
            self.lr and other.lr,
            self.rl and other.rl,
            self.variants | other.variants,
            self.weight + other.weight,
        )

    def reads(self, side: int) -> bool:
        """Whether the transducer that takes `side` as its input has the form."""
        return self.rl if side == RIGHT else self.lr


# The inner dictionaries are sets that keep the file's order.
Forms = dict[Terms, dict[Sides, None]]


def entry_forms(terms: Terms, parts: Iterable[Sides | Forms], limit: int | None = None) -> Forms:
    """The forms of an entry whose `parts` are fixed text and expanded paradigms.

    With a `limit`, there are at most so many, and none of runaway length.
    """
    found: Forms = {terms: {("", ""): None}}
    for part in parts:
        choices = {Terms(): {part: None}} if isinstance(part, tuple) else part
        if limit is not None:
            found = {given: _short(starts) for given, starts in found.items()}
        found = _gathered(
            (
                (given.both(more), joined(starts, ends))
                for given, starts in found.items()
                for more, ends in choices.items()
            ),
            limit,
        )
    return found


def paradigm_forms(entries: Iterable[Forms], limit: int | None = None) -> Forms:
    """The forms of a paradigm, given those of its entries."""
    return _gathered((group for forms in entries for group in forms.items()), limit)


def joined(starts: Iterable[Sides], ends: Collection[Sides]) -> Iterator[Sides]:
    """Each of `starts` followed by each of `ends`."""
    return ((left + more, right + rest) for left, right in starts for more, rest in ends)


def _short(forms: Iterable[Sides]) -> dict[Sides, None]:
    return {form: None for form in forms if len(form[LEFT]) + len(form[RIGHT]) <= _LONGEST_FORM}


def _gathered(groups: Iterable[tuple[Terms, Iterable[Sides]]], room: int | None) -> Forms:
    gathered: Forms = {}
    for terms, forms in groups:
        if not (new := dict.fromkeys(islice(forms, room))):
            continue
        known = gathered.setdefault(terms, {})
        before = len(known)
        known.update(new)
        if room is not None and not (room := room - len(known) + before):
            break
    return gathered
