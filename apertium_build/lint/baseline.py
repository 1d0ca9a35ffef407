"""The warnings that a package has accepted for now, in a file that is committed with it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from apertium_build.lint.identity import Identifier, Identity, Known
from apertium_build.package.model import Package
from apertium_build.support import atomic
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
            self._accepted |= _read(package)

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


def write(package: Package, identities: Iterable[Identity]) -> None:
    head = [version_line(_KIND, _VERSION), f"# Accepted warnings. To renew: {_RENEW}"]
    lines = sorted(map("\t".join, identities))
    atomic.write_text(package.root / FILE_NAME, "\n".join([*head, *lines, ""]))


def _read(package: Package) -> Counter[Identity]:
    path, accepted = package.root / FILE_NAME, Counter[Identity]()
    lines = read_lines(path, may_be_empty=True) if path.exists() else []
    check_version(lines, _KIND, path, _VERSION)
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.startswith("#"):
            continue
        fields = [field.strip() for field in line.split("\t")]
        if len(fields) not in (2, 3):
            message = "this line is not a file, a finding's name and a text, with tabs between"
            raise BuildError(message, f"correct it, or run: {_RENEW}", path, number)
        accepted[Identity(fields[0], fields[1], "".join(fields[2:]))] += 1
    return accepted
