"""Running one outside program within limits on its time and its output."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from pathlib import Path
from time import monotonic
from typing import IO, NamedTuple, TypeVar

from apertium_build.locate.tools import tool_environment
from apertium_build.support.cores import cores
from apertium_build.support.errors import BuildError

TIME_LIMIT = 60.0
# No stage makes its input this much longer, unless it is in a loop.
_MAX_GROWTH, _MIN_OUTPUT_LIMIT = 200, 64 * 2**20
# Of what a program that failed wrote to standard error, only this many last bytes are kept.
_LAST_WORDS = 4096

# Set on Ctrl-C, which Python tells only the main thread of. Every run then ends at once.
interrupted = threading.Event()

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Finished(NamedTuple):
    """What a program wrote. `fault` completes the sentence "The program ...", if it failed."""

    output: str
    errors: str
    fault: str = ""
    stopped: bool = False


def run(
    command: Sequence[str],
    text: str,
    folder: Path,
    time_limit: float,
    progress: Callable[[IO[bytes]], object] | None = None,
) -> Finished:
    """Pass `text` through `command`. The clock restarts when `progress(output)` changes."""
    # Files, not pipes: nothing can block on them, not even a child that outlives its parent.
    with (
        tempfile.TemporaryFile() as source,
        tempfile.TemporaryFile() as output,
        tempfile.TemporaryFile() as errors,
    ):
        size_limit = max(_MIN_OUTPUT_LIMIT, _MAX_GROWTH * source.write(text.encode()))
        source.seek(0)
        environment = {**tool_environment(), "PYTHONUTF8": "1"}
        process = subprocess.Popen(
            command, stdin=source, stdout=output, stderr=errors, cwd=folder, env=environment
        )
        done, fault = threading.Event(), ""

        def watch() -> None:
            nonlocal fault
            deadline, seen = monotonic() + time_limit, None
            while not fault and not done.wait(0.1):
                if progress and seen != (seen := progress(output)):
                    deadline = monotonic() + time_limit
                if interrupted.is_set():
                    fault = "was interrupted"
                elif written(output) + written(errors) > size_limit:
                    fault = "wrote without end, and was stopped"
                elif monotonic() > deadline:
                    fault = f"hung, and was stopped after {time_limit:g} s"
            if fault:
                _kill_tree(process.pid)

        threading.Thread(target=watch, daemon=True).start()
        try:
            status = process.wait()
        except BaseException:
            _kill_tree(process.pid)
            raise
        finally:
            done.set()
        if interrupted.is_set() or status == -signal.SIGINT:
            raise BuildError("interrupted")
        output.seek(0)
        errors.seek(max(0, written(errors) - _LAST_WORDS) if fault or status else 0)
        return Finished(
            "" if fault else output.read().decode(errors="replace"),
            errors.read().decode(errors="replace").strip(),
            fault or _described(status),
            stopped=bool(fault),
        )


def written(file: IO[bytes]) -> int:
    """How many bytes the file holds."""
    with suppress(ValueError, OSError):  # The watcher may look once more after it was closed.
        return os.fstat(file.fileno()).st_size
    return 0


def seconds(text: str) -> float:
    """A time limit as the user typed it."""
    if not float(text) > 0:
        raise ValueError(text)
    return float(text)


def in_parallel(
    work: Callable[[_Item], _Result], items: Iterable[_Item], jobs: int | None = None
) -> Iterator[_Result]:
    """`work` of each item, in order, taking only a few items ahead of the results."""
    jobs, waiting = jobs or cores(), iter(items)
    pool = ThreadPoolExecutor(jobs)
    running: deque[Future[_Result]] = deque()
    try:
        while True:
            running.extend(
                pool.submit(work, item) for item in islice(waiting, jobs + 2 - len(running))
            )
            if not running:
                return
            yield running.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _described(status: int) -> str:
    if status < 0:
        return f"died ({(signal.strsignal(-status) or str(-status)).lower()})"
    if status == 127:
        return "could not start: a program is not installed"
    return f"died with exit status {status}" if status else ""


def _kill_tree(pid: int) -> None:
    """Children stay in our process group so that Ctrl-C reaches them, so they must be looked up."""
    with suppress(OSError):
        os.kill(pid, signal.SIGSTOP)  # It must start no more of them meanwhile.
    for child in _children(pid):
        _kill_tree(child)
    with suppress(OSError):
        os.kill(pid, signal.SIGKILL)


def _children(pid: int) -> list[int]:
    """Linux may lack `ps`, and other systems lack /proc."""
    with suppress(OSError):
        if listings := list(Path(f"/proc/{pid}/task").glob("*/children")):
            return [int(child) for listing in listings for child in listing.read_text().split()]
        command = ["ps", "-A", "-o", "pid=", "-o", "ppid="]
        table = subprocess.run(command, capture_output=True, check=False).stdout
        rows = map(bytes.split, table.splitlines())
        return [int(child) for child, parent in rows if int(parent) == pid]
    return []
