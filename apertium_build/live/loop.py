"""Building after each save, then checking, and telling whoever listens how things stand."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple, NoReturn

from apertium_build.lint.findings import LastBuild
from apertium_build.live.checking import Checking, Compared, Settings, Tested
from apertium_build.live.saves import Saves, is_edited_by_hand
from apertium_build.live.waiting_scons import WaitingSCons
from apertium_build.locate import remembered
from apertium_build.locate.search import sconstruct_in
from apertium_build.package.model import Package
from apertium_build.plan.building import BuildFailed, bring_up_to_date
from apertium_build.plan.description import Description, describe
from apertium_build.support.errors import BuildError, Problem


class Status(NamedTuple):
    """What is known. Tests and changes stay as they were until they have been checked again."""

    # Counts every change of status; `builds` counts the builds that have ended.
    version: int = 0
    builds: int = 0
    phase: Literal["building", "testing", "comparing", "idle"] = "building"
    saved: Sequence[Path] = ()
    seconds: float = 0
    # The last that could be read.
    description: Description = Description([], [], [])
    findings: Sequence[Problem] = ()
    # Why the last build failed, if it did.
    failure: str = ""
    tested: Tested | None = None
    compared: Compared | None = None

    @property
    def packages(self) -> list[Package]:
        return self.description.packages + self.description.joined


class Loop:
    def __init__(self, root: Path, settings: Settings, listener: Callable[[Status], None]) -> None:
        self.root, self.settings, self.status = root, settings, Status()
        self._listener = listener
        self._changed = threading.Condition()
        self._checking: Checking | None = None
        self._scons = WaitingSCons()

    def run(self) -> NoReturn:
        """Go on until interrupted."""
        with closing(Saves()) as saves, closing(self._scons):
            try:
                saved: list[Path] = []
                while True:
                    started = time.time_ns()
                    self._build(saved)
                    saves.follow(self._roots(), self._sources(), self._targets(), started)
                    self._scons.prepare()
                    saved = saves.wait()
            finally:
                self._stop_checking()

    def after(self, version: int, seconds: float) -> Status:
        """The status, once it is not that `version` or so many `seconds` have passed."""
        with self._changed:
            self._changed.wait_for(lambda: self.status.version != version, seconds)
            return self.status

    def _build(self, saved: list[Path]) -> None:
        # Any other file, such as a log of this very command, is news only if the build says so.
        sources = self._sources()
        is_news = not saved or any(
            path in sources or is_edited_by_hand(path) or "test" in path.parts[-2:]
            for path in saved
        )
        if is_news:
            self._stop_checking()
            self._publish(phase="building", saved=saved)
        before, start = self._built_stamps(), time.monotonic()
        description, output = self._run_scons()
        findings = LastBuild(self.root).findings()
        # If scons stopped before it could note its findings, they are an earlier build's.
        errors = [f for f in findings if f.severity == "error" and f.message in output]
        failure = "\n".join(map(str, errors)) or output
        if not is_news and (before, self.status.failure) == (self._built_stamps(), failure):
            return
        self._stop_checking()
        self._publish(
            builds=self.status.builds + 1,
            phase="idle" if failure else "testing",
            saved=saved,
            seconds=time.monotonic() - start,
            description=description,
            findings=findings,
            failure=failure,
        )
        if not failure:
            self._checking = Checking(description, self.settings, self._deliver)

    def _run_scons(self) -> tuple[Description, str]:
        """The packages, and what was printed if the build failed."""
        description = self.status.description
        try:
            built = bring_up_to_date(self.root, scons=self._scons.run)
            return built.description or describe(self.root), ""
        except BuildError as error:
            if not description.packages:
                with suppress(BuildError):
                    description = describe(self.root)
            said = error.output if isinstance(error, BuildFailed) else ""
            return description, said or "\n".join(map(str, error.problems))

    def _deliver(self, outcome: Tested | Compared) -> None:
        if isinstance(outcome, Compared):
            self._publish(compared=outcome, phase="idle")
        else:
            self._publish(tested=outcome, phase="comparing")

    def _publish(self, **changes: Any) -> None:
        with self._changed:
            self.status = self.status._replace(version=self.status.version + 1, **changes)
            self._changed.notify_all()
            self._listener(self.status)

    def _stop_checking(self) -> None:
        if self._checking:
            self._checking.stop()
            self._checking = None

    def _roots(self) -> set[Path]:
        languages = (each for package in self.status.packages for each in package.dependencies)
        checkouts = {each.root for each in languages if each.kind in ("scons", "autotools")}
        return ({each.root for each in self.status.packages} | checkouts) or {self.root}

    def _targets(self) -> set[Path]:
        rules = (rule for package in self.status.packages for rule in package.rules)
        return {path for rule in rules for path in rule.targets}

    def _built_stamps(self) -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in self._targets() if path.exists()}

    def _sources(self) -> set[Path]:
        return set(self._named_files()) - self._targets()

    def _named_files(self) -> Iterator[Path]:
        yield from self.settings.corpora.values()
        yield from (self.root / each.path for each in self.status.findings if each.path)
        for root in {self.root, *self._roots()}:
            yield from (sconstruct_in(root) or root / "SConstruct", root / "modes.xml")
            yield root / remembered.FILE_NAME
        for package in self.status.packages:
            yield from (path for rule in package.rules for path in rule.sources)
            yield from (package.root / name for name in package.outputs)
        for package in self.status.description.packages:
            yield from package.root.glob("test/**/[!.#]*[!~]")
