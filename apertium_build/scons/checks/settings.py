"""The values of the options that the check targets share."""

from __future__ import annotations

from pathlib import Path

import SCons.Script

from apertium_build._errors import BuildError
from apertium_build.checks.process import TIME_LIMIT, seconds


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
