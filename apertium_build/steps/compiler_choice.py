"""Choosing between the built-in work of a step and the real tool."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from apertium_build.engine.step import Step
from apertium_build.support.errors import Problem

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

_TALK_FLAGS = ("-q", "--quiet", "-s", "--silent", "-v", "--verbose")


def done_built_in(
    job: Job, tool: str, work: Callable[[], None], flags: Collection[str] = ()
) -> bool:
    """Do `work`, unless the user wants the tool or only it can. `work` understands `flags`."""
    if job.options["compiler"] != "builtin" or job.is_overridden:
        return False

    from apertium_build.fst import core

    try:
        if unknown := [each for each in job.flags() if each not in (*flags, *_TALK_FLAGS)]:
            raise core.NotCovered(shlex.join(unknown))
        work()
    except core.NotCovered as thing:
        job.report(
            [
                Problem(
                    f"using {tool}, as only it can take {thing}", "", job.sources[0], None, "note"
                )
            ]
        )
        return False
    return True


def with_compiler_option(step: Step, tools: Sequence[str]) -> Step:
    """The step with the option `compiler`. It is sure to need `tools` only if that is "hfst"."""

    def programs(options: Mapping[str, Any]) -> Sequence[str]:
        return tools if options["compiler"] == "hfst" else ()

    return step._replace(
        options={**step.options, "compiler": "builtin"},
        choices={**step.choices, "compiler": ("builtin", "hfst")},
        programs=programs,
    )
