"""Choosing the analyses to check: all of them where that is possible, else a seeded sample."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from operator import itemgetter
from typing import Literal, NamedTuple

from apertium_build import fst

Origin = Literal["listed", "sampled", "compound"]

# The largest sample of one section, as a multiple of `Sampling.size`.
_MOST_SAMPLES = 200
_DRAWN_AT_ONCE = 25_000
# Duplicates are forgotten past this many analyses, which bounds the memory.
_REMEMBERED = 500_000


class Sampling(NamedTuple):
    """A section with more than `most_listed` paths is sampled, `size` analyses at a time."""

    size: int = 1_000
    seed: int = 0
    most_listed: int = 10_000_000


class Batch(NamedTuple):
    origins: list[Origin]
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
                # The sample is of the usual size, plus a tenth as many as are listed.
                listed = reduced
                samples = min(_MOST_SAMPLES, 1 + listed // (10 * sampling.size or 1))
            else:
                listed, samples = 0, _MOST_SAMPLES
            self._sections.append(_Section(name, listed, samples, count is None))

    @property
    def size(self) -> int:
        """An upper bound on the number of analyses, since several forms may share one."""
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

    def analyses(self) -> Iterator[tuple[Origin, list[str]]]:
        """The distinct analyses, a few at a time."""
        seen: set[str] = set()
        for origin, paths in self._paths():
            if len(seen) >= _REMEMBERED:
                seen.clear()
            fresh = [each for each in dict.fromkeys(map(itemgetter(1), paths)) if each not in seen]
            seen.update(fresh)
            yield origin, fresh

    def _paths(self) -> Iterator[tuple[Origin, list[tuple[str, str]]]]:
        for each in self._sections:
            listed = fst.paths(self._analyser, each.name, hidden=True, thin=each.samples > 0)
            while each.listed and (paths := list(islice(listed, 1000))):
                yield "listed", paths
        size, seed, _ = self._sampling
        for each in self._sections:
            for start in range(0, each.samples * size, _DRAWN_AT_ONCE):
                count, own_seed = (
                    min(_DRAWN_AT_ONCE, each.samples * size - start),
                    seed << 32 | start,
                )
                drawn = fst.sample(self._analyser, count, own_seed, each.name, hidden=True)
                yield "sampled", [path for path in drawn if _is_wordlike(*path)]


def _is_wordlike(surface: str, analysis: str) -> bool:
    """Random walks give absurd words too, and each capital can double lt-proc -b's time."""
    return len(surface) <= 40 and sum(map(str.isupper, surface)) <= 8 and analysis.count("<") <= 16


def batched(pieces: Iterable[tuple[Origin, list[str]]], size: int) -> Iterator[Batch]:
    batch = Batch([], [])
    for origin, analyses in pieces:
        batch.origins.extend([origin] * len(analyses))
        batch.analyses.extend(analyses)
        while len(batch.analyses) >= size:
            yield Batch(batch.origins[:size], batch.analyses[:size])
            batch = Batch(batch.origins[size:], batch.analyses[size:])
    if batch.analyses:
        yield batch
