"""What a lemma's spelling says of its part of speech and its pattern.

The words that end as it does vote, and the longer the shared end, the more they count: each
length is smoothed by the next shorter, as in Witten-Bell's method. The first letters, the
capital and the number of syllables then each weigh in as if they were independent.
"""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from math import log
from typing import NamedTuple

from apertium_build.words.dictionaries.patterns import Lexeme, Pattern

# The weight of the shorter end, for each different pattern that the longer one has.
_BACK_OFF = 1.5
# The same for the chance of the next letter.
_LETTER_BACK_OFF = 4.0
_ANY_LETTER = 1 / 30
_ENOUGH_FOR_LETTERS = 3000
_SYLLABLE = re.compile("[aeiouyаеиоуыэюяәөүұіαεηιουω]+")


class _Sign(NamedTuple):
    """Something about a lemma, what it tells about, and how far it is trusted."""

    of_lemmas: Callable[[Sequence[str]], Sequence[Hashable]]
    of_pattern: Callable[[Pattern], Hashable]
    smoothing: float
    weight: float


def _syllables(lemmas: Sequence[str]) -> list[int]:
    marked = _SYLLABLE.sub("a", unicodedata.normalize("NFD", "\n".join(lemmas).lower()))
    return [min(each.count("a"), 4) for each in marked.split("\n")]


_SIGNS = (
    _Sign(lambda lemmas: [each[:1].isupper() for each in lemmas], lambda pattern: pattern, 2, 1),
    _Sign(_syllables, lambda pattern: pattern, 10, 0.5),
    _Sign(lambda lemmas: [each[:2] for each in lemmas], lambda pattern: pattern.starts, 20, 0.5),
    _Sign(lambda lemmas: [each[:4] for each in lemmas], lambda pattern: pattern.starts, 200, 0.7),
)


class Spelling:
    """The statistics of the words of one part of speech."""

    def __init__(self, lexemes: Sequence[Lexeme]) -> None:
        keys = [_backwards(each.head) for each in lexemes]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        self._lexemes, self._keys = [lexemes[at] for at in order], [keys[at] for at in order]
        self._patterns = [each.pattern for each in self._lexemes]
        self._votes: dict[str, tuple[Counter[Pattern], int]] = {}
        self._likelihoods: dict[str, float] = {}
        self.size = len(lexemes)

    def chances(self, lemma: str, patterns: Sequence[Pattern]) -> list[float]:
        """How likely each pattern is for the lemma. Their sum over all patterns is near 1."""
        key, chances = _backwards(lemma), [0.1 / self.size] * len(patterns)
        for length in range(len(key) + 1):
            votes, total = self._votes_of(key[:length])
            if not total:
                break
            rest = _BACK_OFF * len(votes) if length else 1
            chances = [
                (votes.get(pattern, 0) + rest * chance) / (total + rest)
                for pattern, chance in zip(patterns, chances, strict=True)
            ]
        for sign, (both, values, groups) in zip(_SIGNS, self._signs, strict=True):
            value = sign.of_lemmas([lemma])[0]
            usual = (values[value] + 0.5) / (self.size + 1)
            for at, group in enumerate(map(sign.of_pattern, patterns)):
                own = both.get((value, group), 0) + sign.smoothing * usual
                chances[at] *= (own / (groups[group] + sign.smoothing) / usual) ** sign.weight
        return chances

    def likelihood(self, lemma: str) -> float:
        """The logarithm of the chance that a new word of this part of speech is spelt so."""
        if lemma not in self._likelihoods:
            key, seen = _backwards(lemma), self.size
            same = self._signs[0][1][lemma[:1].isupper()]
            total = log((same + 0.02) / (self.size + 0.04))
            for length in range(1, len(key) + 1):
                chance = _ANY_LETTER
                for start in range(length - 1, max(length - 4, -1), -1):
                    run = key[start:length]
                    chance = (self._runs[run] + 10 * chance) / (self._runs[run[:-1]] + 10)
                # A word that the dictionary has is no new word, so its last step is not counted.
                if seen and length < len(key):
                    first, end = self._range(key[:length])
                    chance = (end - first + _LETTER_BACK_OFF * chance) / (seen + _LETTER_BACK_OFF)
                    seen = end - first
                total += log(chance)
            self._likelihoods[lemma] = total
        return self._likelihoods[lemma]

    @property
    def capital_share(self) -> float:
        """Of its words, the share that start with a capital."""
        return self._signs[0][1][True] / self.size

    def _range(self, end: str) -> tuple[int, int]:
        return bisect_left(self._keys, end), bisect_left(self._keys, end + "\U0010ffff")

    def _votes_of(self, end: str) -> tuple[Counter[Pattern], int]:
        if end not in self._votes:
            first, stop = self._range(end)
            self._votes[end] = Counter(self._patterns[first:stop]), stop - first
        return self._votes[end]

    @cached_property
    def _signs(self) -> list[tuple[Counter[Hashable], Counter[Hashable], Counter[Hashable]]]:
        """For each sign, how often each value comes with each group, and each by itself."""
        heads, counted = [each.head for each in self._lexemes], []
        for sign in _SIGNS:
            values = sign.of_lemmas(heads)
            groups = list(map(sign.of_pattern, self._patterns))
            both = Counter[Hashable](zip(values, groups, strict=True))
            counted.append((both, Counter(values), Counter(groups)))
        return counted

    @cached_property
    def _runs(self) -> Counter[str]:
        """Runs of up to three letters, anywhere in a word."""
        text = "".join(self._keys[:: 1 + self.size // _ENOUGH_FOR_LETTERS])
        runs = Counter({"": len(text)})
        runs.update(text)
        runs.update(map(str.__add__, text, text[1:]))
        runs.update(map("".join, zip(text, text[1:], text[2:], strict=False)))
        return runs


def _backwards(lemma: str) -> str:
    """From its last letter to a mark for its start, which sorts before any letter."""
    return lemma.lower()[::-1] + "\n"
