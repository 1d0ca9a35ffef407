"""Learning selection rules for a mode, and placing them beside the pair's own."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from apertium_build import fst
from apertium_build.learn.lesson import Lesson, stem_of
from apertium_build.learn.proposals import Proposal, Proposals
from apertium_build.learn.selection.readings import choices_in, without_other_uses
from apertium_build.learn.selection.rules import proposals, rules_text
from apertium_build.locate.tools import require_programs
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources.rules.compiling import compile_selection
from apertium_build.support.errors import BuildError, warning
from apertium_build.support.text import read_text
from apertium_build.support.xml import read_xml

_SUFFIX = ".learned.lrx"


def usual_path(pipeline: Pipeline, package_name: str) -> Path:
    """Where a build looks for the rules of this mode."""
    start, end = _selection_stages(pipeline)
    named = pipeline.stages[start] if start < end else Direction.of(pipeline).bidix
    return pipeline.root / f"{package_name}.{stem_of(named)}{_SUFFIX}"


def learn(lesson: Lesson) -> Proposals:
    require_programs(["lrx-comp", "lrx-proc"])
    pipeline, texts = lesson.pipeline, lesson.texts
    start, end = _selection_stages(pipeline)
    own = [
        mine for stage in pipeline.stages[start:end] if (mine := _without_learned(lesson, stage))
    ]
    work = partial(choices_in, lesson=lesson, own=own, rest=pipeline.stages[end:])
    batches = list(lesson.study(pipeline.stages[:start], work))
    choices = without_other_uses(batches)
    decided = sum(batch.decided for batch in batches)
    if not choices and not decided:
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
    warnings = []
    if decided > len(choices):
        warnings.append(
            warning(
                f"the pair's own rules decide {decided} of the {decided + len(choices)} choices, "
                "and they win",
                "to learn rules for a word, remove the pair's rule that sets its default",
            )
        )
    stages = partial(_with_rules, lesson, own)
    text = partial(rules_text, heading=heading)
    rules = list(proposals(choices))
    return Proposals(rules, len(choices), range(start, end), stages, text, warnings)


def _with_rules(lesson: Lesson, own: list[Stage], rules: Sequence[Proposal]) -> list[Stage]:
    if not rules:
        return own
    compiled = _compiled(lesson, rules_text(rules))
    return [*own, Stage(("lrx-proc", "-m", "")).reading(compiled)]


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
    read_xml(rule.sources[0])  # The compilers stop at a fault in the XML, and say nothing.
    return stage.reading(_compiled(lesson, read_text(rule.sources[0])))


def _compiled(lesson: Lesson, text: str) -> Path:
    source = lesson.saved(text, ".lrx")
    try:
        data = compile_selection(text.encode(), source).data
    except fst.core.NotCovered:
        return lesson.compiled(["lrx-comp", source])
    (target := source.with_suffix(".bin")).write_bytes(data)
    return target
