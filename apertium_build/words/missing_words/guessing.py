"""Which stem and paradigm best explain an unknown word.

Each way to cut the word into a stem and an ending of some paradigm gets a score, the logarithm of
a likelihood: how many entries use the paradigm, how like their stems this one is in its last
letters and its capital, and which of the other forms that it predicts are in the corpus too.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cache
from heapq import nlargest
from math import log
from typing import NamedTuple

from apertium_build.words.missing_words.paradigms import Paradigm

# The letters at the end of a stem that tell paradigms apart, and the chance of any other letter.
_TELLING, _LETTER = 4, 1 / 12
# As so many stems would, the whole dictionary evens out what a paradigm's own stems suggest.
_SMOOTHING = 3
# Another form of the stem is far likelier to be there if the guess is right than by chance.
_SEEN = 7.0
# The chance that a word which never has a small letter only ever started sentences.
_STARTS_SENTENCE = 0.3
# A guess this much worse than the best is not worth a look.
_HOPELESS = 8.0


class Guess(NamedTuple):
    """An entry that would give the word, and with it these `forms` of the corpus."""

    paradigm: str
    lemma: str
    forms: list[str]
    entry: str


class _Stems:
    """How a set of stems end, and how many have a capital."""

    def __init__(self, stems: Sequence[str]) -> None:
        self.size = len(stems)
        self.capitals = sum(stem[:1].isupper() for stem in stems)
        padded = [f"^{stem.lower()}" for stem in stems]
        self.ends = Counter(s[-n:] for s in padded for n in range(1, min(len(s), _TELLING) + 1))
        self.ends[""] = self.size

    def chance(self, end: str, otherwise: float) -> float:
        """Of the first letter of `end`, in a stem that ends with the rest."""
        with_it, with_rest = self.ends.get(end, 0), self.ends.get(end[1:], 0)
        return (with_it + _SMOOTHING * otherwise) / (with_rest + _SMOOTHING)


class Guesser:
    """`unknown` holds all the unknown words of the corpus."""

    def __init__(self, paradigms: Sequence[Paradigm], unknown: Iterable[str]) -> None:
        self._by_ending: dict[str, list[Paradigm]] = defaultdict(list)
        self._stems: dict[str, _Stems] = {}
        for paradigm in paradigms:
            self._stems[paradigm.name] = _Stems(paradigm.stems)
            for ending in paradigm.endings:
                self._by_ending[ending].append(paradigm)
        self._all = _Stems([stem for paradigm in paradigms for stem in paradigm.stems])
        self._unknown = sorted(unknown)

    def guesses(self, word: str, taken: Container[str] = (), most: int = 3) -> list[Guess]:
        """The best first. The words that are `taken` are forms of other entries."""
        best = nlargest(most, self._scored(word, taken), key=lambda each: each[0])
        return [
            Guess(paradigm.name, stem + paradigm.lemma_ending, forms, paradigm.entry(stem))
            for score, paradigm, stem, forms in best
            if score > best[0][0] - _HOPELESS
        ]

    def _scored(
        self, word: str, taken: Container[str]
    ) -> Iterator[tuple[float, Paradigm, str, list[str]]]:
        for spelling in dict.fromkeys([word, word.lower()]):
            for cut in range(1, len(spelling) + 1):
                if not (paradigms := self._by_ending.get(spelling[cut:])):
                    continue
                stem, ends = spelling[:cut], self._ends(spelling[:cut])
                seen = {form[cut:]: form for form in self._starting(stem) if form not in taken}
                seen[spelling[cut:]] = word
                for paradigm in paradigms:
                    forms = [seen[ending] for ending in sorted(paradigm.endings & seen.keys())]
                    score = self._likeness(stem, ends, paradigm) + _SEEN * len(forms)
                    # Of many endings, any few are less likely to be just the ones that were seen.
                    score -= _ways(len(paradigm.endings), len(forms))
                    score += log(_STARTS_SENTENCE) * (spelling != word)
                    yield score, paradigm, stem, forms

    def _starting(self, stem: str) -> Iterator[str]:
        for start in dict.fromkeys([stem[:1].upper() + stem[1:], stem]):
            first, end = (bisect_left(self._unknown, start + last) for last in ("", "\U0010ffff"))
            yield from self._unknown[first:end]

    def _ends(self, stem: str) -> list[tuple[str, float]]:
        """Its last letter, its last two and so on, each with its chance in the whole dictionary."""
        padded = f"^{stem.lower()}"
        ends = (padded[-n:] for n in range(1, min(len(padded), _TELLING) + 1))
        return [(end, self._all.chance(end, _LETTER)) for end in ends]

    def _likeness(self, stem: str, ends: list[tuple[str, float]], paradigm: Paradigm) -> float:
        own = self._stems[paradigm.name]
        chance = 0.02 + (own.capitals if stem[:1].isupper() else own.size - own.capitals)
        for end, otherwise in ends:
            chance *= own.chance(end, otherwise)
        return log(chance) + log(_LETTER) * (len(stem) + 1 - len(ends))


@cache
def _ways(endings: int, seen: int) -> float:
    """The logarithm of the number of ways to choose `seen` endings, the fewer being likelier."""
    return sum(log((endings - taken) / (taken + 1)) for taken in range(seen)) + log(endings) / 2
