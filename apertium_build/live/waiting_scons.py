"""A Python that has loaded SCons before the save comes, which is a quarter of a small rebuild."""

from __future__ import annotations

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
root, log, sys.argv[1:] = pickle.load(sys.stdin.buffer)
for stream in (1, 2):
    os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
os.chdir(root)
runpy.run_module("SCons", run_name="__main__", alter_sys=True)
"""


class WaitingSCons:
    """Each process runs one build, so nothing is left over from the last."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def prepare(self) -> None:
        self._process = self._process or subprocess.Popen(
            [sys.executable, "-c", _SCRIPT],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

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
