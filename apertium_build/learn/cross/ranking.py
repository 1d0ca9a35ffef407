"""Ranking crossed words by their evidence, and choosing each word's default translation."""

from __future__ import annotations

import unicodedata
from collections import Counter, defaultdict
from itertools import pairwise
from typing import NamedTuple

from apertium_build.learn.cross.bidixes import Tags, Word
from apertium_build.learn.cross.joining import LR, RL, Candidate, TagPair

# Words that share this much of their spelling are likely to be cognates.
_ALIKE = 0.5


class Verdict(NamedTuple):
    """A candidate, and for each direction those of its forms that are the default."""

    candidate: Candidate
    defaults: tuple[list[TagPair], list[TagPair]]


def rank(candidates: list[Candidate]) -> list[Verdict]:
    """The best attested first. Those that may be false friends are given a `doubt`."""
    rivals = [Counter(each.words[side] for each in candidates) for side in (LR, RL)]

    def evidence(candidate: Candidate) -> tuple[float, ...]:
        left, right = candidate.words
        others = rivals[LR][left] + rivals[RL][right] - 2
        # With no rival, the spelling decides nothing.
        alike = _likeness(left[0], right[0]) if others else 1.0
        if not (candidate.unambiguous or candidate.pivots[1:] or alike >= _ALIKE):
            candidate.doubt = candidate.doubt or "it has several translations in both pairs"
        return len(candidate.pivots), candidate.everywhere, candidate.both_ways, alike, -others

    taken: list[dict[Word, list[tuple[Tags, Candidate]]]] = [defaultdict(list), defaultdict(list)]
    verdicts = []
    for candidate in sorted(candidates, key=evidence, reverse=True):
        verdict = Verdict(candidate, ([], []))
        for side in () if candidate.doubt else (LR, RL):
            others, own = taken[side][candidate.words[side]], []
            for form in candidate.forms[side]:
                # Among a word's own forms, the runtime takes the one with the most tags.
                is_free = not any(_clash((form[side], candidate), other) for other in others)
                if is_free and form[side] not in own:
                    own.append(form[side])
                    verdict.defaults[side].append(form)
            others += [(tags, candidate) for tags in own]
        verdicts.append(verdict)
    return verdicts


def _clash(one: tuple[Tags, Candidate], other: tuple[Tags, Candidate]) -> bool:
    """Whether only one can be a default. A general entry and its exception, which come through
    the same word, are both needed: the runtime takes the one with more tags where it fits."""
    (tags, candidate), (other_tags, rival) = one, other
    if tags[: len(other_tags)] != other_tags[: len(tags)]:
        return False
    return tags == other_tags or set(candidate.pivots).isdisjoint(rival.pivots)


def _likeness(one: str, other: str) -> float:
    """Dice's coefficient of their pairs of letters, accents and case aside."""
    ones, others = _letter_pairs(one), _letter_pairs(other)
    return 2 * len(ones & others) / (len(ones) + len(others))


def _letter_pairs(lemma: str) -> set[tuple[str, str]]:
    if not lemma.isascii():
        letters = unicodedata.normalize("NFD", lemma)
        lemma = "".join(letter for letter in letters if not unicodedata.combining(letter))
    lemma = f" {lemma.casefold()} "
    return set(pairwise(lemma))
