"""The version line of the text formats that users keep."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from apertium_build.support.errors import BuildError

_VERSION = 1


def version_line(kind: str) -> str:
    return f"# apertium-build {kind} {_VERSION}"


def check_version(lines: Sequence[str], kind: str, path: Path) -> None:
    """Refuse a file that says it is in a later format. One that says nothing is in the first."""
    number, first = next(((n, line) for n, line in enumerate(lines, 1) if line.strip()), (0, ""))
    found = re.fullmatch(rf"#\s*apertium-build {kind} (\d{{1,9}})", first.strip())
    if found and int(found[1]) > _VERSION:
        raise BuildError(
            f"this file is in format {found[1]}, and this apertium-build reads format {_VERSION}",
            "upgrade apertium-build",
            path,
            number,
        )
