"""One use of a step as SCons sees it: its signature, and running it unless it is already done."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import SCons.Action
import SCons.Errors
import SCons.Node.FS

from apertium_build.engine import markers
from apertium_build.engine.receipts import Receipts, file_digest
from apertium_build.locate.toolbox import own_identity
from apertium_build.locate.tools import missing_programs, tool_of
from apertium_build.scons import console, options
from apertium_build.scons.session import session
from apertium_build.support.errors import BuildError, Problem, shown

if TYPE_CHECKING:
    from apertium_build.engine.step import Step


class Call:
    """A step with its files and options."""

    def __init__(
        self,
        step: Step,
        env: Any,
        root: Path,
        target_nodes: list[Any],
        source_nodes: list[Any],
        options: Mapping[str, Any],
    ) -> None:
        self.step, self.env, self.root, self.options = step, env, root, options
        self.target_nodes, self.source_nodes = target_nodes, source_nodes
        self.targets = [Path(node.abspath) for node in target_nodes]
        self.sources = [Path(node.abspath) for node in source_nodes]

    @property
    def values(self) -> dict[str, Any]:
        """What a command's variables stand for, besides the environment's."""
        return {**self.options, "SOURCES": self.sources, "TARGETS": self.targets}

    def marked(self, text: str, **more: Any) -> str:
        return markers.mark(self.env, text, {**self.values, **more}, self.root)

    def commands(self) -> list[str]:
        """The step's shell text, marked. Variables may still change while SConstructs are read."""
        if self.step.name == "Command":
            return [self.marked(line) for line in self.options["lines"]]
        return [self.marked(f"${self.step.name.upper()}COM")] if self.step.command else []

    def programs(self) -> list[str]:
        """The programs that must be installed for it."""
        if self.step.programs:
            return list(self.step.programs(self.options))
        named = [word for text in self.commands() for word in markers.programs(text)]
        # A user's own command may hold shell built-ins, and programs that it looks for itself.
        is_ours = self.step.name != "Command"
        return [word for word in named if "/" not in word and (is_ours or tool_of(word))]

    @cached_property
    def signature(self) -> str:
        """Everything but the sources' contents that decides the result, wherever it is built."""
        toolbox = session().toolbox(self.env)
        parts = [
            self.step.name,
            *self.commands(),
            repr(sorted(self.options.items())),
            *(os.path.relpath(target, self.root) for target in self.targets),
            *(source.name for source in self.sources),
            *(f"{each} {toolbox.identity(each)}" for each in self.programs() if tool_of(each)),
            own_identity() if self.step.run and self.step.name != "Command" else "",
            str(self.root) if self.step.holds_path else "",
        ]
        return "\n".join(parts)

    def key(self) -> str:
        """The signature together with the contents of all that the step reads."""
        digest = hashlib.sha256(os.fsencode(self.signature))
        for child in self.target_nodes[0].children(scan=False):
            is_file = isinstance(child, SCons.Node.FS.Base) and os.path.isfile(child.abspath)
            digest.update(
                (file_digest(Path(child.abspath)) if is_file else child.get_csig()).encode()
            )
        return digest.hexdigest()

    def line(self) -> str:
        """The short line that announces it, from `$<NAME>COMSTR`."""

        def display(name: str, index: int | None, attributes: list[str]) -> str:
            value = self.values[name] if index is None else self.values[name][index]
            return shown(value) if isinstance(value, Path) else str(value)

        text = self.env.get(f"{self.step.name.upper()}COMSTR", f"{self.step.verb} $TARGET")
        return markers.fill(self.marked(text), display, quote=False)

    def execute(self) -> None:
        from apertium_build.engine.job import Job

        receipts, first = Receipts(self.root), self.targets[0]
        key = self.key()

        def waiting() -> None:
            console.say(f"Waiting for another build of {shown(first)}")

        with receipts.locked(first, waiting) as lock:
            if all(receipts.is_current(target, key) for target in self.targets):
                return
            if problems := missing_programs(self.programs(), self.env["ENV"].get("PATH")):
                raise BuildError.of(problems)
            if line := self.line():
                console.say(line)
            with console.progress.running(first.name), Job(self, receipts, lock) as job:
                (self.step.run or Job.shell)(job)
                job.commit(key)


class StepAction(SCons.Action.FunctionAction):  # type: ignore[misc]
    """A `Call` as an SCons action."""

    def __init__(self, call: Call) -> None:
        super().__init__(_unused, {})
        self.call = call

    def get_presig(self, target: Any, source: Any, env: Any, executor: Any = None) -> bytes:
        return os.fsencode(self.call.signature)

    def __str__(self) -> str:
        return self.call.step.name

    def strfunction(self, target: Any, source: Any, env: Any, executor: Any = None) -> str | None:
        # In a real build the call announces itself, and only if there is work to do.
        if options.is_dry_run():
            return self.call.line() or f"Making {shown(self.call.targets[0])}"
        return None

    def execute(self, target: Any, source: Any, env: Any, executor: Any = None) -> Any:
        return status_of(self.call.execute, self.call.target_nodes[0], self.call.targets[0])


def _unused(target: Any, source: Any, env: Any) -> None:
    """FunctionAction wants a function, but `StepAction.execute` does the work."""


def status_of(work: Callable[[], None], node: Any, place: Path | None = None) -> Any:
    """Run `work` as an action: 0, or a failure that SCons reports without a traceback."""
    try:
        work()
    except BuildError as error:
        problems = error.problems
    except OSError as error:
        problems = BuildError.from_os(error).problems
    except MemoryError:
        problems = [Problem("out of memory", "close other programs, or run scons -j1")]
    else:
        return 0
    console.report(each._replace(path=each.path or place) for each in problems)
    return SCons.Errors.BuildError(node=node, errstr="failed; the reason is above", status=2)


def has_changed(dependency: Any, target: Any, before: Any, repo_node: Any = None) -> bool:
    """SCons's test by content; and a target that something else has rewritten is stale too.

    That something may be make, a build in another folder, or a build that was killed before SCons
    saved its database. The step's receipt then settles whether there is work to do.
    """
    if dependency.changed_content(target, before, repo_node):
        return True
    if not hasattr(target.attributes, "apertium_call") or not target.isfile():
        return False
    if not hasattr(target.attributes, "apertium_rewritten"):
        stored = getattr(target.get_stored_info().ninfo, "csig", None)
        target.attributes.apertium_rewritten = stored != target.get_content_hash()
    return bool(target.attributes.apertium_rewritten)
