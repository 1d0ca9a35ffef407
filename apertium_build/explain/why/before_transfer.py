"""Why a word is lost to trimming or to the bidix."""

from __future__ import annotations

import re

from apertium_build.explain.why import causes
from apertium_build.explain.why.dictionaries import Dictionaries
from apertium_build.explain.why.outcomes import Cause, Obstacle, Word
from apertium_build.pipeline.stages import Stage
from apertium_build.project.dictionaries import Reading, Source
from apertium_build.sources.stream import Form


def explain_bidix(words: list[Word], dictionaries: Dictionaries) -> None:
    """Give each word an obstacle for every unit of its analyses that the bidix lacks."""
    for word in words:
        good = list(filter(dictionaries.translates, word.analyses))
        if word.status == "trimmed" and good:
            word.findings.append(_wrongly_trimmed(good, dictionaries))
        elif word.status == "unknown":
            word.findings += unknown_obstacles(word, dictionaries.untrimmed, dictionaries)
    gaps = [
        (word, analysis, unit)
        for word in words
        for analysis in word.analyses
        for unit, passes in dictionaries.bidix.units(analysis)
        if not passes
    ]
    if not gaps:
        return
    forms = [Form.parse(unit) for _, _, unit in gaps]
    bidix = dictionaries.consult(dictionaries.direction.bidix, forms)
    monodix = dictionaries.consult(dictionaries.untrimmed, forms)
    lexicon = monodix.source.lexicon_lines(forms) if monodix.source else {}
    for (word, analysis, unit), form in zip(gaps, forms, strict=True):
        obstacle = undeclared_tag(unit, monodix.source) or causes.bidix_gap(unit, bidix)
        if unit.startswith("*"):  # A bidix entry would not help: lt-proc passes such a unit on.
            obstacle = causes.stream_mark(unit) or obstacle
        obstacle.part_of_join = len(dictionaries.bidix.units(analysis)) > 1
        own = causes.places(each for each in monodix.readings if _gives(each, form, dictionaries))
        own = own or lexicon.get(form.lemma, [])[: causes.MOST_ENTRIES]
        obstacle.entries = list(dict.fromkeys([*own, *obstacle.entries]))
        alike = (
            each
            for each in word.findings
            if (each.message, each.entry_to_add) == (obstacle.message, obstacle.entry_to_add)
        )
        if (first := next(alike, obstacle)) is obstacle:
            word.findings.append(obstacle)
        first.analyses = list(dict.fromkeys([*first.analyses, analysis]))


def unknown_obstacles(word: Word, analyser: Stage, dictionaries: Dictionaries) -> list[Obstacle]:
    if not dictionaries.is_stale(analyser):
        return []
    message = "the dictionary was saved after the last build; if the word is in it, build"
    return [Obstacle("analyser", word.word, "out-of-date", message)]


def _wrongly_trimmed(analyses: list[str], dictionaries: Dictionaries) -> Obstacle:
    direction = dictionaries.direction
    cause: Cause = "not-compiled"
    message = 'the bidix translates it, but trimming lost it, as lt-trim can: use trim="exact"'
    if dictionaries.is_stale(direction.analyser, direction.bidix, dictionaries.untrimmed):
        cause = "out-of-date"
        message = "the bidix translates it, but the analyser is out of date: run scons"
    return Obstacle("bidix", analyses[0], cause, message, analyses)


def undeclared_tag(unit: str, monodix: Source | None) -> Obstacle | None:
    """The stream escapes the brackets of a tag that the lexicon took for letters."""
    for name in re.findall(r"\\<([^<>\\]+)\\>", unit):
        if monodix and (lines := monodix.lines_with_undeclared(f"<{name}>")):
            message = f"<{name}> is read as letters, not as a tag: add %<{name}%> to "
            obstacle = Obstacle("analyser", unit, "undeclared-tag", message + "Multichar_Symbols")
            obstacle.entries = lines[: causes.MOST_ENTRIES]
            return obstacle
    return None


def _gives(reading: Reading, form: Form, dictionaries: Dictionaries) -> bool:
    units = (Form.of_entry(unit) for unit, _ in dictionaries.bidix.units(reading.result))
    return any((unit.lemma, unit.tags[:1]) == (form.lemma, form.tags[:1]) for unit in units)
