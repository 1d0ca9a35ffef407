"""Testvoc's findings as text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from apertium_build.support.errors import counted
from apertium_build.testing.testvoc.baseline import Known
from apertium_build.testing.testvoc.run import Failure, ModeResult

MEANINGS = {
    "@": "not in the bidix",
    "#": "not generated",
    "two-forms": "generated in more than one form",
    "leak": "generated with an archiphoneme, a boundary, a tag or a ~ left in",
    "deleted": "deleted by transfer",
}


def describe(result: ModeResult, known: Known, most: int | None = None) -> str:
    """The failures that are not `known`, and the counts. With `most`, only that many of a list."""
    unlisted = {name: each for name, each in result.failures.items() if not known.lists(name)}
    new = [failure for name, failure in unlisted.items() if name not in known]
    unrecorded = [failure for name, failure in unlisted.items() if name in known]
    summary = f"{result.checked:,} analyses checked, "
    summary += (
        f"{len(new):,} fail, in {counted(lemma_count(new), 'lemma')}" if new else "none fails"
    )
    if accepted := len(result.failures) - len(unlisted):
        summary += f", besides {accepted:,} in the baseline"
    lines = [f"{result.mode}: {summary}", *(f"  {each}" for each in result.statements)]
    if fixed := len(known.names - result.failures.keys()):
        lines.append(f"  {fixed:,} in the baseline no longer fail; --update-baseline drops them")
    lines += _listed(new, most)
    if unrecorded:
        lines.append(
            f"  {len(unrecorded):,} are wrong in ways that the baseline is too old to record, "
            "and will not fail until --update-baseline renews it:"
        )
        lines += _listed(unrecorded, most)
    lines += [f"  {line}" for message in result.messages for line in str(message).split("\n")]
    if result.unreached:
        lines.append(f"  bidix entries that no analysis reaches: {len(result.unreached):,}")
        lines += [f"    {place}" for place in result.unreached[: most and most // 2]]
        lines += _rest(len(result.unreached), most and most // 2)
    return "\n".join(lines)


def lemma_count(failures: Iterable[Failure]) -> int:
    """A lemma counts once for each part of speech, in however many ways it fails."""
    return len({(each.lemma, each.part_of_speech) for each in failures})


def grouped(failures: Iterable[Failure]) -> list[tuple[tuple[str, str, str], list[Failure]]]:
    """Failures by mark, lemma and part of speech, the largest group first."""
    groups = defaultdict(list)
    for failure in sorted(failures):
        groups[failure.mark, failure.lemma, failure.part_of_speech].append(failure)
    return sorted(groups.items(), key=lambda group: -len(group[1]))


def _listed(failures: Iterable[Failure], most: int | None) -> Iterator[str]:
    groups = grouped(failures)
    for (mark, lemma, part), group in groups[:most]:
        sign = f"{mark} " if mark in ("@", "#") else ""
        yield f"  {sign}{lemma}<{part}>: {len(group):,} {MEANINGS[mark]}"
        for failure in group[: most and 2]:
            yield f"      {failure.analysis} -> {failure.output.strip() or '(nothing)'}"
    yield from _rest(len(groups), most)


def _rest(count: int, most: int | None) -> Iterator[str]:
    if most is not None and count > most:
        yield f"    and {count - most:,} more"
