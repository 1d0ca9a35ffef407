"""Why a dictionary does not have a unit, judged from its entries for the same lemma."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from apertium_build.explain.why.offered_entry import offered_entry
from apertium_build.explain.why.outcomes import Cause, Obstacle
from apertium_build.project.dictionaries import Place, Reading, Source
from apertium_build.sources.lookalikes import appearance, difference
from apertium_build.sources.stream import Form, tag_text, unescape

MOST_ENTRIES = 5
# At the start of a unit, the tools take these for marks of their own.
_MARKS = {
    "*": "is unknown",
    "@": "has no translation",
    "#": "was not generated",
    "%": "is special",
    "=": "is special",
}


class Consulted(NamedTuple):
    """A dictionary's forms for some lemmas, and whether it was saved after it was compiled."""

    source: Source | None
    readings: Sequence[Reading]
    is_stale: bool


def spellings(form: Form) -> set[str]:
    """The lemmas under which an entry that was meant for `form` might stand."""
    normal = {unicodedata.normalize(kind, form.head) for kind in ("NFC", "NFD")}
    return {form.head, form.head.lower(), form.head.capitalize(), *normal}


def bidix_gap(unit: str, bidix: Consulted) -> Obstacle:
    form = Form.parse(unit)
    entries = [(Form.of_entry(reading.given), reading) for reading in bidix.readings]
    same = [(entry, reading) for entry, reading in entries if entry.lemma == form.lemma]
    fitting = [reading for entry, reading in same if form.tags[: len(entry.tags)] == entry.tags]

    def found(cause: Cause, message: str, near: Iterable[Reading]) -> Obstacle:
        is_there = cause in ("out-of-date", "not-compiled", "invisible-difference")
        skeleton = None if is_there else offered_entry(form, bidix.source)
        return Obstacle(
            "bidix", str(form), cause, message, entries=places(near), entry_to_add=skeleton
        )

    if fitting:
        return found(*_barred("the bidix", fitting, bidix.is_stale), fitting)
    if twins := [r for entry, r in entries if _is_twin(entry.lemma, form.lemma)]:
        message = _twin_message("the bidix", Form.of_entry(twins[0].given).lemma, form.lemma)
        return found("invisible-difference", message, twins)
    if same:
        has = ", ".join(dict.fromkeys(tag_text(entry.tags) for entry, _ in same))
        message = f'the bidix has "{form.lemma}" only with other tags: {has}'
        return found("other-tags", message, (reading for _, reading in same))
    if form.head != form.lemma and (heads := [r for e, r in entries if e.head == form.head]):
        tail = form.lemma[len(form.head) :]
        return found("missing-tail", f'the bidix has "{form.head}", but not with "{tail}"', heads)
    message = f'the bidix has no lemma "{form.lemma}"'
    if alike := [r for entry, r in entries if _folded(entry.lemma) == _folded(form.lemma)]:
        message += ", only one that differs in letter case"
    return found("no-lemma", message, alike)


def generator_gap(unit: str, monodix: Consulted) -> Obstacle:
    form, text = Form.parse(unit), unescape(unit)
    same = readings_of(form, monodix.readings)
    head, mark, tail = text[1:].partition("<")[0].partition("#")
    if mark and tail and not any(each.given.startswith(form.lemma) for each in same):
        right = f"{text[0]}{head}{tag_text(form.tags)}#{tail}"
        message = (
            f'transfer left the tail "#{tail}" before the tags, and the generator wants {right}; '
            "have the rule write lemh, then the tags, then lemq"
        )
        return Obstacle("transfer", text, "misplaced-tail", message, entries=places(same))
    if exact := [each for each in same if _tags(each.given) == _tags(text)]:
        cause, message = _barred("the monodix", exact, monodix.is_stale)
        return Obstacle("generator", text, cause, message, entries=places(exact))
    if not same:
        if twins := [r for r in monodix.readings if _is_twin(lemma_of(r.given), form.lemma)]:
            message = _twin_message("the generator", lemma_of(twins[0].given), form.lemma)
            return Obstacle(
                "generator", text, "invisible-difference", message, entries=places(twins)
            )
        return Obstacle("generator", text, "no-lemma", f'the generator has no lemma "{form.lemma}"')
    usable = [reading for reading in same if not reading.barrier] or same
    nearest = max(usable, key=lambda r: SequenceMatcher(None, _tags(r.given), _tags(text)).ratio())
    lacking = [tag for tag in _tags(text) if tag not in _tags(nearest.given)]
    needed = [tag for tag in _tags(nearest.given) if tag not in _tags(text)]
    if lacking:
        fault = f"lacks {tag_text(tuple(lacking))} here"
    else:
        fault = f"also needs {tag_text(tuple(needed))}" if needed else "wants another order of tags"
    message = f"the generator {fault}; the nearest it has is {nearest.given}"
    return Obstacle(
        "generator", text, "other-tags", message, lacking_tags=lacking, entries=places(same)
    )


def generator_oddity(unit: str, output: str, has_two: bool, monodix: Consulted) -> Obstacle:
    """The unit is generated as `output`, which is more than one form, or holds an inner symbol."""
    text, same = unescape(unit), readings_of(Form.parse(unit), monodix.readings)
    lines = places(r for r in same if not r.barrier and _tags(r.given) == _tags(text))
    is_dix = monodix.source and monodix.source.kind == "dix"
    if has_two:
        fix = 'mark all but one r="LR"' if is_dix else "keep all but one for analysis (Dir/LR)"
    else:
        fix = "correct the entry" if is_dix else "a two-level rule or the Alphabet must realise it"
    message = f'the generator gives "{unescape(output).strip()}"; {fix}'
    return Obstacle("generator", text, "two-forms" if has_two else "leak", message, entries=lines)


def stream_mark(unit: str) -> Obstacle | None:
    """A lemma that the tools misread. The caller knows its entries."""
    lemma = Form.parse(unit).lemma
    if lemma[:1] not in _MARKS or "<" not in unit:
        return None
    message = (
        f'the lemma "{lemma}" starts with "{lemma[0]}", by which Apertium marks a word that '
        f"{_MARKS[lemma[0]]}; give the entry a lemma that starts with something else"
    )
    return Obstacle("analyser", unescape(unit), "stream-mark", message)


def readings_of(form: Form, readings: Iterable[Reading]) -> list[Reading]:
    """Those of a generator's readings that have this lemma."""
    return [each for each in readings if lemma_of(each.given) in (form.lemma, form.lemma.lower())]


def places(readings: Iterable[Reading]) -> list[Place]:
    return sorted({each.place for each in readings if each.place.line})[:MOST_ENTRIES]


def _barred(name: str, readings: Sequence[Reading], is_stale: bool) -> tuple[Cause, str]:
    """Why entries that fit were not compiled in."""
    barrier = min(reading.barrier for reading in readings)
    if not barrier and is_stale:
        return "out-of-date", f"{name} has it, but what was built does not: run scons"
    if not barrier:
        fix = "compare the whole entry with the word, and see how SConstruct compiles the file"
        return "not-compiled", f"{name} seems to have it, yet the compiled one does not; {fix}"
    if barrier.startswith("r="):
        return "other-direction", f"{name} has it only in the other direction ({barrier})"
    return "switched-off", f"{name} has it, but {barrier} leaves it out of this mode"


def _is_twin(written: str, wanted: str) -> bool:
    return written != wanted and appearance(written) == appearance(wanted)


def _twin_message(name: str, written: str, wanted: str) -> str:
    return (
        f'{name} has a lemma that only looks like "{wanted}": '
        f"it has {difference(written, wanted)}; type the two alike"
    )


def _tags(text: str) -> list[str]:
    return re.findall(r"<([^<>]+)>", text)


def lemma_of(side: str) -> str:
    """The lemma with its tail, which a monodix writes after the tags."""
    return Form.of_entry(side).lemma + "".join(re.findall(r"(?<=>)#[^<+]*", side))


def _folded(lemma: str) -> str:
    return unicodedata.normalize("NFC", lemma).casefold()
