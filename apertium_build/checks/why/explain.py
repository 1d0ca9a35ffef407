"""Following each word of a text through the built pipeline."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path

from apertium_build import fst
from apertium_build.checks.coverage import analyses_of, in_dictionary_case
from apertium_build.checks.sources import Place, Reading, Source
from apertium_build.checks.why import causes
from apertium_build.checks.why.findings import Finding, Word
from apertium_build.pipeline.direction import Direction, untrimmed
from apertium_build.pipeline.process import in_parallel
from apertium_build.pipeline.stages import Stage
from apertium_build.pipeline.traces import trace_each
from apertium_build.sources import stream
from apertium_build.sources.stream import Form

_DEFORMATTER = Stage(("apertium-destxt", "-n"))


def explain(
    direction: Direction, text: str, source_of: Callable[[Path], Source | None]
) -> tuple[str, list[Word]]:
    """The translation, and the words as the language divides them before trimming."""
    return _Inquiry(direction, source_of).answer(text)


class _Inquiry:
    def __init__(self, direction: Direction, source_of: Callable[[Path], Source | None]) -> None:
        self._direction, self._source_of = direction, source_of
        self._pipeline = direction.pipeline
        self._untrimmed = untrimmed(self._pipeline, direction.analyser)

    def answer(self, text: str) -> tuple[str, list[Word]]:
        (trace,) = trace_each(self._pipeline, [text])
        if trace.error:
            raise trace.error
        given = self._pipeline.run(_DEFORMATTER, text.replace("\0", "") + "\n")
        analysed = self._pipeline.run(in_dictionary_case(self._untrimmed), given)
        units = list({unit[0]: unit for unit in stream.units(analysed)}.values())
        kept = analyses_of(self._pipeline, self._direction.analyser, [unit[0] for unit in units])
        words = [self._word(unit, survivors) for unit, survivors in zip(units, kept, strict=True)]
        self._explain_bidix(words)

        stages = self._pipeline.stages
        looked_up = stream.units(trace.steps[stages.index(self._direction.bidix)].output)
        to_generate = trace.steps[stages.index(self._direction.generator) - 1].output
        self._explain_generator(words, looked_up, [unit[0] for unit in stream.units(to_generate)])
        return trace.output, words

    def _word(self, unit: list[str], kept: list[str]) -> Word:
        surface = stream.unescape(unit[0])
        if stream.is_unknown(unit):
            return Word(surface, "unknown")
        if not kept:
            return Word(surface, "trimmed", unit[1:])
        return Word(
            surface, "translated" if any(map(self._passes, kept)) else "untranslated", unit[1:]
        )

    def _passes(self, analysis: str) -> bool:
        return all(passes for _, passes in self._bidix.units(analysis))

    def _explain_bidix(self, words: list[Word]) -> None:
        gaps = [
            (word, analysis, unit)
            for word in words
            for analysis in word.analyses
            for unit, passes in self._bidix.units(analysis)
            if not passes
        ]
        for word in words:
            if word.status == "trimmed" and (good := list(filter(self._passes, word.analyses))):
                message = (
                    "the bidix translates it, so the analyser is out of date (run scons), "
                    'or lt-trim lost it (use trim="exact")'
                )
                word.findings.append(Finding("bidix", good[0], "out-of-date", message, good))
        if not gaps:
            return
        forms = [Form.parse(unit) for _, _, unit in gaps]
        bidix = self._source(self._direction.bidix)
        monodix = self._source(self._untrimmed)
        in_bidix, in_monodix = in_parallel(lambda each: _readings(each, forms), [bidix, monodix])
        lexicon = monodix.lexicon_lines(forms) if monodix else {}
        for (word, analysis, unit), form in zip(gaps, forms, strict=True):
            finding = causes.bidix_gap(unit, in_bidix, bidix)
            finding.part_of_join = len(self._bidix.units(analysis)) > 1
            own = [each for each in in_monodix if self._gives(each, form)]
            finding.entries[:0] = causes.places(own) or lexicon.get(form.lemma, [])[:5]
            alike = (
                each
                for each in word.findings
                if (each.message, each.entry_to_add) == (finding.message, finding.entry_to_add)
            )
            if (first := next(alike, finding)) is finding:
                word.findings.append(finding)
            first.analyses = list(dict.fromkeys([*first.analyses, analysis]))

    def _gives(self, reading: Reading, form: Form) -> bool:
        units = (Form.of_entry(unit) for unit, _ in self._bidix.units(reading.result))
        return any((u.lemma, u.tags[:1]) == (form.lemma, form.tags[:1]) for u in units)

    def _explain_generator(
        self, words: list[Word], looked_up: list[list[str]], units: list[str]
    ) -> None:
        """Generate the units that this very text gave, and lay each failure at its word."""
        translations = {unit[0].lower(): unit[1:] for unit in looked_up if len(unit) > 1}
        targets = [self._translate(word, translations) for word in words]
        units = [u for u in dict.fromkeys(units) if not u.lstrip("\\").startswith(("@", "*"))]
        failed = [units[at] for at in self._direction.ungenerated([f"^{u}$" for u in units])]
        if not failed:
            return
        generator, bidix = map(self._source, (self._direction.generator, self._direction.bidix))
        forms = list(map(Form.parse, failed))
        in_generator = _readings(generator, forms) or self._probe(forms)
        in_bidix = _readings(bidix, forms)
        lexicon = generator.lexicon_lines(forms) if generator else {}
        for unit, form in zip(failed, forms, strict=True):
            finding = causes.generator_gap(unit, in_generator)
            if (lines := lexicon.get(form.lemma)) and finding.cause == "no-lemma":
                finding.cause, finding.lacking_tags = "other-tags", list(form.tags)
                finding.message = f"the generator lacks {stream.tag_text(form.tags)} for it"
            finding.entries += (lines or [])[:5]
            finding.entries[:0] = causes.places(
                r for r in in_bidix if not r.barrier and _alike(Form.of_entry(r.result), form)
            )
            owners = [
                word
                for word, given in zip(words, targets, strict=False)
                if word.status in ("translated", "not-generated")
                and any(_alike(Form.parse(each), form) for each in given)
            ]
            if not owners:
                finding.message += "; a transfer rule put this word in"
                owners = [Word(form.lemma, "not-generated")]
                words += owners
            for word in owners:
                word.status = "not-generated"
                word.findings.insert(0, finding)

    def _translate(self, word: Word, translations: dict[str, list[str]]) -> list[str]:
        """Note what the bidix made of the word in this text, and return all that it offered."""
        if word.status not in ("translated", "untranslated"):
            return []
        parts = [[unit.lower() for unit, _ in self._bidix.units(a)] for a in word.analyses]
        chosen = next((each for each in parts if translations.keys() >= set(each)), [])
        if not chosen:  # An earlier stage changed it, as when it joins a separable multiword.
            heads = {Form.parse(unit).head for each in parts for unit in each}
            chosen = [unit for unit in translations if Form.parse(unit).head in heads][:1]
        firsts = [translations[unit][0] for unit in chosen]
        if any(first.startswith("@") for first in firsts):
            word.status = "untranslated"
            return []
        word.status, word.translation = "translated", stream.unescape(" + ".join(firsts)) or None
        return [target for unit in chosen for target in translations[unit]]

    def _probe(self, forms: Sequence[Form]) -> list[Reading]:
        """With no entries to expand, ask the generator for the same forms with fewer tags."""
        tried = [
            form._replace(tags=tags)
            for form in forms
            for at in range(1, len(form.tags))
            for tags in (form.tags[:at], form.tags[:at] + form.tags[at + 1 :])
        ]
        texts = [f"^{stream.escape(form.lemma)}{stream.tag_text(form.tags)}$" for form in tried]
        failed = self._direction.ungenerated(texts)
        nowhere = Place(Path(), 0, "")
        return [Reading(nowhere, str(f), "") for at, f in enumerate(tried) if at not in failed]

    def _source(self, stage: Stage) -> Source | None:
        return self._source_of(self._direction.path(stage))

    @cached_property
    def _bidix(self) -> fst.Bidix:
        return self._direction.load_bidix()


def _readings(source: Source | None, forms: Sequence[Form]) -> list[Reading]:
    lemmas = {lemma for form in forms for lemma in causes.spellings(form)}
    return list(source.readings(lemmas)) if source else []


def _alike(one: Form, other: Form) -> bool:
    return one.lemma.lower() == other.lemma.lower()
