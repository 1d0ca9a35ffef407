"""Building a package with make and with scons, in temporary copies, and comparing the two."""

from __future__ import annotations

import os
import shutil
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from apertium_build.migrate import languages, scratch_copy
from apertium_build.migrate.compare import Comparison, Difference, compare_trees
from apertium_build.migrate.migration import Migration
from apertium_build.plan.description import scons_command
from apertium_build.release.layout import MODES_FOLDER
from apertium_build.sources import sconstruct
from apertium_build.support.atomic import write_text
from apertium_build.support.errors import BuildError
from apertium_build.testing.results import Result, tally
from apertium_build.testing.suite import run_tests

LT_TRIM = 'trim="lttoolbox"'

_FIX = "fix this first, or leave out --verify"
_EDIT = "edit the SConstruct, then run `apertium-build migrate --verify` again"


class BuildComparison(NamedTuple):
    """How the two builds compare. The migration is sound if there are no `failures`."""

    files: Comparison
    tests_with_make: str
    tests_with_scons: str
    # Differences that went away when the package was built again with the `restoring` lines.
    trimming: list[Difference]
    restoring: list[str]
    # Files that make gets wrong, each with its `excuse`.
    excused: list[Difference]
    # Tests that differ because equivalent transducers list their results in another order.
    reordered: list[Difference]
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

    say(f"Building {migration.declaration.name} with make and with scons, in temporary copies")
    with ThreadPoolExecutor(2) as pool:
        making = pool.submit(_make, migration)
        building = pool.submit(_scons, new)
    making.result()
    building.result()
    failure = "make install fails, so there is nothing to compare with"
    tree = old.parent / "tree"
    with languages.left_alone(migration):
        scratch_copy.install(["make", "--ignore-errors", "install"], old, tree, failure, _FIX)
    if not scratch_copy.files_below(tree):
        raise BuildError("make installs nothing, so there is nothing to compare with", _FIX)
    before = _Build(tree, run_tests(old))
    after = _finish(new)
    files = _compare_files(migration, before, after)
    found = [*files.differences, *_changed_tests(before.tests, after.tests)]
    excused = [each for each in files.differences if each.excuse]

    changed = {Path(each.name).name for each in files.differences}
    retrimmed = [line for name, line in migration.retrimmed.items() if name in changed]
    restoring = list(dict.fromkeys(line or LT_TRIM for line in retrimmed))
    lasting = found
    if restoring:
        say("Building it again with the old trimming, to see which differences that explains")
        write_text(new / "SConstruct", _trimming_as_before(text, restoring, migration.folder))
        _scons(new)
        again = _finish(new)
        lasting = _compare_files(migration, before, again).differences
        lasting += _changed_tests(before.tests, again.tests)
    names = {each.name for each in lasting}
    trimming = [each for each in found if each.name not in names]
    failures = [each for each in lasting if not each.excuse]
    if failures and (faulty := [each.name for each in lasting if each.excuse]):
        failures = _without_effects_of(faulty, failures, before, new)
    reordered = _effects_of_order(files, failures, before, new)
    failures = [each for each in failures if each not in reordered or each.is_regression]
    tests = (tally(run) if run else "there are no tests" for run in (before.tests, after.tests))
    return BuildComparison(
        files,
        next(tests),
        next(tests),
        trimming,
        restoring * bool(trimming),
        excused,
        reordered,
        failures,
    )


def _trimming_as_before(text: str, restoring: list[str], folder: Path) -> str:
    path = folder / "SConstruct"
    text = sconstruct.with_rules(text, [line for line in restoring if line != LT_TRIM], path)
    return (
        sconstruct.with_default(text, "trim", "lttoolbox", path) if LT_TRIM in restoring else text
    )


def _effects_of_order(
    files: Comparison, failures: list[Difference], before: _Build, new: Path
) -> list[Difference]:
    """The failures that go away when scons's copy is tested with make's equivalent transducers."""
    transducers = [name for name in files.equivalent if name.endswith((".bin", ".hfst"))]
    if not transducers or not any(each.name.startswith("test/") for each in failures):
        return []
    lasting = {each.name for each in _without_effects_of(transducers, failures, before, new)}
    return [each for each in failures if each.name not in lasting]


def _without_effects_of(
    names: list[str], failures: list[Difference], before: _Build, new: Path
) -> list[Difference]:
    """The failures that remain when scons's copy is tested with make's files of those `names`."""
    for name in names:
        if (built := new / Path(name).name).is_file():
            shutil.copyfile(before.tree / name, built)
    files = [each for each in failures if not each.name.startswith("test/")]
    return files + _changed_tests(before.tests, run_tests(new))


def _make(migration: Migration) -> None:
    # Dating each kept model ahead stops make from training it again.
    for name in migration.models:
        os.utime(migration.copy / name, (time.time() + 86400,) * 2)
    failure = "make fails, so there is nothing to compare with"
    # One job at a time: many Makefiles depend on the order of their rules.
    scratch_copy.must_run(["make"], migration.copy, failure, _FIX)


def _scons(copy: Path) -> None:
    failure = "make builds the package, but scons does not"
    scratch_copy.must_run(scons_command("-Q"), copy, failure, _EDIT)


def _finish(copy: Path) -> _Build:
    tree = copy.parent / "tree"
    shutil.rmtree(tree, ignore_errors=True)
    command = scons_command("-Q", "install", f"--prefix={scratch_copy.prefix(copy)}")
    scratch_copy.install(command, copy, tree, "scons install fails", _EDIT)
    return _Build(tree, run_tests(copy))


def _compare_files(migration: Migration, before: _Build, after: _Build) -> Comparison:
    files = compare_trees(before.tree, after.tree)
    excuses = {
        f"{MODES_FOLDER}/{name}.mode": "the mode lacks a file, so it cannot run"
        for name in migration.broken_modes
    }
    if "-" in migration.declaration.code:
        pc_files = (each.name for each in files.differences if each.name.endswith(".pc"))
        excuses |= dict.fromkeys(pc_files, "nothing is built against a pair, so it needs no .pc")
    differences = [
        each._replace(excuse=excuses[each.name])
        if each.name in excuses and not (after.tree / each.name).exists()
        else each
        for each in files.differences
    ]
    return files._replace(differences=differences)


def _changed_tests(before: Sequence[Result], after: Sequence[Result]) -> list[Difference]:
    """The test lines for which any stage gives something else, whether or not they pass."""
    if len(before) != len(after):
        summary = f"there are {len(before)} tests with make, and {len(after)} with scons"
        return [Difference("test/", summary, is_regression=True)]
    changed = []
    for old, new in zip(before, after, strict=True):
        stages = [
            (a, b) for a, b in zip(old.steps, new.steps, strict=False) if a.output != b.output
        ]
        was, now = map(_final, (old, new))
        # Error messages name the temporary folders, so they are not compared.
        ends_alike = old.status == new.status and (was == now or bool(old.error))
        # scons builds some files for debugging that make does not, so more tests may run.
        if (ends_alike and not stages) or (old.error and not new.error):
            continue
        summary = f"{old.status} with make and {new.status} with scons"
        if ends_alike:
            summary = f"the result is the same, but not the {stages[0][0].role} stage"
            was, now = (step.output for step in stages[0])
        examples = (f"input: {old.input}", f"make:  {was}", f"scons: {now}")
        name = f"test/{old.path.name}:{old.line} ({old.suite})"
        changed.append(
            Difference(name, summary, examples, ends_alike, old.status == "passed" != new.status)
        )
    return sorted(changed, key=lambda each: each.same_result)


def _final(result: Result) -> str:
    return result.error or (result.steps[-1].output if result.steps else result.actual)
