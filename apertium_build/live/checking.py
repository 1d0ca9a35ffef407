"""Running the tests and the diffs in a process of their own, which the next save can stop."""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build.measure.corpora import corpus_for
from apertium_build.measure.diff.comparison import Comparison, Request
from apertium_build.measure.diff.scope import comparisons
from apertium_build.package.model import Package
from apertium_build.pipeline.direction import directions
from apertium_build.plan.building import Built, bring_up_to_date
from apertium_build.plan.description import Description
from apertium_build.support.errors import BuildError, Problem
from apertium_build.testing.results import Result
from apertium_build.testing.suite import run_tests

# The page asks for its translation as soon as a build ends, and should not wait for a core.
_HEAD_START_SECONDS = 0.3


class Settings(NamedTuple):
    time_limit: float
    corpora: Mapping[str, Path]
    against: str = "HEAD"


class Tested(NamedTuple):
    results: list[Result]
    # What kept tests from running.
    problems: list[Problem]


class Compared(NamedTuple):
    comparisons: list[Comparison]
    problems: list[Problem]


class Checking:
    """One run of the checks. `deliver` gets a `Tested` and then a `Compared`, unless stopped."""

    def __init__(
        self,
        description: Description,
        settings: Settings,
        deliver: Callable[[Tested | Compared], None],
    ) -> None:
        self._stopped, self._lock = threading.Event(), threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._thread = threading.Thread(target=self._run, args=(description, settings, deliver))
        self._thread.start()

    def stop(self) -> None:
        with self._lock, suppress(OSError):
            self._stopped.set()
            if self._process and self._process.returncode is None:
                os.killpg(self._process.pid, signal.SIGKILL)
        self._thread.join()

    def _run(
        self,
        description: Description,
        settings: Settings,
        deliver: Callable[[Tested | Compared], None],
    ) -> None:
        if self._stopped.wait(_HEAD_START_SECONDS):
            return
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            with self._lock:
                if self._stopped.is_set():
                    return
                self._process = process = subprocess.Popen(
                    [sys.executable, "-c", f"from {__name__} import main; main()"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env={**os.environ, "TMPDIR": scratch},
                    start_new_session=True,
                )
            assert process.stdin and process.stdout
            with suppress(BrokenPipeError), process.stdin:
                pickle.dump((description, settings), process.stdin)
            with process:
                for kind in (Tested, Compared):
                    try:
                        outcome = pickle.load(process.stdout)
                    except (EOFError, pickle.UnpicklingError):
                        outcome = kind([], [Problem("the checks stopped", "save a file to retry")])
                    if not self._stopped.is_set():
                        deliver(outcome)


def main() -> None:
    os.nice(10)
    description, settings = pickle.load(sys.stdin.buffer)
    for check in (_tested, _compared):
        pickle.dump(check(description, settings), sys.stdout.buffer)
        sys.stdout.buffer.flush()


def _tested(description: Description, settings: Settings) -> Tested:
    tested = Tested([], [])
    for package in description.packages:
        try:
            tested.results.extend(run_tests(package.root, settings.time_limit))
        except (BuildError, OSError) as error:
            tested.problems.extend(_problems(error))
    return tested


def _compared(description: Description, settings: Settings) -> Compared:
    compared = Compared([], [])
    for package in description.packages if settings.corpora else ():
        try:
            for found in _comparisons(package, description, settings):
                if isinstance(found, Comparison):
                    compared.comparisons.append(found)
                else:
                    compared.problems.append(found)
        except (BuildError, OSError) as error:
            compared.problems.extend(_problems(error))
    return compared


def _comparisons(
    package: Package, description: Description, settings: Settings
) -> Iterator[Comparison | Problem]:
    def build(folder: Path, modes: Collection[str]) -> Built:
        if folder == package.root and len(description.packages) == 1:
            return Built(folder, "", description)
        return bring_up_to_date(folder, modes)

    modes = [each.pipeline.mode for each in directions(package, settings.time_limit)]
    for mode in modes or [each.name for each in package.modes[:1]]:
        if text := corpus_for(mode, settings.corpora):
            request = Request(text, settings.against, settings.time_limit, most_examples=3)
            yield from comparisons(package.root, mode, request, build)


def _problems(error: BuildError | OSError) -> list[Problem]:
    return (BuildError.from_os(error) if isinstance(error, OSError) else error).problems
