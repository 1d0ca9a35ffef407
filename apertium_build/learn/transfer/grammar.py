"""A pair's recursive rules: which of them can take a weight, and how each can be favoured."""

from __future__ import annotations

import threading
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from apertium_build.learn.lesson import Lesson
from apertium_build.pipeline.stages import Stage
from apertium_build.sources.rtx_patterns import Element, RulePattern, read_patterns
from apertium_build.sources.rtx_weights import Weight
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text

_MOST_LEMMAS = 2


class Lexicalisation(NamedTuple):
    """A rule's pattern, with `specificity` more lemmas filled in than the rule itself has."""

    rule: str
    elements: tuple[tuple[str, str], ...]
    specificity: int


class Grammar:
    """Threads may share it."""

    def __init__(self, path: Path, stage: Stage, lesson: Lesson) -> None:
        if read_text(path, may_be_empty=True).lstrip().startswith("<"):
            hint = "weights can be learned only for rules in the .rtx format"
            raise BuildError("these recursive rules are in XML", hint, path)
        self.path, self._stage, self._lesson = path, stage, lesson
        self._source = lesson.readable(path)
        patterns = read_patterns(path)
        # rtx-comp finds a weight's rule by its name and length alone.
        alike = Counter((rule.name, len(rule.elements)) for rule in patterns)
        self.rules = {
            (rule.name, len(rule.elements)): rule
            for rule in patterns
            if _is_usable(rule.name) and alike[rule.name, len(rule.elements)] == 1
        }
        # Rules with the same parts of speech, of which the parser tries only one.
        groups: dict[tuple[str | None, ...], list[RulePattern]] = defaultdict(list)
        for rule in patterns:
            groups[tuple(element.tags[0] for element in rule.elements)].append(rule)
        self.twins = {shape: rules for shape, rules in groups.items() if len(rules) > 1}
        # Every learned weight is added to this, so that it outweighs those in the rules.
        self.base = max((rule.weight for rule in patterns), default=0.0)
        self._lock, self._compiled = threading.Lock(), dict[str, Stage]()

    def can_weigh(self, rule: RulePattern) -> bool:
        return self.rules.get((rule.name, len(rule.elements))) == rule

    def weighted(self, weights: Iterable[Weight] = ()) -> Stage:
        """The stage with these weights, and with none that were learned before."""
        text = "".join(map(str, weights))
        with self._lock:
            if text not in self._compiled:
                name = f"grammar{len(self._compiled)}"
                (path := self._lesson.scratch / f"{name}.weights").write_bytes(text.encode())
                binary = self._lesson.compiled(
                    ["rtx-comp", "-l", path, self._source], f"{name}.bin"
                )
                self._compiled[text] = self._stage.reading(binary)
            return self._compiled[text]

    def lexicalisations(self, name: str, matched: Sequence[Form]) -> Iterator[Lexicalisation]:
        """The patterns that match these words and nothing that the rule would not, widest first."""
        if not (rule := self.rules.get((name, len(matched)))):
            return
        lemmas = [_lemma(form) for form in matched]
        tags = list(map(_tags, rule.elements, matched))
        fixed = {at for at, element in enumerate(rule.elements) if element.names_lemma}
        if not all(tags) or not all(lemmas[at] for at in fixed):
            return
        free = [at for at, lemma in enumerate(lemmas) if lemma and at not in fixed]
        for count in range(_MOST_LEMMAS + 1):
            for chosen in combinations(free, count):
                named = (
                    lemma if at in fixed or at in chosen else "" for at, lemma in enumerate(lemmas)
                )
                yield Lexicalisation(name, tuple(zip(named, tags, strict=True)), count)


def _is_usable(name: str) -> bool:
    return bool(name) and name.isprintable() and not name.startswith("#")


def _lemma(form: Form) -> str:
    """Empty if the format cannot spell it."""
    is_plain = form.lemma.isprintable() and not set(form.lemma) & set("@*\\")
    return form.lemma.lower().strip() if is_plain else ""


def _tags(element: Element, form: Form) -> str:
    """Empty if the form lacks a tag that the element asks for."""
    if any(tag and tag not in form.tags for tag in element.tags) or not form.tags:
        return ""
    if None in element.tags:
        return ".".join(form.tags)
    return ".".join((*form.tags[: len(element.tags)], "*")) if _starts(form, element) else ""


def _starts(form: Form, element: Element) -> bool:
    return form.tags[: len(element.tags)] == element.tags
