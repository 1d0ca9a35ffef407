"""A record, kept in the package, of how each built file came to be.

SCons's own database belongs to the folder where scons ran, and is written only at the end. A
receipt lets any build, from any folder and after any crash, tell that a file is already right,
and tell a built file from a source of the same name.
"""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from apertium_build.engine.digests import digests
from apertium_build.package.model import STATE_FOLDER
from apertium_build.support import atomic
from apertium_build.support.locks import exclusive


def file_digest(path: Path) -> str:
    """The SHA-256 of a file, or "" if there is no such file."""
    return digests.of(str(path), "sha256", lambda: _read_digest(path))


def _read_digest(path: Path) -> str:
    digest = hashlib.sha256()
    try:
        with path.open("rb") as file:
            while block := file.read(1 << 20):
                digest.update(block)
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError):
        return ""
    return digest.hexdigest()


class Receipts:
    """One package's receipts. Each holds a recipe's key, its result and the result before."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._folder = root / STATE_FOLDER / "receipts"

    def is_current(self, target: Path, key: str) -> bool:
        """Whether `target` is what the recipe and inputs summed up in `key` give."""
        receipt = self._read(target)
        return receipt[:1] == [key] and receipt[1:2] == [file_digest(target)]

    def is_built(self, target: Path) -> bool:
        """Whether a build wrote `target`, and nobody has changed it since."""
        receipt = self._read(target)
        return bool(receipt) and file_digest(target) in receipt[1:]

    def record(self, target: Path, key: str, result: Path) -> None:
        """Call this before `result` becomes `target`, so that either file is known as built."""
        before = [file_digest(target)] if self.is_built(target) else []
        atomic.write_text(self._path(target), " ".join([key, file_digest(result), *before]))

    @contextmanager
    def locked(self, target: Path, waiting: Callable[[], None] = lambda: None) -> Iterator[int]:
        """Keep other builds away from `target`; see `exclusive`."""
        self._folder.mkdir(parents=True, exist_ok=True)
        lock = self._path(target).with_suffix(".lock")
        if not lock.exists():
            lock.touch()
        with exclusive(lock, waiting) as descriptor:
            yield descriptor

    def name(self, target: Path) -> str:
        """A plain file name that stands for `target`, wherever the package is moved."""
        return hashlib.sha256(os.fsencode(os.path.relpath(target, self._root))).hexdigest()[:20]

    def _path(self, target: Path) -> Path:
        return self._folder / self.name(target)

    def _read(self, target: Path) -> list[str]:
        try:
            return self._path(target).read_text("ascii", "replace").split()
        except OSError:
            return []
