"""The dictionaries of one mode: as they were compiled, and as they are written."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from apertium_build import fst
from apertium_build.explain.why.causes import Consulted, spellings
from apertium_build.package.model import Package
from apertium_build.pipeline.direction import Direction, untrimmed
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.project import Project
from apertium_build.project.dictionaries import Source, project_of, source_in
from apertium_build.sources.stream import Form


class Dictionaries:
    """`packages` is called only if a source must be read. `is_current`: it has just been built."""

    def __init__(
        self, pipeline: Pipeline, packages: Callable[[], Sequence[Package]], is_current: bool
    ) -> None:
        self.pipeline, self._packages, self._is_current = pipeline, packages, is_current
        self._sources: dict[Stage, Source | None] = {}

    @cached_property
    def direction(self) -> Direction:
        return Direction.of(self.pipeline)

    @cached_property
    def untrimmed(self) -> Stage:
        return untrimmed(self.pipeline, self.direction.analyser)

    @cached_property
    def bidix(self) -> fst.Bidix:
        return self.direction.load_bidix()

    @cached_property
    def project(self) -> Project | None:
        return project_of(self.pipeline.root, self._packages())

    def translates(self, analysis: str) -> bool:
        return all(passes for _, passes in self.bidix.units(analysis))

    def source(self, stage: Stage) -> Source | None:
        if stage not in self._sources:
            self._sources[stage] = source_in(self.project, self.pipeline.root / stage.file)
        return self._sources[stage]

    def consult(self, stage: Stage, forms: Sequence[Form]) -> Consulted:
        """The entries behind a stage for these lemmas, and for any that look like them."""
        if not (source := self.source(stage)):
            return Consulted(None, [], False)
        lemmas = {lemma for form in forms for lemma in spellings(form)}
        lemmas |= source.lookalikes({lemma for form in forms for lemma in (form.head, form.lemma)})
        return Consulted(source, list(source.readings(lemmas)), self.is_stale(stage))

    def is_stale(self, stage: Stage, *made_from: Stage) -> bool:
        """Whether the stage's dictionary, or those of `made_from`, is newer than its file."""
        if self._is_current:
            return False
        built = (self.pipeline.root / stage.file).stat().st_mtime_ns
        sources = filter(None, map(self.source, made_from or [stage]))
        return any(path.stat().st_mtime_ns > built for each in sources for path in each.typed)
