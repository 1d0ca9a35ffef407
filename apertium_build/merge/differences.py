"""Where the copies disagree about a word, for a linguist to judge."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from apertium_build.merge.dictionary import Copy
from apertium_build.merge.entries import PATTERN, EntryForms, lemma
from apertium_build.sources.dix.forms import LEFT, RIGHT, Sides

_EXAMPLES = 3


class Disagreement(NamedTuple):
    """Lemmas that differ in one way, because each copy gives them all the same paradigms."""

    kind: str
    lemmas: list[str]
    paradigms: dict[str, list[str]]
    examples: dict[str, list[str]]


def find_differences(copies: Sequence[Copy]) -> list[Disagreement]:
    """The lemmas in two copies or more whose forms differ, in groups, the largest first."""
    by_lemma: dict[str, dict[str, list[EntryForms]]] = {}
    for copy in copies:
        for entry in copy.entries:
            for name in lemmas_of(entry):
                by_lemma.setdefault(name, {}).setdefault(copy.name, []).append(entry)
    groups: dict[object, Disagreement] = {}
    for name, held in sorted(by_lemma.items()):
        if len({frozenset(e.signature for e in entries) for entries in held.values()}) < 2:
            continue
        forms = {copy: _forms(name, entries) for copy, entries in held.items()}
        shared = set.intersection(*forms.values())
        if all(own == shared for own in forms.values()):
            continue
        kind = _kind(list(forms.values()))
        paradigms = {
            copy: sorted({paradigm.name for entry in entries for paradigm in entry.paradigms})
            for copy, entries in held.items()
        }
        # If each copy has one entry and their stems agree, only their paradigms can differ.
        stems = {tuple(_stem(entry) for entry in entries) for entries in held.values()}
        key = (kind, str(paradigms), None if len(stems) == 1 else name)
        if key not in groups:
            examples = {copy: _shortest(own - shared) for copy, own in forms.items()}
            groups[key] = Disagreement(kind, [], paradigms, examples)
        groups[key].lemmas.append(name)
    return sorted(groups.values(), key=lambda group: -len(group.lemmas))


def tags_of_one_copy(copies: Sequence[Copy]) -> dict[str, list[str]]:
    """For each copy, the tags that it uses and no other does."""
    alone = {
        copy.name: copy.tags.difference(*(other.tags for other in copies if other is not copy))
        for copy in copies
    }
    return {name: sorted(tags) for name, tags in alone.items() if tags and len(copies) > 1}


def lemmas_of(entry: EntryForms) -> set[str]:
    """The lemmas that an entry gives forms of. Regular expressions have none."""
    tail = lemma("<" + _stem(entry)[RIGHT])
    return {head.rstrip("<") + tail for head in entry.heads(RIGHT) if PATTERN not in head}


def _stem(entry: EntryForms) -> Sides:
    fixed = [part for part in entry.parts if isinstance(part, tuple)]
    return "".join(left for left, _ in fixed), "".join(right for _, right in fixed)


def _forms(name: str, entries: list[EntryForms]) -> set[Sides]:
    forms: set[Sides] = set()
    for entry in entries:
        several = len(entry.heads(RIGHT)) > 1
        for terms, found in entry.forms().items():
            if terms.lr or terms.rl:
                forms.update((f for f in found if lemma(f[RIGHT]) == name) if several else found)
    return forms


def _kind(forms: list[set[Sides]]) -> str:
    """Whether the copies differ in "tags" alone or in part of speech, or else in "inflection"."""
    spellings = {frozenset(form[LEFT] for form in own) for own in forms}
    classes = {frozenset(_first_tag(form[RIGHT]) for form in own) for own in forms}
    return "tags" if len(spellings) == 1 or len(classes) > 1 else "inflection"


def _first_tag(analysis: str) -> str:
    return analysis[analysis.find("<") : analysis.find(">")]


def _shortest(forms: set[Sides]) -> list[str]:
    chosen = sorted(forms, key=lambda form: (len(form[RIGHT]), form))[:_EXAMPLES]
    return [f"{left}:{right}" for left, right in chosen]
