"""Comparing a pair's own tests before the merge and after it, and explaining each change."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from apertium_build.sources import stream
from apertium_build.testing.results import Result
from apertium_build.testing.tsv_files import is_test_file


class ChangedTest(NamedTuple):
    """A test whose final translation or verdict changed, and the first stage that differs."""

    suite: str
    input: str
    before: str
    after: str
    status_before: str
    status_after: str
    stage: str
    causes: list[str]


class Regression(NamedTuple):
    """A pair's tests on both sides of the merge."""

    total: int
    passed_before: int
    passed_after: int
    changed: list[ChangedTest]


def compare_tests(before: Sequence[Result], after: Sequence[Result]) -> Regression:
    """Both runs are of the same test files, so their results are in the same order."""
    changed = [
        ChangedTest(
            old.suite, old.input, _final(old), _final(new), old.status, new.status, *_why(old, new)
        )
        for old, new in zip(before, after, strict=True)
        if _final(old) != _final(new) or old.status != new.status
    ]
    passed = (sum(result.status == "passed" for result in run) for run in (before, after))
    return Regression(len(before), next(passed), next(passed), changed)


def _final(result: Result) -> str:
    if result.error:
        return ""
    # For apertium-regtest, `actual` may be the output of an earlier stage.
    return result.actual if is_test_file(result.path) else result.steps[-1].output


def _why(old: Result, new: Result) -> tuple[str, list[str]]:
    for was, now in zip(old.steps, new.steps, strict=False):
        if was.output != now.output:
            causes = _reanalysed(was.output, now.output) if was is old.steps[0] else []
            plain = f"the same input gave {was.output} and now gives {now.output}"
            return was.command, [*(causes or [plain]), *filter(None, [new.error])]
    return "", [new.error or old.error]


def _reanalysed(before: str, after: str) -> list[str]:
    old, new = (
        {unit[0]: [] if stream.is_unknown(unit) else unit[1:] for unit in stream.units(text)}
        for text in (before, after)
    )
    causes = []
    if split := [word for word in old if word not in new]:
        joined = [word for word in new if word not in old]
        causes.append(
            f"the text is divided otherwise, into {_quoted(joined)} in place of {_quoted(split)}: "
            "another copy brought a multiword or a letter, or a multiword was trimmed away"
        )
    for word in (word for word in old if word in new and old[word] != new[word]):
        gained = [analysis for analysis in new[word] if analysis not in old[word]]
        dropped = [analysis for analysis in old[word] if analysis not in new[word]]
        if gained:
            causes.append(f'"{word}" gained {", ".join(gained)} from another copy')
        if dropped:
            causes.append(f'"{word}" lost {", ".join(dropped)} when it was trimmed to the bidix')
        if not gained and not dropped:
            causes.append(f'the analyses of "{word}" now come in another order')
    return causes


def _quoted(words: list[str]) -> str:
    return ", ".join(f'"{word}"' for word in words) or "nothing"
