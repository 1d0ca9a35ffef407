"""What scons says of findings: the new ones as they come, and last their count or their list."""

from __future__ import annotations

import json
import os
import sys
import time
from collections import Counter
from functools import cached_property

import SCons.Script

from apertium_build.lint import listing
from apertium_build.lint.baseline import Baseline
from apertium_build.lint.identity import Identifier, Known, Sighting
from apertium_build.lint.last_build import LastBuild
from apertium_build.lint.listing import Standing
from apertium_build.scons import console, internals, options
from apertium_build.scons.checks import lint
from apertium_build.scons.package_build import Session
from apertium_build.support.colour import on_terminal, paint, painted
from apertium_build.support.errors import BuildError, Problem, counted

_NOT_CHECKED = "not-checked"


class Closing:
    """Made before any package is read, so that it has the last word however the run ends."""

    def __init__(self, session: Session) -> None:
        self._session, self._last = session, LastBuild(session.top)
        self._answers = sys.stdout
        self._passed: set[tuple[object, ...]] = set()
        if options.is_set("--json"):
            sys.stdout = sys.stderr
        console.sift_with(self._worth_showing)

    def close(self) -> None:
        if options.builds_nothing() or options.is_dry_run():
            return
        has_failed = bool(console.reported("error") or SCons.Script.GetBuildFailures())
        try:
            self._conclude(has_failed)
        except BuildError as error:  # Only lint and --strict fail for a damaged baseline.
            console.report(error.problems)

    def _conclude(self, has_failed: bool) -> None:
        session, is_listing, is_json = self._session, lint.is_listing(), options.is_set("--json")
        is_testing = "test" in SCons.Script.COMMAND_LINE_TARGETS
        junit = SCons.Script.GetOption("junit") if is_listing or not is_testing else None
        state = None if has_failed else lint.state(session)
        # Gathering hundreds of findings again would slow a build that has nothing to do.
        count = self._last.count_in(state)
        if count and not (is_json or junit or is_listing):
            return self._count(count, has_failed=False)
        standings = self._last.standings() if count else self._gathered(state)
        if options.value("--against"):
            from apertium_build.scons.checks.lint_options import new_since

            standings = new_since(session, standings)
        if is_json:
            console.show(json.dumps(listing.as_json(standings), indent=2), stream=self._answers)
        elif is_listing:
            _list(standings)
        else:
            if not count:
                self._show_untold(standings, has_failed=has_failed)
            self._count(listing.Count.of(standings), has_failed=has_failed)
        failures = [each.problem for each in standings if each.group in ("error", "warning")]
        if is_listing and os.environ.get("GITHUB_ACTIONS") == "true":
            for line in listing.for_github(failures, session.top):
                console.show(line)
        if junit:
            _write_junit(junit, listing.in_order(failures), session)

    def _gathered(self, state: str | None) -> list[Standing]:
        """Also noted for the next build. One that stopped early has not shown what is gone."""
        errors = [each for each in console.reported("error") if each.kind != lint.VERDICT]
        found = listing.in_order([*lint.all_findings(self._session), *errors])
        sightings, known = self._sightings(found), self._last.known()
        were_known = known.take(sightings) if known else [True] * len(found)
        accepted = Baseline(self._session.packages).accepts(found)
        standings = [
            Standing(problem, not (was_known or is_accepted), is_accepted)
            for problem, was_known, is_accepted in zip(found, were_known, accepted, strict=True)
        ]
        is_whole = not errors and (lint.is_listing() or not SCons.Script.COMMAND_LINE_TARGETS)
        gone = known.left() if known else []
        kept, fixed = ([], len(gone)) if is_whole else (gone, 0)
        self._last.replace(standings, [*sightings, *kept], fixed, state, self._planned())
        return listing.by_urgency(standings)

    def _sightings(self, problems: list[Problem]) -> list[Sighting]:
        return [(self._identify(each), each.line or 0) for each in problems]

    @cached_property
    def _identify(self) -> Identifier:
        return Identifier(self._session.packages)

    @cached_property
    def _unshown(self) -> tuple[Known | None, Known]:
        """What the last build knew and what the baseline accepts, used up as they come again."""
        try:
            return self._last.known(), Baseline(self._session.packages).known()
        except BuildError:  # It is reported at the end.
            return self._last.known(), Known(())

    def _worth_showing(self, problems: list[Problem]) -> list[Problem]:
        """A warning with no name is about this run, such as one of an install, so it is shown."""
        if not any(map(lint.is_lasting, problems)):
            return problems
        if self._are_told_at_start(problems):
            self._passed.update(map(_key, problems))
            return [each for each in problems if not lint.is_lasting(each)]

        from apertium_build.lint.table import ranked

        silencer = lint.silencer(self._session)
        others = [each for each in problems if not lint.is_lasting(each)]
        lasting = [each for each in problems if lint.is_lasting(each)]
        if lint.is_listing():
            return others
        self._passed.update(map(_key, lasting))
        others[:0] = (ranked(e) for e in lasting if not e.kind and silencer.allows(ranked(e)))
        named = listing.in_order(filter(silencer.allows, (ranked(e) for e in lasting if e.kind)))
        if options.is_verbose():
            return [*named, *others]
        (known, accepted), sightings = self._unshown, self._sightings(named)
        were_known = known.take(sightings) if known else [each.severity == "note" for each in named]
        new, old = [], []
        for each, was_known, is_accepted in zip(
            named, were_known, accepted.take(sightings), strict=True
        ):
            if each.kind == _NOT_CHECKED:  # If the cause stops the build, its error says enough.
                self._passed.discard(_key(each))
            elif not is_accepted and not was_known:
                new.append(each)
            elif not is_accepted and each.severity == "warning" and options.is_set("--strict"):
                old.append(each)
        return [*listing.folded([*new, *old]), *others]

    def _are_told_at_start(self, problems: list[Problem]) -> bool:
        """Planning finds the same in every run, and an idle build must not load the table."""
        if options.is_verbose() or options.is_set("--strict") or lint.is_listing():
            return False
        planned = self._planned()
        are_all_named = all(each.kind for each in problems if lint.is_lasting(each))
        return are_all_named and set(problems) <= set(planned) and self._last.began_with(planned)

    def _planned(self) -> list[Problem]:
        return [problem for build in self._session.wanted_builds for problem in build.problems]

    def _show_untold(self, standings: list[Standing], *, has_failed: bool) -> None:
        """New findings of steps that another build ran, such as those of a language."""
        untold = [
            problem
            for problem, is_new, _ in standings
            if is_new and problem.severity != "error" and _key(problem) not in self._passed
        ]
        for problem in () if has_failed else listing.folded(untold):
            console.show(painted(problem, sys.stderr), error=True)

    def _count(self, count: listing.Count, *, has_failed: bool) -> None:
        summary = str(count)
        if count.warnings:
            summary = paint(summary, "yellow") + "; scons lint lists the findings"
        if not on_terminal():
            return console.say(summary) if any(count._replace(errors=0)) else None
        steps = (step for build in self._session.builds.values() for step in build.steps)
        ran = sum(internals.was_built(step.targets[0]) for step in steps)
        if has_failed:
            outcome = paint("Failed", "red") + " after"
        else:
            outcome = paint(f"Ran {counted(ran, 'step')}" if ran else "Done", "green") + " in"
        seconds = time.time() - internals.start_time()
        console.say(f"{outcome} {seconds:.1f} s, with {summary}", counts=False)


def _key(problem: Problem) -> tuple[object, ...]:
    return str(problem.path), problem.line, problem.message


def _list(standings: list[Standing]) -> None:
    """Errors have been shown as they came. Old warnings would bury the diff of --fix."""
    revision, has_fixed = options.value("--against"), options.is_set("--fix")
    lists_all = options.is_set("--all") or options.is_verbose() or revision
    others = [each for each in standings if each.group != "error"]
    listed = [
        each.problem
        for each in others
        if lists_all
        or each.is_new
        or each.problem.kind == _NOT_CHECKED
        or (each.group == "warning" and not has_fixed)
    ]
    count = listing.Count.of(standings)
    if revision:
        total = f"New since {revision}: {count._replace(new_warnings=0)}"
    else:
        total = str(count).capitalize()
    kinds = Counter(each.problem.kind for each in others if each.group == "warning")
    by_kind = ", ".join(f"{number} {kind}" for kind, number in kinds.most_common())
    lines = [*map(painted, listed), f"{total}: {by_kind}" if kinds else total]
    if len(listed) < len(others):
        lines.append("scons lint --all lists the others too")
    if listed:
        lines.append(f"For more on a finding: apertium-build explain {listed[0].kind}")
    console.show("\n".join(lines))


def _write_junit(name: str, found: list[Problem], session: Session) -> None:
    from apertium_build.scons.checks.settings import typed_path
    from apertium_build.testing.junit import write_findings

    path = typed_path(name)
    try:
        has_tests = path.is_file() and path.stat().st_mtime >= internals.start_time()
        write_findings(path, found, session.top, after_tests=has_tests)
    except OSError as error:
        console.report(BuildError.from_os(error).problems)
