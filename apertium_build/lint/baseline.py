"""The warnings that a package has accepted for now, in a file that is committed with it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from apertium_build.lint.identity import Identifier, Identity, Known
from apertium_build.package.model import Package
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.stored_text import check_version, version_line
from apertium_build.support.text import read_lines

FILE_NAME = "test/lint-baseline.txt"
_KIND, _VERSION = "lint-baseline", 1
_RENEW = "scons lint --update-baseline"


class Baseline:
    """What any of the packages accepts. A pair may accept warnings in its languages' files."""

    def __init__(self, packages: Iterable[Package]) -> None:
        self._packages = list(packages)
        self._accepted = Counter[Identity]()
        for package in self._packages:
            self._accepted |= Counter(row for row, _ in _rows(package.root / FILE_NAME).values())

    def __bool__(self) -> bool:
        return bool(self._accepted)

    def accepts(self, problems: Sequence[Problem]) -> list[bool]:
        """Give it all the problems of a file together, in order."""
        if not self:
            return [False] * len(problems)
        identify = Identifier(self._packages)
        taken = self.known().take([(identify(each), each.line or 0) for each in problems])
        return [
            is_known and each.severity == "warning"
            for each, is_known in zip(problems, taken, strict=True)
        ]

    def known(self) -> Known:
        return Known((identity, 0) for identity in self._accepted.elements())


def update(package: Package, identities: Iterable[Identity]) -> None:
    """Add and drop rows, and keep all that a person wrote."""
    from apertium_build.support.changes import Changes  # Every build reads the baseline.
    from apertium_build.support.sorted_lines import add_in_order

    changes, wanted, kept = Changes(), Counter(identities), {}
    document = changes.document(package.root / FILE_NAME, may_be_missing=True)
    if not document.data.strip():
        advice = f"# Accepted warnings. To renew: {_RENEW}"
        changes.insert(document, 0, f"{version_line(_KIND, _VERSION)}\n{advice}\n")
    for number, (identity, note) in _rows(document.path).items():
        if wanted[identity] > 0:
            wanted[identity] -= 1
            kept[number] = "\t".join(identity)
        elif note:
            changes.insert(document, document.offset(number), "# No longer found: ")
        else:
            changes.replace(document, document.line_span(number, with_end=True), "")
    add_in_order(changes, document, sorted(map("\t".join, wanted.elements())), kept)
    document.path.parent.mkdir(exist_ok=True)
    changes.apply()


def _rows(path: Path) -> dict[int, tuple[Identity, str]]:
    """By their lines' numbers, each with what a person has noted in a further column."""
    lines, rows = read_lines(path, may_be_empty=True) if path.exists() else [], {}
    check_version(lines, _KIND, path, _VERSION)
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        file, name, text, *notes = (cell.strip() for cell in [*line.split("\t"), "", ""])
        if not name:
            message = "this line is not a file, a finding's name and a text, with tabs between"
            raise BuildError(
                message, "correct it, or start it with # if it is a comment", path, number
            )
        rows[number] = Identity(file, name, text), "".join(notes)
    return rows
