"""A kind of build step, and the SCons builder that is made from it."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import SCons.Builder
import SCons.Node.FS
import SCons.Scanner
import SCons.Util

from apertium_build.engine.tool_input import Includes
from apertium_build.package.model import Rule
from apertium_build.scons.action import Call, StepAction
from apertium_build.scons.session import session
from apertium_build.support.errors import BuildError, did_you_mean

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


class Step(NamedTuple):
    """How to make one kind of file. For the name `CgComp`, users get `env.CgComp` and can
    override `$CGCOMPCOM`, `$CGCOMPCOMSTR` and `$CGCOMPFLAGS`."""

    name: str
    # The line that is printed, or the word before its $TARGET. If empty, `run` prints its own.
    verb: str
    # Shell text, run by bash with pipefail in the package's folder. Options are `$variables`.
    command: str = ""
    # Runs in place of `command`, which it may still start with `job.shell()`.
    run: Callable[[Job], None] | None = None
    # The builder's keyword arguments, with their defaults; and the values that some may take.
    options: Mapping[str, Any] = {}
    choices: Mapping[str, Sequence[Any]] = {}
    # The programs that `run` starts, given the options. By default, those of `command`.
    programs: Callable[[Mapping[str, Any]], Sequence[str]] | None = None
    # The fewest and the most sources.
    sources: tuple[int, int | None] = (1, 1)
    # The files that a source includes directly, whether or not they exist.
    includes: Includes | None = None
    # Lines of the tool's output that are not worth showing when it succeeds.
    noise: str = ""
    # Whether the result holds the package's path, and so is of no use in another folder.
    holds_path: bool = False

    def variables(self) -> dict[str, Any]:
        prefix = self.name.upper()
        line = self.verb if "$" in self.verb or not self.verb else f"{self.verb} $TARGET"
        variables: dict[str, Any] = {f"{prefix}COMSTR": line}
        if self.command:
            variables |= {f"{prefix}COM": self.command, f"{prefix}FLAGS": SCons.Util.CLVar()}
        return variables


def builder(step: Step) -> Callable[..., Any]:
    """What `env.<step.name>(target, source, **options)` calls."""

    def call(env: Any, target: Any, source: Any, **keywords: Any) -> Any:
        variables = {name: value for name, value in keywords.items() if name.isupper()}
        options = {name: value for name, value in keywords.items() if not name.isupper()}
        if not target:
            raise BuildError(
                f"env.{step.name} needs a target and a source",
                f'write env.{step.name}("file-to-make", "file-to-read")',
            )
        targets, sources = nodes(env, target, env.fs.File), nodes(env, source, env.fs.Entry)
        return declare(env.Override(variables), step, targets, sources, options)

    return call


def nodes(env: Any, names: Any, factory: Any) -> list[Any]:
    """SCons nodes for what a user passed. A `Path` is taken as it is, with no `$` expanded."""
    listed = SCons.Util.flatten([] if names is None else names)
    plain = [
        factory(os.path.join(env.fs.getcwd().abspath, each)) if isinstance(each, Path) else each
        for each in listed
    ]
    # No look-up among aliases: a file may share its name with a mode or with `test`.
    return list(env.arg2nodes(plain, factory, lookup_list=[]))


def declare(
    env: Any,
    step: Step,
    targets: list[Any],
    sources: list[Any],
    options: Mapping[str, Any],
    root: Path | None = None,
) -> Any:
    """Add one use of `step` to the graph, for the package at `root` or the one being read."""
    _check_use(step, len(sources), options)
    member = session().member(env, root)
    for target in targets:
        if target in sources or target.has_builder():
            fault = "is its own source" if target in sources else "has two rules"
            hint = "keep one rule for it, and put that rule before env.Pair or env.Language"
            raise BuildError(f'"{target.name}" {fault}', hint)
    call = Call(step, env, member.root, targets, sources, {**step.options, **options})
    scanner = _scanner(step.includes) if step.includes else None
    made = SCons.Builder.Builder(action=StepAction(call), source_scanner=scanner)(
        env, targets, sources
    )
    for target in made:
        # The last good file stays until its replacement is whole.
        target.set_precious()
        target.set_nocache(step.holds_path)
        target.attributes.apertium_call = call
    member.calls.append(call)
    member.rules.append(Rule(step.name, tuple(call.targets), tuple(call.sources), call.options))
    return made


def _check_use(step: Step, source_count: int, options: Mapping[str, Any]) -> None:
    for name, value in options.items():
        if name not in step.options:
            known = f"its options are: {', '.join(step.options) or 'none'}"
            raise BuildError(
                f'env.{step.name} has no option "{name}"', did_you_mean(name, step.options) or known
            )
        if name in step.choices and value not in step.choices[name]:
            raise BuildError(
                f"env.{step.name} cannot take {name}={value!r}",
                f"use one of: {', '.join(map(repr, step.choices[name]))}",
            )
    fewest, most = step.sources
    if source_count < fewest or (most is not None and source_count > most):
        wanted = (
            f"{fewest} or more" if most is None else " to ".join(map(str, sorted({fewest, most})))
        )
        raise BuildError(
            f"env.{step.name} takes {wanted} source(s), but was given {source_count}",
            "the target comes first, then one source or a list of them",
        )


def _scanner(includes: Includes) -> Any:
    def scan(node: Any, env: Any, path: Any) -> list[Any]:
        try:
            found = [env.fs.File(str(each)) for each in includes(Path(node.abspath))]
        except (BuildError, OSError):
            return []  # The step reads the file too, and reports what is wrong with it.
        return [each for each in found if each.has_builder() or each.exists()]

    return SCons.Scanner.ScannerBase(scan, name="apertium", recursive=True)
