"""A Python that has loaded SCons and our steps before the save comes: half of a small rebuild."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from apertium_build.plan.building import run_scons

# It lets the page's translation have the cores first. It reads none of the user's files until it
# is told to go, and ends if we end first.
_SCRIPT = """
import os, pickle, runpy, select, sys
select.select([0], [], [], 0.3)
import lxml.etree, SCons.Script
import apertium_build.scons.tool, apertium_build.engine.job, apertium_build.sources.dix
root, log, sys.argv[1:] = pickle.load(sys.stdin.buffer)
for stream in (1, 2):
    os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
os.chdir(root)
runpy.run_module("SCons", run_name="__main__", alter_sys=True)
"""


class WaitingSCons:
    """Each process runs one build in `root`, so nothing is left over from the last."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._process: subprocess.Popen[bytes] | None = None

    def prepare(self) -> None:
        with suppress(OSError):
            self._process = self._process or subprocess.Popen(
                [sys.executable, "-c", _SCRIPT],
                cwd=self._root,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )

    def give_way(self) -> None:
        """Let other programs have the cores before the next build."""
        if self._process:
            with suppress(OSError):
                ours = os.getpriority(os.PRIO_PROCESS, 0)
                os.setpriority(os.PRIO_PROCESS, self._process.pid, ours + 10)

    def run(self, root: Path, arguments: Sequence[str], log: Path) -> int:
        process, self._process = self._process, None
        if process is None or process.poll() is not None:
            return run_scons(root, arguments, log)
        log.touch()
        with process:
            process.communicate(pickle.dumps((str(root), str(log), list(arguments))))
        return process.returncode

    def close(self) -> None:
        if self._process:
            with suppress(OSError), self._process:
                self._process.kill()
