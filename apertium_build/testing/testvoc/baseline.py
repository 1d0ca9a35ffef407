"""The failures that a pair knows of and has accepted for now."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from apertium_build.support.changes import Changes
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.support.sorted_lines import add_in_order
from apertium_build.support.stored_text import check_version, version_line
from apertium_build.support.text import read_lines

FILE_NAME = "test/testvoc-baseline.txt"
_KIND, _VERSION = "testvoc-baseline", 2
_FIRST_MARKS = ("@", "#")
# The kinds of failure that format 1 could not record.
_LATER_MARKS = ("two-forms", "leak", "deleted")
_ALL = "*"
_ADVICE = "# Known failures. To renew: scons testvoc --update-baseline"
# The note on a * line that no person wrote.
_UNCHECKED = "# until this mode is checked again"


@dataclass
class Known:
    """The accepted failures of one mode, each a mark and a name."""

    names: set[tuple[str, str]] = field(default_factory=set)
    # The marks that were not looked for when the baseline was written, and so never fail.
    unrecorded: set[str] = field(default_factory=set)
    # The marks of which a person has accepted every failure, with a *.
    accepted: set[str] = field(default_factory=set)

    def lists(self, name: tuple[str, str]) -> bool:
        return name in self.names or name[0] in self.accepted

    def __contains__(self, name: tuple[str, str]) -> bool:
        return self.lists(name) or name[0] in self.unrecorded


Baseline = dict[str, Known]


class _Row(NamedTuple):
    mode: str
    mark: str
    name: str
    note: str = ""

    def __str__(self) -> str:
        return "\t".join(filter(None, self))

    @property
    def is_for_all(self) -> bool:
        return self.mark in _LATER_MARKS and self.name == _ALL


def read_baseline(path: Path) -> Baseline:
    """What is known of each mode. A mode that the file does not name has no failures."""
    if not path.exists():
        return defaultdict(Known)
    lines = read_lines(path, may_be_empty=True)
    unrecorded = _LATER_MARKS if check_version(lines, _KIND, path, _VERSION) == 1 else ()
    known: Baseline = defaultdict(lambda: Known(unrecorded=set(unrecorded)))
    for row in _rows(lines, path).values():
        if not row.is_for_all:
            known[row.mode].names.add((row.mark, row.name))
        elif row.note == _UNCHECKED:
            known[row.mode].unrecorded.add(row.mark)
        else:
            known[row.mode].accepted.add(row.mark)
    return known


def update_baseline(
    path: Path, failures: Mapping[str, Collection[tuple[str, str]]], unchecked: Collection[str]
) -> None:
    """Add and drop the lines of the modes in `failures`, and keep all that a person wrote.

    `unchecked` are the package's other modes. Lines of modes that are gone are dropped.
    """
    changes = Changes()
    document = changes.document(path, may_be_missing=True)
    lines = document.text().split("\n")[:-1]
    known, kept = read_baseline(path), {}
    wanted = {
        (mode, mark, name)
        for mode, names in failures.items()
        for mark, name in names
        if mark not in known[mode].accepted
    }
    _renew_version(document, lines, changes)
    for number, row in _rows(lines, path).items():
        is_chosen = row.is_for_all and row.note != _UNCHECKED
        if row.mode in unchecked or is_chosen or row[:3] in wanted:
            kept[number] = row
        elif row.note and row.note != _UNCHECKED:
            changes.replace(
                document, document.line_span(number), f"# No longer fails: {lines[number - 1]}"
            )
        else:
            changes.replace(document, document.line_span(number, with_end=True), "")
    new = {_Row(*each) for each in wanted} | {
        _Row(mode, mark, _ALL, _UNCHECKED) for mode in unchecked for mark in known[mode].unrecorded
    }
    present = {row[:3] for row in kept.values()}
    added = [str(row) for row in sorted(new) if row[:3] not in present]
    add_in_order(changes, document, added, {number: str(row) for number, row in kept.items()})
    changes.apply()


def _renew_version(document: Document, lines: list[str], changes: Changes) -> None:
    first = next((number for number, line in enumerate(lines, 1) if line.strip()), 0)
    wanted = version_line(_KIND, _VERSION)
    if not first:
        changes.insert(document, 0, f"{wanted}\n{_ADVICE}\n")
    elif check_version(lines, _KIND, document.path, _VERSION) == _VERSION:
        return
    elif re.fullmatch(rf"#\s*apertium-build {_KIND} \d+", lines[first - 1].strip()):
        changes.replace(document, document.line_span(first), wanted)
    else:
        changes.insert(document, 0, f"{wanted}\n")


def _rows(lines: list[str], path: Path) -> dict[int, _Row]:
    rows = {}
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        cells = line.strip().split("\t")
        is_noted = len(cells) > 3 and all(cells[:3])
        fields = " ".join(cells[:3] if is_noted else cells).split()
        if len(fields) < 3 or fields[1] not in (*_FIRST_MARKS, *_LATER_MARKS):
            raise BuildError(
                "this line is not a mode, a kind of failure such as @ or #, and an analysis",
                "correct it, or start it with # if it is a comment",
                path,
                number,
            )
        note = "\t".join(cells[3:]).strip() if is_noted else ""
        rows[number] = _Row(fields[0], fields[1], " ".join(fields[2:]), note)
    return rows
