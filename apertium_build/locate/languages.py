"""Finding a required language: every caller searches the same places, in the same order."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate import remembered, search
from apertium_build.package.model import Dependency
from apertium_build.package.versions import Requirement
from apertium_build.support.errors import BuildError, shown


class Pins(NamedTuple):
    """For a pinned language: the package that has the lock file, and the folder of the clones."""

    root: Path
    top: Path
    offline: bool = False


def find_language(
    requirement: Requirement,
    root: Path,
    number: int,
    *,
    given: Path | None = None,
    forgets: bool = False,
    preferred: Callable[[], Path | None] = lambda: None,
    pins: Pins | None = None,
) -> Dependency:
    """The `number`th language of the package at `root`.

    The first of these that there is wins: the folder `given` by --with-langN; the folder
    remembered from an earlier build, unless `forgets`; the caller's `preferred` folder; the usual
    places; a clone of its pinned source.
    """
    name, flag = requirement.name, f"--with-lang{number}"
    if given:
        return _in_folder(requirement, given, f"give {flag} the folder of {name}")
    if not forgets and (stored := remembered.read_language_folders(root).get(name)):
        hint = f"an earlier {flag} chose it; give another folder, or forget it with {flag}="
        return _in_folder(requirement, root / stored, hint)
    if (folder := preferred()) and (found := search.inspect(requirement, folder)):
        return found
    try:
        return search.search(requirement, root)
    except BuildError:
        if not requirement.url:
            raise
    from apertium_build.locate import pinned

    folder = pinned.checkout(requirement, *(pins or Pins(root, root)))
    return _in_folder(requirement, folder, f"check the address: {requirement.url}")


def _in_folder(requirement: Requirement, folder: Path, hint: str) -> Dependency:
    found = search.inspect(requirement, folder)
    # For an SCons checkout, the name is checked later, when its SConstruct is read.
    if not found or (found.kind != "scons" and not search.holds_package(folder, requirement.name)):
        fault = "does not hold it" if folder.is_dir() else "does not exist"
        raise BuildError(f"{requirement} is needed, but {shown(folder)} {fault}", hint)
    return found
