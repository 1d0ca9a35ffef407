"""`scons testvoc`."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import SCons.Script

from apertium_build import _atomic
from apertium_build._errors import shown
from apertium_build.checks.direction import Direction
from apertium_build.checks.process import in_parallel
from apertium_build.checks.sources import source_of
from apertium_build.checks.testvoc import baseline, wording
from apertium_build.checks.testvoc.analyses import Sampling
from apertium_build.checks.testvoc.run import Outcome, run_testvoc
from apertium_build.scons import console
from apertium_build.scons.checks import TESTVOC_LIST, settings
from apertium_build.scons.checks.verdict import add_check
from apertium_build.scons.member import Member

_HINT = (
    "apertium-build why MODE WORD says what to mend;\n"
    "to accept these failures for now, run: scons testvoc --update-baseline"
)
_MOST_SHOWN = 20


def declare(member: Member) -> None:
    usual = Sampling()
    sampling = Sampling(settings.number("sample", usual.size), settings.number("seed", usual.seed))
    add_check(member, "testvoc", partial(_passes, member, sampling), _HINT)


def _passes(member: Member, sampling: Sampling) -> bool:
    directions = settings.chosen_directions(member)
    if not directions:
        console.show(f"{member.name}: no mode translates, so testvoc has nothing to check")
        return True
    path = member.root / baseline.FILE_NAME
    known = baseline.read_baseline(path)
    updating = SCons.Script.GetOption("update_baseline")
    passes, has_lists, texts = True, False, []
    # Two at a time, so that one keeps the cores busy while the other starts or ends.
    for outcome in in_parallel(lambda each: _run(member, each, sampling), directions, jobs=2):
        if updating:
            known[outcome.mode] = set(outcome.failures)
        passes &= outcome.failures.keys() <= known[outcome.mode]
        console.show(wording.describe(outcome, known[outcome.mode], _MOST_SHOWN))
        has_lists |= bool(outcome.failures or outcome.unreached)
        texts.append(wording.describe(outcome, ()))
    _atomic.write_text(member.root / TESTVOC_LIST, "\n\n".join(texts) + "\n")
    if has_lists:
        console.say(f"The full lists are in {shown(member.root / TESTVOC_LIST)}")
    if updating:
        modes = {mode.name for mode in member.package.modes}
        baseline.write_baseline(path, {mode: known[mode] for mode in modes})
        console.say(f"Wrote {shown(path)}")
    return passes


@dataclass
class _Label:
    """The progress line reads this anew each time that it is drawn."""

    mode: str
    share: float = 0

    def advance(self, share: float) -> None:
        self.share += share

    def __str__(self) -> str:
        return f"testvoc {self.mode} {min(self.share, 0.99):.0%}"


def _run(member: Member, direction: Direction, sampling: Sampling) -> Outcome:
    label = _Label(direction.pipeline.mode)
    with console.progress.running(label):
        bidix = source_of(direction.path(direction.bidix), [member.package])
        return run_testvoc(direction, bidix, sampling, label.advance)
