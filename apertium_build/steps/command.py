"""Running the shell text of an `env.Command` with the guarantees of our own steps."""

from __future__ import annotations

import shutil
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.engine import markers
from apertium_build.engine.step import Step
from apertium_build.support.errors import BuildError

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


def _run(job: Job) -> None:
    from apertium_build.engine.set_aside import set_aside

    commands = [job.commands.marked(line) for line in job.options["lines"]]
    # A recipe may spell out its target's name, and so write in place.
    in_place = [
        target
        for index, target in enumerate(job.targets)
        if not any(markers.names_target(text, index) for text in commands)
    ]
    for target, output in zip(job.targets, job.outputs, strict=True):
        if job.keeps_targets and target.is_file() and target not in in_place:
            shutil.copy2(target, output)
    before = {target: _stamp(target) for target in job.targets if target not in in_place}
    with set_aside(in_place, job.root, job.lock, keep=job.keeps_targets) as descriptors:
        for text in commands:
            bare = text.lstrip("@-")
            with suppress(*[BuildError] if markers.may_fail(text) else []):
                job.run_marked(
                    bare, [job.variables.get("SHELL", "sh"), "-c"], None, {}, descriptors
                )
    for target, output in zip(job.targets, job.outputs, strict=True):
        if not output.exists():
            if target.is_file() and _stamp(target) == before.get(target):
                target.unlink()  # The recipe made nothing this time, so this is out of date.
            job.take_as_written(target)


def _stamp(path: Path) -> int | None:
    return path.stat().st_ctime_ns if path.exists() else None


COMMAND = Step(
    "Command",
    "Making",
    run=_run,
    options={"lines": []},
    sources=(0, None),
    is_recipe=True,
    may_be_empty=True,
)
