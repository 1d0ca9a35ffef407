"""From what a person typed to the words that it may stand for."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from apertium_build.sources.stream import Form, tag_text
from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.words.dictionaries.monodix import Tags, without_tail_mark
from apertium_build.words.dictionaries.patterns import Lexeme
from apertium_build.words.guessing.candidates import Candidate, ranked
from apertium_build.words.guessing.questions import Question, best_question
from apertium_build.words.vocabulary import Vocabulary

_SURE = 0.99
# The chances that a translation is another kind of name or verb, or another part of speech.
_OTHER_KIND, _OTHER_CLASS = 0.005, 0.0005
# A candidate that is this much less likely than the best is not asked about.
_UNLIKELY = 0.004
# A word that differs from its model only in these is not a second word.
_INCIDENTAL = {"m", "f", "nt", "mf", "ut", "mfn", "sg", "pl", "sp", "sint", "aa", "nn", "an", "sep"}
_RESERVED = re.compile(r"^[*@#]|[<>^$/\\\[\]{}]|#(?! )(?!$)")


class Wish(NamedTuple):
    """What is known of one word. `like` is a word that inflects alike; `key` is a candidate's."""

    lemma: str
    forms: tuple[str, ...] = ()
    tags: Tags = ()
    like: str = ""
    key: str = ""

    @classmethod
    def typed(cls, text: str, pos: str = "", like: str = "", key: str = "") -> Wish:
        """From "enjin,enjins" and a part of speech such as "n", "n.nt" or "<n><nt>"."""
        words = [" ".join(each.split()) for each in unicodedata.normalize("NFC", text).split(",")]
        if not words[0]:
            raise BuildError("a word is empty", "give its lemma, then any other forms after commas")
        for word in words:
            if hidden := [c for c in word if unicodedata.category(c) in ("Cc", "Co", "Cs")]:
                message = f"a word holds the invisible character U+{ord(hidden[0]):04X}"
                raise BuildError(message, "type the word again")
            if found := _RESERVED.search(word):
                message = f'"{word}" holds "{found[0]}", which has a meaning of its own to Apertium'
                raise BuildError(message, "give the plain word; its part of speech goes in --pos")
        forms = tuple(without_tail_mark(each) for each in words[1:] if each)
        like = " ".join(unicodedata.normalize("NFC", like).split())
        return cls(words[0], forms, tuple(re.findall(r"[^\s<>.]+", pos)), like, key)


@dataclass(frozen=True)
class Proposal:
    """For each language, the candidates of its word, the likeliest first."""

    vocabulary: Vocabulary = field(repr=False)
    wishes: Sequence[Wish]
    candidates: list[list[Candidate]]
    notes: list[str]

    @property
    def best(self) -> list[Candidate]:
        """One for each language. The second has the first's part of speech, if it can."""
        first, *others = self.candidates
        if not others:
            return first[:1]
        tag = self.vocabulary.counterpart(0, first[0].tags[0])
        agreeing = (each for each in others[0] if each.tags[0] in (tag, first[0].tags[0]))
        return [first[0], next(agreeing, others[0][0])]

    @property
    def doubtful(self) -> list[int]:
        """The numbers of the languages whose word is not certain."""
        return [
            number
            for number, (wish, some) in enumerate(zip(self.wishes, self.candidates, strict=True))
            if len(some) > 1 and not (some[0].chance >= _SURE and (wish.forms or wish.like))
        ]

    def question(self, number: int) -> Question | None:
        some = self.candidates[number]
        likely = [each for each in some if each.chance >= _UNLIKELY * some[0].chance]
        return best_question(likely if len(likely) > 1 else some[:2])

    def answered(self, number: int, keys: Collection[str]) -> Proposal:
        """With only these candidates left for one language."""
        candidates = list(self.candidates)
        candidates[number] = ranked([each for each in candidates[number] if each.key in keys])
        classes = {each.tags[0] for each in candidates[number]}
        if len(candidates) == 2:
            classes |= {self.vocabulary.counterpart(number, tag) for tag in classes}
            agreeing = [each for each in candidates[1 - number] if each.tags[0] in classes]
            candidates[1 - number] = ranked(agreeing or candidates[1 - number])
        return replace(self, candidates=candidates)

    def as_json(self) -> list[dict[str, object]]:
        return [
            {
                "language": some[0].language,
                "word": wish.lemma,
                "is_certain": number not in self.doubtful,
                "question": question and question.as_json(),
                "candidates": [each.as_json() for each in some],
            }
            for number, (wish, some) in enumerate(zip(self.wishes, self.candidates, strict=True))
            for question in [self.question(number)]
        ]


def propose(vocabulary: Vocabulary, wishes: Sequence[Wish]) -> Proposal:
    """`wishes` has one for each of the vocabulary's languages, in their order."""
    _check_order(vocabulary, wishes)
    sides = [_Side(vocabulary, number, wish) for number, wish in enumerate(wishes)]
    wanted = [side.stated for side in sides]
    if len(sides) == 2:
        wanted = _agreed(vocabulary, sides)
    candidates = [side.candidates(tags) for side, tags in zip(sides, wanted, strict=True)]
    if len(sides) == 2:
        candidates = _weighed_together(vocabulary, candidates)
    notes = [
        note for side, some in zip(sides, candidates, strict=True) for note in side.notes(some)
    ]
    return Proposal(vocabulary, wishes, candidates, notes)


class _Side:
    """One word of a request, with what its language has."""

    def __init__(self, vocabulary: Vocabulary, number: int, wish: Wish) -> None:
        self.wish, self._guesser = wish, vocabulary.guessers[number]
        self._monodix = monodix = vocabulary.languages[number]
        self._models = self._models_of(wish.like) if wish.like else []
        self.known = [each for each in monodix.lexemes_of(wish.lemma) if self._is_meant(each)]
        if wish.forms and not self.stated:  # The forms may be those of another part of speech.
            self.known = self._giving(self.known)

    @property
    def stated(self) -> list[Tags]:
        """The parts of speech that the request itself allows, or none if it leaves that open."""
        if self.wish.key:
            return [(self.wish.key.rsplit("-", 3)[0],)]
        of_models = [(each.part_of_speech,) for each in self._models]
        return [self.wish.tags] if self.wish.tags else list(dict.fromkeys(of_models))

    def candidates(self, wanted: Sequence[Tags]) -> list[Candidate]:
        known = [each for each in self.known if not wanted or self._guesser.has_tags(each, wanted)]
        if not known:
            return self._guessed(wanted)
        if not (giving := self._giving(known)):
            word, place = self.wish.lemma, next(iter(self._monodix.places(known[0])), None)
            lacking = ", ".join(sorted(set(self.wish.forms) - self._forms_of(known[0])))
            message = f'{self._monodix.code} has "{word}" already, but not the form {lacking}'
            raise BuildError(message, "fix its entry, or leave that form out", *(place or ())[:2])
        found = self._guesser.tabled([(1, each) for each in giving])
        found = [each for each in found if each.forms] or found  # The others start compounds.
        # Two entries that differ only in their spellings need the same bidix entry.
        distinct = list({each.tags: each for each in reversed(found)}.values())[::-1]
        return ranked([each for each in distinct if each.key == self.wish.key] or distinct)

    def notes(self, candidates: Sequence[Candidate]) -> list[str]:
        word, code = self.wish.lemma, self._monodix.code
        others = {Form.of_entry(each).lemma for each in self._monodix.analyses(word)} - {word}
        if not (candidates[0].is_new and others):
            return []
        return [f'{code} knows "{word}" already, as a form of "{min(others)}"']

    def _guessed(self, wanted: Sequence[Tags]) -> list[Candidate]:
        wish, monodix = self.wish, self._monodix
        try:
            monodix.require_writable()
        except BuildError as error:
            lack = f'{monodix.code} lacks "{wish.lemma}", but '
            raise BuildError.of(
                p._replace(message=lack + p.message) for p in error.problems
            ) from None
        if wanted and not any(tags[0] in monodix.patterns for tags in wanted):
            tag = wanted[0][0]
            hint = (
                did_you_mean(tag, monodix.patterns) or f"it has {', '.join(monodix.open_classes)}"
            )
            raise BuildError(f'no word of {monodix.code} has the part of speech "{tag}"', hint)
        models = [m for m in self._models if not wanted or self._guesser.has_tags(m, wanted)]
        if wish.key and (found := self._guesser.by_key(wish.lemma, wish.key, wish.forms)):
            return found
        if wish.like:
            found = self._guesser.like(wish.lemma, models, wish.forms)
        else:
            found = self._guesser.guesses(wish.lemma, wanted, wish.forms)
        if found := [each for each in found if wish.key in ("", each.key)]:
            return found
        raise self._no_candidate(wanted, models)

    def _no_candidate(self, wanted: Sequence[Tags], models: Sequence[Lexeme]) -> BuildError:
        wish, code = self.wish, self._monodix.code
        if wish.key:
            return BuildError("the dictionary has changed since that was shown", "choose again")
        if models and not any(wish.lemma.endswith(each.pattern.ending) for each in models):
            message = f'"{wish.lemma}" cannot inflect like "{wish.like}"'
            return BuildError(
                message, f'that is for words that end in "{models[0].pattern.ending}"'
            )
        if models and models[0].particle and not wish.forms:
            message = f'"{wish.like}" is separable, and it is not clear where "{wish.lemma}" splits'
            return BuildError(message, "give a form in two words after a comma")
        sort = f" as {' or '.join(map(tag_text, wanted))}" if wanted else ""
        sort += f' like "{wish.like}"' if wish.like else ""
        forms = f" with the forms {', '.join(wish.forms)}" if wish.forms else ""
        hint = "check the spelling, and that the first word is the lemma; or write a new paradigm"
        return BuildError(f'no paradigm of {code} gives "{wish.lemma}"{sort}{forms}', hint)

    def _models_of(self, like: str) -> list[Lexeme]:
        monodix = self._monodix
        models = monodix.lexemes_of(like) if monodix.lexemes else []
        models = models or monodix.lexemes_of(like)
        if not models:
            lemmas = {Form.of_entry(each).lemma for each in monodix.analyses(like)}
            near = (each.head for each in monodix.lexemes if each.head[:1] == like[:1])
            hint = f'give its lemma, "{min(lemmas)}"' if lemmas else did_you_mean(like, near)
            message = f'{monodix.code} has no word "{like}" to take as a model'
            raise BuildError(message, hint or "after --like, name a word that it has")
        return models

    def _is_meant(self, known: Lexeme) -> bool:
        """An intransitive verb is not the transitive one that was asked for."""

        def sort(lexeme: Lexeme) -> set[str]:
            return set(self._monodix.shape(lexeme.pattern).fixed) - _INCIDENTAL

        return not self._models or any(sort(model) == sort(known) for model in self._models)

    def _giving(self, lexemes: Sequence[Lexeme]) -> list[Lexeme]:
        return [each for each in lexemes if self._forms_of(each) == set(self.wish.forms)]

    def _forms_of(self, lexeme: Lexeme) -> set[str]:
        return self._monodix.giving([lexeme], self.wish.forms)[0] if self.wish.forms else set()


def _agreed(vocabulary: Vocabulary, sides: Sequence[_Side]) -> list[list[Tags]]:
    """Each word's parts of speech, given what is stated and known of both."""
    stated = [side.stated for side in sides]
    known: list[list[Tags]] = [[(each.part_of_speech,) for each in side.known] for side in sides]

    def across(number: int, options: Sequence[Tags]) -> list[Tags]:
        tags = [vocabulary.counterpart(number, each[0]) for each in options]
        same = [each[:1] for each in options if each[:1] in known[1 - number]]
        return list(dict.fromkeys([*same, *((tag,) for tag in tags)]))

    def shared(number: int, own: Sequence[Tags], other: Sequence[Tags]) -> list[Tags]:
        return [each for each in own if each[:1] in across(1 - number, other)]

    if linked := _linked(vocabulary, sides, stated):
        return linked
    options = [stated[number] or known[number] for number in (0, 1)]
    wanted = []
    for number, own in enumerate(options):
        other = options[1 - number]
        both = shared(number, own, other)
        if len(both) > 1:  # Such as a model that is both a noun and a verb.
            both = shared(number, both, known[1 - number]) or both
        # Where they disagree, a word that is only known gives way to one that is stated.
        gives_way = not stated[number] and (stated[1 - number] or not own)
        wanted.append(both or (across(1 - number, other) if gives_way else own))
    return wanted


def _linked(
    vocabulary: Vocabulary, sides: Sequence[_Side], stated: Sequence[Sequence[Tags]]
) -> list[list[Tags]]:
    """The parts of speech with which the bidix links the two words already, if it does."""
    assert vocabulary.bidix
    left, right = vocabulary.side(0), vocabulary.side(1)
    for link in vocabulary.bidix.links_of(left, sides[0].wish.lemma):
        if without_tail_mark(link.sides[right].lemma) == without_tail_mark(sides[1].wish.lemma):
            tags = [link.sides[left].tags[:1], link.sides[right].tags[:1]]
            found = [
                [each for each in options if each[:1] == own] if options else [own]
                for own, options in zip(tags, stated, strict=True)
            ]
            if all(tags) and all(found):
                return found
    return []


def _weighed_together(
    vocabulary: Vocabulary, sides: list[list[Candidate]]
) -> list[list[Candidate]]:
    """A part of speech, and a kind of name or verb, is as likely as the two words make it."""

    def kinds(each: Candidate) -> set[str]:
        return set(each.tags[1:2]) - _INCIDENTAL

    def weighed(number: int, each: Candidate) -> Candidate:
        tag = vocabulary.counterpart(number, each.tags[0])
        partners = (other for other in sides[1 - number] if other.tags[0] == tag)
        support = sum(
            other.chance * (_OTHER_KIND if kinds(other) and kinds(other) != kinds(each) else 1)
            for other in partners
        )
        return replace(each, chance=each.chance * (support + _OTHER_CLASS))

    return [ranked([weighed(number, each) for each in some]) for number, some in enumerate(sides)]


def _check_order(vocabulary: Vocabulary, wishes: Sequence[Wish]) -> None:
    if len(wishes) < 2 or any(wish.like or wish.key or wish.tags for wish in wishes):
        return
    has = [[bool(each.lexemes_of(wish.lemma)) for wish in wishes] for each in vocabulary.languages]
    if has == [[False, True], [True, False]]:
        first, second = (each.code for each in vocabulary.languages)
        message = f'"{wishes[0].lemma}" is a word of {second}, and "{wishes[1].lemma}" of {first}'
        hint = f"give the word of {first} first; if you did, give its part of speech too"
        raise BuildError(message, hint)
