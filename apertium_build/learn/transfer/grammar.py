"""A pair's recursive rules, and the patterns with which each of them may be favoured."""

from __future__ import annotations

import threading
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from apertium_build.learn.lesson import Lesson
from apertium_build.pipeline.stages import Stage
from apertium_build.sources.letter_case import simple_lower
from apertium_build.sources.rtx_patterns import (
    Element,
    RulePattern,
    covers,
    lemma_covers,
    overlap,
    read_patterns,
    with_names,
)
from apertium_build.sources.rtx_weights import Pattern, Weight, fits, for_compiler, tags_of
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text

_MOST_LEMMAS = 2
# A parse adds up its rules' weights, and all the learned parts must stay below the author's unit.
_SMALLER_BY = 1000


class Lexicalisation(NamedTuple):
    """A rule's pattern, with `specificity` more lemmas filled in than the rule itself has."""

    # Its place in the grammar.
    rule: int
    elements: Pattern
    specificity: int


class Grammar:
    """Threads may share it."""

    def __init__(self, path: Path, stage: Stage, lesson: Lesson) -> None:
        self._text = read_text(path, may_be_empty=True)
        if self._text.lstrip().startswith("<"):
            hint = "weights can be learned only for rules in the .rtx format"
            raise BuildError("these recursive rules are in XML", hint, path)
        self.path, self._stage, self._lesson = path, stage, lesson
        self.rules = read_patterns(path)
        numbers = {rule: str(number) for number, rule in enumerate(self.rules)}
        self._numbered = with_names(self._text, numbers)
        self._name_counts = Counter((rule.name, len(rule.elements)) for rule in self.rules)
        # Rules with the same parts of speech, of which the parser tries only one.
        self.twins: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for number, rule in enumerate(self.rules):
            self.twins[shape_of(rule)].append(number)
        weights = [Decimal(str(rule.weight)).normalize() for rule in self.rules]
        self._highest = max(weights, default=Decimal(0))
        places = max((-int(each.as_tuple().exponent) for each in weights), default=0)
        self._step = Decimal(10) ** -max(places, 0) / _SMALLER_BY
        self._lock, self._compiled = threading.Lock(), dict[tuple[str, str], Stage]()

    def weight(self, pattern: Lexicalisation, strength: float) -> Weight:
        """Unless it may override, it adds so little that it only decides between equal weights."""
        rule, added = self.rules[pattern.rule], 1 + Decimal(str(strength))
        weight = Decimal(str(rule.weight)) + added * self._step
        if self._lesson.may_override:
            weight = self._highest + added
        # rtx-comp finds a weight's rule by its name and length alone.
        is_usable = rule.name.isprintable() and rule.name.strip()[:1] not in ("", "#")
        is_unique = self._name_counts[rule.name, len(rule.elements)] == 1
        name = rule.name if is_usable and is_unique else rule.label
        return Weight(name, f"{weight.normalize():f}", pattern.elements)

    def as_built(self, weights: Sequence[Weight]) -> Stage:
        """The stage that scons would make with these weights."""
        return self._stage_of(*for_compiler(self._text, self.rules, weights))

    def favouring(self, patterns: Iterable[Lexicalisation] = ()) -> Stage:
        """The stage with these patterns favoured, and with each rule's number for its name."""
        weights = (self.weight(each, 0)._replace(rule=str(each.rule)) for each in patterns)
        return self._stage_of(self._numbered, "".join(map(str, weights)))

    def lexicalisations(self, number: int, matched: Sequence[Form]) -> Iterator[Lexicalisation]:
        """The patterns that match these words and nothing that the rule would not, widest first."""
        rule, lemmas = self.rules[number], list(map(_lemma, matched))
        tags = list(map(_tags, rule.elements, matched))
        fixed = {at for at, element in enumerate(rule.elements) if element.lemmas is not None}
        free = [at for at, lemma in enumerate(lemmas) if lemma and at not in fixed]
        for count in range(_MOST_LEMMAS + 1) if all(tags) else ():
            for chosen in combinations(free, count):
                named = (
                    lemma if at in fixed or at in chosen else "" for at, lemma in enumerate(lemmas)
                )
                pattern = tuple(zip(named, tags, strict=True))
                if not fits(pattern, rule):
                    return
                if self._lesson.may_override or not self._overrides(number, pattern):
                    yield Lexicalisation(number, pattern, count)

    def _overrides(self, number: int, pattern: Pattern) -> bool:
        """Whether it could take words from a rule that the author has put first for them."""
        rule = self.rules[number]
        for other in self.twins[shape_of(rule)]:
            twin = self.rules[other]
            # The runtime lets an earlier rule whose pattern names a lemma beat any later weight.
            is_heavier = other > number and twin.weight > rule.weight
            is_exception = other < number and twin.weight == rule.weight and _narrower(twin, rule)
            if (is_heavier or is_exception) and all(map(_may_match, twin.elements, pattern)):
                return True
        return False

    def _stage_of(self, rules: str, weights: str) -> Stage:
        lesson = self._lesson
        with self._lock:
            if (rules, weights) not in self._compiled:
                sources = lesson.saved(weights, ".weights"), lesson.saved(rules, ".rtx")
                binary = lesson.compiled(["rtx-comp", "-l", *sources])
                self._compiled[rules, weights] = self._stage.reading(binary)
            return self._compiled[rules, weights]


def shape_of(rule: RulePattern) -> tuple[str, ...]:
    return tuple(element.part_of_speech for element in rule.elements)


def _narrower(one: RulePattern, other: RulePattern) -> bool:
    """Whether `one` asks for something that `other` does not."""
    if one.condition not in ("", other.condition):
        return True
    return not all(map(_includes, one.elements, other.elements))


def _includes(wide: Element, narrow: Element) -> bool:
    if wide.lemmas is not None and not set(narrow.lemmas or [""]) <= set(wide.lemmas):
        return False
    return all(
        any(covers(each, tags) for each in wide.tag_patterns()) for tags in narrow.tag_patterns()
    )


def _may_match(element: Element, given: tuple[str, str]) -> bool:
    lemma, tags = given
    if lemma and element.lemmas and not any(lemma_covers(each, lemma) for each in element.lemmas):
        return False
    return any(overlap(each, tags_of(tags)) for each in element.tag_patterns())


def _lemma(form: Form) -> str:
    """Empty if the format cannot spell it."""
    is_plain = form.lemma.isprintable() and not set(form.lemma) & set("@*\\")
    return simple_lower(form.lemma) if is_plain and form.lemma == form.lemma.strip() else ""


def _tags(element: Element, form: Form) -> str:
    """The first of the element's patterns that the form matches. Empty if there is none."""
    pattern = next((each for each in element.tag_patterns() if covers(each, form.tags)), ())
    text = ".".join(tag or "*" for tag in pattern)
    return "" if set(text) & set("@ \t") else text
