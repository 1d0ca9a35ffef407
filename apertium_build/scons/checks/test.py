"""`scons test`."""

from __future__ import annotations

from functools import partial

import SCons.Script

from apertium_build.checks.junit import write_junit
from apertium_build.checks.results import Result, describe
from apertium_build.checks.suite import run_tests
from apertium_build.locate.tools import missing_programs
from apertium_build.scons import console
from apertium_build.scons.checks import settings
from apertium_build.scons.checks.turns import add_check
from apertium_build.scons.package_build import PackageBuild
from apertium_build.scons.session import session
from apertium_build.support.errors import BuildError

_HINT = "mend the data, or change the expected output if the new one is right"
_results: dict[str, list[Result]] = {}


def declare(build: PackageBuild) -> None:
    if (build.root / "test/tests.json").exists():
        build.problems += missing_programs(["apertium-regtest"])
    add_check(build, "test", partial(_passes, build, settings.time_limit()), _HINT)


def _passes(build: PackageBuild, time_limit: float) -> bool:
    try:
        with console.running(f"test {build.name}"):
            results = run_tests(build.root, time_limit)
        console.show(describe(build.name, results))
    except BuildError as error:
        console.report(error.problems)
        path, line = build.root / (error.problems[0].path or "test"), error.problems[0].line
        results = [Result(path.stem, path, line or 1, "", "error", error=str(error))]
    _results[build.name] = results
    if junit := SCons.Script.GetOption("junit"):
        write_junit(settings.typed_path(junit), dict(sorted(_results.items())), session().top)
    return not any(result.is_failure for result in results)
