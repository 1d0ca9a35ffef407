"""Trims three large released analysers with apertium-build and with lt-trim.

    python benchmarks/trim.py [FOLDER]

It also measures what lt-proc needs to load each analyser, whole and trimmed.
The transducers come from Debian's packages, which are downloaded into FOLDER unless they are there.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from measure import APERTIUM_BUILD, measure, print_table


class Case(NamedTuple):
    """An inverted generator is a whole analyser, where a pair's own has been trimmed already."""

    name: str
    generator: str
    bidix: str
    target: int
    lt_trim_flags: tuple[str, ...] = ()


CASES = (
    Case("cat", "spa-cat/spa-cat.autogen.bin", "eng-cat/cat-eng.autobil.bin", 10),
    Case("dan", "swe-dan/swe-dan.autogen.bin", "swe-dan/dan-swe.autobil.bin", 10),
    # Without the flag, lt-trim does not finish.
    Case(
        "nob",
        "nno-nob/nno-nob.autogen.bin",
        "nno-nob/nob-nno.autobil.bin",
        5,
        ("-s", "regex@standard"),
    ),
)


# Of what lt-proc needs for the untrimmed analyser.
MOST_MEMORY = 1.5


def released(name: str, folder: Path) -> Path:
    """A file of a Debian package, named as PAIR/FILE."""
    package, path = (
        f"apertium-{name.partition('/')[0]}",
        folder / f"usr/share/apertium/apertium-{name}",
    )
    if not path.exists():
        if not any(folder.glob(f"{package}_*.deb")):
            measure("apt-get", "download", package, cwd=folder)
        subprocess.run(["dpkg", "-x", next(folder.glob(f"{package}_*.deb")), folder], check=True)
    return path


def rows(folder: Path, missed: list[str]) -> Iterator[list[str]]:
    for case in CASES:
        analyser = folder / f"{case.name}.bin"
        measure("lt-invert", released(case.generator, folder), analyser)
        files = analyser, released(case.bidix, folder), folder / "trimmed.bin"
        theirs = measure("lt-trim", *case.lt_trim_flags, *files)
        ours = measure(*APERTIUM_BUILD, "trim", *files, repeats=3)
        speed = theirs.seconds / ours.seconds
        # lt-proc loads the whole of Bokmål's, and then refuses an entry that starts with a space.
        whole = measure("sh", "-c", 'lt-proc "$0" || true', analyser).megabytes
        trimmed = measure("lt-proc", files[2]).megabytes
        is_small = trimmed <= MOST_MEMORY * whole
        if speed < case.target or ours.megabytes >= theirs.megabytes or not is_small:
            missed.append(case.name)
        costs = [f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in (theirs, ours)]
        if case.lt_trim_flags:
            costs[0] += f" (with `{' '.join(case.lt_trim_flags)}`)"
        loaded = f"{trimmed:.0f} of {whole:.0f} MB, {trimmed / whole:.2f}×"
        yield [case.name, *costs, f"{speed:.0f}×", f"{case.target}×, in less memory", loaded]


def main() -> None:
    missed: list[str] = []
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(sys.argv[1] if sys.argv[1:] else temporary).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        heading = ["Analyser", "`lt-trim`", "`apertium-build trim`", "Faster by", "Target"]
        heading.append(f"`lt-proc`'s memory, trimmed and whole (at most {MOST_MEMORY}×)")
        print_table(heading, rows(folder, missed))
    if missed:
        sys.exit(f"missed the target on: {', '.join(missed)}")


if __name__ == "__main__":
    main()
