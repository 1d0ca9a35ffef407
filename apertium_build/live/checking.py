"""Running the tests, `impact` and the diffs in a process that the next save can stop."""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from apertium_build.measure import impact
from apertium_build.measure.corpora import corpus_for
from apertium_build.measure.diff.comparison import Comparison, Request
from apertium_build.measure.diff.revisions import commits
from apertium_build.measure.diff.scope import comparisons
from apertium_build.measure.impact import Verdict
from apertium_build.package.model import Package
from apertium_build.pipeline.direction import directions
from apertium_build.plan.building import Built, bring_up_to_date
from apertium_build.plan.description import Description
from apertium_build.project.dependants import dependants
from apertium_build.support.errors import BuildError, Problem
from apertium_build.testing.results import Result
from apertium_build.testing.suite import run_tests

# The page asks for its translation as soon as a build ends, and should not wait for a core.
_HEAD_START_SECONDS = 0.3
_COMMIT_POLL_SECONDS = 1.5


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


class Judged(NamedTuple):
    """What a language's edits break in its pairs. There is none for a pair or a workspace."""

    verdicts: list[Verdict]
    problems: list[Problem]


Outcome = Tested | Judged | Compared


class Checking:
    """`deliver` gets a `Tested`, a `Judged` and a `Compared`; the last two again after a commit."""

    def __init__(
        self,
        description: Description,
        settings: Settings,
        deliver: Callable[[Outcome], None],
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
        deliver: Callable[[Outcome], None],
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
                for outcome in _outcomes(process.stdout):
                    if not self._stopped.is_set():
                        deliver(outcome)


def _outcomes(pipe: IO[bytes]) -> Iterator[Outcome]:
    due: list[type[Outcome]] = [Tested, Judged, Compared]
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            outcome = pickle.load(pipe)
            due = [Compared] if isinstance(outcome, Judged) else due[1:]
            yield outcome
    for kind in due:
        yield kind([], [Problem("the checks stopped", "save a file to try again")])


def main() -> None:
    os.nice(10)
    description, settings = pickle.load(sys.stdin.buffer)
    parent, folders = os.getppid(), _compared_folders(description, settings)
    _send(_tested(description, settings))
    seen = None
    while os.getppid() == parent:
        # A commit touches no file that is watched, but changes what the edits are compared with.
        if seen != (seen := commits(folders, settings.against)):
            _send(_judged(description, settings))
            _send(_compared(description, settings))
        if not folders:
            return
        time.sleep(_COMMIT_POLL_SECONDS)


def _send(outcome: Outcome) -> None:
    pickle.dump(outcome, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _language(description: Description) -> Package | None:
    """The one package, if it is a language that some pair uses."""
    packages = description.packages
    is_language = len(packages) == 1 and not packages[0].is_pair
    return packages[0] if is_language and dependants(packages[0]) else None


def _compared_folders(description: Description, settings: Settings) -> list[Path]:
    if language := _language(description):
        return [language.root, *(each.root for each in dependants(language) if not each.problem)]
    packages = description.packages + description.joined
    return [each.root for each in packages] if settings.corpora else []


def _judged(description: Description, settings: Settings) -> Judged:
    if not (language := _language(description)):
        return Judged([], [])
    try:
        verdict = impact.check(language.root, settings.against, time_limit=settings.time_limit)
    except (BuildError, OSError) as error:
        return Judged([], _problems(error))
    return Judged([verdict], [])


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
