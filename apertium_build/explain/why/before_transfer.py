"""Why a word is lost to trimming or to the bidix."""

from __future__ import annotations

import re

from apertium_build.explain.why import causes
from apertium_build.explain.why.dictionaries import Dictionaries
from apertium_build.explain.why.findings import Cause, Finding, Word
from apertium_build.pipeline.process import in_parallel
from apertium_build.project.dictionaries import Reading, Source
from apertium_build.sources.stream import Form


def explain_bidix(words: list[Word], dictionaries: Dictionaries) -> None:
    """Give each word a finding for every unit of its analyses that the bidix lacks."""
    for word in words:
        good = list(filter(dictionaries.translates, word.analyses))
        if word.status == "trimmed" and good:
            word.findings.append(_wrongly_trimmed(good, dictionaries))
        elif word.status == "unknown" and dictionaries.is_stale(dictionaries.untrimmed):
            message = "the dictionary was saved after the last build; if the word is in it, build"
            word.findings.append(Finding("analyser", word.word, "out-of-date", message))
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
    stages = dictionaries.direction.bidix, dictionaries.untrimmed
    bidix, monodix = in_parallel(lambda stage: dictionaries.consult(stage, forms), stages)
    lexicon = monodix.source.lexicon_lines(forms) if monodix.source else {}
    for (word, analysis, unit), form in zip(gaps, forms, strict=True):
        finding = _undeclared_tag(unit, monodix.source) or causes.bidix_gap(unit, bidix)
        finding.part_of_join = len(dictionaries.bidix.units(analysis)) > 1
        own = causes.places(each for each in monodix.readings if _gives(each, form, dictionaries))
        own = own or lexicon.get(form.lemma, [])[: causes.MOST_ENTRIES]
        finding.entries = list(dict.fromkeys([*own, *finding.entries]))
        alike = (
            each
            for each in word.findings
            if (each.message, each.entry_to_add) == (finding.message, finding.entry_to_add)
        )
        if (first := next(alike, finding)) is finding:
            word.findings.append(finding)
        first.analyses = list(dict.fromkeys([*first.analyses, analysis]))


def _wrongly_trimmed(analyses: list[str], dictionaries: Dictionaries) -> Finding:
    direction = dictionaries.direction
    cause: Cause = "not-compiled"
    message = 'the bidix translates it, but trimming lost it, as lt-trim can: use trim="exact"'
    if dictionaries.is_stale(direction.analyser, direction.bidix, dictionaries.untrimmed):
        cause = "out-of-date"
        message = "the bidix translates it, but the analyser is out of date: run scons"
    return Finding("bidix", analyses[0], cause, message, analyses)


def _undeclared_tag(unit: str, monodix: Source | None) -> Finding | None:
    """The stream escapes the brackets of a tag that the lexicon took for letters."""
    for name in re.findall(r"\\<([^<>\\]+)\\>", unit):
        if monodix and (lines := monodix.lines_with_undeclared(f"<{name}>")):
            message = f"<{name}> is read as letters, not as a tag: add %<{name}%> to "
            finding = Finding("analyser", unit, "undeclared-tag", message + "Multichar_Symbols")
            finding.entries = lines[: causes.MOST_ENTRIES]
            return finding
    return None


def _gives(reading: Reading, form: Form, dictionaries: Dictionaries) -> bool:
    units = (Form.of_entry(unit) for unit, _ in dictionaries.bidix.units(reading.result))
    return any((unit.lemma, unit.tags[:1]) == (form.lemma, form.tags[:1]) for unit in units)
