"""What a run of scons read, made and ran into, as data for the command that started it.

The file lives for one call; it is not a stored format.
"""

from __future__ import annotations

import pickle
from pathlib import Path
from typing import NamedTuple

from apertium_build.support.errors import Problem


class Footprint(NamedTuple):
    """All that a build depends on, by absolute path. If none of it changes, nor does the build."""

    # Files that it read, or looked for in vain.
    files: frozenset[str] = frozenset()
    # Folders in which a new name may matter.
    folders: frozenset[str] = frozenset()
    # Folders of which it may read anything, such as a language that make builds.
    trees: frozenset[str] = frozenset()
    built: frozenset[str] = frozenset()
    # Those of `files` and `built` that it needed, and found or made.
    present: frozenset[str] = frozenset()

    def joined_with(self, earlier: Footprint) -> Footprint:
        """For a build that stopped before it had read everything."""
        return Footprint(
            (self.files | earlier.files) - self.built,
            self.folders | earlier.folders,
            self.trees | earlier.trees,
            self.built | earlier.built,
        )


class Outcome(NamedTuple):
    footprint: Footprint
    errors: list[Problem]
    # The targets of plain SCons rules that failed, each with SCons's reason.
    plain_failures: dict[str, str]


def read_outcome(path: Path) -> Outcome | None:
    """None if scons ended before our tool was loaded, or was killed."""
    try:
        outcome: Outcome = pickle.loads(path.read_bytes())
    except (OSError, EOFError, pickle.UnpicklingError):
        return None
    return outcome


def write_outcome(path: Path, outcome: Outcome) -> None:
    path.write_bytes(pickle.dumps(outcome))
