"""What the known words of a text teach: which tags are common, and between which neighbours."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable
from itertools import pairwise
from math import log, sqrt

from apertium_build.pipeline.coverage import Coverage
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.words.dictionaries.monodix import Tags

# As so many examples would, what is known in general evens out what a few examples suggest.
_SMOOTHING = 4
_TELLING_TAGS = 3
_MOST_PAIRS, _MOST_NEIGHBOURS = 60_000, 30
_END = "$"


class _Counts:
    """How often each outcome came under each condition."""

    def __init__(self) -> None:
        self._both: dict[tuple[Hashable, Hashable], float] = defaultdict(float)
        self._totals: dict[Hashable, float] = defaultdict(float)

    def add(self, condition: Hashable, outcome: Hashable, weight: float) -> None:
        self._both[condition, outcome] += weight
        self._totals[condition] += weight

    def chance(self, condition: Hashable, outcome: Hashable, otherwise: float) -> float:
        seen = self._both.get((condition, outcome), 0) + _SMOOTHING * otherwise
        return seen / (self._totals.get(condition, 0) + _SMOOTHING)


class Context:
    def __init__(self, seen: Coverage, open_classes: Collection[str]) -> None:
        self._counts, self._chains = _Counts(), dict[Tags, float]()
        self._classes: dict[str, str] = {}
        self._neighbours: dict[str, list[Counter[str]]] = defaultdict(
            lambda: [Counter(), Counter()]
        )
        readings = {}
        for word, analyses in seen.known.items():
            tags = list(dict.fromkeys(map(_tags_of, analyses)))
            self._classes[word] = " ".join(sorted({each[0] for each in tags if each}))
            # A word that may be an article or a pronoun nearly always is.
            if all(each and each[0] in open_classes for each in tags):
                readings[word] = [each for each in tags if "+" not in each] or tags
                self._learn_tags(readings[word])
        for number, ((left, right), count) in enumerate(seen.neighbours.items()):
            for side, word, other in ((0, right, left), (1, left, right)):
                if word in seen.unknown:
                    self._neighbours[stream.unescape(word)][side][other] += count
                elif word in readings and number < _MOST_PAIRS:
                    self._learn_place(side, other, readings[word])

    def tag_chance(self, tags: Tags, *, is_whole: bool = True) -> float:
        """That a word of this part of speech has these tags, or starts with them."""
        chain = (*tags, _END) if is_whole else tags
        if chain not in self._chains:
            chance = 1.0
            for before, tag in pairwise(chain):
                chance *= self._counts.chance(
                    ("after", tags[0], before), tag, 0.02 if tag == "+" else 0.2
                )
            self._chains[chain] = chance
        return self._chains[chain]

    def fit(self, spellings: Iterable[str], tags: Tags) -> float:
        """The logarithm of how much likelier the word's neighbours are with these tags."""
        total, count = 0.0, 0
        chance, start = self._counts.chance, tags[:_TELLING_TAGS]
        usual = chance("any", tags[0], 0.2)
        for spelling in spellings:
            for side, others in enumerate(self._neighbours.get(spelling, ())):
                for other, _ in others.most_common(_MOST_NEIGHBOURS):
                    by_class = chance((side, "class", self._class_of(other)), tags[0], usual)
                    total += log(chance((side, other.lower()), tags[0], by_class) / usual)
                    if side == 0:
                        fine = chance(("any", tags[0]), start, 0.1)
                        total += log(chance((other.lower(), tags[0], 0), start, fine) / fine)
                        count += 1
        # The places of one word are not independent.
        return total / sqrt(sqrt(max(count, 1)))

    def in_mid_sentence(self, spelling: str) -> int:
        """How often it follows a word or a comma."""
        lefts = self._neighbours[spelling][0] if spelling in self._neighbours else Counter()
        return sum(n for left, n in lefts.items() if left[-1:].isalpha() or left == ",")

    def _class_of(self, word: str) -> str:
        if word in self._classes or not word[:1].isalnum():
            return self._classes.get(word, word)
        return "*Capital" if word[0].isupper() else "*"

    def _learn_tags(self, readings: list[Tags]) -> None:
        for tags in readings:
            for before, tag in zip(tags, (*tags[1:], _END), strict=True):
                self._counts.add(("after", tags[0], before), tag, 1 / len(readings))

    def _learn_place(self, side: int, other: str, readings: list[Tags]) -> None:
        weight = 1 / len(readings)
        for tags in readings:
            for condition in ("any", (side, "class", self._class_of(other)), (side, other.lower())):
                self._counts.add(condition, tags[0], weight)
            if side == 0:
                for fine in (("any", tags[0]), (other.lower(), tags[0], 0)):
                    self._counts.add(fine, tags[:_TELLING_TAGS], weight)


def _tags_of(analysis: str) -> Tags:
    """Those of its first unit, with "+" as one more if another is joined to it."""
    tags = tuple(tag for tag in Form.parse(analysis).tags if not tag.startswith("compound-"))
    return (*tags, "+") if ">+" in analysis else tags
