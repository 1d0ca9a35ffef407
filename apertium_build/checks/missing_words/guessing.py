"""Which stem and paradigm best explain an unknown word.

Each way to cut the word into a stem and an ending of some paradigm gets a score, the logarithm of
a likelihood: how many entries use the paradigm, how like their stems this one is in its last
letters and its capital, and which of the other forms that it predicts are in the corpus too.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from math import log
from typing import NamedTuple

from apertium_build.checks.missing_words.paradigms import Paradigm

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
        return (self.ends[end] + _SMOOTHING * otherwise) / (self.ends[end[1:]] + _SMOOTHING)


class Guesser:
    def __init__(self, paradigms: Sequence[Paradigm]) -> None:
        self._by_ending: dict[str, list[Paradigm]] = defaultdict(list)
        self._stems: dict[str, _Stems] = {}
        for paradigm in paradigms:
            self._stems[paradigm.name] = _Stems(paradigm.stems)
            for ending in paradigm.endings:
                self._by_ending[ending].append(paradigm)
        self._all = _Stems([stem for paradigm in paradigms for stem in paradigm.stems])

    def guesses(self, word: str, unknown: Collection[str], most: int = 3) -> list[Guess]:
        """The best first. `unknown` holds all the corpus's unknown words."""
        ranked = sorted(self._scored(word, unknown), key=lambda each: (-each[0], each[1]))
        return [guess for score, guess in ranked[:most] if score > ranked[0][0] - _HOPELESS]

    def _scored(self, word: str, unknown: Collection[str]) -> Iterator[tuple[float, Guess]]:
        for spelling in dict.fromkeys([word, word.lower()]):
            for cut in range(min(2, len(spelling)), len(spelling) + 1):
                stem = spelling[:cut]
                for paradigm in self._by_ending.get(spelling[cut:], ()):
                    predicted = (stem + ending for ending in sorted(paradigm.endings))
                    forms = [seen for form in predicted if (seen := _as_seen(form, unknown))]
                    score = self._likeness(stem, paradigm) + _SEEN * max(1, len(forms))
                    # Of many endings, any few are less likely to be just the ones that were seen.
                    score -= _ways(len(paradigm.endings), len(forms))
                    score += log(_STARTS_SENTENCE) * (spelling != word)
                    lemma = stem + paradigm.lemma_ending
                    yield score, Guess(paradigm.name, lemma, forms or [word], paradigm.entry(stem))

    def _likeness(self, stem: str, paradigm: Paradigm) -> float:
        own, padded = self._stems[paradigm.name], f"^{stem.lower()}"
        alike = own.capitals if stem[:1].isupper() else own.size - own.capitals
        score = log(alike + 0.02) + log(_LETTER) * max(0, len(padded) - _TELLING)
        for end in (padded[-n:] for n in range(1, min(len(padded), _TELLING) + 1)):
            score += log(own.chance(end, self._all.chance(end, _LETTER)))
        return score


def _as_seen(form: str, unknown: Collection[str]) -> str:
    return next((each for each in (form, form[:1].upper() + form[1:]) if each in unknown), "")


def _ways(endings: int, seen: int) -> float:
    """The logarithm of the number of ways to choose `seen` endings, the fewer being likelier."""
    return sum(log((endings - taken) / (taken + 1)) for taken in range(seen)) + log(endings) / 2
