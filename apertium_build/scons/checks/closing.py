"""What scons says last: the count of the findings, or for `scons lint` the findings themselves."""

from __future__ import annotations

import json
import sys
import time
from collections import Counter

import SCons.Script

from apertium_build.lint.findings import LastBuild, as_json, folded, in_order, tally
from apertium_build.scons import console, internals, options
from apertium_build.scons.checks import lint
from apertium_build.scons.failures import top_folder
from apertium_build.scons.session import session
from apertium_build.support.colour import on_terminal, paint, painted
from apertium_build.support.errors import BuildError, Problem, counted


class Closing:
    """Made before any package is read, so that it has the last word however the run ends."""

    def __init__(self) -> None:
        self._is_listing = "lint" in SCons.Script.COMMAND_LINE_TARGETS
        self._last = LastBuild(top_folder())
        self._answers = sys.stdout
        if options.is_set("--json"):
            sys.stdout = sys.stderr
        console.sift_with(self._worth_showing)

    def close(self) -> None:
        if options.builds_nothing() or options.is_dry_run():
            return
        has_failed = bool(console.reported("error") or SCons.Script.GetBuildFailures())
        state = None if has_failed else lint.state()
        is_json = options.is_set("--json")
        is_testing = "test" in SCons.Script.COMMAND_LINE_TARGETS
        junit = SCons.Script.GetOption("junit") if self._is_listing or not is_testing else None
        # Gathering hundreds of findings again would slow a build that has nothing to do.
        warnings = self._last.warnings_in(state) if state else None
        if warnings is not None and not (is_json or junit or self._is_listing):
            return _count(0, warnings, has_failed=False)
        errors = [each for each in console.reported("error") if each.kind != lint.VERDICT]
        found = in_order([*lint.findings(), *errors])
        is_whole = not has_failed and (self._is_listing or not SCons.Script.COMMAND_LINE_TARGETS)
        self._last.replace(found, state, is_whole=is_whole)
        if is_json:
            console.show(json.dumps(as_json(found), indent=2), stream=self._answers)
        elif self._is_listing:
            self._list(found)
        else:
            warnings = sum(each.severity == "warning" for each in found)
            _count(len(found) - warnings, warnings, has_failed=has_failed)
        if junit:
            _write_junit(junit, found)

    def _worth_showing(self, problems: list[Problem]) -> list[Problem]:
        if self._is_listing:
            return [each for each in problems if each.severity != "warning"]
        allowed = list(filter(lint.silencer().allows, problems))
        return allowed if options.is_verbose() else folded(allowed, self._last.knew)

    def _list(self, found: list[Problem]) -> None:
        """Errors have been shown as they came."""
        warnings = [each for each in found if each.severity == "warning"]
        kinds = Counter(each.kind for each in warnings).most_common()
        by_kind = ", ".join(f"{count} {kind}" for kind, count in kinds)
        total = f"{tally(found)}: {by_kind}" if warnings else tally(found).capitalize()
        console.show("\n".join([*map(painted, warnings), total]))


def _count(errors: int, warnings: int, *, has_failed: bool) -> None:
    lasting = paint(counted(warnings, "warning"), "yellow") + "; scons lint lists the findings"
    if not on_terminal():
        return console.say(lasting) if warnings else None
    seconds, steps = time.time() - internals.start_time(), _steps_run()
    if has_failed:
        outcome = paint("Failed", "red") + " after"
    else:
        outcome = paint(f"Ran {counted(steps, 'step')}" if steps else "Done", "green") + " in"
    counts = [counted(errors, "error")] * bool(errors) + [lasting if warnings else "no warnings"]
    console.say(f"{outcome} {seconds:.1f} s, with {' and '.join(counts)}", counts=False)


def _steps_run() -> int:
    steps = (step for build in session().builds.values() for step in build.steps)
    return sum(internals.was_built(step.targets[0]) for step in steps)


def _write_junit(name: str, found: list[Problem]) -> None:
    from apertium_build.scons.checks.settings import typed_path
    from apertium_build.testing.junit import write_findings

    path = typed_path(name)
    try:
        has_tests = path.is_file() and path.stat().st_mtime >= internals.start_time()
        write_findings(path, found, session().top, after_tests=has_tests)
    except OSError as error:
        console.report(BuildError.from_os(error).problems)
