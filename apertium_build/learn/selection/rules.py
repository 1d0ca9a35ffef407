"""From fractional counts to the text of an .lrx."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from apertium_build.learn.selection.readings import REACH, Choice, Match
from apertium_build.learn.weighting import Evidence, Weighting
from apertium_build.learn.xml_comment import comment

# The places, counted from the ambiguous word, whose lemmas a rule may name.
SHAPES = ((-1,), (1,), (-2,), (2,), (-3,), (3,), (-1, 1), (-2, -1), (1, 2))
# A word gets a default once it has been seen this often, and the readings were not all alike.
FEWEST_SEEN, LEAST_LEAD = 2, 0.1


class Selection(NamedTuple):
    """A translation, and the lemmas that must stand at given places around the word."""

    translation: Match
    context: tuple[tuple[int, str], ...] = ()

    @property
    def specificity(self) -> int:
        return len(self.context)


def rules_text(choices: Iterable[Choice], heading: str) -> tuple[str, int]:
    """The file, with the commonest words first, and the number of its rules."""
    by_word: dict[tuple[str, str], list[Choice]] = defaultdict(list)
    for choice in choices:
        by_word[choice.word.lemma, choice.word.tags[0]].append(choice)
    lines, count = [], 0
    for _, cases in sorted(by_word.items(), key=lambda item: (-_seen(item[1]), item[0])):
        totals: dict[Match, float] = defaultdict(float)
        for case in cases:
            for translation, share in zip(case.translations, case.shares, strict=True):
                totals[translation] += case.times * share
        ranked = sorted(totals.items(), key=lambda item: -item[1])
        if rules := _rules_for(cases, ranked):
            lines += ["", comment(_summary(cases, ranked))]
            words = sorted({case.word for case in cases})
            lines += [_rule(words, *rule) for rule in rules.items()]
            count += len(rules)
    body = "".join(f"    {line}\n" if line else "\n" for line in lines[1:])
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n{comment(heading)}\n'
    return f"{head}<lrx>\n  <rules>\n{body}  </rules>\n</lrx>\n", count


def _rules_for(cases: list[Choice], ranked: list[tuple[Match, float]]) -> dict[Selection, Evidence]:
    if (seen := _seen(cases)) < FEWEST_SEEN:
        return {}
    weighting: Weighting[Selection] = Weighting(operator.add)
    for case in cases:
        contexts = [(), *_contexts(case.context)]
        patterns = ([Selection(each, c) for c in contexts] for each in case.translations)
        weighting.add_case(case.times, case.shares, patterns)
    weighting.take(Selection(ranked[0][0]))
    weighting.take_the_useful()
    is_toss_up = len(weighting.rules) == 1 and ranked[0][1] - ranked[1][1] < LEAST_LEAD * seen
    return {} if is_toss_up else weighting.rules


def _contexts(lemmas: tuple[str, ...]) -> Iterator[tuple[tuple[int, str], ...]]:
    for shape in SHAPES:
        if all(lemmas[REACH + min(0, *shape) : REACH + max(0, *shape) + 1]):
            yield tuple((place, lemmas[REACH + place]) for place in shape)


def _seen(cases: list[Choice]) -> int:
    return sum(case.times for case in cases)


def _summary(cases: list[Choice], ranked: list[tuple[Match, float]]) -> str:
    word, seen = cases[0].word, _seen(cases)
    found = ", ".join(f"{'.'.join((t.lemma, *t.tags))} {total / seen:.0%}" for t, total in ranked)
    decided = _seen([case for case in cases if case.is_decided])
    note = f"; the pair's own rules decide {decided}" if decided else ""
    return f"{word.lemma} ({word.tags[0]}), seen {seen} times: {found}{note}"


def _rule(words: list[Match], selection: Selection, evidence: Evidence) -> str:
    select = f"<select{_attributes(selection.translation)}/>"
    # In a pattern, * stands for one tag or more, so a word that may have none needs two.
    heads = [f"<match{_attributes(word)}>{select}</match>" for word in words]
    matches = {0: f"<or>{''.join(heads)}</or>" if heads[1:] else heads[0]}
    matches |= {place: f"<match lemma={quoteattr(lemma)}/>" for place, lemma in selection.context}
    body = "".join(matches.get(at, "<match/>") for at in range(min(matches), max(matches) + 1))
    return f'<rule weight="{evidence.weight:.2f}" c="{evidence}">{body}</rule>'


def _attributes(match: Match) -> str:
    tags = ".".join(match.tags + ("*",) * match.more)
    return f" lemma={quoteattr(match.lemma)}" + (f" tags={quoteattr(tags)}" if match.tags else "")
