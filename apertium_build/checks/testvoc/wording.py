"""Testvoc's findings as text."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from apertium_build.checks.testvoc.run import Failure, ModeResult

_MEANINGS = {"@": "not in the bidix", "#": "not generated"}


def describe(
    result: ModeResult, known: Collection[tuple[str, str]], most: int | None = None
) -> str:
    """The failures that are not `known`, and the counts. With `most`, only that many of a list."""
    new = [failure for name, failure in result.failures.items() if name not in known]
    groups = grouped(new)
    summary = f"{result.checked:,} analyses checked, "
    summary += f"{len(new):,} fail, in {_counted(len(groups), 'lemma')}" if new else "none fails"
    if accepted := len(result.failures) - len(new):
        summary += f", besides {accepted:,} in the baseline"
    lines = [f"{result.mode}: {summary}", *(f"  {each}" for each in result.statements)]
    if mended := sum(name not in result.failures for name in known):
        lines.append(f"  {mended:,} in the baseline no longer fail; --update-baseline drops them")
    for (mark, lemma, part), failures in groups[:most]:
        lines.append(f"  {mark} {lemma}<{part}>: {len(failures):,} {_MEANINGS[mark]}")
        lines += [f"      {f.analysis} -> {f.output.strip()}" for f in failures[: most and 2]]
    lines += _rest(len(groups), most)
    if result.unreached:
        lines.append(f"  bidix entries that no analysis reaches: {len(result.unreached):,}")
        lines += [f"    {place}" for place in result.unreached[: most and most // 2]]
        lines += _rest(len(result.unreached), most and most // 2)
    return "\n".join(lines)


def grouped(failures: Iterable[Failure]) -> list[tuple[tuple[str, str, str], list[Failure]]]:
    """Failures by mark, lemma and part of speech, the largest group first."""
    groups = defaultdict(list)
    for failure in sorted(failures):
        groups[failure.mark, failure.lemma, failure.part_of_speech].append(failure)
    return sorted(groups.items(), key=lambda group: -len(group[1]))


def _rest(count: int, most: int | None) -> Iterator[str]:
    if most is not None and count > most:
        yield f"    and {count - most:,} more"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
