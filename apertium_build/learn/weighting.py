"""Choosing a few weighted rules that make the runtime prefer what the language model prefers.

Rules are taken greedily. Each must turn enough cases to a better reading, given those taken
before it and the way in which the runtime combines weights. So none is there for nothing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from math import sqrt
from statistics import fmean
from typing import Generic, NamedTuple, Protocol, TypeVar

# A rule's gain must be this many standard errors above none, and be worth this many cases.
CONFIDENCE, LEAST_GAIN = 1.7, 1.5
# Of two rules that gain about as much, the one that names fewer words is taken.
_COST_OF_A_WORD = 0.25
# It must also change this many different lines. Fewer are too often one name, or one tagging error.
FEWEST_CHANGED = 5
_ROUNDS, _EXAMPLES = 4, 3


class Pattern(Hashable, Protocol):
    """What a rule matches and chooses."""

    @property
    def specificity(self) -> int:
        """How many words of the context it names."""


_Pattern = TypeVar("_Pattern", bound=Pattern)


class Evidence(NamedTuple):
    """A rule matched `seen` cases, and its reading had this `share` of their fractional counts."""

    weight: float
    seen: int
    share: float
    # A few lines of the text in which it chooses a better reading.
    examples: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"best in {self.share * self.seen:.1f} of {self.seen}"


class Weighting(Generic[_Pattern]):
    """The cases of one choice. With no rule, the runtime takes a case's first reading."""

    def __init__(self, combine: Callable[[float, float], float]) -> None:
        self._combine = combine
        self._cases: list[tuple[str, Sequence[float], list[float]]] = []
        self._matches: dict[_Pattern, list[tuple[int, int]]] = defaultdict(list)
        self.rules: dict[_Pattern, Evidence] = {}

    def add_case(
        self, line: str, shares: Sequence[float], patterns: Iterable[Iterable[_Pattern]]
    ) -> None:
        """For each reading, its fractional count and the patterns that would choose it."""
        for reading, choosing in enumerate(patterns):
            for pattern in choosing:
                self._matches[pattern].append((len(self._cases), reading))
        self._cases.append((line, shares, [0.0] * len(shares)))

    def take_the_useful(self) -> None:
        """An exception gains only once the rule that it corrects is taken, hence the rounds."""
        frequent = [each for each, cases in self._matches.items() if len(cases) >= FEWEST_CHANGED]
        for _ in range(_ROUNDS):
            gains = {each: gain for each in frequent if (gain := self._gain(each))}
            if not gains:
                break
            for pattern in sorted(gains, key=gains.__getitem__, reverse=True):
                if self._gain(pattern):
                    self._take(pattern)

    def _evidence(self, pattern: _Pattern) -> Evidence:
        """A more specific rule always outweighs a less specific one."""
        matches = self._matches[pattern]
        share = fmean(self._cases[case][1][reading] for case, reading in matches)
        return Evidence(round(pattern.specificity + max(share, 0.01), 2), len(matches), share)

    def _take(self, pattern: _Pattern) -> None:
        best = sorted(self._changes(pattern), key=lambda change: -change[0])
        examples = tuple(dict.fromkeys(line for _, line in best))[:_EXAMPLES]
        self.rules[pattern] = evidence = self._evidence(pattern)._replace(examples=examples)
        for case, reading in self._matches[pattern]:
            weights = self._cases[case][2]
            weights[reading] = self._combine(weights[reading], evidence.weight)

    def _changes(self, pattern: _Pattern) -> Iterator[tuple[float, str]]:
        """For each case that it would turn to another reading, the count gained and the line."""
        weight = self._evidence(pattern).weight
        for case, reading in self._matches[pattern]:
            line, shares, weights = self._cases[case]
            chosen = weights.index(max(weights))
            if reading != chosen and self._combine(weights[reading], weight) > weights[chosen]:
                yield shares[reading] - shares[chosen], line

    def _gain(self, pattern: _Pattern) -> float:
        """The fractional counts that it would add to the chosen readings; 0 if that may be luck."""
        changes = [] if pattern in self.rules else list(self._changes(pattern))
        if len({line for _, line in changes}) < FEWEST_CHANGED:
            return 0.0
        gain, squares = sum(each for each, _ in changes), sum(each**2 for each, _ in changes)
        if gain < max(LEAST_GAIN, CONFIDENCE * sqrt(squares)):
            return 0.0
        return gain - _COST_OF_A_WORD * pattern.specificity
