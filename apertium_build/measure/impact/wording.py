"""A verdict as text, for a terminal and for a pull request."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import get_args

from apertium_build.measure.impact.verdict import Break, Cause, CheckedPair, Kind, Verdict
from apertium_build.support.colour import paint
from apertium_build.support.errors import counted, shown

# For one, and for several.
_WHAT_BROKE = {
    "test": ("test now fails", "tests now fail"),
    "lost": ("word is no longer translated", "words are no longer translated"),
    "faulty": ("word now comes out wrong", "words now come out wrong"),
    "entry": ("bidix entry lost its word", "bidix entries lost their word"),
    "rule": ("line of its rules names it", "lines of its rules name it"),
}
_MOST_EXAMPLES = {"build": 1, "test": 1, "lost": 1, "faulty": 1, "entry": 2, "rule": 3}
_MOST_CAUSES, _MOST_LINES, _MOST_WORDS, _WIDEST = 8, 2, 4, 140
_STATUSES = {
    "fine": ("fine", "green"),
    "broken": ("BROKEN", "red"),
    "unchecked": ("NOT CHECKED", "red"),
}
_NO_PAIRS = "put a pair beside the language, or name it in SConstruct: used_by=[FOLDER or GIT URL]"


def headline(verdict: Verdict) -> str:
    """The whole verdict in one line."""
    statuses = [pair.status for pair in verdict.pairs]
    start = f"{verdict.language}, against {verdict.against}"
    if not statuses:
        return f"{start}: no pair that uses it was found, so none was checked"
    broken, unchecked = statuses.count("broken"), statuses.count("unchecked")
    parts = []
    if broken:
        parts.append(f"{broken} of {counted(len(statuses), 'pair')} broke")
    elif fine := statuses.count("fine"):
        parts.append(f"nothing broke in {counted(fine, 'pair')}")
    if unchecked:
        parts.append(f"{counted(unchecked, 'pair')} could not be checked")
    return f"{start}: {'; '.join(parts)}"


def describe(verdict: Verdict, *, in_full: bool = False) -> Iterator[str]:
    """The causes, then each pair and the headline, which so stay on the screen."""
    for cause in verdict.causes[: None if in_full else _MOST_CAUSES]:
        yield paint(_capital(cause.summary), "bold")
        yield from (f"  {line}" for line in cause_lines(cause, in_full=in_full))
        yield ""
    if not in_full and (rest := len(verdict.causes[_MOST_CAUSES:])):
        yield f"And {counted(rest, 'more cause')}, which --all shows.\n"
    for pair in verdict.pairs:
        word, colour = _STATUSES[pair.status]
        yield f"{pair.name}: {paint(word, colour)} ({pair_summary(pair)})"
        hint = pair.problem.hint.splitlines() if pair.problem else []
        yield from (f"  {line}" for line in [*pair.notes, *hint])
    yield paint(headline(verdict), "bold")
    if not verdict.pairs:
        yield f"  {_NO_PAIRS}"


def markdown(verdict: Verdict, *, in_full: bool = False) -> Iterator[str]:
    yield f"## {_escaped(headline(verdict))}\n"
    yield "| Pair | Verdict | Details |\n| --- | --- | --- |" if verdict.pairs else _NO_PAIRS
    for pair in verdict.pairs:
        details = _escaped("; ".join([pair_summary(pair), *pair.notes]))
        yield f"| {_escaped(pair.name)} | **{_STATUSES[pair.status][0].lower()}** | {details} |"
    causes = verdict.causes[: None if in_full else _MOST_CAUSES]
    sections = [
        (_capital(each.summary), list(cause_lines(each, in_full=in_full))) for each in causes
    ]
    sections += [
        (f"{pair.name} was not checked", pair.problem.hint.splitlines())
        for pair in verdict.pairs
        if pair.problem and pair.problem.hint
    ]
    for title, lines in sections:
        text = "\n".join(lines)
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
        yield f"\n### {_escaped(title)}\n\n{fence}text\n{text}\n{fence}"
    if rest := len(verdict.causes) - len(causes):
        yield f"\nAnd {counted(rest, 'more cause')}, which `--all` shows."


def pair_summary(pair: CheckedPair) -> str:
    """What was checked in it, with the old failures and the gains."""
    if problem := pair.problem:
        return problem.parts()[0] + problem.message
    if not pair.modes and not pair.tests:
        return "it does not build" if pair.status == "broken" else "it has no tests"
    analyses = f"{pair.examined:,} {'analysis' if pair.examined == 1 else 'analyses'}"
    parts = [f"{', '.join(pair.modes) or 'checked'}: {counted(pair.tests, 'test')}, {analyses}"]
    for label, tests, words in (
        ("failed before too", pair.old_failing_tests, pair.old_failing_words),
        ("gained", pair.fixed_tests, pair.gained_words),
    ):
        counts = [counted(n, noun) for n, noun in ((tests, "test"), (words, "word")) if n]
        if counts:
            parts.append(f"{' and '.join(counts)} {label}")
    return "; ".join(parts)


def cause_lines(cause: Cause, *, in_full: bool = False) -> Iterator[str]:
    """The language's lines, what they broke, and what to do. They have no colour."""
    yield from _changed_lines(cause, in_full)
    groups = defaultdict(list)
    # The shortest test is the clearest example.
    for found in sorted(cause.breaks, key=lambda b: len(b.subject) if b.kind == "test" else 0):
        groups[found.pair, get_args(Kind).index(found.kind), found.mode].append(found)
    for _, group in sorted(groups.items()):
        yield _group_headline(group)
        for found in group[: None if in_full else _MOST_EXAMPLES[group[0].kind]]:
            yield from (f"    {line if in_full else _cut(line)}" for line in _example(found))
    yield from (f"To fix it, {cause.advice}" + (f": {cause.fix}" if cause.fix else "")).splitlines()


def _changed_lines(cause: Cause, in_full: bool) -> Iterator[str]:
    count = 0
    for change, sign in (("removed", "-"), ("added", "+")):
        lines = (each for each in cause.lines if each.change == change)
        most = _MOST_LINES if len(cause.lines) <= 4 * _MOST_LINES else 1
        for each in islice(lines, None if in_full else most):
            count += 1
            text = f"{shown(each.path)}:{each.line}: {sign} {each.text}"
            yield text if in_full else _cut(text)
    if rest := len(cause.lines) - count:
        yield f"and {counted(rest, 'more changed line')}"


def _group_headline(group: Sequence[Break]) -> str:
    first = group[0]
    where = f"{first.pair}, {first.mode}" if first.mode else first.pair
    if first.kind == "build":
        return f"{where}: it no longer builds"
    text = f"{where}: {len(group):,} {_WHAT_BROKE[first.kind][len(group) > 1]}"
    if first.kind in ("lost", "faulty"):
        words = ", ".join(each.subject for each in group[:_MOST_WORDS])
        text += f": {words}, ..." if group[_MOST_WORDS:] else f": {words}"
    return text


def _example(found: Break) -> list[str]:
    place = f"{shown(found.path)}:{found.line}: " if found.path else ""
    if found.kind == "test":
        return [
            place + " ".join(found.subject.split()),
            *(f"  {each}" for each in found.detail.splitlines()),
        ]
    return (place + found.detail).splitlines()


def _cut(line: str) -> str:
    return line if len(line) <= _WIDEST else f"{line[: _WIDEST - 3]}..."


def _capital(text: str) -> str:
    """A file's name at the start stays as it is."""
    return f"T{text[1:]}" if text.startswith("the ") else text


def _escaped(text: str) -> str:
    return re.sub(r"[][\\`*_<>|&#~@]", r"\\\g<0>", " ".join(text.split()))
