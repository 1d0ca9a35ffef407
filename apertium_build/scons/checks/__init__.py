"""The test, testvoc and report targets."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

import SCons.Script

from apertium_build.scons.options import add_option

if TYPE_CHECKING:
    from apertium_build.scons.member import Member

# Each is a module here with `declare(member)`, imported only if the command line names it.
TARGETS = ("test", "testvoc", "report")


def add_options() -> None:
    """Add these targets' command-line options."""
    add_option("--junit", "test: also write the results as JUnit XML", metavar="FILE")
    add_option("--time-limit", "stop a stage that hangs for this long (60)", metavar="SECONDS")


def declare(member: Member) -> None:
    """Add those of the targets that the command line names."""
    for name in TARGETS:
        if name in SCons.Script.COMMAND_LINE_TARGETS:
            import_module(f"{__name__}.{name}").declare(member)
