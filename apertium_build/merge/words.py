"""Choosing words on which to compare a pair's old and new transducers, and running both."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from apertium_build import fst
from apertium_build.merge.dictionary import Copy
from apertium_build.merge.entries import PATTERN, EntryForms
from apertium_build.package.modes import read_modes
from apertium_build.package.variants import language_of
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources.dix.forms import RIGHT
from apertium_build.sources.stream import escape, unescape

_BATCH = 25_000
_SAMPLES = 5_000


class Twins(NamedTuple):
    """One mode of a pair, as built before the merge and after it."""

    before: Pipeline
    after: Pipeline

    @property
    def mode(self) -> str:
        return self.before.mode

    def stage(self, role: str) -> Stage | None:
        position = self.before.find(role)
        return None if position is None else self.before.stages[position]

    def run(self, roles: Iterable[str], texts: Sequence[str]) -> Iterator[tuple[str, str, str]]:
        """Each text with its old and its new output from those stages, where the two differ."""
        old, new = (through(pipeline, set(roles), texts) for pipeline in self)
        return (each for each in zip(texts, old, new, strict=True) if each[1] != each[2])


def twins(before: Path, after: Path) -> list[Twins]:
    """Every mode that both builds have, the most complete first."""
    modes = sorted(read_modes(before / "modes.xml"), key=lambda m: (not m.install, -len(m.stages)))
    both = built_modes(before) & built_modes(after)
    return [
        Twins(Pipeline.load(before, mode.name), Pipeline.load(after, mode.name))
        for mode in modes
        if mode.name in both
    ]


def built_modes(root: Path) -> set[str]:
    """The modes that have all their files. A build may leave out one that is not installed."""
    modes = read_modes(root / "modes.xml")
    return {mode.name for mode in modes if all((root / name).exists() for name in mode.files)}


def through(pipeline: Pipeline, roles: set[str], texts: Sequence[str]) -> Sequence[str]:
    for stage in pipeline.stages:
        if texts and stage.role in roles:
            texts = pipeline.run_batch(stage, texts)
    return texts


def is_of(stage: Stage, code: str, position: int) -> bool:
    """Whether the stage's file is named for that language, or a variant, in that position."""
    return bool(language_of(stage.file.name.partition(".")[0].split("-")[position], [code]))


def bidix_lemmas(bidix: Stage | None, side: int) -> set[str]:
    """The lemmas, without tails, on one side of a compiled bidix."""
    if bidix is None:
        return set()
    transducer = fst.load(bidix.file, direction="lr" if side == RIGHT else "rl")
    return {_key(lemma) for lemma, _ in fst.lemmas(transducer)}


def texts_to_try(copies: Sequence[Copy], own: str, lemmas: set[str], side: int) -> Iterator[str]:
    """`side` of every form of the copy `own`, and of the other copies' forms of `lemmas`."""
    by_heads: dict[frozenset[str], list[EntryForms]] = {}
    for copy in copies:
        for entry in copy.entries:
            heads = entry.heads(RIGHT)
            if copy.name == own or any(_key(head.rstrip("<")) in lemmas for head in heads):
                by_heads.setdefault(heads, []).append(entry)
    for entries in by_heads.values():
        found = {form[side] for entry in entries for form in entry.readings(side)}
        yield from sorted(text for text in found if text and PATTERN not in text)


def sampled(analyser: Path) -> list[str]:
    """Words of a compiled analyser, to cover regular expressions and the ACX file."""
    transducer = fst.load(analyser)
    each = (fst.sample(transducer, _SAMPLES, section=name) for name in transducer.sections)
    return [escape(word) for word in sorted({word for word, _ in chain.from_iterable(each)})]


def distinct(texts: Iterable[str]) -> Iterator[str]:
    seen: set[str] = set()
    for text in texts:
        if text not in seen:
            seen.add(text)
            yield text


def batches(texts: Iterable[str]) -> Iterator[list[str]]:
    waiting = iter(texts)
    while batch := list(islice(waiting, _BATCH)):
        yield batch


def _key(lemma: str) -> str:
    # The runtime's bidix look-up ignores the case of capitals in its input.
    return unescape(lemma).partition("#")[0].lower()
