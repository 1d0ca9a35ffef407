"""Building after each save, then checking, and telling whoever listens how things stand."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple, NoReturn

from apertium_build.lint.last_build import LastBuild
from apertium_build.lint.listing import Standing
from apertium_build.live.checking import Checking, Compared, Judged, Outcome, Settings, Tested
from apertium_build.live.saves import Saves
from apertium_build.live.waiting_scons import WaitingSCons
from apertium_build.live.watched import with_checks
from apertium_build.package.model import Package
from apertium_build.plan.building import BuildFailed, build
from apertium_build.plan.description import FILES_ONLY, Description, describe
from apertium_build.plan.outcome import Footprint
from apertium_build.sources.kinds import kind_of
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.stamps import stamp_of


class Status(NamedTuple):
    """What is known. Tests and changes stay as they were until they have been checked again."""

    # Counts every change of status; `builds` counts the builds that have ended.
    version: int = 0
    builds: int = 0
    # Grows whenever a translation may have changed, which can be well before the build ends.
    translator: int = 0
    phase: Literal["building", "testing", "comparing", "idle"] = "building"
    saved: Sequence[Path] = ()
    seconds: float = 0
    # The last that could be read.
    description: Description = Description([], [], [])
    findings: Sequence[Standing] = ()
    # How many findings the last edits took away.
    fixed: int = 0
    # Why the last build failed, if it did.
    errors: Sequence[Problem] = ()
    tested: Tested | None = None
    judged: Judged | None = None
    compared: Compared | None = None

    @property
    def failure(self) -> str:
        return "\n".join(map(str, self.errors))

    @property
    def packages(self) -> list[Package]:
        return self.description.packages + self.description.joined


class Loop:
    def __init__(self, root: Path, settings: Settings, listener: Callable[[Status], None]) -> None:
        self.root, self.settings, self.status = root, settings, Status()
        self.listeners = [listener]
        self._changed = threading.Condition()
        self._checking: Checking | None = None
        self._scons, self._scons_for_mode = WaitingSCons(root), WaitingSCons(root)
        # What the build depends on, and that with what the tests and diffs read.
        self._footprint = self._watched = Footprint()
        # The mode that the user is translating with. After a save, its files are built first.
        self.mode_in_use: str | None = None

    def run(self) -> NoReturn:
        """Go on until interrupted."""
        with closing(Saves()) as saves, closing(self._scons), closing(self._scons_for_mode):
            try:
                saved: list[Path] = []
                while True:
                    started = time.time_ns()
                    self._build(saved)
                    self._watched = self._with_checks()
                    saves.follow(self._watched, started)
                    if self.mode_in_use:
                        self._scons_for_mode.prepare()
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
        is_news = not saved or self._holds_source(saved)
        before, start = self._built_stamps(), time.monotonic()
        if is_news:
            self._stop_checking()
            self._publish(phase="building", saved=saved)
            self._build_mode_in_use()
        description, errors = self._run_scons()
        is_same = (before, self.status.errors) == (self._built_stamps(), errors)
        if is_same and not is_news and description.packages == self.status.description.packages:
            return
        self._stop_checking()
        last = LastBuild(self.root)
        warnings = [each for each in last.standings() if each.group != "error"]
        self._publish(
            builds=self.status.builds + 1,
            translator=self.status.translator + 1,
            phase="idle" if errors else "testing",
            saved=saved,
            seconds=time.monotonic() - start,
            description=description,
            findings=[*(Standing(error, is_new=True) for error in errors), *warnings],
            fixed=last.fixed,
            errors=errors,
        )
        if not errors:
            self._checking = Checking(description, self.settings, self._deliver)

    def _build_mode_in_use(self) -> None:
        """Without the checks and the other modes. A failure is left to the whole build to tell."""
        targets = [
            str(package.root / name)
            for package in self.status.description.packages
            for mode in package.modes
            if mode.name == self.mode_in_use
            for name in (*mode.files, f"modes/{mode.name}.mode")
        ]
        if targets := [path for path in targets if path in self._footprint.built]:
            with suppress(BuildError):
                build(self.root, [FILES_ONLY, *targets], self._scons_for_mode.run)
                self._publish(translator=self.status.translator + 1)
                self._scons.give_way()

    def _run_scons(self) -> tuple[Description, list[Problem]]:
        """The packages, and the errors if the build failed."""
        description = self.status.description
        try:
            built = build(self.root, scons=self._scons.run)
            self._footprint = built.footprint or self._footprint
            return built.description or describe(self.root), []
        except BuildFailed as failed:
            self._footprint = (failed.footprint or Footprint()).joined_with(self._footprint)
            errors = failed.errors
        except BuildError as error:
            errors = error.problems
        except OSError as error:
            errors = BuildError.from_os(error).problems
        if not description.packages:
            with suppress(BuildError, OSError):
                description = describe(self.root)
        return description, errors

    def _deliver(self, outcome: Outcome) -> None:
        if isinstance(outcome, Compared):
            self._publish(compared=outcome, phase="idle")
        elif isinstance(outcome, Judged):
            self._publish(judged=outcome, phase="comparing")
        else:
            self._publish(tested=outcome, phase="comparing")

    def _publish(self, **changes: Any) -> None:
        with self._changed:
            self.status = self.status._replace(version=self.status.version + 1, **changes)
            self._changed.notify_all()
            for listener in self.listeners:
                listener(self.status)

    def _stop_checking(self) -> None:
        if self._checking:
            self._checking.stop()
            self._checking = None

    def _with_checks(self) -> Footprint:
        packages, corpora = self.status.description.packages, self.settings.corpora.values()
        return with_checks(self._footprint, self.root, packages, corpora)

    def _holds_source(self, saved: list[Path]) -> bool:
        """Make writes files of its own in a language, so there only known kinds count."""
        tests = self._watched.trees - self._footprint.trees
        return any(
            str(path) in self._watched.files
            or any(map(path.is_relative_to, self._watched.trees if kind_of(path) else tests))
            for path in saved
        )

    def _built_stamps(self) -> dict[str, object]:
        return {path: stamp_of(path) for path in self._footprint.built}
