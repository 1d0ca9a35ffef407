"""The install and packaging targets."""

from __future__ import annotations

from typing import TYPE_CHECKING

import SCons.Script

from apertium_build.scons.options import add_option, add_value

if TYPE_CHECKING:
    from apertium_build.scons.package_build import PackageBuild

TARGETS = ("install", "uninstall", "dist", "bundle", "deb", "rpm")


def add_options() -> None:
    """Add these targets' command-line options."""
    add_option("--prefix", "install, uninstall: under this folder (/usr/local)", metavar="DIR")
    add_value("--revision", "deb, rpm: the revision of the package (1)", "N")
    add_option("--offline", "never clone a pinned language", action="store_true")
    add_option("--cache-dir", "share built files with other checkouts there", metavar="DIR")


def declare(build: PackageBuild) -> None:
    """Add those of the targets that the command line names."""
    if wanted := [name for name in TARGETS if name in SCons.Script.COMMAND_LINE_TARGETS]:
        from apertium_build.scons.release import targets

        targets.declare(build, wanted)
