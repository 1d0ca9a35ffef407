"""From fractional counts to the text of an .lrx."""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from apertium_build.learn.proposals import Proposal
from apertium_build.learn.selection.readings import REACH, Choice, Match
from apertium_build.learn.weighting import Evidence, Weighting
from apertium_build.learn.xml_comment import comment

# The places, counted from the ambiguous word, whose lemmas a rule may name.
SHAPES = ((-1,), (1,), (-2,), (2,), (-3,), (3,), (-1, 1), (-2, -1), (1, 2))


class Selection(NamedTuple):
    """A translation, and the lemmas that must stand at given places around the word."""

    translation: Match
    context: tuple[tuple[int, str], ...] = ()

    @property
    def specificity(self) -> int:
        return len(self.context)


def proposals(choices: Iterable[Choice]) -> Iterator[Proposal]:
    """The rules that the choices call for, with those of the commonest words first."""
    by_word: dict[tuple[str, tuple[str, ...]], list[Choice]] = defaultdict(list)
    for choice in choices:
        by_word[choice.word.lemma, choice.word.tags].append(choice)
    for _, cases in sorted(by_word.items(), key=lambda item: (-len(item[1]), item[0])):
        words = sorted({case.word for case in cases})
        rules = _rules_for(cases)
        summary = _summary(cases) if rules else ""
        for selection, evidence in rules.items():
            yield Proposal(
                _described(words[0], selection),
                _rule(words, selection, evidence),
                evidence,
                summary,
                (words[0].lemma, *(lemma for _, lemma in selection.context)),
            )


def rules_text(rules: Sequence[Proposal], heading: str = "") -> str:
    lines = []
    for summary, group in groupby(rules, key=lambda rule: rule.group):
        lines += ["", comment(summary), *(rule.text for rule in group)]
    body = "".join(f"    {line}\n" if line else "\n" for line in lines[1:])
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n{comment(heading)}\n'
    return f"{head}<lrx>\n  <rules>\n{body}  </rules>\n</lrx>\n"


def _rules_for(cases: list[Choice]) -> dict[Selection, Evidence]:
    """A default is a rule with no context, and needs the same evidence as any other."""
    weighting: Weighting[Selection] = Weighting(operator.add)
    for case in cases:
        contexts = [(), *_contexts(case.context)]
        patterns = ([Selection(t, c) for c in contexts if t.lemma] for t in case.translations)
        weighting.add_case(case.line, case.shares, patterns)
    weighting.take_the_useful()
    return weighting.rules


def _contexts(lemmas: tuple[str, ...]) -> Iterator[tuple[tuple[int, str], ...]]:
    for shape in SHAPES:
        if all(lemmas[REACH + min(0, *shape) : REACH + max(0, *shape) + 1]):
            yield tuple((place, lemmas[REACH + place]) for place in shape)


def _summary(cases: list[Choice]) -> str:
    totals: dict[Match, float] = defaultdict(float)
    for case in cases:
        for translation, share in zip(case.translations, case.shares, strict=True):
            totals[translation] += share / len(cases)
    ranked = sorted(totals.items(), key=lambda item: -item[1])
    found = ", ".join(f"{_dotted(translation)} {total:.0%}" for translation, total in ranked)
    return f"{_named(cases[0].word)}, seen {len(cases)} times: {found}"


def _described(word: Match, selection: Selection) -> str:
    """Such as `take (vblex) -> tomar, in "take _ apple"`."""
    choice = f"{_named(word)} -> {_dotted(selection.translation)}"
    if not selection.context:
        return f"{choice}, by default"
    lemmas = {0: word.lemma, **dict(selection.context)}
    phrase = " ".join(lemmas.get(at, "_") for at in range(min(lemmas), max(lemmas) + 1))
    return f'{choice}, in "{phrase}"'


def _named(word: Match) -> str:
    return word.lemma + "".join(f" ({tag})" for tag in word.tags)


def _dotted(translation: Match) -> str:
    return ".".join((translation.lemma or "another", *translation.tags))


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
