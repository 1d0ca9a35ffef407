"""Running dpkg-deb and rpmbuild so that the same files give the same package."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from apertium_build.locate.tools import require_programs
from apertium_build.release.tree import release_time
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError
from apertium_build.support.process import run_merged
from apertium_build.support.tool_locale import tool_locale


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A temporary folder with a plain name: rpmbuild puts it, unquoted, into shell scripts."""
    usual = tempfile.gettempdir()
    with tempfile.TemporaryDirectory(
        dir=usual if re.fullmatch(r"[\w/.-]+", usual) else "/tmp"
    ) as d:
        yield Path(d)


def pack(command: list[str], scratch: Path, result: str, target: Path) -> None:
    """Run the command in `scratch`, and make the `result` that it leaves there the target."""
    require_programs(command[:1])
    environment = {
        "PATH": os.environ.get("PATH", os.defpath),
        "HOME": str(scratch),  # Keeps out the user's ~/.rpmmacros.
        "TMPDIR": str(scratch),
        **tool_locale(),
        "TZ": "UTC",
        "SOURCE_DATE_EPOCH": str(release_time()),
    }
    status, output = run_merged(command, scratch, environment)
    if status:
        raise BuildError(f"{command[0]} failed", output, target)
    atomic.write_bytes(target, (scratch / result).read_bytes())
