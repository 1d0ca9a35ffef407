"""Steps that compile nothing: copying, joining binaries, and writing the mode scripts."""

from __future__ import annotations

import shutil
from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.steps.dix import SECTION_SIZES

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


def _copy(job: Job) -> None:
    job.trace(["cp", job.sources[0], job.targets[0]])
    shutil.copyfile(job.sources[0], job.outputs[0])


def _append(job: Job) -> None:
    so_far, *rest = job.sources
    for number, addition in enumerate(rest):
        joined = job.scratch / f"{number}.bin"
        job.shell(SOURCES=[so_far, addition], TARGETS=[joined])
        so_far = joined
    so_far.rename(job.outputs[0])


def _modes(job: Job) -> None:
    from apertium_build.steps.mode_scripts import mode_scripts

    modes_xml, folder = job.sources[0], job.targets[0].parent
    job.trace(["apertium-gen-modes", modes_xml])
    scripts = mode_scripts(modes_xml, modes_xml.parent)
    for name, script in scripts.items():
        job.output_for(folder / f"{name}.mode").write_text(script, "utf-8", "surrogateescape")
    for old in folder.glob("*.mode"):
        if old.stem not in scripts and job.receipts.is_built(old):
            old.unlink()


STEPS = (
    Step("CopyFile", "Copying", run=_copy, may_be_empty=True),
    Step(
        "LtAppend",
        "Joining",
        "lt-append $LTAPPENDFLAGS $SOURCES $TARGET",
        run=_append,
        sources=(2, None),
        noise=SECTION_SIZES,
    ),
    Step(
        "LtCompose",
        "Composing",
        "lt-compose $LTCOMPOSEFLAGS $SOURCES $TARGET",
        sources=(2, 2),
        noise=SECTION_SIZES,
    ),
    Step(
        "Modes",
        "Writing ${TARGET.dir}/*.mode",
        run=_modes,
        programs=lambda options: ["apertium-gen-modes"],
        holds_path=True,
    ),
)
