"""Timing whole processes, and printing the results as a Markdown table."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

APERTIUM_BUILD = (sys.executable, "-m", "apertium_build")


class Cost(NamedTuple):
    """What one run of a command took."""

    seconds: float
    cpu_seconds: float
    megabytes: float  # The peak resident size of its largest process.


def measure(
    *command: str | Path,
    cwd: Path | None = None,
    env: Mapping[str, str] | None = None,
    repeats: int = 1,
    before: Callable[[], object] | None = None,
) -> Cost:
    """The quickest of `repeats` runs, each after a call of `before`. A failure ends the script."""
    costs = []
    for _ in range(repeats):
        if before:
            before()
        with tempfile.NamedTemporaryFile("r") as usage:
            start = time.perf_counter()
            # A child of this process would start with this process's peak, so GNU time runs it.
            done = subprocess.run(
                ["time", "--format=%U %S %M", f"--output={usage.name}", *command],
                cwd=cwd,
                env={**os.environ, "LC_ALL": "C.UTF-8", **(env or {})},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                check=False,
            )
            seconds = time.perf_counter() - start
            if done.returncode != 0:
                said = done.stdout.decode(errors="replace")
                sys.exit(f"{' '.join(map(str, command))} failed:\n{said}")
            user, system, kilobytes = map(float, usage.read().split())
        costs.append(Cost(seconds, user + system, kilobytes / 1024))
    return min(costs)


def print_table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print each row as soon as it is there."""
    for row in (heading, ["---"] * len(heading)):
        print(f"| {' | '.join(row)} |")
    for cells in rows:
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
