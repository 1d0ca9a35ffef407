"""Following each word of a text through the built pipeline."""

from __future__ import annotations

import filecmp
import re
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import NamedTuple

from apertium_build import fst
from apertium_build.explain.lineage import Unit
from apertium_build.explain.why.after_transfer import Flow, explain_generator
from apertium_build.explain.why.before_transfer import explain_bidix
from apertium_build.explain.why.dictionaries import Dictionaries
from apertium_build.explain.why.one_language import analysed_words, generated_words
from apertium_build.explain.why.outcomes import Word
from apertium_build.package.model import Package
from apertium_build.pipeline.coverage import analyses_of, in_dictionary_case
from apertium_build.pipeline.direction import translates
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.pipeline.traces import Trace, stage_messages, trace_each, trace_units
from apertium_build.project.dictionaries import Place
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError, Problem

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
            "words": list(map(word_as_json, self.words)),
            "messages": list(map(str, self.messages)),
        }


def ask(
    pipeline: Pipeline,
    text: str,
    packages: Callable[[], Sequence[Package]],
    *,
    is_current: bool = True,
) -> Answer:
    """Explain a text or one analysis. `packages` is called only if a dictionary must be read."""
    dictionaries = Dictionaries(pipeline, packages, is_current)
    explain = _translation if translates(pipeline) else _one_language
    trace, words = explain(text, dictionaries)
    return Answer(pipeline.mode, text, trace.output, words, stage_messages(trace.steps))


def flow_positions(stages: Sequence[Stage]) -> list[int | None]:
    """Those of the stages that give each part of a `Flow`. One that is not among them is None."""
    roles = [stage.role for stage in stages]
    choosers = [at for at, role in enumerate(roles) if role in ("bidix", "lexical selection")]
    first, last = (choosers[0], choosers[-1]) if choosers else (None, None)
    return [first, last, roles.index("generator") - 1]


def as_given_to(pipeline: Pipeline, text: str) -> str:
    """A mode that starts after analysis takes one analysis without its ^ and $ too."""
    analysis = _analysis_in(text) if pipeline.stages[0].role != "analyser" else None
    return f"^{analysis}$" if analysis else text


def completed(trace: Trace) -> Trace:
    """If a stage died, what the ones before it said may tell why."""
    if trace.error:
        raise BuildError.of([*stage_messages(trace.steps), *trace.error.problems])
    return trace


def _translation(text: str, dictionaries: Dictionaries) -> tuple[Trace, list[Word]]:
    pipeline = dictionaries.pipeline
    if analysis := _analysis_in(text):
        pipeline = pipeline.only(pipeline.stages[dictionaries.direction.tagged_at :])
        trace = completed(trace_units(pipeline, f"^{analysis}$"))
        words = [word_of_analysis(analysis, dictionaries)]
    else:
        trace = completed(trace_each(pipeline, [text])[0])
        units = {unit[0]: unit for unit in untrimmed_units(text, dictionaries)}
        words = words_of(list(units.values()), dictionaries)
    explain_bidix(words, dictionaries)
    looked_up, selected, to_generate = (
        [] if at is None else stream.units(trace.steps[at].output)
        for at in flow_positions(pipeline.stages)
    )
    explain_generator(words, Flow(looked_up, selected, to_generate), dictionaries)
    return trace, words


def _one_language(text: str, dictionaries: Dictionaries) -> tuple[Trace, list[Word]]:
    pipeline = dictionaries.pipeline
    analyser, generator = pipeline.find("analyser"), pipeline.find("generator")
    trace = completed(trace_each(pipeline, [as_given_to(pipeline, text)])[0])
    if analyser is not None and stream.units(trace.steps[analyser].output):
        words = analysed_words(trace.steps[analyser:], pipeline.stages[analyser], dictionaries)
        # The full stop at the end is the deformatter's.
        return trace, list(
            {each.word: each for each in words if each.word in text or each.word != "."}.values()
        )
    if generator is None:
        message = f'the mode "{pipeline.mode}" has no analyser or generator that why can follow'
        raise BuildError(message, "apertium-build trace shows each stage of any mode")
    given = trace.steps[generator - 1].output if generator else trace.text
    if not (units := list(dict.fromkeys(unit[0] for unit in stream.units(given)))):
        message = f'the mode "{pipeline.mode}" generates, so it takes an analysis'
        raise BuildError(message, "give a lemma with its tags, such as 'house<n><pl>'")
    return trace, generated_words(units, pipeline.stages[generator], dictionaries)


def _analysis_in(text: str) -> str | None:
    """The text in the stream's notation, if it is an analysis, whether typed escaped or not."""
    if not (found := _ANALYSIS.fullmatch(text)):
        return None
    pieces = re.split(r"(<[^<>]+>)", found[1])
    pieces[::2] = [stream.escape(stream.unescape(piece)) for piece in pieces[::2]]
    return "".join(pieces)


def untrimmed_units(text: str, dictionaries: Dictionaries) -> list[Unit]:
    """The words as the language divides them before trimming."""
    pipeline = dictionaries.pipeline
    given = pipeline.run(_DEFORMATTER, text.replace("\0", "") + "\n")
    return stream.units(pipeline.run(in_dictionary_case(dictionaries.untrimmed), given))


def words_of(units: Sequence[Unit], dictionaries: Dictionaries) -> list[Word]:
    analyser, words = dictionaries.direction.analyser, []
    trimmed = analyses_of(dictionaries.pipeline, analyser, [unit[0] for unit in units])
    for unit, kept in zip(units, trimmed, strict=True):
        word = Word(stream.unescape(unit[0]), "unknown")
        if not stream.is_unknown(unit):
            word.analyses, word.status = unit[1:], "untranslated" if kept else "trimmed"
        if word.analyses and any(map(dictionaries.translates, kept)):
            word.status = "translated"
        words.append(word)
    return words


def word_of_analysis(analysis: str, dictionaries: Dictionaries) -> Word:
    word = Word(stream.unescape(analysis), "translated", [analysis])
    if dictionaries.translates(analysis):
        return word
    direction, form = dictionaries.direction, Form.parse(analysis)
    whole, trimmed = map(direction.path, (dictionaries.untrimmed, direction.analyser))
    if form.head not in {Form(lemma, ()).head for lemma, _ in fst.lemmas(fst.load(whole))}:
        return Word(word.word, "unknown")
    word.status = "untranslated" if filecmp.cmp(whole, trimmed, shallow=False) else "trimmed"
    return word


def word_as_json(word: Word) -> dict[str, object]:
    def quoted(places: Sequence[Place]) -> list[dict[str, object]]:
        return [{**place._asdict(), "path": str(place.path)} for place in places]

    findings = [{**asdict(each), "entries": quoted(each.entries)} for each in word.findings]
    return {**asdict(word), "findings": findings, "entries": quoted(word.entries)}
