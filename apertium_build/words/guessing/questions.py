"""The one question that best tells candidates apart."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from math import log
from typing import NamedTuple

from apertium_build.words.dictionaries.monodix import Tags, without_tail_mark
from apertium_build.words.guessing.candidates import Candidate

_NAMES = {
    **{"n": "noun", "np": "name", "adj": "adjective", "adv": "adverb", "vblex": "verb"},
    **{"v": "verb", "abbr": "abbreviation", "ij": "interjection", "pr": "preposition"},
    **{"m": "masculine", "f": "feminine", "nt": "neuter", "mf": "masculine or feminine"},
    **{"ut": "common gender", "sg": "singular", "pl": "plural", "sp": "singular and plural"},
    **{"tv": "transitive", "iv": "intransitive", "sep": "separable", "sint": "with a comparative"},
    **{"top": "place", "loc": "place", "ant": "first name", "cog": "surname", "al": "other"},
    **{"org": "organisation", "pat": "patronymic"},
}
_FORM_NAMES = {
    **{"sg": "singular", "pl": "plural", "m": "masculine", "f": "feminine", "nt": "neuter"},
    **{"inf": "infinitive", "pp": "past participle", "pprs": "present participle", "ger": "gerund"},
    **{"pres": "present", "pri": "present", "past": "past", "imp": "imperative"},
    **{"p1": "1st person", "p2": "2nd person", "p3": "3rd person", "dim": "diminutive"},
    **{"comp": "comparative", "sup": "superlative", "attr": "attributive", "pred": "predicative"},
    **{"nom": "nominative", "acc": "accusative", "gen": "genitive", "dat": "dative"},
    **{"loc": "locative", "abl": "ablative", "ins": "instrumental"},
}
_MOST_ANSWERS = 6


class Answer(NamedTuple):
    """One answer, and the keys of the candidates that it leaves."""

    text: str
    keys: list[str]


class Question(NamedTuple):
    """If it `is_about_form`, the user can also answer by typing another form."""

    text: str
    answers: list[Answer]
    is_about_form: bool

    def as_json(self) -> dict[str, object]:
        return {**self._asdict(), "answers": [each._asdict() for each in self.answers]}


def best_question(candidates: Sequence[Candidate]) -> Question | None:
    """The part of speech comes first; then whatever answer is the hardest to foresee."""
    if len(candidates) < 2:
        return None
    word = without_tail_mark(candidates[0].lemma)
    if len({each.tags[0] for each in candidates}) > 1:
        return _question(
            f'What is "{word}"', [in_words(c.tags[:1]) for c in candidates], candidates
        )
    tables = [_by_slot(each) for each in candidates]
    options = [(f'What is "{word}"', [in_words(each.tags) for each in candidates], False)]
    for slot in dict.fromkeys(slot for table in tables for slot in table):
        name = " ".join(_FORM_NAMES.get(tag, f"<{tag}>") for tag in slot) or "plain form"
        answers = [table.get(slot, "there is none") for table in tables]
        options.append((f'What is the {name} of "{word}"', answers, True))
    text, answers, is_about_form = max(options, key=lambda o: round(_entropy(o[1], candidates), 6))
    if len(set(answers)) < 2:
        answers = [f"like {each.like} ({each.key})" for each in candidates]
        text, is_about_form = f'How does "{word}" inflect', False
    return _question(text, answers, candidates)._replace(is_about_form=is_about_form)


def in_words(tags: Tags) -> str:
    """Such as "noun, neuter"."""
    return ", ".join(_NAMES.get(tag, f"<{tag}>") for tag in tags)


def _question(text: str, answers: Sequence[str], candidates: Sequence[Candidate]) -> Question:
    keys = defaultdict(list)
    for answer, candidate in zip(answers, candidates, strict=True):
        keys[answer].append(candidate.key)
    return Question(f"{text}?", [Answer(*each) for each in keys.items()][:_MOST_ANSWERS], False)


def _by_slot(candidate: Candidate) -> dict[Tags, str]:
    """Its forms by their tags, without those that every word of its sort has, such as gender."""
    forms = defaultdict(list)
    own = [tag for tag in candidate.tags if tag not in ("sg", "pl")]
    for each in candidate.forms:
        if each.generated:
            start, rest = each.tags[: len(candidate.tags)], each.tags[len(candidate.tags) :]
            forms[(*(tag for tag in start if tag not in own), *rest)].append(each.form)
    return {slot: " / ".join(sorted(set(some))) for slot, some in forms.items()}


def _entropy(answers: Sequence[str], candidates: Sequence[Candidate]) -> float:
    chances: dict[str, float] = defaultdict(float)
    for answer, candidate in zip(answers, candidates, strict=True):
        chances[answer] += candidate.chance
    return -sum(chance * log(chance) for chance in chances.values() if chance)
