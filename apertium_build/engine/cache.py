"""Results shared between checkouts and machines, under their steps' keys."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from apertium_build.engine.record import RunRecord
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError

# Part of every entry's name, so that versions which store entries differently can share a folder.
_FORMAT = 2


class CachedFile(NamedTuple):
    data: bytes
    is_executable: bool
    record: RunRecord


class Cache(NamedTuple):
    """An entry is one file: a checksum, a line of JSON, and the bytes of one target."""

    folder: Path
    # The letters of an entry's name that name its subfolder, as in SCons's own entries.
    prefix_length: int = 2
    is_readonly: bool = False
    # Whether a step that is retrieved is announced as if it ran.
    shows_steps: bool = False
    # Told of each "hit", "miss" and "push", with the target and its entry.
    log: Callable[[str, Path, Path], None] = lambda event, target, entry: None

    def entry(self, key: str, index: int) -> Path:
        """Where the `index`th target of the step with that key is kept."""
        name = hashlib.sha256(f"{_FORMAT} {key} {index}".encode()).hexdigest()
        return self.folder / name[: self.prefix_length].upper() / name

    def read(self, entry: Path) -> CachedFile | None:
        """The entry, if there is one. A damaged one is an error."""
        try:
            checksum, _, rest = entry.read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != hashlib.sha256(rest).hexdigest().encode():
            raise BuildError(
                "this cache entry is damaged", "the file is built again instead", entry
            )
        header, _, data = rest.partition(b"\n")
        is_executable, record = json.loads(header)
        return CachedFile(data, is_executable, RunRecord(*record))

    def renew(self, entry: Path) -> None:
        """Date the entry now, so that a cache can be pruned by age."""
        if not self.is_readonly and os.access(entry, os.W_OK):
            entry.touch()

    def write(self, entry: Path, target: Path, record: RunRecord) -> None:
        header = json.dumps([bool(target.stat().st_mode & 0o100), record]).encode()
        rest = header + b"\n" + target.read_bytes()
        atomic.write_bytes(entry, hashlib.sha256(rest).hexdigest().encode() + b"\n" + rest)
