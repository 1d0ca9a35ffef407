"""A record, kept in the package, of how each built file came to be.

SCons's own database belongs to the folder where scons ran, and is written only at the end. A
receipt lets any build, from any folder and after any crash, tell that a file is already right,
and tell a built file from a source of the same name.
"""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from apertium_build.engine.digests import content_digest
from apertium_build.engine.record import RunRecord
from apertium_build.package.model import STATE_FOLDER
from apertium_build.support import atomic
from apertium_build.support.locks import exclusive
from apertium_build.support.paths import relative_to


class Receipt(NamedTuple):
    """The key that a file was made under, and its digest, followed by that of the one before."""

    key_parts: list[tuple[str, str]]
    digests: list[str]
    record: RunRecord


class Receipts:
    """One package's receipts."""

    def __init__(self, root: Path) -> None:
        self._root = root
        # Text, since every build comes here for each file, and a Path is slow to join.
        self._folder = f"{root}/{STATE_FOLDER}/receipts"

    def read(self, target: Path) -> Receipt | None:
        try:
            with open(self._path(target), "rb", buffering=0) as file:
                text = file.read().decode(errors="replace")
        except OSError:
            return None
        if not text.startswith("["):
            # The first release wrote a key and the digests; the file is still known as built.
            return Receipt([], text.split()[1:], RunRecord({}, []))
        try:
            parts, digests, (programs, problems, *side_files) = json.loads(text)
            record = RunRecord(dict(programs), list(problems), dict(*side_files))
            return Receipt([(name, digest) for name, digest in parts], list(digests), record)
        except (ValueError, TypeError):
            return None

    def is_built(self, target: Path) -> bool:
        """Whether a build wrote `target`, and nobody has changed it since."""
        receipt = self.read(target)
        return receipt is not None and content_digest(target) in receipt.digests

    def write(
        self, target: Path, key_parts: list[tuple[str, str]], result: Path, record: RunRecord
    ) -> None:
        """Call this before `result` becomes `target`, so that either file is known as built."""
        before = [content_digest(target)] if self.is_built(target) else []
        receipt = Receipt(key_parts, [content_digest(result), *before], record)
        atomic.write_text(self._path(target), json.dumps(receipt))

    def forget(self, target: Path) -> None:
        """From now on, a file of that name is a source."""
        Path(self._path(target)).unlink(missing_ok=True)

    @contextmanager
    def locked(self, target: Path, waiting: Callable[[], None] = lambda: None) -> Iterator[int]:
        """Keep other builds away from `target`; see `exclusive`."""
        os.makedirs(self._folder, exist_ok=True)
        lock = Path(f"{self._path(target)}.lock")
        if not lock.exists():
            lock.touch()
        with exclusive(lock, waiting) as descriptor:
            yield descriptor

    def name(self, target: Path) -> str:
        """A plain file name that stands for `target`, wherever the package is moved."""
        return hashlib.sha256(os.fsencode(relative_to(self._root, target))).hexdigest()[:20]

    def _path(self, target: Path) -> str:
        return f"{self._folder}/{self.name(target)}"
