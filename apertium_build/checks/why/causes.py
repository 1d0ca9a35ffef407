"""Why a dictionary does not have a unit, judged from its entries for the same lemma."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from apertium_build.checks.sources import Place, Reading, Source
from apertium_build.checks.why.findings import Cause, Finding, entry_skeleton
from apertium_build.sources.stream import Form, tag_text, unescape

_MOST_ENTRIES = 5


def spellings(form: Form) -> set[str]:
    """The lemmas under which an entry that was meant for `form` might stand."""
    normal = {unicodedata.normalize(kind, form.head) for kind in ("NFC", "NFD")}
    return {form.head, form.head.lower(), form.head.capitalize(), *normal}


def bidix_gap(unit: str, readings: Sequence[Reading], bidix: Source | None) -> Finding:
    form = Form.parse(unit)
    entries = [(Form.of_entry(reading.given), reading) for reading in readings]
    same = [(entry, reading) for entry, reading in entries if entry.lemma == form.lemma]
    fitting = [reading for entry, reading in same if form.tags[: len(entry.tags)] == entry.tags]

    def found(cause: Cause, message: str, near: Iterable[Reading]) -> Finding:
        skeleton = entry_skeleton(form, bidix)
        return Finding(
            "bidix", str(form), cause, message, entries=places(near), entry_to_add=skeleton
        )

    if fitting:
        return found(*_barred("the bidix", fitting), fitting)
    if same:
        has = ", ".join(dict.fromkeys(tag_text(entry.tags) for entry, _ in same))
        message = f'the bidix has "{form.lemma}" only with other tags: {has}'
        return found("other-tags", message, (reading for _, reading in same))
    if form.head != form.lemma and (heads := [r for e, r in entries if e.head == form.head]):
        tail = form.lemma[len(form.head) :]
        return found("missing-tail", f'the bidix has "{form.head}", but not with "{tail}"', heads)
    message = f'the bidix has no lemma "{form.lemma}"'
    if alike := [r for entry, r in entries if _folded(entry.lemma) == _folded(form.lemma)]:
        message += ", only one that differs in letter case or in Unicode normal form"
    return found("no-lemma", message, alike)


def generator_gap(unit: str, readings: Sequence[Reading]) -> Finding:
    """`readings` are forms that the target language has, among them any of this lemma."""
    form, text = Form.parse(unit), unescape(unit)
    same = [r for r in readings if _lemma(r.given) in (form.lemma, form.lemma.lower())]
    if exact := [each for each in same if _tags(each.given) == _tags(text)]:
        return Finding("generator", text, *_barred("the monodix", exact), entries=places(exact))
    if not same:
        return Finding("generator", text, "no-lemma", f'the generator has no lemma "{form.lemma}"')
    usable = [reading for reading in same if not reading.barrier] or same
    nearest = max(usable, key=lambda r: SequenceMatcher(None, _tags(r.given), _tags(text)).ratio())
    lacking = [tag for tag in _tags(text) if tag not in _tags(nearest.given)]
    needed = [tag for tag in _tags(nearest.given) if tag not in _tags(text)]
    if lacking:
        fault = f"lacks {tag_text(tuple(lacking))} here"
    else:
        fault = f"also needs {tag_text(tuple(needed))}" if needed else "wants another order of tags"
    message = f"the generator {fault}; the nearest it has is {nearest.given}"
    return Finding(
        "generator", text, "other-tags", message, lacking_tags=lacking, entries=places(same)
    )


def places(readings: Iterable[Reading]) -> list[Place]:
    return sorted({each.place for each in readings if each.place.line})[:_MOST_ENTRIES]


def _barred(name: str, readings: Sequence[Reading]) -> tuple[Cause, str]:
    """Why entries that fit were not compiled in."""
    barrier = min(reading.barrier for reading in readings)
    if not barrier:
        return "out-of-date", f"{name} has it, but what was built does not: run scons"
    if barrier.startswith("r="):
        return "other-direction", f"{name} has it only in the other direction ({barrier})"
    return "switched-off", f"{name} has it, but {barrier} leaves it out of this mode"


def _tags(text: str) -> list[str]:
    return re.findall(r"<([^<>]+)>", text)


def _lemma(side: str) -> str:
    """A monodix has the tail after the tags."""
    return Form.of_entry(side).lemma + "".join(re.findall(r"(?<=>)#[^<+]*", side))


def _folded(lemma: str) -> str:
    return unicodedata.normalize("NFC", lemma).casefold()
