"""What the build prints: whole lines from any thread, and a progress line on a terminal."""

from __future__ import annotations

import atexit
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

import SCons.Script

from apertium_build.scons import options
from apertium_build.support.errors import Problem

_QUIET_SECONDS = 1.0
_ERASE_LINE = "\r\x1b[K"

_lock = threading.RLock()
_reported: set[str] = set()


def say(line: str) -> None:
    """Print a line about the work, unless scons was told to be silent."""
    if not SCons.Script.GetOption("silent"):
        show(line)


def show(text: str, *, error: bool = False) -> None:
    """Print a result that the user asked for."""
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    with _lock, suppress(BrokenPipeError):
        progress.erase()
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding) + "\n")
        stream.flush()


def report(problems: Iterable[Problem]) -> None:
    """Print warnings and errors, each once, though several steps may read the same file."""
    with _lock:
        for text in map(str, problems):
            if text not in _reported:
                _reported.add(text)
                show(text, error=True)


def running(label: object) -> AbstractContextManager[None]:
    """Show `label` as work in progress while the block runs."""
    return progress.running(label)


def is_verbose() -> bool:
    return options.is_verbose()


class _Progress:
    """A line that counts the steps and names the running ones, once a build has taken a while."""

    def __init__(self) -> None:
        self.count: Callable[[], tuple[int, int]] = lambda: (0, 0)
        self._running: dict[object, tuple[object, float]] = {}
        self._drawn = False
        self._ticker: threading.Thread | None = None

    @contextmanager
    def running(self, label: object) -> Iterator[None]:
        token = object()
        with _lock:
            self._running[token] = label, time.monotonic()
            if not self._ticker and _wants_progress():
                self._ticker = threading.Thread(target=self._tick, daemon=True)
                self._ticker.start()
                atexit.register(self.erase)
        try:
            yield
        finally:
            with _lock:
                del self._running[token]
                self.erase()

    def erase(self) -> None:
        if self._drawn:
            sys.stderr.write(_ERASE_LINE)
            sys.stderr.flush()
            self._drawn = False

    def _tick(self) -> None:
        time.sleep(_QUIET_SECONDS)
        while True:
            with _lock:
                if self._running:
                    self._draw()
            time.sleep(0.25)

    def _draw(self) -> None:
        done, total = self.count()
        now = time.monotonic()
        steps = ", ".join(f"{label} {now - since:.0f}s" for label, since in self._running.values())
        width = shutil.get_terminal_size().columns - 1
        sys.stderr.write(_ERASE_LINE + f"[{done}/{total}] {steps}"[:width])
        sys.stderr.flush()
        self._drawn = True


def _wants_progress() -> bool:
    is_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    return is_terminal and not SCons.Script.GetOption("silent")


progress = _Progress()
