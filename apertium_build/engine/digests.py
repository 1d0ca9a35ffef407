"""Digests of files. Those of large ones are remembered, so an idle build need not read them."""

from __future__ import annotations

import hashlib
import os
import stat
import time
from pathlib import Path

from apertium_build.support.errors import StrPath
from apertium_build.support.stored_json import read_notes, write_notes

_LARGE_BYTES = 1 << 16
# A second write within one tick of the file system's clock would not show, so a digest is kept
# only once the file is older than that. Some file systems count in steps of two seconds.
_TICK_NS, _COARSE_TICK_NS = 50_000_000, 3_000_000_000


class Digests:
    """A digest holds while the file's size, inode and times do. No program can set its ctime."""

    def __init__(self) -> None:
        self._known: dict[str, str] = {}
        self._learnt = False

    def of(self, path: StrPath) -> str:
        """The SHA-256 of a file, or of a folder's names and files; "" if there is neither."""
        try:
            status = os.stat(path)
            if stat.S_ISDIR(status.st_mode):
                return self._of_folder(Path(path))
            if not stat.S_ISREG(status.st_mode):
                return "special"
            if status.st_size < _LARGE_BYTES:
                return _read_digest(path)
            return self._of_large_file(path, status)
        except (FileNotFoundError, NotADirectoryError):
            return ""

    def load(self, memory: Path) -> None:
        self._known |= {path: str(known) for path, known in read_notes(memory).items()}

    def save(self, memory: Path) -> None:
        """Files that are gone are forgotten."""
        if self._learnt:
            known = self._known.copy().items()
            write_notes(memory, {path: value for path, value in known if os.path.exists(path)})

    def _of_large_file(self, path: StrPath, status: os.stat_result) -> str:
        stamp = f"{status.st_size} {status.st_ino} {status.st_mtime_ns} {status.st_ctime_ns}"
        known_stamp, _, digest = self._known.get(str(path), "").partition("=")
        if known_stamp != stamp:
            tick = _TICK_NS if status.st_ctime_ns % 10**9 else _COARSE_TICK_NS
            is_settled = time.time_ns() - status.st_ctime_ns > tick
            digest = _read_digest(path)
            if is_settled:
                self._known[str(path)], self._learnt = f"{stamp}={digest}", True
        return digest

    def _of_folder(self, folder: Path) -> str:
        digest = hashlib.sha256(b"folder")
        for path in sorted(folder.iterdir()):
            # A link may lead back to a folder above it.
            content = os.readlink(path) if path.is_symlink() and path.is_dir() else self.of(path)
            digest.update(os.fsencode(f"{path.name}\0{content}\0"))
        return digest.hexdigest()


def _read_digest(path: StrPath) -> str:
    digest = hashlib.sha256()
    with open(path, "rb", buffering=0) as file:
        while block := file.read(1 << 18):
            digest.update(block)
    return digest.hexdigest()


digests = Digests()
content_digest = digests.of
