"""Choosing a few weighted rules that make the runtime prefer what the language model prefers.

Rules are taken greedily. Each must turn enough cases to a better reading, given those taken
before it and the way in which the runtime combines weights. So none is there for nothing.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from math import sqrt
from typing import Generic, NamedTuple, Protocol, TypeVar

# A rule's gain must be this many standard errors above none, and be worth this many cases.
CONFIDENCE, LEAST_GAIN = 1.7, 1.5
# Of two rules that gain about as much, the one that names fewer words is taken.
_COST_OF_A_WORD = 0.25
_ROUNDS = 4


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

    def __str__(self) -> str:
        return f"best in {self.share * self.seen:.1f} of {self.seen}"


class Weighting(Generic[_Pattern]):
    """The cases of one choice. With no rule, the runtime takes a case's first reading."""

    def __init__(self, combine: Callable[[float, float], float]) -> None:
        self._combine = combine
        self._cases: list[tuple[int, Sequence[float], list[float]]] = []
        self._matches: dict[_Pattern, list[tuple[int, int]]] = defaultdict(list)
        self.rules: dict[_Pattern, Evidence] = {}

    def add_case(
        self, count: int, shares: Sequence[float], patterns: Iterable[Iterable[_Pattern]]
    ) -> None:
        """For each reading, its fractional count and the patterns that would choose it."""
        for reading, choosing in enumerate(patterns):
            for pattern in choosing:
                self._matches[pattern].append((len(self._cases), reading))
        self._cases.append((count, shares, [0.0] * len(shares)))

    def evidence(self, pattern: _Pattern) -> Evidence:
        """A more specific rule always outweighs a less specific one."""
        seen, total = 0, 0.0
        for case, reading in self._matches[pattern]:
            count, shares, _ = self._cases[case]
            seen, total = seen + count, total + count * shares[reading]
        return Evidence(round(pattern.specificity + max(total / seen, 0.01), 2), seen, total / seen)

    def take(self, pattern: _Pattern) -> None:
        self.rules[pattern] = evidence = self.evidence(pattern)
        for case, reading in self._matches[pattern]:
            weights = self._cases[case][2]
            weights[reading] = self._combine(weights[reading], evidence.weight)

    def take_the_useful(self) -> None:
        """An exception gains only once the rule that it corrects is taken, hence the rounds."""
        frequent = [
            pattern
            for pattern, matches in self._matches.items()
            if sum(self._cases[case][0] for case, _ in matches) >= CONFIDENCE**2
        ]
        for _ in range(_ROUNDS):
            gains = {each: gain for each in frequent if (gain := self._gain(each))}
            if not gains:
                break
            for pattern in sorted(gains, key=gains.__getitem__, reverse=True):
                if self._gain(pattern):
                    self.take(pattern)

    def _gain(self, pattern: _Pattern) -> float:
        """The fractional counts that it would add to the chosen readings; 0 if that may be luck."""
        if pattern in self.rules:
            return 0.0
        weight, gain, squares = self.evidence(pattern).weight, 0.0, 0.0
        for case, reading in self._matches[pattern]:
            count, shares, weights = self._cases[case]
            best = max(weights)
            if self._combine(weights[reading], weight) > best:
                change = shares[reading] - shares[weights.index(best)]
                gain, squares = gain + count * change, squares + count * change**2
        if gain < max(LEAST_GAIN, CONFIDENCE * sqrt(squares)):
            return 0.0
        return gain - _COST_OF_A_WORD * pattern.specificity
