"""A build's packages as data, for commands that run outside SCons.

Only SCons can read an SConstruct, so `describe` makes a dry run with an option that
writes the packages down. The file lives for one call; it is not a stored format.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate.search import sconstruct_in
from apertium_build.package.model import Package
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, Problem

OPTION = "--apertium-describe"
# Names the file for an `outcome.Outcome`.
OUTCOME = "--apertium-outcome"
# Asks for a run that neither counts nor remembers findings, since a whole build will follow.
FILES_ONLY = "--apertium-files-only"


class Description(NamedTuple):
    """What `scons` would build in a folder."""

    # The folder's own package, or every package of a workspace.
    packages: list[Package]
    # The checkouts with an SConstruct that they require, with only the rules they use.
    joined: list[Package]
    # What would stop the build, such as a missing language or tool.
    problems: list[Problem]


def scons_command(*arguments: str) -> list[str]:
    """The command for the SCons that can import this copy of apertium_build."""
    return [sys.executable, "-m", "SCons", *arguments]


def describe(folder: Path, arguments: Sequence[str] = ()) -> Description:
    """Read the SConstruct in `folder`, with further `arguments` for scons."""
    if not sconstruct_in(folder):
        raise BuildError(
            "there is no SConstruct here",
            "run this in the folder of a language or pair;\n"
            "for an Autotools package, run `apertium-build migrate` first",
            folder.absolute(),
        )
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "description")
        result = subprocess.run(
            scons_command("-Q", "-n", f"{OPTION}={path}", *arguments),
            cwd=folder,
            capture_output=True,
            check=False,
        )
        if not path.exists():
            said = os.fsdecode(result.stderr).strip()
            raise BuildError(
                "this declares no language or pair" if not said else "this could not be read",
                said or "call env.Language, env.Pair or env.Workspace in it",
                sconstruct_in(folder),
            )
        return read_description(path)


def read_description(path: Path) -> Description:
    description: Description = pickle.loads(path.read_bytes())
    return description


def write_description(
    path: Path, packages: Iterable[Package], joined: Iterable[Package], problems: Iterable[Problem]
) -> None:
    """On a full disk there is no file, and the command that asked says that it has none."""
    description = Description(list(packages), list(joined), list(problems))
    with suppress(OSError):
        atomic.write_bytes(path, pickle.dumps(description))
