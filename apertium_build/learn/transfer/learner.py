"""Learning lexicalised weights for a mode's recursive rules."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from apertium_build.learn.lesson import Lesson, stem_of
from apertium_build.learn.proposals import Proposal, Proposals
from apertium_build.learn.transfer.grammar import Grammar, Lexicalisation, shape_of
from apertium_build.learn.transfer.readings import contests_in
from apertium_build.learn.weighting import Weighting
from apertium_build.locate.tools import require_programs
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources.rtx_weights import comment_line, pattern_text
from apertium_build.support.errors import BuildError, warning


def usual_path(pipeline: Pipeline, package_name: str) -> Path:
    """Where a build looks for the weights of this mode."""
    stem = stem_of(pipeline.stages[_position(pipeline)])
    return pipeline.root / f"{package_name}.{stem}.rtx.weights"


def learn(lesson: Lesson) -> Proposals:
    require_programs(["rtx-comp"])
    pipeline, texts, at = lesson.pipeline, lesson.texts, _position(lesson.pipeline)
    grammar = Grammar(_rules_file(lesson, at), pipeline.stages[at], lesson)
    work = partial(contests_in, lesson=lesson, grammar=grammar, rest=pipeline.stages[at + 1 :])
    weighting: Weighting[Lexicalisation] = Weighting(max)
    seen = 0
    for contest in lesson.study(pipeline.stages[:at], work):
        patterns = (
            dict.fromkeys(p for each in matched for p in grammar.lexicalisations(*each))
            for matched in contest.matched
        )
        weighting.add_case(contest.line, contest.shares, patterns)
        seen += 1
    weighting.take_the_useful()
    weights, rules = {}, []
    for pattern, evidence in sorted(weighting.rules.items(), key=lambda x: (-x[1].seen, x[0])):
        rule, weight = grammar.rules[pattern.rule], grammar.weight(pattern, evidence.weight)
        place = f"{grammar.path.name}:{rule.line}"
        described = f'{place}: prefer "{weight.rule}" for {pattern_text(pattern.elements)}'
        text = comment_line(str(evidence)) + str(weight)
        weights[text] = weight
        rules.append(Proposal(described, text, evidence, " ".join(shape_of(rule))))
    heading = [
        f"Weights for {grammar.path.name}, written by apertium-build learn transfer",
        f"from {texts.source_path.name} and {texts.target_path.name}.",
        "Above each: in how many of its matches a model of the target found it best.",
    ]

    def stages(chosen: Sequence[Proposal]) -> list[Stage]:
        return [grammar.as_built([weights[each.text] for each in chosen])]

    def file_text(chosen: Sequence[Proposal]) -> str:
        return "".join([*map(comment_line, heading), *(each.text for each in chosen)])

    warnings = []
    if not seen and not lesson.may_override:
        message = "no rules compete in this text, but for those that their author has put in order"
        hint = "write a rule for each way to translate the same words, with equal weights;\n"
        hint += "or add --override to let learned weights beat the author's"
        warnings.append(warning(message, hint, grammar.path))
    return Proposals(rules, seen, range(at, at + 1), stages, file_text, warnings)


def _position(pipeline: Pipeline) -> int:
    programs = [stage.program for stage in pipeline.stages]
    if "rtx-proc" in programs:
        return programs.index("rtx-proc")
    kind = "chunking transfer" if "apertium-transfer" in programs else "no transfer stage"
    raise BuildError(
        f"{pipeline.mode} has {kind}, and the runtime has no weights there",
        "only recursive transfer (rtx-proc) reads weights; apertium-transfer always takes the\n"
        "longest rule, and then the first. `apertium-build learn selection` works with any pair",
    )


def _rules_file(lesson: Lesson, at: int) -> Path:
    stage = lesson.pipeline.stages[at]
    if rule := lesson.rule_for(stage):
        found = [source for source in rule.sources if source.suffix in (".rtx", ".trx")]
    else:
        found = sorted(lesson.pipeline.root.glob(f"*.{stem_of(stage)}.rtx"))
    if len(found) != 1:
        hint = "run this in the pair's source folder, where its .rtx file is"
        raise BuildError(f"the rules that {stage.file.name} is made from were not found", hint)
    return found[0]
