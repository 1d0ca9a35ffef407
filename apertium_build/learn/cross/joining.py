"""Joining two bidixes' links at the pivot, carrying the tags across."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache

from apertium_build.learn.cross.bidixes import Link, Tags, Word

# A direction is the side that it reads, so LR also stands for the left and RL for the right.
LR, RL = 0, 1
# Transfer replaces these with a real gender, number, person or case.
PLACEHOLDERS = frozenset(("GD", "ND", "PD", "CD"))

TagPair = tuple[Tags, Tags]


@dataclass(slots=True)
class Candidate:
    """Two words that may translate each other, and what speaks for it."""

    words: tuple[Word, Word]
    # The pivot's words that both translate.
    pivots: list[Word] = field(default_factory=list)
    # For each direction, the tags on the left and on the right with which it translates.
    forms: tuple[list[TagPair], list[TagPair]] = field(default_factory=lambda: ([], []))
    # Whether some way through the pivot is good in both directions; and in every variant.
    both_ways: bool = False
    everywhere: bool = False
    # Whether some way through the pivot meets no word that has several senses.
    unambiguous: bool = False
    # Why it is not to be used as it stands.
    doubt: str = ""


def join(lefts: list[Link], rights: list[Link]) -> list[Candidate]:
    """Every two words that some direction leads between, in the order of the bidixes."""
    by_pivot: dict[Word, list[Link]] = defaultdict(list)
    for link in rights:
        by_pivot[link.pivot].append(link)
    from_pivot = _entries_from_pivot(lefts), _entries_from_pivot(rights)
    left_senses, right_senses = _senses(lefts), _senses(rights)
    found: dict[tuple[Word, Word], Candidate] = {}
    clashes: dict[tuple[Word, Word], list[tuple[int, Link, Link]]] = defaultdict(list)
    hidden: list[tuple[Candidate, int, Link, Link]] = []
    for left in lefts:
        for right in by_pivot.get(left.pivot, ()):
            words = left.word, right.word
            candidate = found.get(words) or found.setdefault(words, Candidate(words))
            if left.pivot not in candidate.pivots:
                candidate.pivots.append(left.pivot)
            ways = 0
            for direction, source, target in ((LR, left, right), (RL, right, left)):
                if not (source.to_pivot and target.from_pivot):
                    continue
                if _is_hidden(target, source.pivot_tags, from_pivot[1 - direction][left.pivot]):
                    hidden.append((candidate, direction, left, right))
                    continue
                carried = _carry(source.tags, source.pivot_tags, target.pivot_tags, target.tags)
                if not carried:
                    clashes[words].append((direction, left, right))
                    continue
                ways += 1
                form = carried if direction == LR else (carried[1], carried[0])
                if form not in candidate.forms[direction]:
                    candidate.forms[direction].append(form)
            if ways:
                candidate.both_ways |= ways == 2
                candidate.everywhere |= not (left.in_variant or right.in_variant)
                candidate.unambiguous |= left_senses[left.pivot] <= {left.word} or right_senses[
                    left.pivot
                ] <= {right.word}
    for candidate, direction, left, right in hidden:
        if not any(candidate.forms):
            candidate.forms[direction].append((left.tags, right.tags))
            candidate.doubt = "an entry with more tags gives it another translation"
    for words, chains in clashes.items():
        if not any(found[words].forms):
            _keep_as_doubtful(found[words], chains)
    return [candidate for candidate in found.values() if any(candidate.forms)]


def _entries_from_pivot(links: list[Link]) -> dict[Word, set[Tags]]:
    """The tags with which each word of the pivot is looked up, in every variant."""
    entries: dict[Word, set[Tags]] = defaultdict(set)
    for link in links:
        if link.from_pivot and not link.in_variant:
            entries[link.pivot].add(link.pivot_tags)
    return entries


def _is_hidden(link: Link, given: Tags, entries: set[Tags]) -> bool:
    """Of the entries that fit the `given` tags, the runtime uses only the one with the most."""
    own = link.pivot_tags
    longer = (given[:count] for count in range(len(own) + 1, len(given) + 1))
    return given[: len(own)] == own and any(tags in entries for tags in longer)


def _senses(links: list[Link]) -> dict[Word, set[Word]]:
    """What each word of the pivot is translated as."""
    senses: dict[Word, set[Word]] = defaultdict(set)
    for link in links:
        if link.from_pivot and not link.in_variant:
            senses[link.pivot].add(link.word)
    return senses


@lru_cache(maxsize=2**16)
def _carry(source: Tags, given: Tags, taken: Tags, target: Tags) -> TagPair | None:
    """The tags of an entry that does what source:given and then taken:target do, if they fit.

    An entry passes on the tags that follow its own, so what only one of them spells out of the
    pivot's tags belongs to the far side of the other.
    """
    if any(a != b and a not in PLACEHOLDERS for a, b in zip(given, taken, strict=False)):
        return None
    return source + taken[len(given) :], target + given[len(taken) :]


def _keep_as_doubtful(candidate: Candidate, chains: list[tuple[int, Link, Link]]) -> None:
    """The pivot's word is tagged in two ways: it may be two words, as cura is in Spanish."""
    for direction, left, right in chains:
        if (left.tags, right.tags) not in candidate.forms[direction]:
            candidate.forms[direction].append((left.tags, right.tags))
    _, left, right = chains[0]
    one, other = (".".join(link.pivot_tags) for link in (left, right))
    candidate.doubt = f"it is {one} in one pair and {other} in the other"
