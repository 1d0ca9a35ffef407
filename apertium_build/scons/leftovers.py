"""Putting away built files that nothing can make any more, so that no mode or test runs them."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from apertium_build.engine.receipts import Receipts
from apertium_build.package.model import STATE_FOLDER
from apertium_build.scons import console, internals
from apertium_build.scons.package_build import PackageBuild
from apertium_build.support.errors import Problem, shown

_FOLDER = f"{STATE_FOLDER}/left-over"


def put_away_before(build: PackageBuild, goals: list[Any]) -> None:
    """It waits for the build, since a rule for such a file may yet follow in the SConstruct."""
    task = build.task("put-away", partial(_put_away, build))
    for goal in goals:
        internals.build_first(goal, [task])


def _put_away(build: PackageBuild) -> None:
    """They are moved and not deleted, since one may be a tagger that took hours to train."""
    for path in filter(Path.exists, build.planner.leftovers()):
        kept = build.root / _FOLDER / path.name
        kept.parent.mkdir(parents=True, exist_ok=True)
        path.replace(kept)
        Receipts(build.root).forget(path)
        message = f"its source or its rule is gone, so this old file was moved to {shown(kept)}"
        hint = "to go on using it as it is, move it back"
        console.report([Problem(message, hint, path, severity="note")])
