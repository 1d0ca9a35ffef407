"""Digests of large files, remembered so that a build with nothing to do need not read them."""

from __future__ import annotations

import json
import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from apertium_build.support import atomic

_LARGE_BYTES = 1 << 18
# A second write within one tick of the file system's clock would not show, so a digest is kept
# only once the file is older than that. Some file systems count in steps of two seconds.
_TICK_NS, _COARSE_TICK_NS = 50_000_000, 3_000_000_000


class Digests:
    """A digest holds while the file's size, inode and times do. No program can set its ctime."""

    def __init__(self) -> None:
        self._known: dict[str, str] = {}
        self._learnt = False

    def of(self, path: str, kind: str, compute: Callable[[], str]) -> str:
        """What `compute` gives for the file. `kind` names the hash function."""
        try:
            status = os.stat(path)
        except OSError:
            return compute()
        if status.st_size < _LARGE_BYTES:
            return compute()
        key = f"{kind} {path}"
        stamp = f"{status.st_size} {status.st_ino} {status.st_mtime_ns} {status.st_ctime_ns}"
        known_stamp, _, digest = self._known.get(key, "").partition("=")
        if known_stamp != stamp:
            tick = _TICK_NS if status.st_ctime_ns % 10**9 else _COARSE_TICK_NS
            is_settled = time.time_ns() - status.st_ctime_ns > tick
            digest = compute()
            if is_settled:
                self._known[key], self._learnt = f"{stamp}={digest}", True
        return digest

    def load(self, memory: Path) -> None:
        with suppress(OSError, ValueError, AttributeError):
            stored = json.loads(memory.read_bytes())
            self._known |= {key: str(value) for key, value in stored.items()}

    def save(self, memory: Path) -> None:
        """Forgets files that are gone. A failure costs only time, so it is not reported."""
        if self._learnt:
            known = self._known.copy().items()
            kept = {key: value for key, value in known if os.path.exists(key.partition(" ")[2])}
            with suppress(OSError):
                atomic.write_text(memory, json.dumps(kept))


digests = Digests()
