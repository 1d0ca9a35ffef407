"""Compiling rules together with what was learned for them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.steps import rules as plain

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

_LRX, _RTX = (next(s for s in plain.STEPS if s.name == name) for name in ("LrxComp", "RtxComp"))


def _as(step: Step, job: Job) -> None:
    """The pair's own file gets the checks and messages that it would get by itself."""
    step.run(job) if step.run else job.shell()


def _learned_lrx(job: Job) -> None:
    from apertium_build.sources.learned_lrx import join_learned
    from apertium_build.sources.preprocessing import on_its_lines

    own, learned = job.sources
    job.stand_in(own, on_its_lines(join_learned(own, learned)))
    _as(_LRX, job)


def _weighted_rtx(job: Job) -> None:
    from apertium_build.sources.rtx_patterns import read_patterns
    from apertium_build.sources.rtx_weights import for_compiler, read_weights
    from apertium_build.support.text import read_text

    rules, path = job.sources
    patterns, text = read_patterns(rules), read_text(rules, may_be_empty=True)
    weights, warnings = read_weights(path, rules, patterns)
    named, lines = for_compiler(text, patterns, weights)
    if named != text:
        job.stand_in(rules, named.encode())
    job.stand_in(path, lines.encode())
    _as(_RTX, job)
    job.report(warnings)


STEPS = (
    _LRX._replace(
        name="LearnedLrxComp",
        command="lrx-comp $LRXCOMPFLAGS $LEARNEDLRXCOMPFLAGS $SOURCE $TARGET",
        run=_learned_lrx,
        sources=(2, 2),
    ),
    _RTX._replace(
        name="WeightedRtxComp",
        command="rtx-comp $RTXCOMPFLAGS $WEIGHTEDRTXCOMPFLAGS -l ${SOURCES[1]} $SOURCE $TARGET",
        run=_weighted_rtx,
        sources=(2, 2),
    ),
)
