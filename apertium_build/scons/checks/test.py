"""`scons test`."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path

import SCons.Script

from apertium_build.scons import console, options
from apertium_build.scons.checks import settings
from apertium_build.scons.checks.turns import add_check
from apertium_build.scons.internals import alias
from apertium_build.scons.package_build import PackageBuild
from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.testing.accept import accept
from apertium_build.testing.junit import write_junit
from apertium_build.testing.results import Result, describe
from apertium_build.testing.suite import Line, run_tests

_HINT = "fix what is named above; where a new output is right, record it: scons test --accept"
_ACCEPT_HINT = "what is named above could not be accepted; fix it, and run this again"
_results: dict[str, list[Result]] = {}


def declare(build: PackageBuild) -> None:
    hint = _ACCEPT_HINT if options.is_set("--accept") else _HINT
    add_check(build, "test", partial(_passes, build, settings.time_limit()), hint)
    for name in filter(_line_named, SCons.Script.COMMAND_LINE_TARGETS):
        if name in SCons.Script.BUILD_TARGETS:
            SCons.Script.BUILD_TARGETS.remove(name)
    if junit := SCons.Script.GetOption("junit"):
        settings.remove_earlier(settings.typed_path(junit))


def _passes(build: PackageBuild, time_limit: float) -> bool:
    only, refused = _chosen(build), []
    with console.running(f"test {build.name}"):
        results = run_tests(build.root, time_limit, only)
    named = _results_named(build, only or [], results)
    if results and options.is_set("--accept"):
        accepted = accept(build.root, results, named)
        results, refused = accepted.after(results), accepted.refused
        if accepted.has_written or not refused:
            console.show(str(accepted))
    is_empty_choice = not results and only is not None and not build.session.workspace
    if results or only is None:
        console.show(describe(build.name, results))
    elif is_empty_choice:
        console.show(f"{build.name}: what you named has no tests")
    console.report(refused)
    _results[build.name] = results
    if junit := SCons.Script.GetOption("junit"):
        write_junit(settings.typed_path(junit), dict(sorted(_results.items())), build.session.top)
    names_a_file = is_empty_choice and any(isinstance(each, Path) for each in only or ())
    return not refused and not names_a_file and not any(result.is_failure for result in results)


def _chosen(build: PackageBuild) -> list[str | Path | Line] | None:
    """The modes, test files and lines that the command line names, or None for all."""
    builds = [each for each in build.session.wanted_builds if each.is_declared]
    packages = {each.name for each in builds}
    modes = {mode.name for each in builds for mode in each.package.modes} - {"test"}
    chosen: list[str | Path | Line] = []
    for name in SCons.Script.COMMAND_LINE_TARGETS:
        line = _line_named(name)
        path = line.path if line else settings.typed_path(name)
        if name == build.name:
            return None
        if name in modes or name in packages:
            chosen.append(name)
        elif path.is_file() and any(path.resolve().is_relative_to(_tests(b)) for b in builds):
            chosen.append(line or path)
        elif line or not (alias(name).sources or path.exists() or build.has_rule(path)):
            # SCons would say so too, but only after every test had been accepted.
            hint = did_you_mean(name, modes) or "name a mode, or a file such as test/MODE.tsv"
            raise BuildError(f'"{name}" is not a mode or a test file', hint)
    return chosen or None


def _line_named(name: str) -> Line | None:
    found = re.fullmatch(r"(.+):(\d{1,9}):?", name)
    return Line(settings.typed_path(found[1]), int(found[2])) if found else None


def _results_named(
    build: PackageBuild, chosen: list[str | Path | Line], results: list[Result]
) -> list[Result]:
    named = []
    for path, number in (each for each in chosen if isinstance(each, Line)):
        of_file = [each for each in results if each.path.resolve() == path.resolve()]
        named += [each for each in of_file if each.line == number]
        is_found = any(each.line == number or each.error for each in of_file)
        if not is_found and path.resolve().is_relative_to(_tests(build)):
            hint = "name the file and the line as scons test prints them"
            raise BuildError("there is no test on this line", hint, path, number)
    return named


def _tests(build: PackageBuild) -> Path:
    return (build.root / "test").resolve()
