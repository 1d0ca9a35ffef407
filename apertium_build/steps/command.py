"""`env.Command`, with the guarantees of the tool's own builders for commands that are shell text.

Such a command runs in its package's folder, even when a pair in another folder is being built,
its `$TARGET` is renamed into place, and it is not run again for the next pair.
"""

from __future__ import annotations

import shutil
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import SCons.Environment
import SCons.Node.FS
import SCons.Util

from apertium_build.engine import markers, step
from apertium_build.engine.step import Step
from apertium_build.support.errors import BuildError

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


def command(env: Any, target: Any, source: Any, action: Any, **keywords: Any) -> Any:
    lines = [action] if isinstance(action, str) else action
    is_shell_text = isinstance(lines, list | tuple) and all(isinstance(x, str) for x in lines)
    files = SCons.Util.flatten([target, source or []])
    are_files = all(
        isinstance(x, str | Path | SCons.Node.FS.File | SCons.Node.FS.Entry) for x in files
    )
    # `$NAME` alone may stand for a Python action; lower-case keywords are SCons's own.
    is_plain = (
        all(name.isupper() for name in keywords)
        and is_shell_text
        and all(isinstance(env.get(line[1:], ""), str) for line in lines if line.startswith("$"))
    )
    if not (is_plain and are_files and target):
        return SCons.Environment.Base.Command(env, target, source, action, **keywords)
    targets, sources = (
        step.nodes(env, target, env.fs.Entry),
        step.nodes(env, source or [], env.fs.Entry),
    )
    made = step.declare(env.Override(keywords), _COMMAND, targets, sources, {"lines": list(lines)})
    call = made[0].attributes.apertium_call
    for text in call.commands():
        for word in markers.programs(text.lstrip("@-")):
            script = env.fs.Entry(str(call.root / word)) if "/" in word and word[0] != "/" else None
            if script is not None and (script.isfile() or script.has_builder()):
                env.Depends(made, script)
    return made


def _run(job: Job) -> None:
    commands = job.call.commands()
    # A recipe may spell out its target's name, and so write in place. As SCons would, start it
    # without the old file; but put that back if the recipe fails.
    saved = {
        target: job.scratch / f"saved{index}"
        for index, target in enumerate(job.targets)
        if target.is_file() and not any(markers.names_target(text, index) for text in commands)
    }
    for target, copy in saved.items():
        shutil.move(target, copy)
    before = {target: _stamp(target) for target in job.targets}
    try:
        for text in commands:
            bare = text.lstrip("@-")
            may_fail = "-" in text[: len(text) - len(bare)]
            with suppress(*[BuildError] if may_fail else []):
                job.run_marked(bare, [job.call.env["SHELL"], "-c"])
    except BuildError:
        for target, copy in saved.items():
            shutil.move(copy, target)
        raise
    for target, output in zip(job.targets, job.outputs, strict=True):
        if not output.exists():
            if target.is_file() and _stamp(target) == before[target]:
                target.unlink()  # The recipe made nothing this time, so this is out of date.
            job.take_as_written(target)


def _stamp(path: Path) -> int | None:
    return path.stat().st_ctime_ns if path.exists() else None


_COMMAND = Step("Command", "Making", run=_run, options={"lines": []}, sources=(0, None))
