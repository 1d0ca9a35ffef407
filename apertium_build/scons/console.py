"""What the build prints: whole lines from any thread, and a progress line on a terminal."""

from __future__ import annotations

import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import TextIO

import SCons.Script

from apertium_build.scons import options
from apertium_build.scons.at_exit import at_exit
from apertium_build.support.colour import on_terminal, paint, painted
from apertium_build.support.errors import Problem

_QUIET_SECONDS = 1.0
_ERASE_LINE = "\r\x1b[K"

_lock = threading.RLock()
_reported: dict[tuple[str, int | None, str, str], Problem] = {}
_sieves: list[Callable[[list[Problem]], list[Problem]]] = []


def say(line: str, *, counts: bool = True) -> None:
    """Print a line about the work, unless scons was told to be silent.

    On a terminal it starts with how many of the build's steps are behind it.
    """
    if not SCons.Script.GetOption("silent"):
        show((progress.label() if counts and on_terminal() else "") + line)


def show(text: str, *, error: bool = False, stream: TextIO | None = None) -> None:
    """Print a result that the user asked for."""
    stream = stream or (sys.stderr if error else sys.stdout)
    encoding = stream.encoding or "utf-8"
    with _lock, suppress(OSError):
        progress.erase()
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding) + "\n")
        stream.flush()


def report(problems: Iterable[Problem]) -> None:
    """Print warnings and errors, each once, though several steps may read the same file."""
    with _lock:
        fresh = []
        for problem in problems:
            key = str(problem.path), problem.line, problem.message, problem.hint
            if key not in _reported:
                _reported[key] = problem
                fresh.append(problem)
        for sieve in _sieves if fresh else ():
            fresh = sieve(fresh)
        for problem in fresh:
            show(painted(problem, sys.stderr), error=True)


def sift_with(sieve: Callable[[list[Problem]], list[Problem]]) -> None:
    """Have `report` print only what `sieve` makes of the problems that it is given."""
    _sieves.append(sieve)


def reported(severity: str) -> list[Problem]:
    """All that `report` has been given, whether or not it was printed."""
    with _lock:
        return [problem for problem in _reported.values() if problem.severity == severity]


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

    def label(self) -> str:
        """Such as "[ 3/31] ", while there are steps left."""
        done, total = self.count()
        count = f"[{done + 1:>{len(str(total))}}/{total}]"
        return paint(count, "dim") + " " if done < total else ""

    @contextmanager
    def running(self, label: object) -> Iterator[None]:
        token = object()
        with _lock:
            self._running[token] = label, time.monotonic()
            if not self._ticker and _wants_progress():
                self._ticker = threading.Thread(target=self._tick, daemon=True)
                self._ticker.start()
                at_exit(self.erase)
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
    return on_terminal(sys.stderr) and not SCons.Script.GetOption("silent")


progress = _Progress()
