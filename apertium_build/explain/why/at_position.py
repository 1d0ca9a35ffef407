"""What became of the one word at some position of a text, or of its translation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from apertium_build.explain import lineage
from apertium_build.explain.fired_rules import FiredRule, rules_on_units
from apertium_build.explain.lineage import Lineage, Unit
from apertium_build.explain.why import answer
from apertium_build.explain.why.after_transfer import Flow, explain_generator
from apertium_build.explain.why.before_transfer import explain_bidix
from apertium_build.explain.why.dictionaries import Dictionaries
from apertium_build.explain.why.one_language import analysed_words
from apertium_build.explain.why.outcomes import Word
from apertium_build.pipeline.direction import translates
from apertium_build.pipeline.traces import Step, Trace, resume, stage_messages, trace_each
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError, Problem

_BEFORE_TRANSFER = ("analyser", "disambiguation", "tagger", "pretransfer", "separable words")


class Edited(NamedTuple):
    """The text that a person put in place of a stage's output. `stage` is its position."""

    stage: int
    output: str


@dataclass
class Followed:
    """One word, the rules that acted on it with their stages' roles, and its units on the way."""

    word: Word
    rules: list[tuple[str, FiredRule]] = field(default_factory=list)
    generated: list[Form] = field(default_factory=list)
    looked_up: list[Form] = field(default_factory=list)


def ask_at(
    dictionaries: Dictionaries,
    text: str,
    position: int,
    is_output: bool = False,
    edited: Edited | None = None,
) -> tuple[list[Followed], list[Problem]]:
    """`position` counts characters. With the words comes what the stages wrote to standard error.

    There are several words if transfer merged them. `edited` counts only for the translation.
    """
    edited = edited if is_output else None
    pipeline = dictionaries.pipeline
    first = edited.stage if edited else pipeline.find("analyser")
    if first is None:
        raise BuildError(f'the mode "{pipeline.mode}" has no analyser', "choose one that has")
    if edited:
        trace = answer.completed(resume(pipeline, first, edited.output))
        stage = pipeline.stages[first]
        steps = [Step(stage.role, str(stage), edited.output), *trace.steps]
    else:
        trace = answer.completed(trace_each(pipeline, [text])[0])
        steps = trace.steps[first:]
    path = _Path(dictionaries, first, steps, is_edited=bool(edited))
    found = (
        path.from_output(text, trace.output, position)
        if is_output
        else path.from_text(text, position)
    )
    return found, stage_messages(trace.steps)


class _Path:
    """The steps from the analyser, or from the edited stage, to the one before the generator."""

    def __init__(
        self, dictionaries: Dictionaries, first: int, steps: Sequence[Step], *, is_edited: bool
    ) -> None:
        self._dictionaries, self._is_edited = dictionaries, is_edited
        pipeline = dictionaries.pipeline
        generator = pipeline.find("generator") if translates(pipeline) else None
        self._translates = generator is not None
        self._stages = pipeline.stages[first:]
        self._steps = steps if generator is None else steps[: max(generator - first, 0)]
        self._lineage = Lineage(self._steps or [Step("", "", "")])
        later = pipeline.only(self._stages[1:])
        trace = Trace(steps[0].output, list(self._steps[1:]))
        self._rules = rules_on_units(later, trace, dictionaries.project)

    def from_text(self, text: str, position: int) -> list[Followed]:
        pieces = self._pieces(text, self._lineage.units[0])
        if not self._translates:
            return self._of_roots(text, lineage.units_at(iter(pieces), position))
        # Trimming can split a multiword that the language knows.
        units = answer.untrimmed_units(text, self._dictionaries)
        own = next((each for each in self._pieces(text, units) if position < each.end), None)
        if not own:
            return []
        inside = (each for each in pieces if each.start < own.end and own.start < each.end)
        (word,) = answer.words_of([units[min(own.units)]], self._dictionaries)
        return [self._followed(word, {at for each in inside for at in each.units})]

    def from_output(self, text: str, output: str, position: int) -> list[Followed]:
        last = len(self._steps) - 1
        if last < 0:
            message = "the edited text comes from the generator or later, so it has no entries"
            raise BuildError(message, "undo that edit, and choose the word again")
        units = self._lineage.units[last]
        if self._translates:
            pieces = lineage.pieces_of_output(self._dictionaries.pipeline, units, output)
        else:
            pieces = lineage.pieces_of_text(output, [stream.escape(u[0]) for u in units])
        chosen = lineage.units_at(pieces, position)
        if (roots := self._lineage.roots(last, chosen)) or not self._translates:
            return self._of_roots(text, roots)
        words: list[Word] = []
        explain_generator(words, Flow([], [], [units[at] for at in chosen]), self._dictionaries)
        for unit in (units[at][0] for at in chosen if not words):
            words.append(Word(Form.parse(unit).lemma, "translated", [], stream.unescape(unit)))
        # Which rule put it in is not known, but it is one that acted on the words around it.
        around = self._lineage.roots(
            last, {at + step for at in chosen for step in (-1, 1)} & set(range(len(units)))
        )
        rules = [each for each in self._rules_on(around) if each[0] not in _BEFORE_TRANSFER]
        return [
            Followed(word, rules, [Form.parse(units[at][0]) for at in chosen]) for word in words
        ]

    def _of_roots(self, text: str, roots: set[int]) -> list[Followed]:
        if not self._translates:
            words = analysed_words(self._steps, self._stages[0], self._dictionaries)
            return [Followed(words[at], self._rules_on({at})) for at in sorted(roots)]
        if self._is_edited:
            return [self._followed(self._word_of_unit(at), {at}) for at in sorted(roots)]
        starts = [p.start for p in self._pieces(text, self._lineage.units[0]) if p.units & roots]
        return [each for start in starts for each in self.from_text(text, start)]

    def _word_of_unit(self, root: int) -> Word:
        """In an edited stream, the unit is all that is known of a word."""
        unit, role = self._lineage.units[0][root], self._steps[0].role
        form = Form.parse(unit[0])
        if unit[-1].startswith("*") and "<" not in unit[-1]:
            surface = stream.unescape(unit[-1][1:])
            units = answer.untrimmed_units(surface, self._dictionaries)[:1]
            return (answer.words_of(units, self._dictionaries) or [Word(surface, "unknown")])[0]
        if role in _BEFORE_TRANSFER:
            return Word(form.lemma, "translated", unit[1:] or unit)
        if len(unit) > 1:
            return Word(form.lemma, "translated", unit[:1])
        return Word(form.lemma, "translated", [], stream.unescape(unit[0]))

    def _followed(self, word: Word, roots: set[int]) -> Followed:
        looked_up, selected, to_generate = (
            [] if at is None else self._units_of(at, roots)
            for at in answer.flow_positions(self._stages)
        )
        explain_bidix([word], self._dictionaries)
        explain_generator([word], Flow(looked_up, selected, to_generate, True), self._dictionaries)
        generated = [Form.parse(unit[0]) for unit in to_generate if "<" in unit[0]]
        return Followed(
            word, self._rules_on(roots), generated, [Form.parse(u[0]) for u in looked_up]
        )

    def _units_of(self, step: int, roots: set[int]) -> list[Unit]:
        return [self._lineage.units[step][at] for at in self._lineage.descendants(step, roots)]

    def _rules_on(self, roots: set[int]) -> list[tuple[str, FiredRule]]:
        found, given = [], 0
        for step, rules in enumerate(self._rules):
            given = step if self._lineage.units[step] else given
            own = set(self._lineage.descendants(given, roots))
            found += [(self._steps[step + 1].role, r) for r, units in rules.items() if own & units]
        return found

    @staticmethod
    def _pieces(text: str, units: Sequence[Unit]) -> list[lineage.Piece]:
        return list(lineage.pieces_of_text(text, [unit[0] for unit in units]))
