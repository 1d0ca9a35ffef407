"""The failures that a pair knows of and has accepted for now."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

from apertium_build.support import atomic
from apertium_build.support.errors import BuildError
from apertium_build.support.stored_text import check_version, version_line
from apertium_build.support.text import read_lines

FILE_NAME = "test/testvoc-baseline.txt"
_KIND = "testvoc-baseline"

# For each mode, the mark and name of each failure.
Baseline = dict[str, set[tuple[str, str]]]


def read_baseline(path: Path) -> Baseline:
    known: Baseline = defaultdict(set)
    lines = read_lines(path, may_be_empty=True) if path.exists() else []
    check_version(lines, _KIND, path)
    for number, line in enumerate(lines, 1):
        fields = line.split()
        if not fields or fields[0].startswith("#"):
            continue
        if len(fields) < 3 or fields[1] not in ("@", "#"):
            raise BuildError(
                "this line is not a mode, an @ or a #, and an analysis",
                "correct it, or delete the file and run: scons testvoc --update-baseline",
                path,
                number,
            )
        known[fields[0]].add((fields[1], " ".join(fields[2:])))
    return known


def write_baseline(path: Path, known: Baseline) -> None:
    lines = [f"{mode}\t{mark}\t{name}" for mode in known for mark, name in known[mode]]
    head = [version_line(_KIND), "# Known failures. To renew: scons testvoc --update-baseline"]
    atomic.write_text(path, "\n".join([*head, *sorted(lines), ""]))
