"""Following each word of a text through the built pipeline."""

from __future__ import annotations

import filecmp
import re
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import cache
from typing import NamedTuple

from apertium_build import fst
from apertium_build.explain.why.after_transfer import explain_generator
from apertium_build.explain.why.before_transfer import explain_bidix
from apertium_build.explain.why.dictionaries import Dictionaries
from apertium_build.explain.why.findings import Word
from apertium_build.package.model import Package
from apertium_build.pipeline.coverage import analyses_of, in_dictionary_case
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Stage
from apertium_build.pipeline.traces import stage_messages, trace_each, trace_units
from apertium_build.project.dictionaries import source_of
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.errors import Problem

_DEFORMATTER = Stage(("apertium-destxt", "-n"))
# As testvoc prints it: lemma<tags>, then any joined units or tail, perhaps between ^ and $.
_TAGS = r"(?<!\s)(?:<[^<>\s]+>)+"
_ANALYSIS = re.compile(rf"\^?([^<>]+{_TAGS}(?:[+~#][^<>]*?{_TAGS})*(?:#[^<>$]*)?)\$?")


class Answer(NamedTuple):
    """A text's translation, what became of each word, and what stages wrote to standard error."""

    mode: str
    input: str
    output: str
    words: list[Word]
    messages: list[Problem]

    def as_json(self) -> dict[str, object]:
        return {
            **self._asdict(),
            "words": list(map(_word_as_json, self.words)),
            "messages": list(map(str, self.messages)),
        }


def ask(
    direction: Direction,
    text: str,
    packages: Callable[[], Sequence[Package]],
    *,
    is_current: bool = True,
) -> Answer:
    """Explain a text or one analysis. `packages` is called only if a dictionary must be read."""
    once = cache(packages)
    dictionaries = Dictionaries(direction, lambda path: source_of(path, once()), is_current)
    pipeline = direction.pipeline
    if analysis := _analysis_in(text):
        pipeline = pipeline.only(pipeline.stages[direction.tagged_at :])
        trace, words = trace_units(pipeline, f"^{analysis}$"), [_word_of(analysis, dictionaries)]
    else:
        (trace,), words = trace_each(pipeline, [text]), _words_of(text, dictionaries)
    if trace.error:
        raise trace.error
    explain_bidix(words, dictionaries)
    looked_up = trace.steps[pipeline.stages.index(direction.bidix)].output
    to_generate = trace.steps[pipeline.stages.index(direction.generator) - 1].output
    explain_generator(words, looked_up, to_generate, dictionaries)
    return Answer(pipeline.mode, text, trace.output, words, stage_messages(trace.steps))


def _analysis_in(text: str) -> str | None:
    """The text in the stream's notation, if it is an analysis, whether typed escaped or not."""
    if not (found := _ANALYSIS.fullmatch(text)):
        return None
    pieces = re.split(r"(<[^<>]+>)", found[1])
    pieces[::2] = [stream.escape(stream.unescape(piece)) for piece in pieces[::2]]
    return "".join(pieces)


def _words_of(text: str, dictionaries: Dictionaries) -> list[Word]:
    """The words as the language divides them before trimming."""
    pipeline, words = dictionaries.direction.pipeline, []
    given = pipeline.run(_DEFORMATTER, text.replace("\0", "") + "\n")
    analysed = pipeline.run(in_dictionary_case(dictionaries.untrimmed), given)
    units = {unit[0]: unit for unit in stream.units(analysed)}
    trimmed = analyses_of(pipeline, dictionaries.direction.analyser, list(units))
    for unit, kept in zip(units.values(), trimmed, strict=True):
        word = Word(stream.unescape(unit[0]), "unknown")
        if not stream.is_unknown(unit):
            word.analyses, word.status = unit[1:], "untranslated" if kept else "trimmed"
        if word.analyses and any(map(dictionaries.translates, kept)):
            word.status = "translated"
        words.append(word)
    return words


def _word_of(analysis: str, dictionaries: Dictionaries) -> Word:
    word = Word(stream.unescape(analysis), "translated", [analysis])
    if dictionaries.translates(analysis):
        return word
    direction, form = dictionaries.direction, Form.parse(analysis)
    whole, trimmed = map(direction.path, (dictionaries.untrimmed, direction.analyser))
    if form.head not in {Form(lemma, ()).head for lemma, _ in fst.lemmas(fst.load(whole))}:
        return Word(word.word, "unknown")
    word.status = "untranslated" if filecmp.cmp(whole, trimmed, shallow=False) else "trimmed"
    return word


def _word_as_json(word: Word) -> dict[str, object]:
    findings = [
        {
            **asdict(finding),
            "entries": [{**place._asdict(), "path": str(place.path)} for place in finding.entries],
        }
        for finding in word.findings
    ]
    return {**asdict(word), "findings": findings}
