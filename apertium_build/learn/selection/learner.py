"""Learning selection rules for a mode, and placing them beside the pair's own."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from apertium_build.learn.lesson import Learned, Lesson, replacing, stem_of
from apertium_build.learn.selection.readings import choices_in
from apertium_build.learn.selection.rules import rules_text
from apertium_build.locate.tools import require_programs
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.support.errors import BuildError, warning

_SUFFIX = ".learned.lrx"


def usual_path(pipeline: Pipeline, package_name: str) -> Path:
    """Where a build looks for the rules of this mode."""
    start, end = _selection_stages(pipeline)
    named = pipeline.stages[start] if start < end else Direction.of(pipeline).bidix
    return pipeline.root / f"{package_name}.{stem_of(named)}{_SUFFIX}"


def learn(lesson: Lesson) -> Learned:
    require_programs(["lrx-comp", "lrx-proc"])
    pipeline, texts = lesson.pipeline, lesson.texts
    start, end = _selection_stages(pipeline)
    own = [
        mine for stage in pipeline.stages[start:end] if (mine := _without_learned(lesson, stage))
    ]
    work = partial(choices_in, lesson=lesson, own=own, rest=pipeline.stages[end:])
    choices = list(lesson.study(pipeline.stages[:start], work))
    if not choices:
        raise BuildError(
            f"no word of this text has several translations in {pipeline.mode}",
            "there is nothing to select until the bidix gives a word more than one;\n"
            "add the other translations, or give more text",
            texts.source_path,
        )
    heading = "\n     ".join(
        [
            f"Lexical selection for {pipeline.mode}, written by apertium-build learn selection",
            f"from {texts.source_path.name} and {texts.target_path.name}.",
            "Each c= says in how many of the rule's matches a model of the target found it best.",
        ]
    )
    text, count = rules_text(choices, heading)
    seen = sum(choice.times for choice in choices)
    if not count:
        raise BuildError(
            f"too little text to learn from: it has {seen} ambiguous words, "
            "and none has a clear favourite among its translations",
            "give more text; the target text must use the translations too",
            texts.source_path,
        )
    (source := lesson.scratch / "learned.lrx").write_text(text, encoding="utf-8")
    compiled = lesson.compiled(["lrx-comp", source], "learned.bin")
    learned = Stage(("lrx-proc", "-m", "")).reading(compiled)
    warnings = []
    if start == end:
        stem = stem_of(Direction.of(pipeline).bidix)
        hint = (
            f"in modes.xml, add this after {pipeline.stages[start - 1]}:\n"
            f'<program name="lrx-proc -m"><file name="{stem}.lrx.bin"/></program>'
        )
        warnings.append(warning(f"{pipeline.mode} has no stage that would run these rules", hint))
    if 2 * (decided := sum(choice.times for choice in choices if choice.is_decided)) > seen:
        warnings.append(
            warning(
                f"the pair's own rules decide {decided} of the {seen} choices, and they win",
                "to let a learned rule work, remove the pair's rule that sets that word's default",
            )
        )
    before, after = (replacing(pipeline, start, end, each) for each in (own, [*own, learned]))
    return Learned(text, count, seen, before, after, warnings)


def _selection_stages(pipeline: Pipeline) -> tuple[int, int]:
    """Where the run of lrx-proc stages starts and ends, or where one would go."""
    stages = pipeline.stages
    start = stages.index(Direction.of(pipeline).bidix) + 1
    while stages[start].role == "disambiguation":
        start += 1
    start = next((i for i in range(start, len(stages)) if stages[i].program == "lrx-proc"), start)
    end = next(i for i in range(start, len(stages)) if stages[i].program != "lrx-proc")
    return start, end


def _without_learned(lesson: Lesson, stage: Stage) -> Stage | None:
    """The stage with the pair's own rules alone, so that what was learned before has no effect."""
    rule = lesson.rule_for(stage)
    if not rule or not rule.sources[-1].name.endswith(_SUFFIX):
        return stage
    if len(rule.sources) == 1:
        return None
    own = lesson.readable(rule.sources[0])
    return stage.reading(lesson.compiled(["lrx-comp", own], f"own.{stage.file.name}"))
