"""Why a word that the bidix translates is lost to transfer or to the generator."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from apertium_build.explain.why import causes
from apertium_build.explain.why.dictionaries import Dictionaries
from apertium_build.explain.why.findings import Finding, Status, Word
from apertium_build.pipeline.direction import Direction, is_deleted
from apertium_build.pipeline.traces import trace_units
from apertium_build.project.dictionaries import Place, Reading
from apertium_build.sources import stream
from apertium_build.sources.stream import Form

_STATUSES: dict[str, Status] = {"two-forms": "two-forms", "leak": "leak"}


def explain_generator(
    words: list[Word], looked_up: str, to_generate: str, dictionaries: Dictionaries
) -> None:
    """Generate the units that this very text gave, and lay each failure at its word."""
    offers = {unit[0].lower(): unit[1:] for unit in stream.units(looked_up) if len(unit) > 1}
    targets = [(word, _translate(word, offers, dictionaries)) for word in words]
    units = list(dict.fromkeys(unit[0] for unit in stream.units(to_generate)))
    left = {Form.parse(unit).head.lower() for unit in units}
    for word, forms in targets:
        if forms and not left & {form.head.lower() for form in forms}:
            _explain_deletion(word, offers, dictionaries)

    units = [unit for unit in units if not unit.lstrip("\\").startswith("@")]
    faults = dictionaries.direction.generate([f"^{unit}$" for unit in units]).faults
    failed = {units[at]: fault for at, fault in sorted(faults.items())}
    if not failed:
        return
    direction, forms = dictionaries.direction, list(map(Form.parse, failed))
    monodix = dictionaries.consult(direction.generator, forms)
    lexicon = monodix.source.lexicon_lines(forms) if monodix.source else {}
    if not monodix.readings:
        monodix = monodix._replace(readings=_probe(direction, forms))
    in_bidix = dictionaries.consult(direction.bidix, forms).readings
    for (unit, fault), form in zip(failed.items(), forms, strict=True):
        status = _STATUSES.get(fault.kind, "not-generated")
        if status == "not-generated":
            finding = causes.generator_gap(unit, monodix)
        else:
            finding = causes.generator_oddity(unit, fault.output, status == "two-forms", monodix)
        if status != "two-forms":
            finding.entries[:0] = causes.places(
                r for r in in_bidix if not r.barrier and _alike(Form.of_entry(r.result), form)
            )
        if (lines := lexicon.get(form.lemma, [])) and finding.cause == "no-lemma":
            finding.cause, finding.lacking_tags = "other-tags", list(form.tags)
            finding.message = f"the generator lacks {stream.tag_text(form.tags)} for it"
        finding.entries += lines[: causes.MOST_ENTRIES]
        owners = [word for word, given in targets if any(_alike(each, form) for each in given)]
        if not owners:
            finding.message += "; a transfer rule put this word in"
            owners = [Word(form.lemma, status)]
            words += owners
        for word in owners:
            word.status = status
            word.findings.insert(0, finding)


def _translate(
    word: Word, offers: Mapping[str, list[str]], dictionaries: Dictionaries
) -> list[Form]:
    """Note what the bidix made of the word in this text, and return all that it offered."""
    if word.status not in ("translated", "untranslated"):
        return []
    analysis = _chosen_analysis(word, offers, dictionaries)
    chosen = [unit.lower() for unit, _ in dictionaries.bidix.units(analysis)] if analysis else []
    if not chosen:  # An earlier stage changed it, as when it joins a separable multiword.
        units = (unit for each in word.analyses for unit, _ in dictionaries.bidix.units(each))
        heads = {Form.parse(unit).head.lower() for unit in units}
        chosen = [unit for unit in offers if Form.parse(unit).head in heads][:1]
    firsts = [offers[unit][0] for unit in chosen]
    if any(first.startswith("@") for first in firsts):
        word.status = "untranslated"
        return []
    word.status, word.translation = "translated", stream.unescape(" + ".join(firsts)) or None
    return [Form.parse(target) for unit in chosen for target in offers[unit]]


def _chosen_analysis(
    word: Word, offers: Mapping[str, list[str]], dictionaries: Dictionaries
) -> str | None:
    """The analysis that reached the bidix in this text."""
    for analysis in word.analyses:
        if all(unit.lower() in offers for unit, _ in dictionaries.bidix.units(analysis)):
            return analysis
    return None


def _explain_deletion(
    word: Word, offers: Mapping[str, list[str]], dictionaries: Dictionaries
) -> None:
    """Rules may well replace a word or merge it into another, so try it by itself."""
    if not (analysis := _chosen_analysis(word, offers, dictionaries)):
        return
    direction = dictionaries.direction
    stages = direction.after_tagging
    steps = trace_units(direction.pipeline.only(stages), f"^{analysis}$").steps
    looked_up = stages.index(direction.bidix)
    if len(steps) == len(stages) and is_deleted(steps[looked_up].output, steps[-1].output):
        step = next(each for each in steps if not stream.has_words(each.output))
        message = (
            f"the {step.role} stage ({step.command}) leaves nothing of it; "
            "apertium-build trace names the rule"
        )
        word.status = "deleted"
        word.findings.insert(0, Finding("transfer", stream.unescape(analysis), "deleted", message))


def _probe(direction: Direction, forms: Sequence[Form]) -> list[Reading]:
    """With no entries to expand, ask the generator for the same forms with fewer tags."""
    tried = [
        form._replace(tags=tags)
        for form in forms
        for at in range(1, len(form.tags))
        for tags in (form.tags[:at], form.tags[:at] + form.tags[at + 1 :])
    ]
    texts = [f"^{stream.escape(form.lemma)}{stream.tag_text(form.tags)}$" for form in tried]
    failed = direction.ungenerated(texts)
    nowhere = Place(Path(), 0, "")
    return [Reading(nowhere, str(form), "") for at, form in enumerate(tried) if at not in failed]


def _alike(one: Form, other: Form) -> bool:
    return one.lemma.lower() == other.lemma.lower()
