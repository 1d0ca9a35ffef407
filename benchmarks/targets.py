"""Rows of a table that set our figure beside a peer's, and whether each meets its target."""

from __future__ import annotations

import compileall
import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from measure import print_table

import apertium_build


class Row(NamedTuple):
    """`ours` must be `factor` times faster than `peer` or, with `at_most`, within that factor."""

    work: str
    peer: float
    ours: float
    factor: float
    at_most: bool = False
    unit: str = "s"

    @property
    def ratio(self) -> float:
        return self.ours / self.peer if self.at_most else self.peer / self.ours

    @property
    def is_met(self) -> bool:
        return self.ratio <= self.factor if self.at_most else self.ratio >= self.factor


def corpus() -> Path:
    """The folder of released packages."""
    if folder := os.environ.get("APERTIUM_BUILD_CORPUS"):
        return Path(folder).resolve()
    sys.exit("set APERTIUM_BUILD_CORPUS to a folder with apertium-afr, -nld and -afr-nld in it")


def report(rows: Iterable[Row]) -> int:
    """Print the table and the hardware, and return the exit status."""
    # An installed package has its bytecode; a checkout under PYTHONDONTWRITEBYTECODE has none.
    compileall.compile_dir(apertium_build.__path__[0], quiet=2)
    missed = []

    def cells() -> Iterator[list[str]]:
        for row in rows:
            digits = 2 if row.unit == "s" else 0
            figures = [f"{figure:.{digits}f} {row.unit}" for figure in (row.peer, row.ours)]
            result = f"{row.ratio:.1f} times {'as much' if row.at_most else 'faster'}"
            target = f"at {'most' if row.at_most else 'least'} {row.factor:g}"
            if not row.is_met:
                missed.append(row)
            yield [row.work, *figures, result, target if row.is_met else f"{target}: **missed**"]

    print_table(["Work", "Baseline", "apertium-build", "Ratio", "Target"], cells())
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"\n{os.cpu_count()} cores of {processor[1] if processor else platform.machine()}.")
    return 1 if missed else 0
