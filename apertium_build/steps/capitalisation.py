"""Compiling the rules by which apertium-restore-caps capitalises a translation."""

from __future__ import annotations

from typing import TYPE_CHECKING

from apertium_build.engine.step import Step

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


def _compile(job: Job) -> None:
    """Our own reading comes first, since it gives the line of a fault in the XML."""
    from apertium_build.support.xml import read_xml

    read_xml(job.sources[0])
    job.shell()


STEPS = (
    Step(
        "CrxComp",
        "Compiling",
        "apertium-compile-caps $CRXCOMPFLAGS $SOURCE $TARGET",
        run=_compile,
        noise=r"\d+ \d+",
    ),
)
