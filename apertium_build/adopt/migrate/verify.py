"""Building a package with make and with scons, in temporary copies, and comparing the two."""

from __future__ import annotations

import os
import shutil
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from apertium_build.adopt import scratch_copy
from apertium_build.adopt.migrate import languages, sconstruct
from apertium_build.adopt.migrate.compare import Comparison, Difference, compare_trees
from apertium_build.adopt.migrate.migration import Migration
from apertium_build.checks.results import Result, tally
from apertium_build.checks.suite import run_tests
from apertium_build.plan.description import scons_command
from apertium_build.support.atomic import write_text
from apertium_build.support.errors import BuildError

LT_TRIM = 'trim="lttoolbox"'

_MEND = "mend this first, or leave out --verify"
_EDIT = "edit the SConstruct, then run `apertium-build migrate --verify` again"


class BuildComparison(NamedTuple):
    """How the two builds compare. The migration is sound if there are no `failures`."""

    files: Comparison
    tests_with_make: str
    tests_with_scons: str
    # Differences that went away when the package was built again with the `restoring` lines.
    trimming: list[Difference]
    restoring: list[str]
    failures: list[Difference]


class _Build(NamedTuple):
    """What one build installed, and how its tests went."""

    tree: Path
    tests: list[Result]


def verify(
    migration: Migration, text: str, given: Mapping[int, Path], say: Callable[[str], None]
) -> BuildComparison:
    """Compare make's build with that of the SConstruct `text`. `given` has --with-langN."""
    old = migration.copy
    new = scratch_copy.copy_package(migration.folder, old.parent.parent / "scons" / old.name)
    scratch_copy.remove(new, [*migration.built, ".deps", "modes"])
    write_text(new / "SConstruct", text)
    languages.provide(migration, given, say)

    say(f"Building {old.name} with make and with scons, in temporary copies")
    with ThreadPoolExecutor(2) as pool:
        making = pool.submit(_make, migration)
        building = pool.submit(_scons, new)
    making.result()
    building.result()
    failure = "make install fails, so there is nothing to compare with"
    tree = old.parent / "tree"
    scratch_copy.install(["make", "--ignore-errors", "install"], old, tree, failure, _MEND)
    if not scratch_copy.files_below(tree):
        raise BuildError("make installs nothing, so there is nothing to compare with", _MEND)
    before = _Build(tree, run_tests(old))
    after = _finish(new)
    files, found = _compare(before, after)

    changed = {Path(each.name).name for each in files.differences}
    retrimmed = [line for name, line in migration.retrimmed.items() if name in changed]
    restoring = list(dict.fromkeys(line or LT_TRIM for line in retrimmed))
    failures = found
    if restoring:
        say("Building it again with the old trimming, to see which differences that explains")
        lines = [line for line in restoring if line != LT_TRIM]
        setting = LT_TRIM if LT_TRIM in restoring else None
        write_text(new / "SConstruct", sconstruct.amended(text, lines, setting))
        _scons(new)
        failures = _compare(before, _finish(new))[1]
    lasting = {each.name for each in failures}
    trimming = [each for each in found if each.name not in lasting]
    tests = (tally(run) if run else "there are no tests" for run in (before.tests, after.tests))
    return BuildComparison(
        files, next(tests), next(tests), trimming, restoring * bool(trimming), failures
    )


def _make(migration: Migration) -> None:
    # Both sides are to use the model that the package has, so make must find it up to date.
    for name in migration.models:
        os.utime(migration.copy / name, (time.time() + 86400,) * 2)
    failure = "make fails, so there is nothing to compare with"
    # One job at a time: many Makefiles depend on the order of their rules.
    scratch_copy.must_run(["make"], migration.copy, failure, _MEND)


def _scons(copy: Path) -> None:
    failure = "make builds the package, but scons does not"
    scratch_copy.must_run(scons_command("-Q"), copy, failure, _EDIT)


def _finish(copy: Path) -> _Build:
    tree = copy.parent / "tree"
    shutil.rmtree(tree, ignore_errors=True)
    command = scons_command("-Q", "install", f"--prefix={scratch_copy.prefix(copy)}")
    scratch_copy.install(command, copy, tree, "scons install fails", _EDIT)
    return _Build(tree, run_tests(copy))


def _compare(before: _Build, after: _Build) -> tuple[Comparison, list[Difference]]:
    files = compare_trees(before.tree, after.tree)
    return files, [*files.differences, *_changed_tests(before.tests, after.tests)]


def _changed_tests(before: Sequence[Result], after: Sequence[Result]) -> list[Difference]:
    """The test lines for which any stage gives something else, whether or not they pass."""
    changed = []
    for old, new in zip(before, after, strict=True):
        stages = [
            (a, b) for a, b in zip(old.steps, new.steps, strict=False) if a.output != b.output
        ]
        was, now = map(_final, (old, new))
        # An error names the temporary folders, so two never read the same.
        ends_alike = old.status == new.status and (was == now or bool(old.error))
        if ends_alike and not stages:
            continue
        summary = f"{old.status} with make and {new.status} with scons"
        if ends_alike:
            summary = f"the result is the same, but not the {stages[0][0].role} stage"
            was, now = (step.output for step in stages[0])
        examples = (f"input: {old.input}", f"make:  {was}", f"scons: {now}")
        name = f"test/{old.path.name}:{old.line} ({old.suite})"
        changed.append(Difference(name, summary, examples, same_result=ends_alike))
    return sorted(changed, key=lambda each: each.same_result)


def _final(result: Result) -> str:
    return result.error or (result.steps[-1].output if result.steps else result.actual)
