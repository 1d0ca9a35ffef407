"""What a learned file changes in the text that was kept aside."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from apertium_build.learn.lesson import Learned, Lesson
from apertium_build.measure.diff.translator import links, translate
from apertium_build.measure.evaluation import bleu_score
from apertium_build.measure.metrics import error_rates, without_stars
from apertium_build.pipeline.process import in_parallel
from apertium_build.support.errors import Problem


class Change(NamedTuple):
    source: str
    before: str
    after: str


class Quality(NamedTuple):
    """Percentages. `bleu` is None if it could not be had."""

    wer: float
    bleu: float | None


class Trial(NamedTuple):
    """With a reference, `quality` has the figures before and after."""

    changes: list[Change]
    quality: list[Quality]
    warnings: list[Problem]


def try_out(lesson: Lesson, learned: Learned) -> Trial:
    lesson.progress("Trying it on the text that was kept aside", 0, 0)
    aside, references = lesson.texts.aside, lesson.texts.references
    chains = [links(learned.before), links(learned.after)]
    before, after = in_parallel(partial(translate, texts=aside), chains)
    changes = [Change(*row) for row in zip(aside, before, after, strict=True) if row[1] != row[2]]
    quality, warnings = [], list[Problem]()
    for lines in (before, after) if references else ():
        made, wanted = without_stars("\n".join(lines)), "\n".join(references or ())
        bleu, _, warnings = bleu_score(made, wanted, lesson.texts.source_path)
        quality.append(Quality(error_rates(made, wanted).wer, bleu))
    return Trial(changes, quality, warnings)
