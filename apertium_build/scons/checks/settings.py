"""The values of the options that the check targets share."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import SCons.Script

from apertium_build.pipeline.process import TIME_LIMIT, seconds
from apertium_build.scons import options
from apertium_build.scons.package_build import PackageBuild
from apertium_build.support.errors import BuildError

if TYPE_CHECKING:
    from apertium_build.pipeline.direction import Direction


def time_limit() -> float:
    given = SCons.Script.GetOption("time_limit")
    try:
        return TIME_LIMIT if given is None else seconds(given)
    except ValueError:
        raise BuildError(
            f'--time-limit is "{given}"', "give a number of seconds, such as --time-limit=120"
        ) from None


def typed_path(text: str) -> Path:
    """A file named on the command line, from the folder where scons was started."""
    return Path(SCons.Script.GetLaunchDir(), Path(text).expanduser())


def remove_earlier(result: Path) -> None:
    """If this run fails before it writes `result`, an earlier one must not be taken for it."""
    if not options.is_dry_run() and result.is_file() and not result.is_symlink():
        result.unlink()


def number(option: str, default: int) -> int:
    given = SCons.Script.GetOption(option)
    if given is not None and not (given.isdecimal() and len(given) < 9):
        raise BuildError(f'--{option} is "{given}"', "give a whole number of up to eight digits")
    return default if given is None else int(given)


def chosen_directions(build: PackageBuild) -> list[Direction]:
    """The package's modes that translate, or those of them that the command line names."""
    from apertium_build.pipeline.direction import directions

    return directions(build.package, time_limit(), SCons.Script.COMMAND_LINE_TARGETS)
