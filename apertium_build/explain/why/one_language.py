"""Why a language's own mode, which only analyses or only generates, treats a word as it does."""

from __future__ import annotations

from collections.abc import Sequence

from apertium_build.explain.lineage import Lineage, parts_of
from apertium_build.explain.why import causes
from apertium_build.explain.why.after_transfer import generator_obstacles
from apertium_build.explain.why.before_transfer import undeclared_tag, unknown_obstacles
from apertium_build.explain.why.dictionaries import Dictionaries
from apertium_build.explain.why.outcomes import Word
from apertium_build.pipeline.coverage import analyses_of
from apertium_build.pipeline.stages import Stage
from apertium_build.pipeline.traces import Step
from apertium_build.project.dictionaries import Place, Source
from apertium_build.sources import stream
from apertium_build.sources.stream import Form


def analysed_words(
    steps: Sequence[Step], analyser: Stage, dictionaries: Dictionaries
) -> list[Word]:
    """One for each unit of the first step, which is the analyser's."""
    lineage, source = Lineage(steps), dictionaries.source(analyser)
    units, last = (
        lineage.units[0],
        max(at for at, some in enumerate(lineage.units) if some or not at),
    )
    in_own_case = analyses_of(dictionaries.pipeline, analyser, [unit[0] for unit in units])
    words = []
    for at, (unit, analyses) in enumerate(zip(units, in_own_case, strict=True)):
        word = Word(stream.unescape(unit[0]), "unknown")
        if stream.is_unknown(unit):
            word.findings = unknown_obstacles(word, analyser, dictionaries)
        else:
            word.status, word.analyses = "analysed", analyses or unit[1:]
            left = (lineage.units[last][each] for each in lineage.descendants(last, {at}))
            word.results = [stream.unescape(r) for each in left for r in each[1:] or each]
            parts = [part for each in word.analyses for part in parts_of(each)]
            word.entries = entries_of(source, list(map(Form.parse, parts)), by_result=True)
            word.findings = list(filter(None, (undeclared_tag(each, source) for each in parts)))[:1]
        words.append(word)
    return words


def generated_words(
    units: Sequence[str], generator: Stage, dictionaries: Dictionaries
) -> list[Word]:
    obstacles = generator_obstacles(units, generator, dictionaries)
    outputs = dictionaries.pipeline.run_batch(generator, [f"^{unit}$" for unit in units])
    words = []
    for unit, output in zip(units, outputs, strict=True):
        word = Word(stream.unescape(unit), "generated", results=[stream.unescape(output).strip()])
        if unit in obstacles:
            word.status, obstacle = obstacles[unit]
            word.findings = [obstacle]
        else:
            word.entries = entries_of(dictionaries.source(generator), [Form.parse(unit)])
        words.append(word)
    return words


def entries_of(
    source: Source | None, forms: Sequence[Form], *, by_result: bool = False
) -> list[Place]:
    """The entries in use that read these forms or, `by_result`, that write them."""
    if not source or not forms:
        return []
    if source.kind != "dix":
        spelt = [
            form._replace(lemma=each) for form in forms for each in (form.lemma, form.lemma.lower())
        ]
        found = source.lexicon_lines(list(dict.fromkeys(spelt))).values()
        return [place for some in found for place in some[: causes.MOST_ENTRIES]]
    wanted = {(form.lemma.casefold(), tag) for form in forms for tag in (form.part_of_speech, "")}
    readings = source.readings({lemma for form in forms for lemma in causes.spellings(form)})
    sides = ((each, each.result if by_result else each.given) for each in readings)
    return causes.places(
        reading
        for reading, side in sides
        if not reading.barrier
        and (causes.lemma_of(side).casefold(), Form.of_entry(side).part_of_speech) in wanted
    )
