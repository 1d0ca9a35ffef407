"""A mode that translates, and the stages in it that hold its three dictionaries."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build import fst
from apertium_build.package.model import Package
from apertium_build.pipeline.generation import Generated, generate
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError

_AFTER_TAGGING = ("pretransfer", "separable words", "bidix", "transfer")


class Direction(NamedTuple):
    """A pipeline with an analyser, a bidix and a generator."""

    pipeline: Pipeline
    analyser: Stage
    bidix: Stage
    generator: Stage

    @classmethod
    def of(cls, pipeline: Pipeline) -> Direction:
        found = {stage.role: stage for stage in reversed(pipeline.stages)}
        if missing := [role for role in cls._fields[1:] if role not in found]:
            raise BuildError(
                f'the mode "{pipeline.mode}" has no {" and no ".join(missing)}',
                "name a mode of a pair that translates from start to end",
            )
        return cls(pipeline, found["analyser"], found["bidix"], found["generator"])

    @property
    def tagged_at(self) -> int:
        """The position of the first stage that takes one analysis of each word."""
        return next(i for i, each in enumerate(self.pipeline.stages) if each.role in _AFTER_TAGGING)

    @property
    def after_tagging(self) -> Sequence[Stage]:
        """The stages from there up to, but without, the generator."""
        return self.pipeline.stages[self.tagged_at : self.pipeline.stages.index(self.generator)]

    def path(self, stage: Stage) -> Path:
        return self.pipeline.root / stage.file

    def load_bidix(self) -> fst.Bidix:
        pretransfers = [each for each in self.pipeline.stages if each.role == "pretransfer"]
        tilde_joins = any(each.has_flag("e", "compounds") for each in pretransfers)
        return fst.Bidix(fst.load(self.path(self.bidix)), tilde_joins)

    def generate(self, texts: Sequence[str]) -> Generated:
        return generate(self.pipeline, self.generator, texts)

    def ungenerated(self, texts: Sequence[str]) -> dict[int, str]:
        """By position, the generator's output for each text that it marks with `#` or `@`."""
        faults = self.generate(texts).faults
        return {at: output for at, (kind, output) in faults.items() if kind in ("#", "@")}


def translates(pipeline: Pipeline) -> bool:
    """Whether it has all three dictionaries."""
    return set(Direction._fields[1:]) <= {stage.role for stage in pipeline.stages}


def is_deleted(looked_up: str, to_generate: str) -> bool:
    """Whether nothing is left of a translation. An empty one in the bidix is meant to be so."""
    return not stream.has_words(to_generate) and any(
        len(unit) > 1 and all(Form.parse(each).lemma for each in unit[1:])
        for unit in stream.units(looked_up)
    )


def untrimmed(pipeline: Pipeline, analyser: Stage) -> Stage:
    """The analyser as it was before trimming. A language's, or an unusual one, is itself."""
    name = analyser.file.name
    if ".automorf." not in name or "-" not in name.partition(".")[0]:
        return analyser
    path = pipeline.root / analyser.file.with_name(
        name.replace(".automorf.", ".automorf-untrimmed.")
    )
    if not path.exists():
        hint = "run scons, or if SConstruct has its own rule for the analyser, add one for this"
        raise BuildError("the untrimmed analyser is not built", hint, path)
    return analyser.reading(path)


def directions(package: Package, time_limit: float, named: Iterable[str] = ()) -> list[Direction]:
    """The modes that translate: the `named` ones, else the installed ones, else any."""
    names = set(named)
    for chosen in (
        [mode for mode in package.modes if mode.name in names],
        [mode for mode in package.modes if mode.install],
        [mode for mode in package.modes if set(mode.files) <= set(package.outputs)],
    ):
        pipelines = [Pipeline.load(package.root, mode.name, time_limit) for mode in chosen]
        if found := list(filter(translates, pipelines)):
            return list(map(Direction.of, found))
    return []
