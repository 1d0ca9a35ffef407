"""Why a word that the bidix translates is lost to transfer or to the generator."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.explain.lineage import Unit
from apertium_build.explain.why import causes
from apertium_build.explain.why.dictionaries import Dictionaries
from apertium_build.explain.why.outcomes import Obstacle, Status, Word
from apertium_build.pipeline.direction import is_deleted
from apertium_build.pipeline.generation import generate
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.pipeline.traces import trace_units
from apertium_build.project.dictionaries import Place, Reading
from apertium_build.sources import stream
from apertium_build.sources.stream import Form

_STATUSES: dict[str, Status] = {"two-forms": "two-forms", "leak": "leak"}


class Flow(NamedTuple):
    """The units after the bidix, after lexical selection, and before the generator."""

    looked_up: Sequence[Unit]
    selected: Sequence[Unit]
    to_generate: Sequence[Unit]
    # Whether they are all of one word, whatever its analyses are.
    is_one_word: bool = False


def explain_generator(words: list[Word], flow: Flow, dictionaries: Dictionaries) -> None:
    """Generate the units that this very text gave, and lay each failure at its word."""
    offers = {unit[0].lower(): unit[1:] for unit in flow.looked_up if len(unit) > 1}
    targets = [(word, _translate(word, offers, flow, dictionaries)) for word in words]
    units = list(dict.fromkeys(unit[0] for unit in flow.to_generate))
    left = {Form.parse(unit).head.lower() for unit in units}
    for word, forms in targets:
        if forms and not left & {form.head.lower() for form in forms}:
            _explain_deletion(word, offers, dictionaries)

    direction = dictionaries.direction
    units = [unit for unit in units if not unit.lstrip("\\").startswith("@")]
    failed = generator_obstacles(units, direction.generator, dictionaries, direction.bidix)
    for unit, (status, obstacle) in failed.items():
        form = Form.parse(unit)
        owners = [word for word, given in targets if any(_alike(each, form) for each in given)]
        if not owners and flow.is_one_word and words:
            owners = words
        elif not owners:
            obstacle.message += "; a transfer rule put this word in"
            owners = [Word(form.lemma, status, translation=stream.unescape(unit))]
            words += owners
        for word in owners:
            word.status = status
            if obstacle.cause == "stream-mark":
                _blame_source_entry(word, obstacle, dictionaries)
            if _identity(obstacle) not in map(_identity, word.findings):
                word.findings.insert(0, obstacle)


def generator_obstacles(
    units: Sequence[str], generator: Stage, dictionaries: Dictionaries, bidix: Stage | None = None
) -> dict[str, tuple[Status, Obstacle]]:
    """For each of the units that the generator fails on or spoils, why it does."""
    pipeline = dictionaries.pipeline
    faults = generate(pipeline, generator, [f"^{unit}$" for unit in units]).faults
    failed = {units[at]: faults[at] for at in sorted(faults)}
    # The generator prints these as they are, tags and all.
    marked = [unit for unit in units if unit.startswith("*") and "<" in unit]
    if not failed and not marked:
        return {}
    given = [Form.parse(unit) for unit in (*failed, *marked)]
    in_bidix = dictionaries.consult(bidix, given).readings if bidix else []
    in_bidix = [each for each in in_bidix if not each.barrier]
    monodix = dictionaries.consult(generator, given)
    written = [Form.of_entry(each.result).lemma for each in in_bidix]
    spelt = {unit: _in_dictionary_case(unit, written) for unit in (*failed, *marked)}
    forms = [Form.parse(unit) for unit in spelt.values()]
    lexicon = monodix.source.lexicon_lines(forms) if monodix.source else {}
    if not monodix.readings:
        monodix = monodix._replace(readings=_probe(pipeline, generator, forms))
    found = {}
    for (unit, own), form in zip(spelt.items(), forms, strict=True):
        status = _STATUSES.get("" if unit in marked else failed[unit].kind, "not-generated")
        if status != "not-generated":
            output = failed[unit].output
            obstacle = causes.generator_oddity(own, output, status == "two-forms", monodix)
        elif mark := causes.stream_mark(own):
            obstacle, mark.dictionary = mark, "bidix" if bidix else "generator"
            mark.entries = causes.places(causes.readings_of(form, monodix.readings))
        else:
            obstacle = causes.generator_gap(own, monodix)
        if status != "two-forms":
            obstacle.entries[:0] = causes.places(
                each for each in in_bidix if _alike(Form.of_entry(each.result), form)
            )
        if (lines := lexicon.get(form.lemma, [])) and obstacle.cause == "no-lemma":
            tags = stream.tag_text(form.tags)
            obstacle.cause, obstacle.lacking_tags = "other-tags", list(form.tags)
            obstacle.message = f"the generator has the lemma, but no form with just {tags}"
        obstacle.entries += lines[: causes.MOST_ENTRIES]
        found[unit] = status, obstacle
    return found


def _identity(obstacle: Obstacle) -> tuple[str, str, str]:
    return obstacle.unit, obstacle.cause, obstacle.message


def _in_dictionary_case(unit: str, written: Sequence[str]) -> str:
    """A word's capitals travel with its lemma. The cause is about the lemma that the bidix has."""
    lemma = Form.parse(unit).lemma
    same = [each for each in written if each.lower() == lemma.lower()]
    if not same or lemma in same:
        return unit
    for old, new in zip(lemma.split("#"), same[0].split("#"), strict=True):
        unit = unit.replace(stream.escape(old), stream.escape(new), 1)
    return unit


def _blame_source_entry(word: Word, obstacle: Obstacle, dictionaries: Dictionaries) -> None:
    """The mark may be in the source language's lemma already."""
    forms = [form for form in map(Form.parse, word.analyses) if causes.stream_mark(str(form))]
    if forms:
        monodix = dictionaries.consult(dictionaries.untrimmed, forms)
        lines = monodix.source.lexicon_lines(forms) if monodix.source else {}
        own = [*causes.places(monodix.readings), *(p for some in lines.values() for p in some)]
        obstacle.dictionary = "analyser"
        obstacle.entries = list(dict.fromkeys([*own, *obstacle.entries]))


def _translate(
    word: Word, offers: Mapping[str, list[str]], flow: Flow, dictionaries: Dictionaries
) -> list[Form]:
    """Note what the bidix made of the word in this text, and return all that it offered."""
    if word.status not in ("translated", "untranslated"):
        return []
    analysis = _chosen_analysis(word, offers, dictionaries)
    chosen = [unit.lower() for unit, _ in dictionaries.bidix.units(analysis)] if analysis else []
    if flow.is_one_word:
        chosen = list(offers)
    elif not chosen:  # An earlier stage changed it, as when it joins a separable multiword.
        units = (unit for each in word.analyses for unit, _ in dictionaries.bidix.units(each))
        heads = {Form.parse(unit).head.lower() for unit in units}
        chosen = [unit for unit in offers if Form.parse(unit).head in heads][:1]
    if any(offers[unit][0].startswith("@") for unit in chosen):
        word.status = "untranslated"
        return []
    winners = {unit[0].lower(): unit[1] for unit in reversed(flow.selected) if len(unit) > 1}
    firsts = [winners.get(unit, offers[unit][0]) for unit in chosen]
    word.status = "translated"
    word.translation = stream.unescape(" + ".join(firsts)) or word.translation
    offered = [target for unit in chosen for target in offers[unit]]
    won = {each.lower() for each in firsts}
    word.other_translations = [stream.unescape(t) for t in offered if t.lower() not in won]
    return list(map(Form.parse, offered))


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
        if step.errors:
            message += f". It said: {step.errors.splitlines()[0]}"
        word.status = "deleted"
        word.findings.insert(0, Obstacle("transfer", stream.unescape(analysis), "deleted", message))


def _probe(pipeline: Pipeline, generator: Stage, forms: Sequence[Form]) -> list[Reading]:
    """With no entries to expand, ask the generator for the same forms with fewer tags."""
    tried = [
        form._replace(tags=tags)
        for form in forms
        for at in range(1, len(form.tags))
        for tags in (form.tags[:at], form.tags[:at] + form.tags[at + 1 :])
    ]
    texts = [f"^{stream.escape(form.lemma)}{stream.tag_text(form.tags)}$" for form in tried]
    faults = generate(pipeline, generator, texts).faults
    failed = {at for at, (kind, _) in faults.items() if kind in ("#", "@")}
    nowhere = Place(Path(), 0, "")
    return [Reading(nowhere, str(form), "") for at, form in enumerate(tried) if at not in failed]


def _alike(one: Form, other: Form) -> bool:
    return one.lemma.lower() == other.lemma.lower()
