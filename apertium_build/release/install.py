"""Putting a package's files under a prefix, and taking them away again."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import Package
from apertium_build.release import layout
from apertium_build.release.tree import release_time, write_tree
from apertium_build.support.errors import BuildError, Problem, warning


class Destination(NamedTuple):
    """Where files will be used (`prefix`), and the folder that they are written to now."""

    prefix: str
    folder: Path

    @classmethod
    def of(cls, prefix: str, destdir: str, start: Path) -> Destination:
        """The destination as the user typed it in the folder `start`."""
        if not prefix:
            raise BuildError("--prefix is empty", "name a folder, such as --prefix=/usr/local")
        prefix = os.path.normpath(start / os.path.expanduser(prefix))
        if found := re.search(r"[|\x00-\x1f]|\$\{", prefix):
            raise BuildError(
                f"the prefix holds {found[0]!r}, which apertium or pkg-config cannot cope with",
                "choose another folder for --prefix",
            )
        staging = start / os.path.expanduser(destdir or "/")
        return cls(prefix, staging / prefix.lstrip("/"))


def install(package: Package, destination: Destination) -> list[Problem]:
    """Install the built package. The result holds warnings."""
    tree = layout.install_tree(package, destination.prefix)
    warnings = [
        warning(
            f"this mode of {owner} was replaced by the one of {package.name}",
            'to keep both, rename one, or set install="no" on one',
            destination.folder / name,
        )
        for name in map(layout.mode_file, layout.installed_modes(package))
        if (owner := _other_owner(destination.folder / name, package))
    ]
    if not tree:
        hint = 'set install="yes" on the modes that users need'
        warnings.append(warning("there is nothing to install", hint, package.root / "modes.xml"))
    time = release_time() if os.environ.get("SOURCE_DATE_EPOCH") else None
    try:
        write_tree(tree, destination.folder, time)
    except PermissionError as error:
        raise _not_allowed(error, "install") from None
    return warnings


def uninstall(package: Package, destination: Destination) -> int:
    """Remove what `install` wrote, and the package's folders if that empties them."""
    modes = [
        name
        for name in map(layout.mode_file, layout.installed_modes(package))
        if not _other_owner(destination.folder / name, package)
    ]
    pc_files = [] if package.is_pair else [layout.pc_file(package)]
    names = [*pc_files, *modes, *layout.copied_files(package)]
    present = [path for name in names if os.path.lexists(path := destination.folder / name)]
    try:
        for path in present:
            path.unlink()
    except PermissionError as error:
        raise _not_allowed(error, "uninstall") from None
    data = destination.folder / layout.data_folder(package)
    emptied = {folder for path in present for folder in path.parents if folder.is_relative_to(data)}
    for folder in sorted(emptied, reverse=True):
        with suppress(OSError):
            folder.rmdir()
    return len(present)


def _other_owner(mode_file: Path, package: Package) -> str | None:
    """The other package whose files an installed mode reads."""
    script = mode_file.read_text("utf-8", "replace") if mode_file.is_file() else ""
    owners = re.findall(r"/share/apertium/(apertium-[\w-]+)/", script)
    return owners[0] if owners and package.name not in owners else None


def _not_allowed(error: PermissionError, verb: str) -> BuildError:
    return BuildError(
        f"you are not allowed to {verb} here",
        f"run `scons {verb}` with sudo, or use a folder of your own: --prefix=$HOME/.local",
        error.filename2 or error.filename,
    )
