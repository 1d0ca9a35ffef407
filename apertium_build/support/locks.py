"""Keeping two builds from working on the same thing."""

from __future__ import annotations

import fcntl
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def exclusive(path: Path, waiting: Callable[[], None] = lambda: None) -> Iterator[int]:
    """Hold a lock on an existing file or folder, calling `waiting` first if another build has it.

    Pass the yielded descriptor on to child processes: if the build is killed and they run on,
    they keep the lock until they have stopped writing.
    """
    # NFS locks only what is open for writing, but `sudo scons install` may have left root's file.
    can_write = path.is_file() and os.access(path, os.W_OK)
    descriptor = os.open(path, os.O_RDWR if can_write else os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            waiting()
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        try:
            yield descriptor
        finally:
            fcntl.flock(descriptor, fcntl.LOCK_UN)
    finally:
        os.close(descriptor)
