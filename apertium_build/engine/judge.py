"""The one judge of whether a step is current, comes from the cache, or runs."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.engine.digests import content_digest, digests
from apertium_build.engine.held_sources import HeldSources
from apertium_build.engine.host import Console
from apertium_build.engine.invocation import Invocation
from apertium_build.engine.key import Demands, Key, key_of
from apertium_build.engine.receipts import Receipts
from apertium_build.engine.record import RunRecord
from apertium_build.locate.toolbox import Toolbox
from apertium_build.locate.tools import missing_programs, tool_of
from apertium_build.package.model import STATE_FOLDER, Rule
from apertium_build.support.errors import BuildError, Problem, shown, warning

if TYPE_CHECKING:
    from apertium_build.engine.cache import Cache, CachedFile
    from apertium_build.engine.job import Job


class Engine:
    """Judges and runs the steps of one build, which was started in the folder `top`."""

    def __init__(self, top: Path, console: Console) -> None:
        self._notes, self._console = top / STATE_FOLDER, console
        self._toolboxes: dict[str, Toolbox] = {}
        self._rules: dict[Path, Rule] = {}
        self._unconfirmed: dict[Invocation, tuple[Key, HeldSources]] = {}
        # Whether a step has been judged, and so the reading of the build's scripts is over.
        self.has_begun = False
        digests.load(self._notes / "digests.json")

    def add(self, invocation: Invocation) -> None:
        """Let later steps ask how its targets are made."""
        self._rules |= dict.fromkeys(invocation.targets, invocation.rule)

    def toolbox(self, search_path: str) -> Toolbox:
        if search_path not in self._toolboxes:
            self._toolboxes[search_path] = Toolbox(search_path, self._notes / "tools.json")
        return self._toolboxes[search_path]

    def save_notes(self) -> None:
        """Keep what was learnt of large files and of tools, for the next build."""
        digests.save(self._notes / "digests.json")
        for toolbox in self._toolboxes.values():
            toolbox.save()

    def why_due(self, invocation: Invocation, demands: Demands) -> str:
        """Why the step's targets must be made, or nothing if they are current. Writes nothing."""
        self.has_begun = True
        return self._why_due(invocation, demands, self._key(invocation, demands))

    def preview(self, invocation: Invocation, demands: Demands, cache: Cache | None) -> str:
        """The line that `make` would print for a step that is due. Writes nothing."""
        if cache and self._cached(invocation, demands, self._key(invocation, demands), cache):
            return _retrieval_line(invocation, cache)
        return invocation.line() or f"Making {shown(invocation.targets[0])}"

    def make(self, invocation: Invocation, demands: Demands, cache: Cache | None = None) -> None:
        """Bring the step's targets up to date."""
        from apertium_build.engine.set_aside import recover

        receipts, first = Receipts(invocation.root), invocation.targets[0]

        def waiting() -> None:
            self._console.say(f"Waiting for another build of {shown(first)}")

        with receipts.locked(first, waiting) as lock:
            recover(invocation.targets, invocation.root)
            held = HeldSources(demands.files)
            # Judged again, since another build may have done the work while we waited.
            key = self._key(invocation, demands)
            if not self._why_due(invocation, demands, key):
                return
            with self._job(invocation, demands, lock) as job:
                if cache and (files := self._cached(invocation, demands, key, cache)):
                    self._retrieve(invocation, key, job, files, cache)
                    return
                record = self._run(invocation, job)
                held.allow_for(job.programs)
                changed = held.changed()
                # With no key, the files are known as built, but never as current.
                job.commit([] if changed or demands.is_followed else key.parts, record)
            if changed:
                self._console.report([_changed_meanwhile(changed[0], first)])
            elif demands.is_followed:
                self._unconfirmed[invocation] = key, held
            elif cache:
                self._store(invocation, demands, key, cache)

    def share(self, invocation: Invocation, demands: Demands, cache: Cache) -> None:
        """Put a current step's targets into the cache."""
        with Receipts(invocation.root).locked(invocation.targets[0]):
            key = self._key(invocation, demands)
            if not self._why_due(invocation, demands, key):
                self._store(invocation, demands, key, cache)

    def confirm(self, invocation: Invocation) -> None:
        """Take the targets as they are now, since the actions that follow the step have ended."""
        receipts = Receipts(invocation.root)
        key, held = self._unconfirmed.pop(invocation, (None, None))
        if key and held and not held.changed():
            for target in invocation.targets:
                if (receipt := receipts.read(target)) and target.exists():
                    receipts.write(target, key.parts, target, receipt.record)

    def problems(self, invocation: Invocation) -> list[Problem]:
        """The warnings and notices that the step gave when its present targets were made."""
        receipt = Receipts(invocation.root).read(invocation.targets[0])
        try:
            return (
                receipt.record.problems_in(invocation.root, invocation.sources) if receipt else []
            )
        except IndexError:  # The rule has lost a source since, so the step is due.
            return []

    def side_files(self, invocation: Invocation) -> list[Path]:
        """What the step wrote besides its targets, when it last ran."""
        receipt = Receipts(invocation.root).read(invocation.targets[0])
        return _side_files(invocation, receipt.record) if receipt else []

    def _tools(self, invocation: Invocation) -> Toolbox:
        return self.toolbox(invocation.variables.search_path())

    def _key(self, invocation: Invocation, demands: Demands) -> Key:
        return key_of(invocation, demands, self._tools(invocation))

    def _why_due(self, invocation: Invocation, demands: Demands, key: Key) -> str:
        receipts = Receipts(invocation.root)
        for target in invocation.targets:
            subject = "it" if target == invocation.targets[0] else f"`{shown(target)}'"
            if not (digest := content_digest(target)):
                return f"{subject} doesn't exist"
            if demands.always:
                return "AlwaysBuild() is specified"
            receipt = receipts.read(target)
            if not receipt or not receipt.key_parts:
                return f"there is no record of how {subject} was made"
            if change := key.change_from(Key(receipt.key_parts)):
                return change
            if program := self._changed_program(invocation, receipt.record):
                return f"the program {program} changed"
            if [digest] != receipt.digests[:1]:
                return f"{subject} is not the file that was built"
            if target == invocation.targets[0] and (
                lost := _lost_side_file(invocation, receipt.record)
            ):
                return f"`{shown(lost)}' is missing, or is not the file that was built"
        return ""

    def _changed_program(self, invocation: Invocation, record: RunRecord) -> str | None:
        used = record.programs.items()
        return next(
            (name for name, was in used if self._tools(invocation).identity(name) != was), None
        )

    def _job(self, invocation: Invocation, demands: Demands, lock: int) -> Job:
        from apertium_build.engine.job import Job

        step = invocation.step
        return Job(
            invocation.expander,
            self._console,
            self._rules.get,
            lock,
            usual_command=step.command,
            includes=step.includes,
            noise=step.noise,
            cleans_sources=not step.is_recipe,
            keeps_targets=demands.keeps_targets,
        )

    def _run(self, invocation: Invocation, job: Job) -> RunRecord:
        step, toolbox, needed = invocation.step, self._tools(invocation), invocation.programs()
        if problems := missing_programs(needed, toolbox.search_path):
            raise BuildError.of(problems)
        if line := invocation.line():
            self._console.say(line)
        with self._console.running(invocation.targets[0].name):
            if step.run:
                step.run(job)
            else:
                job.shell()
        job.check_outputs(may_be_empty=step.may_be_empty)
        unforeseen = sorted(filter(tool_of, job.programs - set(needed)))
        programs = {program: toolbox.identity(program) for program in unforeseen}
        return RunRecord.of(programs, job.problems, job.root, job.sources, job.side_files())

    def _cached(
        self, invocation: Invocation, demands: Demands, key: Key, cache: Cache
    ) -> list[CachedFile]:
        """The step's targets and then its side files, as the cache has them: all or none."""
        if not _may_cache(invocation, demands):
            return []
        files: list[CachedFile] = []
        paths = list(invocation.targets)
        for index, target in enumerate(paths):
            entry = cache.entry(key.digest, index)
            try:
                file = cache.read(entry)
            except BuildError as error:
                self._console.report(each._replace(severity="warning") for each in error.problems)
                file = None
            if not file or self._changed_program(invocation, file.record):
                cache.log("miss", target, entry)
                return []
            if not files:
                paths += _side_files(invocation, file.record)
            files.append(file)
        return files

    def _retrieve(
        self, invocation: Invocation, key: Key, job: Job, files: list[CachedFile], cache: Cache
    ) -> None:
        paths = [*invocation.targets, *_side_files(invocation, files[0].record)]
        for index, (file, path) in enumerate(zip(files, paths, strict=True)):
            output = job.output_for(path)
            output.write_bytes(file.data)
            if file.is_executable:
                output.chmod(output.stat().st_mode | 0o111)
            cache.renew(entry := cache.entry(key.digest, index))
            cache.log("hit", path, entry)
        job.check_outputs(may_be_empty=True)
        job.commit(key.parts, files[0].record)
        if not invocation.step.is_hidden:
            self._console.say(_retrieval_line(invocation, cache))
        self._console.report(self.problems(invocation))

    def _store(self, invocation: Invocation, demands: Demands, key: Key, cache: Cache) -> None:
        are_files = all(each.is_file() and not each.is_symlink() for each in invocation.targets)
        receipt = Receipts(invocation.root).read(invocation.targets[0])
        if cache.is_readonly or not (receipt and are_files and _may_cache(invocation, demands)):
            return
        # A file system whose clock is coarse may have hidden a save from `HeldSources`.
        if self._key(invocation, demands) != key:
            return
        try:
            paths = [*invocation.targets, *_side_files(invocation, receipt.record)]
            for index, target in enumerate(paths):
                cache.log("push", target, entry := cache.entry(key.digest, index))
                cache.write(entry, target, receipt.record)
        except OSError as error:
            message = f"the cache was not added to: {(error.strerror or '').lower()}"
            hint = "the build is not affected; use --cache-readonly if this is meant"
            self._console.report([warning(message, hint, cache.folder)])


def _side_files(invocation: Invocation, record: RunRecord) -> list[Path]:
    return [Path(os.path.normpath(invocation.root / name)) for name in record.side_files]


def _lost_side_file(invocation: Invocation, record: RunRecord) -> str | None:
    for name, digest in record.side_files.items():
        if content_digest(path := f"{invocation.root}/{name}") != digest:
            return path
    return None


def _changed_meanwhile(source: Path, target: Path) -> Problem:
    message = f"this file changed while {shown(target)} was being made from it"
    return Problem(message, "run scons again to build it as it is now", source, severity="note")


def _may_cache(invocation: Invocation, demands: Demands) -> bool:
    is_repeatable = not (demands.always or demands.keeps_targets)
    return demands.may_cache and is_repeatable and not invocation.step.holds_path


def _retrieval_line(invocation: Invocation, cache: Cache) -> str:
    disguise = invocation.line() if cache.shows_steps else ""
    return disguise or f"Retrieved {shown(invocation.targets[0])} from the cache"
