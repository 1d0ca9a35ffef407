"""What checking adds to a build of afr-nld and its languages.

The baseline is the same build with every check taken out: rule files are only validated and
compiled, and no findings are looked for, kept or counted.
"""

from __future__ import annotations

import argparse
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import measure
from targets import Row, corpus, report

DECLARATIONS = {
    "afr": 'Language("afr", version="0.2.0")',
    "nld": 'Language("nld", version="0.2.0")',
    "afr-nld": 'Pair("afr-nld", version="0.3.0", requires=["apertium-afr", "apertium-nld"])',
}
WITHOUT_CHECKS = """
import os
from apertium_build.scons import start
from apertium_build.scons.checks import closing, lint

nothing = lambda *arguments: ()
start.of_package = lint.join_build = closing.Closing.close = nothing
if not os.path.exists(".deps"):  # A build with nothing to do loads none of these.
    from apertium_build.sources.rules import grammar, selection, transfer

    grammar.Grammar.faults = selection.selection_faults = transfer.transfer_faults = nothing
"""
# Two runs of the same idle build differ by about this much.
UNMEASURABLE = 1.05


def lay_out(folder: Path, preamble: str) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    for code, declaration in DECLARATIONS.items():
        package = folder / f"apertium-{code}"
        package.mkdir(parents=True)
        for path in filter(Path.is_file, (corpus() / package.name).iterdir()):
            shutil.copyfile(path, package / path.name)
        head = "import apertium_build\n" + (preamble if "-" in code else "")
        (package / "SConstruct").write_text(f"{head}apertium_build.Environment().{declaration}\n")
    return package


def rows(home: Path, repeats: int, clock: str) -> Iterator[Row]:
    """The two sides take turns, so that a busy spell does not fall on one of them alone."""
    clean: list[list[float]] = [[], []]
    idle: list[list[float]] = [[], []]
    for _ in range(repeats):
        for side, preamble in enumerate((WITHOUT_CHECKS, "")):
            pair = lay_out(home / str(side), preamble)
            for costs, runs in ((clean, 1), (idle, 3)):
                for _ in range(runs):
                    cost = measure(sys.executable, "-m", "SCons", "-j2", cwd=pair)
                    costs[side].append(1000 * getattr(cost, clock))
    for work, (baseline, ours), limit in (
        ("clean build of afr-nld, against one with no checks", clean, 1.15),
        ("nothing to do in afr-nld, against a build with no checks", idle, UNMEASURABLE),
    ):
        yield Row(work, min(baseline), min(ours), limit, at_most=True, unit="ms")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=7)
    parser.add_argument("--cpu", action="store_true", help="compare CPU time, for a busy machine")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        return report(rows(Path(home), args.repeats, "cpu_seconds" if args.cpu else "seconds"))


if __name__ == "__main__":
    sys.exit(main())
