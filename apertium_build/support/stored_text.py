"""The version line of the text formats that users keep."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from apertium_build.support.errors import BuildError


def version_line(kind: str, version: int = 1) -> str:
    return f"# apertium-build {kind} {version}"


def check_version(lines: Sequence[str], kind: str, path: Path, newest: int = 1) -> int:
    """The file's format, which is the first if it says nothing. A later one is refused."""
    number, first = next(((n, line) for n, line in enumerate(lines, 1) if line.strip()), (0, ""))
    found = re.fullmatch(rf"#\s*apertium-build {kind} (\d{{1,9}})", first.strip())
    version = int(found[1]) if found else 1
    if version > newest:
        raise BuildError(
            f"this file is in format {version}, and this apertium-build reads format {newest}",
            "upgrade apertium-build",
            path,
            number,
        )
    return version
