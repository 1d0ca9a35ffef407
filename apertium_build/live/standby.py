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
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

from apertium_build.locate.tools import tool_environment, tool_of
from apertium_build.pipeline.process import Finished
from apertium_build.pipeline.stages import DEFORMATTER, REFORMATTER, Pipeline, Stage
from apertium_build.support.stamps import stamp_of

_OUTPUT_LIMIT_KB = 16 * 1024
# A text that has taken this long gives way to a newer one.
_PATIENCE_SECONDS = 1.5


class _Waiting:
    """One stage's process, waiting for its input."""

    def __init__(self, pipeline: Pipeline, stage: Stage, environment: dict[str, str]) -> None:
        self.stage, self._fault = stage, ""
        self._files = [tempfile.TemporaryFile() for _ in ("output", "errors")]  # noqa: SIM115
        limited = Stage((f"ulimit -c 0 -f {_OUTPUT_LIMIT_KB};", *stage.words))
        self._process = subprocess.Popen(
            pipeline.command([limited]),
            stdin=subprocess.PIPE,
            stdout=self._files[0],
            stderr=self._files[1],
            cwd=pipeline.root,
            env=environment,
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

    def each_alone(self, stage: Stage, texts: Sequence[str]) -> list[Finished]:
        return [self.attempt(stage, text) for text in texts]

    def attempt(self, stage: Stage, text: str, *, long: bool = False) -> Finished:
        if waiting := next((each for each in self.unused if each.stage == stage), None):
            self.unused.remove(waiting)
            if finished := waiting.finish(text, self.time_limit):
                return finished
        return super().attempt(stage, text, long=long)  # Which also says how a stage dies.


class Standby:
    """Keeps one set of processes waiting, for the mode that was used last."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._environment = {**tool_environment(), "PYTHONUTF8": "1"}
        # By position in the pipeline, and by what the process has loaded.
        self._ready: dict[tuple[int, object], _Waiting] = {}
        # By the time when they were taken.
        self._running: dict[float, list[_Waiting]] = {}
        self._is_closed = False

    @contextmanager
    def primed(self, pipeline: Pipeline, build: int) -> Iterator[Pipeline]:
        """The pipeline, for one text. `build` changes whenever any file may have."""
        with self._lock:
            self._give_way(time.monotonic() - _PATIENCE_SECONDS)
            self._prepare(pipeline, build)
            taken, since = list(self._ready.values()), time.monotonic()
            self._ready, self._running[since] = {}, taken
        try:
            root, mode, stages = pipeline.root, pipeline.mode, pipeline.stages
            yield _Primed(root, mode, stages, pipeline.time_limit, unused=list(taken))
        finally:
            threading.Thread(target=self._renew, args=(since, pipeline, build), daemon=True).start()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            self._give_way(time.monotonic())
            for each in self._ready.values():
                each.close()

    def _renew(self, since: float, pipeline: Pipeline, build: int) -> None:
        time.sleep(0.002)  # The answer goes out first.
        with self._lock, suppress(OSError):
            for each in self._running.pop(since, ()):
                each.close()
            if not (self._ready or self._is_closed):
                self._prepare(pipeline, build)

    def _prepare(self, pipeline: Pipeline, build: int) -> None:
        """A save seldom changes more than two stages, and the others go on waiting."""
        old, self._ready = self._ready, {}
        try:
            for position, stage in enumerate((DEFORMATTER, *pipeline.stages, REFORMATTER)):
                key = position, _loaded_by(pipeline, stage, build)
                waiting = old.pop(key, None) or _Waiting(pipeline, stage, self._environment)
                self._ready[key] = waiting
        finally:
            for each in old.values():
                each.close()

    def _give_way(self, before: float) -> None:
        for since, processes in self._running.items():
            for each in processes if since <= before else ():
                each.stop("was still running when a newer text came, and was stopped")


def _loaded_by(pipeline: Pipeline, stage: Stage, build: int) -> object:
    """A script may read files that its command does not name."""
    stamps = tuple(stamp_of(pipeline.root / word) for word in stage.arguments)
    return pipeline.root, stage, stamps, None if tool_of(stage.program) else build
