"""Finding the package that the user stands in, and building it, for commands outside SCons."""

from __future__ import annotations

import subprocess
import tempfile
import threading
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate.mirror import is_writable
from apertium_build.locate.search import packages_below, sconstruct_in
from apertium_build.package.model import Package
from apertium_build.package.modes import read_modes
from apertium_build.plan.description import (
    OPTION,
    OUTCOME,
    Description,
    describe,
    read_description,
    scons_command,
)
from apertium_build.plan.outcome import Footprint, Outcome, read_outcome
from apertium_build.support.errors import BuildError, Problem

_SLOW_SECONDS = 2


class Built(NamedTuple):
    """A package's folder, the warnings of its build, and its description if scons ran."""

    root: Path
    output: str = ""
    description: Description | None = None
    footprint: Footprint | None = None

    @property
    def packages(self) -> list[Package]:
        """The package and the languages built with it. None, if no SConstruct can be read."""
        try:
            description = self.description or describe(self.root)
        except BuildError:
            return []
        return description.packages + description.joined


class BuildFailed(BuildError):
    """scons failed. `output` is what it printed, and `errors` is what went wrong, as data."""

    def __init__(self, output: str, outcome: Outcome | None = None) -> None:
        hint = "fix what it names, or add --no-build to use the files as they are"
        super().__init__("the build failed", hint)
        self.output, self.errors = output, _errors(output, outcome)
        self.footprint = outcome.footprint if outcome else None

    def __str__(self) -> str:
        return f"{self.output}\n{super().__str__()}".lstrip("\n")


def _errors(output: str, outcome: Outcome | None) -> list[Problem]:
    """Only SCons's own words tell of a fault in an SConstruct's Python, or in a plain rule."""
    errors = list(outcome.errors) if outcome else []
    if outcome and outcome.plain_failures:
        names = ", ".join(outcome.plain_failures)
        errors.append(Problem(f"scons could not make {names}", "" if errors else output))
    return errors or [Problem("scons stopped", output)]


def package_folder(start: Path) -> Path:
    """The nearest folder from `start` upwards that holds a package or a workspace, else `start`."""
    if not start.is_dir():
        raise BuildError("there is no such folder", "name the folder of a language or pair", start)
    for folder in (start.absolute(), *start.resolve().parents):
        # A bundle has only the modes that were built.
        if (folder / "modes.xml").is_file() or any(folder.glob("modes/*.mode")):
            return folder
        if (sconstruct := sconstruct_in(folder)) and b"apertium" in sconstruct.read_bytes():
            return folder
    return start.absolute()


def run_scons(root: Path, arguments: Sequence[str], log: Path) -> int:
    """Its exit status. All that it prints goes to `log`."""
    with open(log, "wb") as file:
        command = scons_command(*arguments)
        # Not `subprocess.run`, which on Ctrl-C would kill scons while it tidies up.
        with subprocess.Popen(
            command, cwd=root, stdin=subprocess.DEVNULL, stdout=file, stderr=file
        ) as scons:
            return scons.wait()


def bring_up_to_date(
    start: Path,
    modes: Collection[str] = (),
    *,
    skip: bool = False,
    if_slow: Callable[[], None] = lambda: None,
    scons: Callable[[Path, Sequence[str], Path], int] = run_scons,
) -> Built:
    """Build `modes`, or everything, in the package that holds `start`.

    A package that scons cannot build, being read-only or under Autotools, is used as it is.
    """
    root = package_folder(start)
    if modes and sconstruct_in(root) and not (root / "modes.xml").is_file():
        root = _member_with(root, modes)
    if skip or not sconstruct_in(root) or not is_writable(root):
        return Built(root)
    targets = _targets(root, modes)
    if targets is None:
        return Built(root)
    (slow := threading.Timer(_SLOW_SECONDS, if_slow)).start()
    try:
        return build(root, targets, scons)
    finally:
        slow.cancel()


def build(
    root: Path,
    targets: Sequence[str] = (),
    scons: Callable[[Path, Sequence[str], Path], int] = run_scons,
) -> Built:
    """Run scons quietly in `root`."""
    with tempfile.TemporaryDirectory() as scratch:
        described, ended, log = (Path(scratch, name) for name in ("description", "outcome", "log"))
        options = ["-s", f"{OPTION}={described}", f"{OUTCOME}={ended}"]
        status = scons(root, [*options, *targets], log)
        output = log.read_bytes().decode(errors="replace").strip()
        outcome = read_outcome(ended)
        if status:
            raise BuildFailed(output, outcome)
        description = read_description(described) if described.exists() else None
        return Built(root, output, description, outcome.footprint if outcome else None)


def _member_with(workspace: Path, modes: Collection[str]) -> Path:
    """The package of a workspace that declares `modes`, if only one does."""
    holders = [each for each in packages_below(workspace) if set(modes) <= set(_declared(each))]
    return holders[0] if len(holders) == 1 else workspace


def _targets(root: Path, modes: Collection[str]) -> list[str] | None:
    """The targets that build `modes`, or None if one is mistyped and no build would help."""
    declared = _declared(root) if modes else []
    if set(modes) <= set(declared):
        return list(modes)
    if not declared:  # If modes.xml is faulty, scons says how.
        return [] if (root / "modes.xml").is_file() else None
    # A debugging mode is named after a declared one, as eng-cat-tagger is, and has no target.
    stems = tuple(f"{name}-" for name in declared)
    return [] if all(f"{mode.lstrip('@')}-".startswith(stems) for mode in modes) else None


def _declared(root: Path) -> list[str]:
    with suppress(BuildError):
        return [mode.name for mode in read_modes(root / "modes.xml")]
    return []
