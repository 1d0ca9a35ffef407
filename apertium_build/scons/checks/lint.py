"""The checks that join every build, `scons lint` and `--strict`."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import SCons.Node.FS
import SCons.Script

from apertium_build.engine.invocation import Invocation
from apertium_build.lint import baseline, plan, step
from apertium_build.lint.last_build import LastBuild
from apertium_build.lint.listing import in_order
from apertium_build.lint.silence import Silencer
from apertium_build.package.model import STATE_FOLDER
from apertium_build.scons import console, internals, options
from apertium_build.scons.package_build import PackageBuild, Session, closure
from apertium_build.scons.step_nodes import StepNodes, step_of
from apertium_build.scons.variables import EnvironmentVariables
from apertium_build.support.errors import BuildError, Problem, counted

VERDICT = "strict"

# These steps are kept out of the packages' rules, so that nothing installs or migrates them.
_by_target: dict[Path, StepNodes] = {}
_by_package: dict[Path, list[StepNodes]] = {}


def declare(build: PackageBuild) -> None:
    """The list is printed when scons ends, so that it holds the errors of a failed build too."""
    build.task("lint", partial(_prepare_list, build), [build.everything, *needs(build)])


def _prepare_list(build: PackageBuild) -> None:
    """All that can fail, since what is printed at the end cannot change the exit status."""
    from apertium_build.scons.checks import lint_options

    if updates_baseline():
        lint_options.write_baseline(build, findings(build))
    else:
        baseline.Baseline(build.session.packages)
    if options.value("--against"):
        lint_options.findings_then(build)


def needs(build: PackageBuild) -> list[Any]:
    """What a task must wait for before it calls `findings`, besides `build.everything`."""
    return [each.targets[0] for each in _checks(build)]


def is_listing() -> bool:
    return "lint" in SCons.Script.COMMAND_LINE_TARGETS


def updates_baseline() -> bool:
    return is_listing() and bool(SCons.Script.GetOption("update_baseline"))


def findings(build: PackageBuild) -> list[Problem]:
    """The warnings of one package and its languages."""
    roots = [build.root, *(each.root for each in build.dependencies)]
    return [
        each
        for each in all_findings(build.session)
        if each.severity == "warning" and any(map(Path(each.path or "").is_relative_to, roots))
    ]


def all_findings(session: Session) -> list[Problem]:
    """The warnings and lasting notes, less the silenced, of the steps that are current."""
    found = [problem for each in session.wanted_builds for problem in each.problems]
    if console.reported("error"):  # A step that failed has kept nothing.
        found += console.reported("warning")
    for each in _current(session):
        found += session.engine.problems(each.invocation)
    found = list(filter(is_lasting, found))
    asked = [each.package for each in session.wanted_builds if each.is_declared]
    if not found and not any(package.silence for package in asked):
        return []

    from apertium_build.lint.table import misspelt_names, ranked

    found += (problem for package in asked for problem in misspelt_names(package))
    return in_order(filter(silencer(session).allows, map(ranked, found)))


def is_lasting(problem: Problem) -> bool:
    """A note with no name only says what the build is doing."""
    return problem.severity == "warning" or (problem.severity == "note" and bool(problem.kind))


def state(session: Session) -> str:
    """Changes whenever `all_findings` may. A step that runs replaces a file among the receipts."""
    parts: list[object] = [each.targets[0].abspath for each in _current(session)]
    for build in session.builds.values():
        for name in (f"{STATE_FOLDER}/receipts", baseline.FILE_NAME):
            with suppress(OSError):
                parts.append(os.stat(f"{build.root}/{name}").st_mtime_ns)
        parts += [build.problems, build.is_joined, build.is_declared and build.package.silence]
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def _current(session: Session) -> list[StepNodes]:
    steps = (each for build in session.builds.values() for each in build.steps)
    return [s for s in (*steps, *_by_target.values()) if internals.is_current(s.targets[0])]


def silencer(session: Session) -> Silencer:
    declared = [each for each in session.builds.values() if each.is_declared]
    return Silencer(
        (each.package for each in declared if not each.is_joined),
        (each.package for each in declared if each.is_joined),
    )


def join_build(env: Any, builds: list[PackageBuild], folders: list[Any]) -> None:
    """Have the checks run with whatever builds their files. `folders` are the default targets."""
    sound = [each for each in builds if each.is_declared and not each.has_errors]
    if options.is_set("--fix"):
        from apertium_build.scons.checks.lint_options import fix

        fix(sound)
    named = (internals.named_node(env, name) for name in SCons.Script.COMMAND_LINE_TARGETS)
    goals = [node for node in named if node is not None] or folders
    added: dict[StepNodes, None] = {}
    for goal in goals:
        if goal in folders:
            checks = [check for build in sound for check in _checks(build)]
        elif internals.is_alias(goal):
            reached = set(closure([goal]))
            checks = [
                check
                for build in sound
                for check in _checks(build)
                if all(source in reached or not source.has_builder() for source in check.sources)
                and any(source in reached for source in check.sources)
            ]
        else:
            continue  # A check may read this very file, which so cannot wait for it.
        internals.build_first(goal, [check.targets[0] for check in checks])
        added |= dict.fromkeys(checks)
    if sound and options.is_set("--strict") and not (options.is_dry_run() or updates_baseline()):
        _add_verdict(env, sound[0], goals, [check.targets[0] for check in added])


def clean(build: PackageBuild) -> None:
    """Have `scons -c` forget the checks, so that the next build shows their findings again."""
    paths = [*(build.root / step.FOLDER).glob("*"), *LastBuild(build.session.top).paths]
    stamps = list(map(build.node, paths))
    folders = [build.env.fs.Dir(str(folder)) for folder in (build.root, build.session.top)]
    for goal in (build.everything, *folders):
        build.env.Clean(goal, stamps)


def _checks(build: PackageBuild) -> list[StepNodes]:
    if options.is_dry_run():  # Whether a check is due says nothing about the built files.
        return []
    if build.root not in _by_package:
        steps = ((each.invocation.root, each.invocation.rule) for each in build.needed_steps())
        batches = plan.batches_of(build.package, steps)
        _by_package[build.root] = [_added(batch, build) for batch in batches]
    return _by_package[build.root]


def _added(batch: plan.Batch, build: PackageBuild) -> StepNodes:
    """A language's check is one step, however many pairs ask for it."""
    if (target := step.stamp_of(batch)) not in _by_target:
        owner = build.session.builds.get(batch.root, build)
        env, variables = owner.env, EnvironmentVariables(owner.env, batch.root)
        paths, given = step.sources_and_options(batch)
        invocation = Invocation(step.STEP, batch.root, [target], paths, given, variables)
        targets, sources = [env.fs.File(str(target))], list(map(owner.node, paths))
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
    verdict = build.task(VERDICT, partial(_refuse_warnings, build.session), [*built, *checks])
    internals.build_first(verdict, folders)
    del verdict.attributes.apertium_root
    for task in tasks:
        if not task.name.startswith(("lint ", "run-", "test ", "testvoc ", "report ")):
            internals.build_first(task, [verdict])
    if SCons.Script.COMMAND_LINE_TARGETS:
        SCons.Script.BUILD_TARGETS.append(verdict)
    else:
        env.Default(verdict)


def _refuse_warnings(session: Session) -> None:
    found = [each for each in all_findings(session) if each.severity == "warning"]
    accepted, where = baseline.Baseline(session.packages), ""
    excused = accepted.accepts(found)
    if revision := options.value("--against"):
        from apertium_build.scons.checks.lint_options import were_there

        excused, where = list(map(max, excused, were_there(session, found))), f" since {revision}"
    elif accepted:
        where = " outside the baseline"
    if refused := [each for each, is_excused in zip(found, excused, strict=True) if not is_excused]:
        if not is_listing():
            console.report(refused)  # Those of files that this run had no need to compile.
        message = (
            f"this build has {counted(len(refused), 'warning')}{where}, and --strict allows none"
        )
        hint = "fix or silence them, or accept them for now: scons lint --update-baseline"
        raise BuildError.of([Problem(message, hint, kind=VERDICT)])
