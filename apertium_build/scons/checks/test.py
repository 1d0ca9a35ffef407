"""`scons test`."""

from __future__ import annotations

from functools import partial

import SCons.Script

from apertium_build._errors import BuildError
from apertium_build.checks.junit import write_junit
from apertium_build.checks.results import Result, describe
from apertium_build.checks.suite import run_tests
from apertium_build.project.tools import missing_programs
from apertium_build.scons import console
from apertium_build.scons.checks import settings
from apertium_build.scons.checks.verdict import add_check
from apertium_build.scons.member import Member
from apertium_build.scons.session import session

_HINT = "mend the data, or change the expected output if the new one is right"
_results: dict[str, list[Result]] = {}


def declare(member: Member) -> None:
    if (member.root / "test/tests.json").exists():
        member.problems += missing_programs(["apertium-regtest"])
    add_check(member, "test", partial(_passes, member, settings.time_limit()), _HINT)


def _passes(member: Member, time_limit: float) -> bool:
    try:
        with console.progress.running(f"test {member.name}"):
            results = run_tests(member.root, time_limit)
        console.show(describe(member.name, results))
    except BuildError as error:
        console.report(error.problems)
        path, line = member.root / (error.problems[0].path or "test"), error.problems[0].line
        results = [Result(path.stem, path, line or 1, "", "error", error=str(error))]
    _results[member.name] = results
    if junit := SCons.Script.GetOption("junit"):
        write_junit(settings.typed_path(junit), dict(sorted(_results.items())), session().top)
    return not any(result.is_failure for result in results)
