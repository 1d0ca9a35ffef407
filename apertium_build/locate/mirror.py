"""A writable copy of a read-only checkout, for building it in."""

from __future__ import annotations

import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path

from apertium_build.support import atomic
from apertium_build.support.locks import exclusive
from apertium_build.support.stored_json import read_notes, write_notes

# The Makefile that configure wrote names the original folder.
_LEFT_OUT = (".git", "config.status")


def is_writable(folder: Path) -> bool:
    """Whether we may write there. Its mode counts too, so root leaves read-only folders alone."""
    return os.access(folder, os.W_OK) and bool(folder.stat().st_mode & 0o222)


def mirror(original: Path, copy: Path) -> None:
    """Copy what has changed in `original` since the last call, and leave what was built."""
    copy.mkdir(parents=True, exist_ok=True)
    record = copy.with_name(copy.name + ".json")
    with exclusive(copy):
        before = read_notes(record)
        now = _stamps(original)
        for name in before.keys() - now.keys():
            (copy / name).unlink(missing_ok=True)
        for name, stamp in now.items():
            if before.get(name) != stamp or not (copy / name).exists():
                # An unreadable file is skipped. If the build needs it, that fails with its name.
                unreadable = suppress(PermissionError)
                with unreadable, atomic.replacing(copy / name) as partial:
                    # A file that changed must be newer than what make built from the last one.
                    (shutil.copy if name in before else shutil.copy2)(original / name, partial)
                    partial.chmod(partial.stat().st_mode | stat.S_IWUSR)
        if now != before:
            write_notes(record, now)


def _stamps(root: Path) -> dict[str, list[int]]:
    stamps = {}
    for folder, subfolders, files in os.walk(root):
        subfolders[:] = [name for name in subfolders if name not in _LEFT_OUT]
        for path in (Path(folder, name) for name in files if name not in _LEFT_OUT):
            if path.is_file():
                status = path.stat()
                stamps[str(path.relative_to(root))] = [status.st_size, status.st_mtime_ns]
    return stamps
