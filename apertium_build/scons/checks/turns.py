"""Failing a check only after every package of a workspace has had its turn."""

from __future__ import annotations

import threading
from collections.abc import Callable

import SCons.Script

from apertium_build.scons.internals import alias
from apertium_build.scons.package_build import PackageBuild
from apertium_build.support.errors import BuildError

# A check uses every core, so packages take turns, which also keeps their output apart.
_turn = threading.Lock()
# The packages that have failed each target.
_failed: dict[str, set[str]] = {}


def add_check(build: PackageBuild, target: str, passes: Callable[[], bool], hint: str) -> None:
    """SCons stops at the first failure, so one task checks, and a later one does the failing."""
    keep_going = SCons.Script.GetOption("keep_going")
    failed = _failed.setdefault(target, set())

    def check() -> None:
        with _turn:
            if not passes():
                failed.add(build.name)

    def judge() -> None:
        if build.name in failed:
            names = [build.name] if keep_going else sorted(failed)
            raise BuildError(f"{target} failed in {', '.join(names)}", hint)

    own = build.task(f"run-{target}", check, [build.everything])
    build.task(target, judge, [own if keep_going else alias(f"run-{target}")])
