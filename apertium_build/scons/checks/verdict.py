"""Failing a check only after every package of a workspace has had its turn."""

from __future__ import annotations

import threading
from collections.abc import Callable

import SCons.Script

from apertium_build._errors import BuildError
from apertium_build.scons.member import Member, alias

# A check uses every core, so packages take turns, which also keeps their output apart.
_turn = threading.Lock()
# The packages that have failed each target.
_failed: dict[str, set[str]] = {}


def add_check(member: Member, target: str, passes: Callable[[], bool], hint: str) -> None:
    """SCons stops at the first failure, so checking and failing are two tasks."""
    keep_going = SCons.Script.GetOption("keep_going")
    failed = _failed.setdefault(target, set())

    def check() -> None:
        with _turn:
            if not passes():
                failed.add(member.name)

    def judge() -> None:
        if member.name in failed:
            names = [member.name] if keep_going else sorted(failed)
            raise BuildError(f"{target} failed in {', '.join(names)}", hint)

    own = member.task(f"run-{target}", check, [member.everything])
    member.task(target, judge, [own if keep_going else alias(f"run-{target}")])
