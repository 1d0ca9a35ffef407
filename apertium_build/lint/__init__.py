"""The table of findings, the checks that find them, and which of them are new or accepted."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from apertium_build.project import Project
    from apertium_build.support.errors import Problem


def check(project: Project, path: Path) -> list[Problem]:
    """All that is wrong in one file as the readers see it, saved or not. Nothing is built.

    Each problem with a line has a span. Compiled dictionaries are those of the last build.
    """
    from apertium_build.lint.one_file import problems_in  # Every run of scons loads this package.

    return problems_in(project, path)
