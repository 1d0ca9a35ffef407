"""The checks that join every build, `scons lint` and `--strict`."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import SCons.Node.FS
import SCons.Script

from apertium_build.engine.invocation import Invocation
from apertium_build.lint import plan
from apertium_build.lint.findings import in_order, tally
from apertium_build.lint.silence import UNNAMED, Silencer
from apertium_build.package.model import STATE_FOLDER
from apertium_build.scons import console, internals, options
from apertium_build.scons.package_build import PackageBuild, closure
from apertium_build.scons.session import session
from apertium_build.scons.step_nodes import StepNodes, step_of
from apertium_build.scons.variables import EnvironmentVariables
from apertium_build.support.errors import BuildError, Problem

VERDICT = "strict"

# These steps are kept out of the packages' rules, so that nothing installs or migrates them.
_by_target: dict[Path, StepNodes] = {}
_by_package: dict[Path, list[StepNodes]] = {}


def declare(build: PackageBuild) -> None:
    """The list is printed when scons ends, so that it holds the errors of a failed build too."""
    build.task("lint", lambda: None, [build.everything, *needs(build)])


def needs(build: PackageBuild) -> list[Any]:
    """What a task must wait for before it calls `findings`, besides `build.everything`."""
    return [step.targets[0] for step in _checks(build)]


def findings(build: PackageBuild | None = None) -> list[Problem]:
    """The warnings, less the silenced, of the steps that are current: all, or one package's."""
    run = session()
    found = [problem for each in run.wanted_builds for problem in each.problems]
    if console.reported("error"):  # A step that failed has kept nothing.
        found += console.reported("warning")
    found += [problem for step in _current() for problem in run.engine.problems(step.invocation)]
    warnings, judge = [each for each in found if each.severity == "warning"], silencer()
    warnings = [each if each.kind else each._replace(kind=UNNAMED) for each in warnings]
    if build is not None:
        roots = [build.root, *(each.root for each in build.dependencies)]
        warnings = [
            each for each in warnings if any(map(Path(each.path or "").is_relative_to, roots))
        ]
    return in_order(filter(judge.allows, [*warnings, *judge.misspelt_names(warnings)]))


def state() -> str:
    """Changes whenever `findings` may. A step that runs replaces a file among the receipts."""
    parts: list[object] = [step.targets[0].abspath for step in _current()]
    for build in session().builds.values():
        with suppress(OSError):
            parts.append(os.stat(f"{build.root}/{STATE_FOLDER}/receipts").st_mtime_ns)
        parts += [build.problems, build.is_joined, build.is_declared and build.package.silence]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def _current() -> list[StepNodes]:
    steps = (step for each in session().builds.values() for step in each.steps)
    return [s for s in (*steps, *_by_target.values()) if internals.is_current(s.targets[0])]


def silencer() -> Silencer:
    declared = [each for each in session().builds.values() if each.is_declared]
    return Silencer(
        (each.package for each in declared if not each.is_joined),
        (each.package for each in declared if each.is_joined),
    )


def join_build(env: Any, builds: list[PackageBuild], folders: list[Any]) -> None:
    """Have the checks run with whatever builds their files. `folders` are the default targets."""
    sound = [each for each in builds if each.is_declared and not each.has_errors]
    named = (internals.named_node(env, name) for name in SCons.Script.COMMAND_LINE_TARGETS)
    goals = [node for node in named if node is not None] or folders
    added: dict[StepNodes, None] = {}
    for goal in goals:
        if goal in folders:
            checks = [step for build in sound for step in _checks(build)]
        elif internals.is_alias(goal):
            reached = set(closure([goal]))
            checks = [
                step
                for build in sound
                for step in _checks(build)
                if all(source in reached or not source.has_builder() for source in step.sources)
                and any(source in reached for source in step.sources)
            ]
        else:
            continue  # A check may read this very file, which so cannot wait for it.
        internals.build_first(goal, [step.targets[0] for step in checks])
        added |= dict.fromkeys(checks)
    if sound and options.is_set("--strict") and not options.is_dry_run():
        _add_verdict(env, sound[0], goals, [step.targets[0] for step in added])


def clean(build: PackageBuild) -> None:
    """Have `scons -c` forget the checks, so that the next build shows their findings again."""
    stamps = [build.node(path) for path in (build.root / plan.FOLDER).glob("*")]
    folders = [build.env.fs.Dir(str(folder)) for folder in (build.root, session().top)]
    for goal in (build.everything, *folders):
        build.env.Clean(goal, stamps)


def _checks(build: PackageBuild) -> list[StepNodes]:
    if options.is_dry_run():  # Whether a check is due says nothing about the built files.
        return []
    if build.root not in _by_package:
        planned = plan.checks_of(build.package, [step.invocation for step in build.needed_steps()])
        _by_package[build.root] = [_added(check, build) for check in planned]
    return _by_package[build.root]


def _added(check: plan.Check, build: PackageBuild) -> StepNodes:
    """A language's check is one step, however many pairs ask for it."""
    if (target := check.target) not in _by_target:
        owner = session().builds.get(check.root, build)
        env, variables = owner.env, EnvironmentVariables(owner.env, check.root)
        invocation = Invocation(
            check.step, check.root, [target], check.sources, check.options, variables
        )
        targets, sources = [env.fs.File(str(target))], list(map(owner.node, check.sources))
        _by_target[target] = StepNodes(
            env, invocation, targets, sources, owner.engine, lambda: owner.name
        )
    return _by_target[target]


def _add_verdict(env: Any, build: PackageBuild, goals: Iterable[Any], checks: list[Any]) -> None:
    """The verdict comes after the files are built, and before they are installed or packed."""
    reached = list(closure(goals))
    tasks = [
        node
        for node in reached
        if internals.is_alias(node) and hasattr(node.attributes, "apertium_root")
    ]
    built = [node for node in reached if step_of(node)]
    folders = [node for node in goals if isinstance(node, SCons.Node.FS.Dir)]
    verdict = build.task(VERDICT, _refuse_warnings, [*built, *checks])
    internals.build_first(verdict, folders)
    del verdict.attributes.apertium_root
    for task in tasks:
        if not task.name.startswith(("lint ", "run-", "test ", "testvoc ", "report ")):
            internals.build_first(task, [verdict])
    if SCons.Script.COMMAND_LINE_TARGETS:
        SCons.Script.BUILD_TARGETS.append(verdict)
    else:
        env.Default(verdict)


def _refuse_warnings() -> None:
    if found := findings():
        if "lint" not in SCons.Script.COMMAND_LINE_TARGETS:
            console.report(found)  # Those of files that this run had no need to compile.
        hint = "mend them, or silence them by name; scons lint lists them"
        message = f"this build has {tally(found)}, and --strict allows none"
        raise BuildError.of([Problem(message, hint, kind=VERDICT)])
