"""`scons testvoc`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import SCons.Script

from apertium_build.pipeline.direction import Direction, directions
from apertium_build.pipeline.process import in_parallel
from apertium_build.project.dictionaries import source_of
from apertium_build.scons import console
from apertium_build.scons.checks import TESTVOC_LIST, settings
from apertium_build.scons.checks.turns import add_check
from apertium_build.scons.package_build import PackageBuild
from apertium_build.support import atomic
from apertium_build.support.errors import shown
from apertium_build.testing.testvoc import baseline, wording
from apertium_build.testing.testvoc.analyses import Sampling
from apertium_build.testing.testvoc.run import ModeResult, run_testvoc

_HINT = (
    "apertium-build why MODE 'ANALYSIS' says what to fix;\n"
    "to accept these failures for now, run: scons testvoc --update-baseline"
)
_MOST_SHOWN = 20


def declare(build: PackageBuild) -> None:
    usual = Sampling()
    sampling = Sampling(settings.number("sample", usual.size), settings.number("seed", usual.seed))
    add_check(build, "testvoc", partial(_passes, build, sampling), _HINT)


def _passes(build: PackageBuild, sampling: Sampling) -> bool:
    chosen = settings.chosen_directions(build)
    if not chosen:
        console.show(f"{build.name}: no mode translates, so testvoc has nothing to check")
        return True
    path = build.root / baseline.FILE_NAME
    known = baseline.read_baseline(path)
    updating = SCons.Script.GetOption("update_baseline")
    passes, has_lists, texts = True, False, []
    failures = {}
    for result in _results(build, chosen, sampling):
        if updating:
            failures[result.mode] = set(result.failures)
            known[result.mode] = baseline.Known(failures[result.mode])
        passes &= all(name in known[result.mode] for name in result.failures)
        console.show(wording.describe(result, known[result.mode], _MOST_SHOWN))
        has_lists |= bool(result.failures or result.unreached)
        texts.append(wording.describe(result, baseline.Known()))
    atomic.write_text(build.root / TESTVOC_LIST, "\n\n".join(texts) + "\n")
    if has_lists:
        console.say(f"The full lists are in {shown(build.root / TESTVOC_LIST)}")
    if updating:
        usual = {each.pipeline.mode for each in directions(build.package, settings.time_limit())}
        modes = {mode.name for mode in build.package.modes} & (usual | known.keys())
        baseline.update_baseline(path, failures, modes - failures.keys())
        console.say(f"Wrote {shown(path)}")
    return passes


def _results(
    build: PackageBuild, chosen: list[Direction], sampling: Sampling
) -> Iterator[ModeResult]:
    """Modes that differ only in how they tag are one piece of work."""
    alike = defaultdict(list)
    for each in chosen:
        alike[each.analyser, each.pipeline.stages[each.tagged_at :]].append(each)
    # Two at a time, so that one keeps the cores busy while the other starts or ends.
    results = in_parallel(lambda same: _run(build, same[0], sampling), alike.values(), jobs=2)
    for result, same in zip(results, alike.values(), strict=True):
        yield from (replace(result, mode=each.pipeline.mode) for each in same)


@dataclass
class _Label:
    """A label for the progress line whose percentage rises as the work goes on."""

    mode: str
    share: float = 0

    def advance(self, share: float) -> None:
        self.share += share

    def __str__(self) -> str:
        return f"testvoc {self.mode} {min(self.share, 0.99):.0%}"


def _run(build: PackageBuild, direction: Direction, sampling: Sampling) -> ModeResult:
    label = _Label(direction.pipeline.mode)
    with console.running(label):
        bidix = source_of(direction.path(direction.bidix), [build.package])
        return run_testvoc(direction, bidix, sampling, label.advance)
