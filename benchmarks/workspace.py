"""Time against the size of a generated workspace, up to Apertium's 44 languages and 51 pairs.

Growth is linear if a package costs no more in the largest workspace than in the smallest.
"""

from __future__ import annotations

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from measure import Cost, measure, print_table

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from helpers import generated_packages

SIZES = ((11, 13), (22, 26), (44, 51))
BUILDS = ("Clean build", "Nothing to do", "Second checkout, warm cache")
MOST_GROWTH = 1.25


def build_costs(home: Path, languages: int, pairs: int, words: int) -> list[Cost]:
    scons = (sys.executable, "-m", "SCons", "-s", f"--cache-dir={home / 'cache'}")
    first, second = generated_packages.workspace(home / "a", languages, pairs, words), home / "b"

    def check_out_again() -> None:
        shutil.rmtree(second, ignore_errors=True)
        generated_packages.workspace(second, languages, pairs, words)

    return [
        measure(*scons, cwd=first),
        measure(*scons, cwd=first, repeats=3),
        measure(*scons, cwd=second, repeats=2, before=check_out_again),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--words", type=int, default=2000, help="entries in each dictionary")
    words = parser.parse_args().words
    rows, per_package = [], []
    for languages, pairs in SIZES:
        with tempfile.TemporaryDirectory() as home:
            costs = build_costs(Path(home), languages, pairs, words)
        per_package.append([cost.cpu_seconds / (languages + pairs) for cost in costs])
        cells = (f"{cost.seconds:.1f} s ({cost.cpu_seconds:.1f} s CPU)" for cost in costs)
        rows.append([f"{languages} languages, {pairs} pairs", *cells])
    growth = [last / first for first, last in zip(per_package[0], per_package[-1], strict=True)]
    label = f"CPU per package, largest / smallest (target: {MOST_GROWTH} or less)"
    print_table(["Workspace", *BUILDS], [*rows, [label, *(f"{each:.2f}" for each in growth)]])
    return 1 if max(growth) > MOST_GROWTH else 0


if __name__ == "__main__":
    sys.exit(main())
