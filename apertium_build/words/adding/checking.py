"""What the built language or pair makes of every form of some words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from apertium_build import fst
from apertium_build.explain.why.answer import ask
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.process import in_parallel
from apertium_build.sources import stream
from apertium_build.words.dictionaries.monodix import Inflection
from apertium_build.words.guessing.candidates import Candidate
from apertium_build.words.vocabulary import Vocabulary

# Each costs a run of the whole pipeline.
_MOST_EXPLAINED = 6


class Outcome(NamedTuple):
    """`mark` is "*", "@" or "#" if the form fails, and otherwise empty."""

    form: str
    analysis: str
    output: str
    mark: str = ""


class Checked(NamedTuple):
    """One word in one mode. In a language, the mode is its code, and an output is an analysis."""

    mode: str
    lemma: str
    outcomes: list[Outcome]
    # Why the first form with each mark fails, and the lines to look at.
    reasons: list[str]

    @property
    def failed(self) -> list[Outcome]:
        return [each for each in self.outcomes if each.mark]

    @property
    def is_usable(self) -> bool:
        """A pair may lack rules for some forms of all such words, but seldom for most."""
        return 2 * len(self.failed) <= len(self.outcomes)

    def as_json(self) -> dict[str, object]:
        return {**self._asdict(), "outcomes": [each._asdict() for each in self.outcomes]}


def check(vocabulary: Vocabulary, additions: Sequence[Sequence[Candidate]]) -> list[list[Checked]]:
    """For each addition's words, a check in each direction. Call it after building."""
    if not vocabulary.bidix:
        built = Vocabulary.open(vocabulary.project.root, vocabulary.project.packages)
        return [[_analysed(built, words[0])] for words in additions]

    def translated(number: int) -> list[Checked]:
        return _translated(vocabulary.directions[number], [words[number] for words in additions])

    numbers = sorted(vocabulary.directions)
    by_direction = list(in_parallel(translated, numbers))
    failing = [
        (vocabulary.directions[number], checked)
        for number, some in zip(numbers, by_direction, strict=True)
        for checked in some
        if checked.failed
    ]
    worst = sorted(failing, key=lambda each: each[1].is_usable)[:_MOST_EXPLAINED]
    reasons = in_parallel(lambda each: _reasons(vocabulary, *each), worst)
    for (_, checked), found in zip(worst, reasons, strict=True):
        checked.reasons.extend(found)
    return [list(each) for each in zip(*by_direction, strict=True)]


def _analysed(vocabulary: Vocabulary, word: Candidate) -> Checked:
    language, outcomes = vocabulary.languages[0], []
    for each in word.forms:
        is_known = _has(language.analyses(each.form), each)
        output = each.analysis if is_known else f"*{each.form}"
        outcomes.append(Outcome(each.form, each.analysis, output, "" if is_known else "*"))
    reasons = ["the analyser lacks it: see how SConstruct builds the analyser"]
    return Checked(
        language.code, word.lemma, outcomes, reasons if any(o.mark for o in outcomes) else []
    )


def _translated(direction: Direction, words: Sequence[Candidate]) -> list[Checked]:
    """Each form's own analysis is translated, whichever the tagger would choose for it alone."""
    pipeline = direction.pipeline
    forms = [form for word in words for form in word.forms]
    analyser = fst.load(direction.path(direction.analyser))
    texts = [f"^{_escaped(each.analysis)}$" for each in forms]
    for stage in direction.after_tagging:
        texts = pipeline.run_batch(stage, texts)
    outputs = texts
    for stage in pipeline.stages[pipeline.stages.index(direction.generator) :]:
        outputs = pipeline.run_batch(stage, outputs)
    suspects = [at for at, output in enumerate(outputs) if "#" in output or "@" in output]
    failed = direction.ungenerated([texts[at] for at in suspects]) if suspects else {}
    marks = {suspects[at]: "#" for at in failed}
    marks |= {at: "@" for at in suspects if "^@" in texts[at].replace("\\", "")}
    outcomes = []
    for at, each in enumerate(forms):
        outcome = Outcome(
            *each[:2], " ".join(stream.unescape(outputs[at]).split()), marks.get(at, "")
        )
        if not _has(list(map(stream.unescape, fst.lookup(analyser, each.form))), each):
            outcome = outcome._replace(output=f"*{each.form}", mark="*")
        outcomes.append(outcome)
    remaining = iter(outcomes)
    return [
        Checked(pipeline.mode, word.lemma, [next(remaining) for _ in word.forms], [])
        for word in words
    ]


def _reasons(vocabulary: Vocabulary, direction: Direction, checked: Checked) -> list[str]:
    reasons = []
    for outcome in {each.mark: each for each in reversed(checked.failed)}.values():
        answer = ask(direction.pipeline, outcome.analysis, lambda: vocabulary.project.packages)
        found = [obstacle for word in answer.words for obstacle in word.findings]
        for obstacle in found[:1]:
            lines = [f"{obstacle.unit}: {obstacle.message}", *map(str, obstacle.entries)]
            reasons.append("\n".join(lines))
        if not found:
            reasons.append(
                f"{outcome.analysis}: {answer.words[0].heading}, yet it gives {outcome.output}"
            )
    return reasons


def _has(analyses: Sequence[str], form: Inflection) -> bool:
    return form.analysis in analyses


def _escaped(analysis: str) -> str:
    lemma, bracket, rest = analysis.partition("<")
    return stream.escape(lemma) + bracket + rest
