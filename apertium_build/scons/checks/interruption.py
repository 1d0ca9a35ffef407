"""Ending a check on Ctrl-C. SCons only waits for its actions, and a check may take minutes."""

from __future__ import annotations

import os
import signal
import threading
from functools import cache

from apertium_build.pipeline import process


@cache
def listen() -> None:
    """Learn of signals through Python's wake-up pipe, since SCons owns their handlers."""
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    signal.set_wakeup_fd(writer)

    def wait() -> None:
        while os.read(reader, 1)[0] not in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            pass
        process.interrupted.set()

    threading.Thread(target=wait, daemon=True).start()
