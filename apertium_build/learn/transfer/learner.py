"""Learning lexicalised weights for a mode's recursive rules."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from apertium_build.learn.lesson import Learned, Lesson, replacing, stem_of
from apertium_build.learn.transfer.grammar import Grammar, Lexicalisation
from apertium_build.learn.transfer.readings import contests_in
from apertium_build.learn.weighting import Weighting
from apertium_build.locate.tools import require_programs
from apertium_build.pipeline.stages import Pipeline
from apertium_build.sources.rtx_patterns import RulePattern
from apertium_build.sources.rtx_weights import Weight, comment_line
from apertium_build.support.errors import BuildError, Problem, warning

_HOW_TO_NAME = 'give each a name of its own, in quotes before its pattern: NP -> "name" det n { ...'


def usual_path(pipeline: Pipeline, package_name: str) -> Path:
    """Where a build looks for the weights of this mode."""
    stem = stem_of(pipeline.stages[_position(pipeline)])
    return pipeline.root / f"{package_name}.{stem}.rtx.weights"


def learn(lesson: Lesson) -> Learned:
    require_programs(["rtx-comp"])
    pipeline, texts, at = lesson.pipeline, lesson.texts, _position(lesson.pipeline)
    grammar = Grammar(_rules_file(lesson, at), pipeline.stages[at], lesson)
    warnings = _unnamed(grammar)
    if not grammar.rules:
        message = "a weight needs its rule's name, and no rule here has a name of its own"
        line = warnings[0].line if warnings else None
        raise BuildError(message, f"where rules compete, {_HOW_TO_NAME}", grammar.path, line)
    work = partial(contests_in, lesson=lesson, grammar=grammar, rest=pipeline.stages[at + 1 :])
    weighting: Weighting[Lexicalisation] = Weighting(max)
    seen = 0
    for contest in lesson.study(pipeline.stages[:at], work):
        patterns = (
            dict.fromkeys(p for each in matched for p in grammar.lexicalisations(*each))
            for matched in contest.matched
        )
        weighting.add_case(contest.times, contest.shares, patterns)
        seen += contest.times
    if not seen:
        hint = "write a named rule for each way to translate the same words, or give more text"
        message = "no named rules compete for the same words of this text"
        raise BuildError.of([*warnings, Problem(message, hint, texts.source_path)])
    weighting.take_the_useful()
    if not weighting.rules:
        message = f"rules compete in {seen} places, but no weight would clearly do better there"
        hint = "the rules may be right as they are; if not, this is too little text to learn from"
        warnings.append(warning(message, hint, texts.source_path))
    lines = [
        comment_line(f"Weights for {grammar.path.name}, written by apertium-build learn transfer"),
        comment_line(f"from {texts.source_path.name} and {texts.target_path.name}."),
        comment_line("Above each: in how many of its matches a model of the target found it best."),
    ]
    weights = []
    for pattern, evidence in sorted(weighting.rules.items(), key=lambda x: (-x[1].seen, x[0])):
        weights.append(Weight(pattern.rule, grammar.base + 1 + evidence.weight, pattern.elements))
        lines += [comment_line(str(evidence)), str(weights[-1])]
    stages = grammar.weighted(), grammar.weighted(weights)
    before, after = (replacing(pipeline, at, at + 1, [stage]) for stage in stages)
    return Learned("".join(lines), len(weights), seen, before, after, warnings)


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


def _unnamed(grammar: Grammar) -> list[Problem]:
    """Rules that have the very same pattern are surely meant to compete."""
    problems = []
    for twins in grammar.twins.values():
        plain = [rule for rule in twins if not rule.has_condition and _is_literal(rule)]
        same = [rule for rule in plain if sum(rule.elements == o.elements for o in plain) > 1]
        if lines := [rule.line for rule in same if not grammar.can_weigh(rule)]:
            message = "this rule has the pattern of another, but no name by which to weigh it"
            problems.append(warning(message, _HOW_TO_NAME, grammar.path, lines[0]))
    return problems


def _is_literal(rule: RulePattern) -> bool:
    return not any(each.names_lemma or None in each.tags for each in rule.elements)
