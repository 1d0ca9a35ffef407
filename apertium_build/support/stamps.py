"""Telling, without reading a file, that it has been written."""

from __future__ import annotations

import os
from typing import NamedTuple

from apertium_build.support.errors import StrPath


class Stamp(NamedTuple):
    """Differs after any write, even one that puts back the old bytes and the old date."""

    size: int
    inode: int
    modified_ns: int
    # No program can set this one. It also moves for chmod, and for a new hard link.
    changed_ns: int


def stamp_of(path: StrPath) -> Stamp | None:
    """None if there is no such file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return Stamp(status.st_size, status.st_ino, status.st_mtime_ns, status.st_ctime_ns)
