"""Compiling two-level rules, and applying them to a lexicon."""

from __future__ import annotations

from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.steps.hfst import refuse_empty

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


def _intersect(job: Job) -> None:
    if job.options["side"] == "surface":
        job.shell()
    else:
        inverted, result = job.scratch / "inverted.hfst", job.scratch / "result.hfst"
        job.shell("hfst-invert $SOURCE -o $TARGET", TARGETS=[inverted])
        job.shell(SOURCES=[inverted, job.sources[1]], TARGETS=[result], about=job.sources[1])
        job.shell("hfst-invert $SOURCE -o $TARGET", SOURCES=[result])
    hint = "look for rules that conflict, and for symbols that their Alphabet lacks"
    refuse_empty(job, "the two-level rules forbid every word of the lexicon", hint)


STEPS = (
    # With -q, hfst-twolc would not say where a fault is.
    Step(
        "HfstTwolc",
        "Compiling",
        "hfst-twolc $HFSTTWOLCFLAGS $SOURCE -o $TARGET",
        noise=r"(Reading|Writing|Compiling|Storing) .*\.|Aborted\.|Exception: HfstException .*",
    ),
    Step(
        "HfstIntersect",
        "Applying rules for",
        "hfst-compose-intersect $HFSTINTERSECTFLAGS -1 $SOURCE -2 ${SOURCES[1]} -o $TARGET",
        run=_intersect,
        options={"side": "surface"},
        choices={"side": ("surface", "analysis")},
        sources=(2, 2),
    ),
)
