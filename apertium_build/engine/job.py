"""A step while it runs: a private folder to write in, and the programs that it starts."""

from __future__ import annotations

import errno
import os
import re
import shlex
import shutil
import signal
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

from apertium_build.engine import markers, tool_input
from apertium_build.engine.receipts import Receipts
from apertium_build.package.model import STATE_FOLDER
from apertium_build.scons import console, options
from apertium_build.support import atomic
from apertium_build.support.errors import BuildError, Problem, shown, warning
from apertium_build.support.process import run_merged

if TYPE_CHECKING:
    from apertium_build.scons.action import Call

_MOST_LINES = 40
_BASH = ("bash", "-e", "-o", "pipefail", "-c")


class Job:
    """Read `sources`, write `outputs`; they become the `targets` only if all goes well."""

    def __init__(self, call: Call, receipts: Receipts, lock: int) -> None:
        self.call, self.root = call, call.root
        self.sources, self.targets = call.sources, call.targets
        self.options: Mapping[str, Any] = call.options
        # The name is fixed because some tools write their files' names into their output.
        self.scratch = self.root / STATE_FOLDER / "work" / receipts.name(self.targets[0])
        self.receipts, self._lock = receipts, lock
        self._results: dict[Path, Path] = {}
        self._readable: dict[Path, Path] = {}
        self.outputs: list[Path] = []

    def __enter__(self) -> Job:
        shutil.rmtree(self.scratch, ignore_errors=True)
        self.outputs = [self.output_for(target) for target in self.targets]
        return self

    def __exit__(self, *failure: object) -> None:
        shutil.rmtree(self.scratch, ignore_errors=True)

    def output_for(self, target: Path) -> Path:
        """Where to write `target`, which need not be one that SCons was told of."""
        if target not in self._results:
            folder = self.scratch / "out"
            if folder / target.name in self._results.values():
                folder = self.scratch / f"out{len(self._results)}"
            folder.mkdir(parents=True, exist_ok=True)
            self._results[target] = folder / target.name
        return self._results[target]

    def take_as_written(self, target: Path) -> None:
        """Accept `target` as it stands. With no such file, the step is one that always runs."""
        del self._results[target]
        if target.is_file():
            self._results[target] = target

    def readable(self, source: Path) -> Path:
        """The source as a tool can read it: itself, or a copy in plain UTF-8."""
        if source not in self._readable:
            folder = self.scratch / f"in{len(self._readable)}"
            self._readable |= tool_input.readable(source, folder, self.call.step.includes)
        return self._readable[source]

    def stand_in(self, source: Path, data: bytes) -> Path:
        """Have the tools read `data` in place of `source`; their messages still name the source."""
        copy = self.scratch / f"made{len(self._readable)}" / source.name
        copy.parent.mkdir(exist_ok=True)
        copy.write_bytes(data)
        self._readable[source] = copy
        return copy

    def say(self, line: str) -> None:
        console.say(line)

    def report(self, problems: Sequence[Problem]) -> None:
        console.report(problems)

    def trace(self, command: Sequence[str | Path]) -> None:
        """With --verbose, show the command that would do what a built-in step is doing."""
        if options.is_verbose():
            console.say(
                shlex.join(shown(each) if isinstance(each, Path) else each for each in command)
            )

    def shell(self, text: str | None = None, about: Path | None = None, **values: Any) -> None:
        """Run the step's command, or `text`. `values` are further `$variables`: text, paths or
        lists of them. Messages are put down to the file `about`, or else to the first source."""
        marked = self.call.marked(text or f"${self.call.step.name.upper()}COM", **values)
        self.run_marked(marked, _BASH, about, values)

    def run_marked(
        self,
        marked: str,
        shell: Sequence[str],
        about: Path | None = None,
        values: Mapping[str, Any] | None = None,
    ) -> None:
        """Fill in a marked command and give it to `shell`."""
        known = {**self.call.values, **(values or {})}
        is_ours = self.call.step.name != "Command"

        def resolve(name: str, index: int | None, attributes: list[str]) -> str:
            value = known[name] if index is None else known[name][index]
            if not isinstance(value, Path):
                return "" if value is None else str(value)
            if markers.names_whole_file(attributes):
                if name == "TARGETS" and value in self.targets:
                    value = self.output_for(value)
                elif is_ours and value in self.sources:
                    value = self.readable(value)
            return str(value) if "abspath" in attributes else self._relative(value)

        command = markers.fill(marked, resolve)
        if options.is_verbose():
            here = self.root == Path.cwd()
            console.say(command if here else f"cd {shlex.quote(shown(self.root))} && {command}")
        environment = {name: _joined(value) for name, value in self.call.env["ENV"].items()}
        status, said = run_merged([*shell, command], self.root, environment, lock=self._lock)
        self._pass_on(status, said, markers.programs(marked), about)

    def commit(self, key: str) -> None:
        """Put every output in its place."""
        for target, result in self._results.items():
            # Several tools take no notice of a failed write, and report success.
            if os.statvfs(self.scratch).f_bavail == 0:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(target))
            if not result.exists() or (result.stat().st_size == 0 and self._must_fill(target)):
                raise BuildError(
                    f"the step wrote nothing for {target.name}",
                    "run scons --verbose to see its command",
                    self._subject(),
                )
        for target, result in self._results.items():
            self.receipts.record(target, key, result)
            _move(result, target)

    def _must_fill(self, target: Path) -> bool:
        return self.call.step.name not in ("Command", "CopyFile") and target.suffix in (
            ".bin",
            ".hfst",
            ".prob",
        )

    def _subject(self) -> Path:
        return self.sources[0] if self.sources else self.targets[0]

    def _relative(self, path: Path) -> str:
        # `..` out of the real folder is safe, as `root` and what lies above it hold no links.
        relative = os.path.relpath(path, self.root)
        return f"./{relative}" if relative.startswith("-") else relative

    def _pass_on(self, status: int, said: str, programs: list[str], about: Path | None) -> None:
        """Show what a tool said under the name of the user's file, not of our copies."""
        for real, copy in (*self._readable.items(), *self._results.items()):
            said = said.replace(self._relative(copy), shown(real))
        noise = self.call.step.noise
        lines = [line.rstrip() for line, _ in groupby(said.splitlines()) if line.strip()]
        lines = [line for line in lines if not (noise and re.fullmatch(noise, line))]
        if len(lines) > _MOST_LINES and not options.is_verbose():
            half, hidden = _MOST_LINES // 2, len(lines) - _MOST_LINES
            lines[half:-half] = [f"... {hidden} more lines; scons --verbose shows them"]
        names, about = ", ".join(programs) or "the command", about or self._subject()
        if status:
            failure = f"{self.targets[0].name} was not made: {names} {_ending(status)}"
            advice = (
                "mend what it names, then run scons again"
                if lines
                else "it gave no reason; run scons --verbose to see the command"
            )
            raise BuildError(failure, "\n".join([*lines, advice]), about)
        if lines:
            console.report([warning(f"messages from {names}:", "\n".join(lines), about)])


def _ending(status: int) -> str:
    number = -status if status < 0 else status - 128
    if number in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
        return "was stopped"
    if number in (signal.SIGSEGV, signal.SIGABRT, signal.SIGBUS):
        return "crashed"
    return "failed"


def _joined(value: Any) -> str:
    """SCons lets a variable of ENV be a list of folders."""
    return os.pathsep.join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _move(result: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if result.is_dir() and target.is_dir():
        shutil.rmtree(target)
    try:
        os.replace(result, target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        with atomic.replacing(target) as partial:
            shutil.copy(result, partial)
