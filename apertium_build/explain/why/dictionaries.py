"""The dictionaries of one direction: as they were compiled, and as they are written."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path

from apertium_build import fst
from apertium_build.explain.why.causes import Consulted, spellings
from apertium_build.pipeline.direction import Direction, untrimmed
from apertium_build.pipeline.stages import Stage
from apertium_build.project.dictionaries import Source
from apertium_build.sources.stream import Form


class Dictionaries:
    """`is_current` says that the build has just been brought up to date."""

    def __init__(
        self, direction: Direction, source_of: Callable[[Path], Source | None], is_current: bool
    ) -> None:
        self.direction, self._source_of, self._is_current = direction, source_of, is_current
        self.untrimmed = untrimmed(direction.pipeline, direction.analyser)

    @cached_property
    def bidix(self) -> fst.Bidix:
        return self.direction.load_bidix()

    def translates(self, analysis: str) -> bool:
        return all(passes for _, passes in self.bidix.units(analysis))

    def consult(self, stage: Stage, forms: Sequence[Form]) -> Consulted:
        """The entries behind a stage for these lemmas, and for any that look like them."""
        if not (source := self._source_of(self.direction.path(stage))):
            return Consulted(None, [], False)
        lemmas = {lemma for form in forms for lemma in spellings(form)}
        lemmas |= source.lookalikes({lemma for form in forms for lemma in (form.head, form.lemma)})
        return Consulted(source, list(source.readings(lemmas)), self.is_stale(stage))

    def is_stale(self, stage: Stage, *made_from: Stage) -> bool:
        """Whether the stage's dictionary, or those of `made_from`, is newer than its file."""
        if self._is_current:
            return False
        built = self.direction.path(stage).stat().st_mtime_ns
        sources = (self._source_of(self.direction.path(each)) for each in made_from or [stage])
        return any(source and source.path.stat().st_mtime_ns > built for source in sources)
