"""Choosing the analyses to check: all of them where that is possible, else a seeded sample."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Literal, NamedTuple

from apertium_build import fst

Origin = Literal["listed", "sampled", "compound"]

# A section that cannot be listed at all has only its sample, so it gets this many of them.
_SAMPLES_OF_HUGE = 20
# Duplicates are forgotten past this many analyses, which bounds the memory.
_REMEMBERED = 500_000


class Sampling(NamedTuple):
    size: int = 10_000
    seed: int = 0
    most_listed: int = 10_000_000


class Batch(NamedTuple):
    origin: Origin
    analyses: list[str]


class _Section(NamedTuple):
    name: str
    listed: int
    samples: int
    is_endless: bool


class Selection:
    """The analyses of one analyser that will be checked, with their compound tags."""

    def __init__(self, analyser: fst.Transducer, sampling: Sampling) -> None:
        self._analyser, self._sampling = analyser, sampling
        self._sections = []
        thin = fst.count_paths(analyser, thin=True)
        for name, count in fst.count_paths(analyser).items():
            if count is not None and count <= sampling.most_listed:
                listed, samples = count, 0
            elif (reduced := thin[name] or 0) <= sampling.most_listed:
                listed, samples = reduced, 1
            else:
                listed, samples = 0, _SAMPLES_OF_HUGE
            self._sections.append(_Section(name, listed, samples, count is None))

    @property
    def size(self) -> int:
        """At most this many, since several forms may share an analysis."""
        return sum(each.listed + each.samples * self._sampling.size for each in self._sections)

    @property
    def lists_every_lemma(self) -> bool:
        return all(each.listed or not each.samples for each in self._sections)

    def statements(self) -> list[str]:
        """What was done for each section that is not checked in full."""
        return [
            f"{each.name} is {'endless' if each.is_endless else 'too large to list'}: "
            + (
                "checked every path that takes no loop and one character of each class, and "
                if each.listed
                else "checked "
            )
            + f"a sample of up to {each.samples * self._sampling.size:,} "
            + f"(seed {self._sampling.seed})"
            for each in self._sections
            if each.samples
        ]

    def batches(self, size: int) -> Iterator[Batch]:
        seen: set[str] = set()
        yield from batched("listed", _distinct(self._listed(), seen), size)
        yield from batched("sampled", _distinct(self._sampled(), seen), size)

    def _listed(self) -> Iterator[tuple[str, str]]:
        for each in self._sections:
            if each.listed:
                yield from fst.paths(self._analyser, each.name, hidden=True, thin=each.samples > 0)

    def _sampled(self) -> Iterator[tuple[str, str]]:
        size, seed, _ = self._sampling
        for each in self._sections:
            for number in range(each.samples):
                own_seed = seed * _SAMPLES_OF_HUGE + number
                yield from fst.sample(self._analyser, size, own_seed, each.name, hidden=True)


def batched(origin: Origin, analyses: Iterable[str], size: int) -> Iterator[Batch]:
    rest = iter(analyses)
    while batch := list(islice(rest, size)):
        yield Batch(origin, batch)


def _distinct(paths: Iterable[tuple[str, str]], seen: set[str]) -> Iterator[str]:
    for _, analysis in paths:
        if analysis and analysis not in seen:
            if len(seen) >= _REMEMBERED:
                seen.clear()
            seen.add(analysis)
            yield analysis
