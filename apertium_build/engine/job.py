"""A step while it runs: a private folder to write in, and the programs that it starts."""

from __future__ import annotations

import errno
import os
import shlex
import shutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from apertium_build.engine import markers, tool_input, tool_output
from apertium_build.engine.commands import Commands
from apertium_build.engine.digests import content_digest
from apertium_build.engine.host import Console
from apertium_build.engine.receipts import Receipts
from apertium_build.engine.record import RunRecord
from apertium_build.locate.tools import missing_programs, tool_of
from apertium_build.package.model import STATE_FOLDER, Rule
from apertium_build.support import atomic, shell
from apertium_build.support.errors import BuildError, Problem, shown, warning
from apertium_build.support.process import run_merged

_NEVER_EMPTY = (".bin", ".hfst", ".prob")
_BASH = ("bash", "-e", "-o", "pipefail", "-c")


class Job:
    """Read `sources`, write `outputs`; they become the `targets` only if all goes well."""

    def __init__(
        self,
        commands: Commands,
        console: Console,
        rule_of: Callable[[Path], Rule | None],
        lock: int,
        *,
        usual_command: str,
        includes: tool_input.Includes | None,
        noise: str,
        cleans_sources: bool,
        keeps_targets: bool,
    ) -> None:
        rule = commands.rule
        self.commands, self.root, self.variables = commands, commands.root, commands.variables
        self.sources, self.targets = list(rule.sources), list(rule.targets)
        self.options: Mapping[str, Any] = rule.options
        # The rule that makes a file, if one of our builders does.
        self.rule_of = rule_of
        self.lock, self.keeps_targets = lock, keeps_targets
        self.receipts = Receipts(self.root)
        # The name is fixed because some tools write their files' names into their output.
        self.scratch = self.root / STATE_FOLDER / "work" / self.receipts.name(self.targets[0])
        self.outputs: list[Path] = []
        self.programs: set[str] = set()
        self.problems: list[Problem] = []
        self._console, self._prefix = console, rule.builder.upper()
        self._usual_command, self._includes, self._noise = usual_command, includes, noise
        self._cleans_sources = cleans_sources
        self._results: dict[Path, Path] = {}
        self._readable: dict[Path, Path] = {}
        self._heard: list[str] | None = None

    @property
    def is_overridden(self) -> bool:
        """Whether the user has put a command of their own in the step's COM variable."""
        return bool(self.variables.get(f"{self._prefix}COM", "") != self._usual_command)

    def flags(self) -> list[str]:
        """The words of the step's FLAGS variable."""
        return shell.split(self.commands.displayed(f"${self._prefix}FLAGS"))

    def uses(self, *programs: str) -> None:
        """Note programs that the step starts by itself, so that it runs again when they change."""
        self.programs.update(programs)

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
        if target.exists():
            self._results[target] = target

    def readable(self, source: Path) -> Path:
        """The source as a tool can read it: itself, or a copy in plain UTF-8."""
        if source not in self._readable:
            folder = self.scratch / f"in{len(self._readable)}"
            self._readable |= tool_input.readable(source, folder, self._includes)
        return self._readable[source]

    def stand_in(self, source: Path, data: bytes) -> Path:
        """Have the tools read `data` in place of `source`; their messages still name the source."""
        copy = self.scratch / f"made{len(self._readable)}" / source.name
        copy.parent.mkdir(exist_ok=True)
        copy.write_bytes(data)
        self._readable[source] = copy
        return copy

    def say(self, line: str) -> None:
        self._console.say(line)

    def report(self, problems: Iterable[Problem]) -> None:
        """Show warnings and notices. They are kept with the result."""
        listed = list(problems)
        self.problems += listed
        self._console.report(listed)

    def trace(self, command: Sequence[str | Path]) -> None:
        """With --verbose, show the command that would do what a built-in step is doing."""
        if self._console.is_verbose():
            self.say(
                shlex.join(shown(each) if isinstance(each, Path) else each for each in command)
            )

    def shell(self, text: str | None = None, about: Path | None = None, **values: Any) -> None:
        """Run the step's command, or `text`. `values` are further `$variables`: text, paths or
        lists of them. Messages are put down to the file `about`, or else to the first source."""
        marked = self.commands.marked(text or f"${self._prefix}COM", values)
        tools = filter(tool_of, markers.programs(marked))
        if problems := missing_programs(tools, self.variables.search_path()):
            raise BuildError.of(problems)
        self.run_marked(marked, _BASH, about, values)

    def quiet_shell(self, text: str | None = None, **values: Any) -> list[str]:
        """As `shell`, but what a tool says when it succeeds is given back for the step to word."""
        heard: list[str] = []
        self._heard = heard
        try:
            self.shell(text, **values)
        finally:
            self._heard = None
        return heard

    def run_marked(
        self,
        marked: str,
        interpreter: Sequence[str],
        about: Path | None = None,
        values: Mapping[str, Any] | None = None,
        descriptors: Sequence[int] = (),
    ) -> None:
        """Fill in a marked command and give it to `interpreter`."""
        known = {**self.commands.values, **(values or {})}

        def resolve(name: str, index: int | None, attributes: list[str]) -> str:
            value = known[name] if index is None else known[name][index]
            if not isinstance(value, Path):
                return "" if value is None else str(value)
            if markers.names_whole_file(attributes):
                if name == "TARGETS" and value in self.targets:
                    value = self.output_for(value)
                elif self._cleans_sources and value in self.sources:
                    value = self.readable(value)
            return str(value) if "abspath" in attributes else self._relative(value)

        command = markers.fill(marked, resolve)
        if self._console.is_verbose():
            here = self.root == Path.cwd()
            self.say(command if here else f"cd {shlex.quote(shown(self.root))} && {command}")
        programs = markers.programs(marked)
        self.uses(*programs)
        status, said = run_merged(
            [*interpreter, command],
            self.root,
            self.variables.environment(),
            descriptors=[self.lock, *descriptors],
        )
        self._pass_on(status, said, programs, about)

    def check_outputs(self, *, may_be_empty: bool) -> None:
        for target, result in self._results.items():
            # Several tools take no notice of a failed write, and report success.
            if os.statvfs(self.scratch).f_bavail == 0:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(target))
            must_fill = target.suffix in _NEVER_EMPTY and not may_be_empty
            if not result.exists() or (must_fill and result.stat().st_size == 0):
                raise BuildError(
                    f"the step wrote nothing for {target.name}",
                    "run scons --verbose to see its command",
                    self._subject(),
                )

    def side_files(self) -> dict[str, str]:
        """The digest of each output that is no target, by its path from the package."""
        return {
            os.path.relpath(path, self.root): content_digest(result)
            for path, result in self._results.items()
            if path not in self.targets
        }

    def commit(self, key_parts: list[tuple[str, str]], record: RunRecord) -> None:
        """Put every output in its place, with its receipt. The targets come last."""
        for target, result in reversed(self._results.items()):
            if target in self.targets:
                self.receipts.write(target, key_parts, result, record)
            else:
                self.receipts.write(target, [], result, RunRecord({}, []))
            if result != target:
                _move(result, target)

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
        lines = tool_output.worth_showing(said, self._noise, whole=self._console.is_verbose())
        names, about = ", ".join(programs) or "the command", about or self._subject()
        every_line = tool_output.worth_showing(said, self._noise, whole=True)
        if status:
            failure = tool_output.ToolFailure(self.targets[0], names, status, lines, about)
            failure.lines = every_line
            raise failure
        if self._heard is not None:
            self._heard += every_line
        elif lines:
            message = f"messages from {names}:"
            self.report([warning(message, "\n".join(lines), about, kind="tool-message")])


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
