"""A comparison as text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from apertium_build.measure.diff.changes import Change
from apertium_build.measure.diff.comparison import Comparison
from apertium_build.measure.diff.edits import MARKS, Span
from apertium_build.support.colour import paint
from apertium_build.support.errors import counted

_MEANINGS = {"*": "unknown", "@": "not in the bidix", "#": "not generated"}
_HEADINGS = {
    "trimmed": "Newly trimmed",
    "kept": "Newly kept",
    "removed": "No longer in the language",
    "targets": "In the bidix, and no longer generated",
}
_MOST_LEMMAS = 30


def headline(found: Comparison) -> str:
    total = counted(found.lines, "line")
    if not found.changed_lines:
        text = f"{found.mode}: no change in {total}"
        if lost := len(found.lemmas.removed) + len(found.lost_targets):
            text += f", but it lost {counted(lost, 'word')}"
    else:
        ways = counted(found.different, "way")
        text = f"{found.mode}: {found.changed_lines:,} of {total} changed, in {ways}"
    if names := found.not_in_git:
        text += f"; edits to {' and '.join(names)} cannot show (not in git)"
    return text


def describe(found: Comparison, *, in_full: bool = False) -> Iterator[str]:
    """The changes, then the counts, which so stay on the screen."""
    against = ", ".join(f"{name} {label}" for name, label in found.against.items())
    yield paint(f"{found.mode}, against {against}", "bold")
    if found.through:
        yield f"The text is your file as {found.through} translated it then."
    for change in found.changes:
        yield ""
        yield from _change(change)
    if rest := found.different - len(found.changes):
        yield f"\nAnd {counted(rest, 'rarer change')}, which --all shows."
    if found.changes:
        yield ""
    yield paint(headline(found), "bold")
    wrapper = textwrap.TextWrapper(
        100, "  ", "    ", break_long_words=False, break_on_hyphens=False
    )
    yield from map(wrapper.fill, counts(found, None if in_full else _MOST_LEMMAS))


def counts(found: Comparison, most: int | None = _MOST_LEMMAS) -> Iterator[str]:
    """A sentence for the quality, each mark that came or went, and each list of lemmas."""
    if found.quality:
        before, after, better, worse = found.quality
        lines = f"{counted(better, 'line')} better, {worse:,} worse"
        yield f"chrF {before:.2f} → {after:.2f} ({after - before:+.2f}); {lines}"
    for mark in MARKS:
        if found.gained[mark] or found.lost[mark]:
            gained, lost = counted(found.gained[mark], "word"), f"{found.lost[mark]:,}"
            yield f"{mark} ({_MEANINGS[mark]}): {gained} gained it, {lost} lost it"
    for kind, lemmas in {**found.lemmas._asdict(), "targets": found.lost_targets}.items():
        if lemmas:
            rest = f" and {len(lemmas) - most:,} more" if most and len(lemmas) > most else ""
            yield f"{_HEADINGS[kind]} ({len(lemmas):,}): {', '.join(lemmas[:most])}{rest}"


def summary(change: Change) -> str:
    old, new = paint(change.old, "red") or "(nothing)", paint(change.new, "green") or "(nothing)"
    began = f", began in {change.stage}" if change.stage else ""
    judged = f"; {change.better:,} better, {change.worse:,} worse"
    if not change.better and not change.worse:
        judged = ""
    return f"{old} → {new}  ({counted(change.times, 'time')}{began}{judged})"


def _change(change: Change) -> Iterator[str]:
    yield summary(change)
    width = len(str(change.examples[-1].line)) + 2
    for each in change.examples:
        yield paint(f"{each.line:>{width}}: {each.source}", "dim")
        yield f"{'-':>{width + 1}} {_picked_out(each.old, each.edit.old_span, 'red')}"
        yield f"{'+':>{width + 1}} {_picked_out(each.new, each.edit.new_span, 'green')}"
    if rest := change.lines - len(change.examples):
        yield paint(f"  and {counted(rest, 'more line')}, which --all shows", "dim")


def _picked_out(line: str, span: Span, colour: str) -> str:
    start, end = span
    return line[:start] + paint(line[start:end], colour) + line[end:]
