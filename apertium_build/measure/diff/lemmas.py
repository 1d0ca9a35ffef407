"""The lemmas that the analyser of a mode gained or lost, and those that its generator lost."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from apertium_build import fst
from apertium_build.engine.digests import content_digest
from apertium_build.measure.analysers import Versions, name_of, words_among
from apertium_build.pipeline.direction import Direction, untrimmed
from apertium_build.pipeline.stages import Pipeline
from apertium_build.support.errors import BuildError


class LemmaChanges(NamedTuple):
    """Each lemma is given with its part of speech, as in `house<n>`."""

    # In the language and not in the analyser, where before it was kept or did not exist.
    trimmed: list[str]
    # In the analyser, where before it was not.
    kept: list[str]
    # No longer in the language.
    removed: list[str]


def lemma_changes(old: Pipeline, new: Pipeline) -> LemmaChanges:
    paths = [*_analysers(old), *_analysers(new)]
    digests = list(map(content_digest, paths))
    if len(paths) < 4 or digests[:2] == digests[2:]:
        return LemmaChanges([], [], [])
    try:
        distinct = dict(zip(digests, paths, strict=True))
        lemmas = {digest: set(fst.lemmas(fst.load(path))) for digest, path in distinct.items()}
    except BuildError:  # The mode's analyser is in a format that only its own program reads.
        return LemmaChanges([], [], [])
    was_known, was_kept, known, kept = (lemmas[digest] for digest in digests)
    found = (known - kept - (was_known - was_kept), kept - was_kept, was_known - known - kept)
    return LemmaChanges(*([f"{lemma}<{tag}>" for lemma, tag in sorted(each)] for each in found))


def lost_targets(old: Pipeline, new: Pipeline) -> list[str]:
    """The words that the bidix translates into, and that can no longer be generated."""
    try:
        was, now = Direction.of(old), Direction.of(new)
        generator = Versions(was.path(was.generator), now.path(now.generator), "rl")
        if not (gone := generator.gone_words):
            return []
        needed = words_among(fst.load(now.path(now.bidix)), (lemma for lemma, _ in gone))
    except BuildError:  # The mode does not translate, or has a format that we do not read.
        return []
    return list(map(name_of, sorted(gone & needed)))


def _analysers(pipeline: Pipeline) -> list[Path]:
    """Before trimming and after."""
    if (position := pipeline.find("analyser")) is None:
        return []
    stage = whole = pipeline.stages[position]
    try:
        whole = untrimmed(pipeline, stage)
    except BuildError:
        whole = stage  # A rule of the package's own makes the analyser.
    return [pipeline.root / each.file for each in (whole, stage)]
