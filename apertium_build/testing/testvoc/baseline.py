"""The failures that a pair knows of and has accepted for now."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from apertium_build.support import atomic
from apertium_build.support.errors import BuildError
from apertium_build.support.stored_text import check_version, version_line
from apertium_build.support.text import read_lines

FILE_NAME = "test/testvoc-baseline.txt"
_KIND, _VERSION = "testvoc-baseline", 2
_FIRST_MARKS = ("@", "#")
# The kinds of failure that format 1 could not record.
_LATER_MARKS = ("two-forms", "leak", "deleted")
_ALL = "*"


@dataclass
class Known:
    """The accepted failures of one mode, each a mark and a name."""

    names: set[tuple[str, str]] = field(default_factory=set)
    # The marks that were not looked for when the baseline was written, and so never fail.
    unrecorded: set[str] = field(default_factory=set)

    def __contains__(self, name: tuple[str, str]) -> bool:
        return name in self.names or name[0] in self.unrecorded


Baseline = dict[str, Known]


def read_baseline(path: Path) -> Baseline:
    """What is known of each mode. A mode that the file does not name has no failures."""
    if not path.exists():
        return defaultdict(Known)
    lines = read_lines(path, may_be_empty=True)
    unrecorded = _LATER_MARKS if check_version(lines, _KIND, path, _VERSION) == 1 else ()
    known: Baseline = defaultdict(lambda: Known(unrecorded=set(unrecorded)))
    for number, line in enumerate(lines, 1):
        fields = line.split()
        if not fields or fields[0].startswith("#"):
            continue
        if len(fields) < 3 or fields[1] not in (*_FIRST_MARKS, *_LATER_MARKS):
            raise BuildError(
                "this line is not a mode, a kind of failure such as @ or #, and an analysis",
                "correct it, or delete the file and run: scons testvoc --update-baseline",
                path,
                number,
            )
        if fields[1] in _LATER_MARKS and fields[2:] == [_ALL]:
            known[fields[0]].unrecorded.add(fields[1])
        else:
            known[fields[0]].names.add((fields[1], " ".join(fields[2:])))
    return known


def write_baseline(path: Path, known: Baseline) -> None:
    lines = [
        f"{mode}\t{mark}\t{name}"
        for mode, each in known.items()
        for mark, name in (*each.names, *((mark, _ALL) for mark in each.unrecorded))
    ]
    advice = "# Known failures. To renew: scons testvoc --update-baseline"
    atomic.write_text(path, "\n".join([version_line(_KIND, _VERSION), advice, *sorted(lines), ""]))
