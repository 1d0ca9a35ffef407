"""Failing a check only after every package of a workspace has had its turn."""

from __future__ import annotations

import threading
from collections.abc import Callable

import SCons.Script

from apertium_build._errors import BuildError
from apertium_build.scons.member import Member


class Verdict:
    """One target's outcome. SCons stops at the first failure, so the last package reports all."""

    def __init__(self, target: str, hint: str) -> None:
        self._target, self._hint = target, hint
        self._waiting = 0
        self._failed: list[str] = []
        # A check uses every core, so packages take turns, which also keeps their output apart.
        self._turn = threading.Lock()

    def add(self, member: Member, passes: Callable[[], bool]) -> None:
        def work() -> None:
            with self._turn:
                self._waiting -= 1
                if not passes():
                    self._failed.append(member.name)
                if self._failed and (not self._waiting or SCons.Script.GetOption("keep_going")):
                    names, self._failed = ", ".join(sorted(self._failed)), []
                    raise BuildError(f"{self._target} failed in {names}", self._hint)

        self._waiting += 1
        member.task(self._target, work, [member.everything])
