"""The test, testvoc and report targets."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from apertium_build.scons.member import Member

TARGETS = ("test", "testvoc", "report")


def add_options() -> None:
    """Add these targets' command-line options."""


def declare(member: Member) -> None:
    """Add those of the targets that the command line names."""
