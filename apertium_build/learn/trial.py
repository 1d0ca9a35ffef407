"""The verdict on what was learned: which rules stay, and what they do to unseen text."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from apertium_build.learn.broken_tests import BrokenTest, broken_tests
from apertium_build.learn.lesson import Lesson
from apertium_build.learn.proposals import Proposal, Proposals
from apertium_build.learn.review import Change, Effect, Review, is_harm, judge
from apertium_build.measure.diff.translator import links, translate
from apertium_build.measure.evaluation import bleu_score
from apertium_build.measure.metrics import Improvement, error_rates, without_stars
from apertium_build.pipeline.process import in_parallel
from apertium_build.support.errors import BuildError, Problem, warning


class Quality(NamedTuple):
    """Percentages. `bleu` is None if it could not be had."""

    wer: float
    bleu: float | None
    chrf: float


class Trial(NamedTuple):
    kept: list[Effect]
    harmful: list[Effect]
    idle: list[Proposal]
    # Of the lines that were kept aside, as are the next two, which need a reference.
    changes: list[Change]
    improvement: Improvement | None
    # Before and after.
    quality: list[Quality]
    broken_tests: list[BrokenTest]
    warnings: list[Problem]


def try_out(lesson: Lesson, proposals: Proposals) -> Trial:
    lesson.progress("Trying each rule", 0, 0)
    review, references = Review(lesson, proposals), lesson.texts.references
    lesson.progress("Trying them on the text that was kept aside", 0, 0)
    rows = _aside(lesson, proposals, review)
    while culprits := _culprits(review, rows, lesson):
        review.reject(culprits)
        rows = _aside(lesson, proposals, review)
    found = judge(rows, references)
    quality, warnings = _quality(lesson, rows, found) if found else ([], [])
    broken = []
    try:
        if rules := [each.rule for each in review.kept]:
            lesson.progress("Running the pair's tests", 0, 0)
            broken = broken_tests(lesson.pipeline, proposals.positions, proposals.stages(rules))
    except BuildError as error:
        warnings.append(warning("the pair's tests could not be run", str(error)))
    changes = [row for row in rows if row.before != row.after]
    return Trial(
        review.kept, review.harmful, review.idle, changes, found, quality, broken, warnings
    )


def _aside(lesson: Lesson, proposals: Proposals, review: Review) -> list[Change]:
    """Every line that was kept aside, changed or not."""
    aside, kept = lesson.texts.aside, [each.rule for each in review.kept]
    modes = [proposals.pipeline(lesson.pipeline, rules) for rules in ([[], kept] if kept else [[]])]
    made = list(in_parallel(partial(translate, texts=aside), map(links, modes)))
    return list(map(Change, aside, made[0], made[-1]))


def _culprits(review: Review, aside_rows: list[Change], lesson: Lesson) -> list[Effect]:
    """The rules to leave out if together they do harm, though each does good on the whole."""
    references, aside = lesson.texts.references, set(lesson.texts.aside)
    if not references or not review.kept:
        return []
    if is_harm(judge(aside_rows, references)):
        blamed = []
        for effect in review.kept:
            changes = [change for change in effect.changes if change.source in aside]
            if is_harm(found := judge(changes, references)):
                blamed.append(Effect(effect.rule, changes, found))
        return blamed or review.kept
    return review.kept if is_harm(judge(review.changes_of_all(), references)) else []


def _quality(
    lesson: Lesson, rows: list[Change], found: Improvement
) -> tuple[list[Quality], list[Problem]]:
    references = lesson.texts.references
    sources, before, after = zip(*(row for row in rows if row.source in references), strict=True)
    wanted = "\n".join(references[line] for line in sources)
    quality, warnings = [], list[Problem]()
    for lines, chrf in ((before, found.chrf_before), (after, found.chrf_after)):
        made = without_stars("\n".join(lines))
        bleu, _, warnings = bleu_score(made, wanted, lesson.texts.source_path)
        quality.append(Quality(error_rates(made, wanted).wer, bleu, chrf))
    return quality, warnings
