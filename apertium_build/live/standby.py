"""A pipeline whose programs have loaded their data before the text comes.

Each process takes one text and ends, as under `apertium`, so nothing that was typed earlier can
change a translation. The next ones are started while the user reads the answer.
"""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from apertium_build.locate.tools import tool_environment
from apertium_build.pipeline.process import Finished
from apertium_build.pipeline.stages import DEFORMATTER, REFORMATTER, Pipeline, Stage

_OUTPUT_LIMIT_KB = 16 * 1024
# A text that has taken this long gives way to a newer one.
_PATIENCE_SECONDS = 1.5


class _Waiting:
    """One stage's process, waiting for its input."""

    def __init__(self, pipeline: Pipeline, stage: Stage) -> None:
        self.stage, self._fault = stage, ""
        self._files = [tempfile.TemporaryFile() for _ in ("output", "errors")]  # noqa: SIM115
        limited = Stage((f"ulimit -c 0 -f {_OUTPUT_LIMIT_KB};", *stage.words))
        self._process = subprocess.Popen(
            pipeline.command([limited]),
            stdin=subprocess.PIPE,
            stdout=self._files[0],
            stderr=self._files[1],
            cwd=pipeline.root,
            env={**tool_environment(), "PYTHONUTF8": "1"},
            start_new_session=True,
        )

    def finish(self, text: str, time_limit: float) -> Finished | None:
        """None if the process died."""
        timer = threading.Timer(
            time_limit, self.stop, [f"hung, and was stopped after {time_limit:g} s"]
        )
        timer.daemon = True
        timer.start()
        self._process.communicate(text.encode())
        timer.cancel()
        if self._fault:
            return Finished("", "", self._fault, stopped=True)
        if self._process.returncode:
            return None
        for file in self._files:
            file.seek(0)
        output, errors = self._files[0].read(), self._files[1].read(4096)
        return Finished(output.decode(errors="replace"), errors.decode(errors="replace").strip())

    def stop(self, fault: str) -> None:
        self._fault = fault
        if self._process.returncode is None:
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.stop("was stopped")
        self._process.wait()
        for file in filter(None, [self._process.stdin, *self._files]):
            with suppress(OSError):
                file.close()


@dataclass(frozen=True)
class _Primed(Pipeline):
    """Runs each stage once in a process that is waiting, and any other as usual."""

    unused: list[_Waiting] = field(default_factory=list)
    processes: tuple[_Waiting, ...] = ()

    @classmethod
    def of(cls, plain: Pipeline) -> _Primed:
        started = [_Waiting(plain, stage) for stage in (DEFORMATTER, *plain.stages, REFORMATTER)]
        return cls(plain.root, plain.mode, plain.stages, plain.time_limit, started, tuple(started))

    def attempt(self, stage: Stage, text: str, *, long: bool = False) -> Finished:
        if waiting := next((each for each in self.unused if each.stage == stage), None):
            self.unused.remove(waiting)
            if finished := waiting.finish(text, self.time_limit):
                return finished
        return super().attempt(stage, text, long=long)  # Which also says how a stage dies.

    def close(self) -> None:
        for each in self.processes:
            each.close()


class Standby:
    """Keeps one set of processes waiting, for the mode that was used last."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._ready: tuple[object, _Primed] | None = None
        self._running: list[tuple[float, _Primed]] = []
        self._is_closed = False

    @contextmanager
    def primed(self, pipeline: Pipeline, build: int) -> Iterator[Pipeline]:
        """The pipeline, for one text. Processes that loaded an earlier `build` are not used."""
        key = (pipeline, build)
        with self._lock:
            self._give_way(time.monotonic() - _PATIENCE_SECONDS)
            self._prepare(key, pipeline)
            assert self._ready
            primed, self._ready = self._ready[1], None
            entry = (time.monotonic(), primed)
            self._running.append(entry)
        try:
            yield primed
        finally:
            threading.Thread(target=self._renew, args=(entry, key, pipeline), daemon=True).start()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            self._give_way(time.monotonic())
            if self._ready:
                self._ready[1].close()

    def _renew(self, entry: tuple[float, _Primed], key: object, pipeline: Pipeline) -> None:
        time.sleep(0.005)  # The answer goes out first.
        with self._lock, suppress(OSError):
            self._running = [each for each in self._running if each is not entry]
            entry[1].close()
            if not (self._ready or self._is_closed):
                self._prepare(key, pipeline)

    def _prepare(self, key: object, pipeline: Pipeline) -> None:
        if self._ready and self._ready[0] != key:
            self._ready[1].close()
            self._ready = None
        self._ready = self._ready or (key, _Primed.of(pipeline))

    def _give_way(self, before: float) -> None:
        for since, primed in self._running:
            for each in primed.processes if since <= before else ():
                each.stop("was still running when a newer text came, and was stopped")
