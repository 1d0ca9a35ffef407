"""`scons test`."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import SCons.Script

from apertium_build.scons import console, options
from apertium_build.scons.checks import settings
from apertium_build.scons.checks.turns import add_check
from apertium_build.scons.internals import alias
from apertium_build.scons.package_build import PackageBuild
from apertium_build.scons.session import session
from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.testing.accept import accept
from apertium_build.testing.junit import write_junit
from apertium_build.testing.results import Result, describe
from apertium_build.testing.suite import run_tests

_HINT = "mend what is named above; where a new output is right, record it: scons test --accept"
_ACCEPT_HINT = "what is named above could not be accepted; mend it, and run this again"
_results: dict[str, list[Result]] = {}


def declare(build: PackageBuild) -> None:
    hint = _ACCEPT_HINT if options.is_set("--accept") else _HINT
    add_check(build, "test", partial(_passes, build, settings.time_limit()), hint)


def _passes(build: PackageBuild, time_limit: float) -> bool:
    only, refused = _chosen(build), []
    try:
        with console.running(f"test {build.name}"):
            results = run_tests(build.root, time_limit, only)
        if results and options.is_set("--accept"):
            accepted = accept(build.root, results)
            results, refused = accepted.after(results), accepted.refused
            if accepted.has_written or not refused:
                console.show(str(accepted))
        if results or only is None:
            console.show(describe(build.name, results))
        elif not session().workspace:
            console.show(f"{build.name}: what you named has no tests")
        console.report(refused)
    except BuildError as error:
        console.report(error.problems)
        path, line = build.root / (error.problems[0].path or "test"), error.problems[0].line
        results = [Result(path.stem, path, line or 1, "", "error", error=str(error))]
    _results[build.name] = results
    if junit := SCons.Script.GetOption("junit"):
        write_junit(settings.typed_path(junit), dict(sorted(_results.items())), session().top)
    return not refused and not any(result.is_failure for result in results)


def _chosen(build: PackageBuild) -> list[str | Path] | None:
    """The modes and test files that the command line names, or None for all of this package."""
    builds = [each for each in session().wanted_builds if each.is_declared]
    packages = {each.name for each in builds}
    modes = {mode.name for each in builds for mode in each.package.modes} - {"test"}
    chosen: list[str | Path] = []
    for name in SCons.Script.COMMAND_LINE_TARGETS:
        path = settings.typed_path(name)
        if name == build.name:
            return None
        if name in modes or name in packages:
            chosen.append(name)
        elif path.is_file() and any(path.resolve().is_relative_to(_tests(b)) for b in builds):
            chosen.append(path)
        elif not alias(name).sources and not path.exists() and not build.has_rule(path):
            # SCons would say so too, but only after every test had been accepted.
            hint = did_you_mean(name, modes) or "name a mode, or a file such as test/MODE.tsv"
            raise BuildError(f'"{name}" is not a mode or a test file', hint)
    return chosen or None


def _tests(build: PackageBuild) -> Path:
    return (build.root / "test").resolve()
