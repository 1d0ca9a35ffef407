"""Once the SConstructs are read: stop with everything that is missing, or start the build."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path
from typing import Any

import SCons.Node
import SCons.Node.FS
import SCons.Script

from apertium_build.lint.rules import modes as mode_checks
from apertium_build.locate.mirror import is_writable
from apertium_build.locate.tools import missing_programs
from apertium_build.plan.description import write_description
from apertium_build.scons import checks, console, internals, options, release
from apertium_build.scons.at_exit import at_exit
from apertium_build.scons.checks import lint
from apertium_build.scons.failures import stop
from apertium_build.scons.internals import alias
from apertium_build.scons.package_build import PackageBuild, Session, closure, derived_files, refuse
from apertium_build.scons.step_nodes import StepNodes, step_of
from apertium_build.support.errors import Problem, did_you_mean, shown


def conclude(session: Session, env: Any, builds: list[PackageBuild]) -> None:
    """Check the packages that the user asked for, and make them the default targets."""
    cleaning = options.builds_nothing()
    steps: dict[StepNodes, None] = {}
    for build in builds:
        needed = build.needed_steps()
        steps |= dict.fromkeys(needed)
        if not cleaning:
            build.problems += _obstacles(build, needed)
    problems = [problem for build in builds for problem in build.problems]
    if path := options.description_file():
        at_exit(partial(_describe, session, Path(path)))
        if options.is_dry_run():
            env.Default(env.Alias(alias("describe")))
            return
    broken = [build for build in builds if build.has_errors]
    if cleaning:
        _spare_languages(session, builds)
    elif not SCons.Script.GetOption("help"):
        carry_on = session.workspace and SCons.Script.GetOption("keep_going")
        if broken and not carry_on:
            stop(problems)
        console.report(problems)
    top = session.top
    folders = [top, *(each.root for each in builds if not each.root.is_relative_to(top))]
    defaults = [env.fs.Dir(str(each)) for each in folders]
    for folder in defaults:
        internals.walk_lightly(folder, env)
        env.Default(folder)
    internals.load_tools_for_plain_targets(env)
    for build in () if cleaning else broken:
        _fail_every_target(build)
    if not cleaning:
        _put_away_leftovers(session, builds, defaults)
        lint.join_build(env, builds, defaults)
    nodes = [step.targets[0] for step in steps]
    console.progress.count = lambda: (sum(map(_is_done, nodes)), len(nodes))
    at_exit(partial(_summarise, session, builds))


def _put_away_leftovers(session: Session, builds: list[PackageBuild], folders: list[Any]) -> None:
    if options.is_dry_run():
        return
    sound = [each for each in builds if each.is_declared and not each.has_errors]
    languages = [each for each in session.builds.values() if each.is_joined and each.is_declared]
    for build in (each for each in sound + languages if each.planner.leftovers()):
        from apertium_build.scons import leftovers

        users = sound if build.is_joined else [build]
        modes = [alias(mode.name) for user in users for mode in user.package.modes]
        goals = [*folders, *(user.everything for user in users), *modes]
        leftovers.put_away_before(build, goals)


def _obstacles(build: PackageBuild, steps: list[StepNodes]) -> list[Problem]:
    if not build.is_declared:
        return []
    programs = [program for step in steps for program in step.invocation.programs()]
    problems = missing_programs(programs, build.toolbox.search_path)
    problems += mode_checks.of_package(build.package, build.toolbox.search_path)
    if not options.is_dry_run() and not is_writable(build.root):
        hint = "copy the package to a folder of your own, or run: chmod -R u+w ."
        problems.append(Problem("this folder is read-only", hint, build.root))
    if build.package.modes and (unfit := re.search(r"[|\n]", str(build.root))):
        message = f"apertium cannot run a mode from a folder whose path holds {unfit[0]!r}"
        problems.append(Problem(message, "rename the folder", build.root))
    if all(each.kind != "missing" for each in build.dependencies):
        owners = (build.session.builds[root] for root in {step.invocation.root for step in steps})
        left = {path for each in owners if each.is_declared for path in each.planner.leftovers()}
        problems += [
            Problem(
                f'"{shown(source)}" is missing, and {step.targets[0].name} is made from it',
                "correct its name in the rule, or add the file",
                step.invocation.root / "SConstruct",
            )
            for step in steps
            for node, source in zip(step.sources, step.invocation.sources, strict=True)
            if not (node.has_builder() or node.side_effect)
            and (source in left or not source.exists())
            and source.is_relative_to(step.invocation.root)
        ]
    return problems


def _spare_languages(session: Session, builds: list[PackageBuild]) -> None:
    """`scons -c` removes all that its targets are made from, which would include the languages."""
    joined = [each.root for each in session.builds.values() if each.is_joined]
    for node in closure(each.everything for each in builds):
        if isinstance(node, SCons.Node.FS.Base) and any(
            map(Path(node.abspath).is_relative_to, joined)
        ):
            node.set_noclean()


def _fail_every_target(build: PackageBuild) -> None:
    failure = build.task("check", partial(refuse, build))
    build.env.Default(failure)
    for name in {*checks.TARGETS, *release.TARGETS} & set(SCons.Script.COMMAND_LINE_TARGETS):
        build.env.Alias(alias(name), failure)
    # A language with a faulty mode can still serve its pairs.
    if not build.is_declared or build.package.is_pair:
        build.env.Requires(list(derived_files(build)), failure)


def _is_done(node: Any) -> bool:
    return bool(node.get_state() >= SCons.Node.up_to_date)


def _describe(session: Session, path: Path) -> None:
    builds = session.builds.values()
    declared = [build for build in builds if build.is_declared]
    for build in declared:
        build.package.programs = [
            each for step in build.steps for each in step.invocation.programs()
        ]
    write_description(
        path,
        [build.package for build in declared if not build.is_joined],
        [build.package for build in declared if build.is_joined],
        dict.fromkeys(each for build in session.wanted_builds for each in build.problems),
    )


def _summarise(session: Session, builds: list[PackageBuild]) -> None:
    """Name the packages that failed, or the target that was perhaps meant."""
    failed: dict[str, list[str]] = {}
    for node in (failure.node for failure in SCons.Script.GetBuildFailures() if failure.node):
        step = step_of(node)
        root = step.invocation.root if step else getattr(node.attributes, "apertium_root", None)
        if root:
            what = node.name if isinstance(node, SCons.Node.FS.Base) else str(node).split()[0]
            failed.setdefault(session.builds[root].name, []).append(what)
        elif str(node) in SCons.Script.COMMAND_LINE_TARGETS:
            _suggest_target(str(node), builds)
    if not session.workspace or not failed:
        return
    lines = [f"  {name}: {', '.join(sorted(set(what)))}" for name, what in sorted(failed.items())]
    for build in builds:
        blocking = [each.name for each in build.dependencies if each.name in failed]
        built = (SCons.Node.up_to_date, SCons.Node.executed)
        is_built = all(node.get_state() in built for node in derived_files(build))
        if blocking and build.name not in failed and not is_built:
            lines.append(f"  {build.name}: needs {', '.join(blocking)}")
    console.show("\n".join([f"Failed, of {len(builds)} packages:", *lines]), error=True)


def _suggest_target(name: str, builds: list[PackageBuild]) -> None:
    modes = [mode.name for each in builds if each.is_declared for mode in each.package.modes]
    hint = did_you_mean(name, [*checks.TARGETS, *release.TARGETS, *modes])
    console.report([Problem(f'"{name}" is not a mode or a target', hint or "scons -h lists them")])
