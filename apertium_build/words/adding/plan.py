"""The edits that add some words to the dictionaries that lack them."""

from __future__ import annotations

from collections.abc import Sequence
from textwrap import dedent
from typing import NamedTuple

from apertium_build.project.dictionaries import Place
from apertium_build.sources import dix
from apertium_build.sources.stream import Form
from apertium_build.support.changes import Changes
from apertium_build.support.errors import BuildError
from apertium_build.words.adding.bidix_entries import Precedents
from apertium_build.words.dictionaries.bidix import ONLY_FROM, Link
from apertium_build.words.dictionaries.monodix import Tags, without_tail_mark
from apertium_build.words.dictionaries.patterns import Line
from apertium_build.words.guessing.candidates import Candidate
from apertium_build.words.vocabulary import Vocabulary


class Part(NamedTuple):
    """One dictionary's share: the entries that it `has`, or the lines that it `gets`."""

    dictionary: str
    word: str
    has: list[Place]
    gets: list[str]
    note: str = ""


class Addition(NamedTuple):
    """A word for each language, and a part for each of them and then for the bidix."""

    words: Sequence[Candidate]
    parts: list[Part]

    @property
    def is_new(self) -> bool:
        return any(part.gets for part in self.parts)

    def as_json(self) -> dict[str, object]:
        parts = [{**p._asdict(), "has": [each._asdict() for each in p.has]} for p in self.parts]
        return {"words": [each.as_json() for each in self.words], "dictionaries": parts}


class Plan:
    """Each word that is added sees those before it, so one that is given twice is written once."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.additions: list[Addition] = []
        self._words: dict[tuple[int, str, Tags], Candidate] = {}
        self._entries: list[tuple[list[Link], list[Line]]] = []
        if vocabulary.bidix:
            languages = [vocabulary.languages[vocabulary.side(side)] for side in (0, 1)]
            self._precedents = Precedents(vocabulary.bidix, languages)

    def add(self, words: Sequence[Candidate], like: Sequence[str] = ()) -> Addition:
        """`like` has the words' models, if any. After an error, the plan is as it was."""
        names = [(number, word.lemma, _sort_of(word)) for number, word in enumerate(words)]
        words = [self._words.get(name, word) for name, word in zip(names, words, strict=True)]
        parts = [
            self._in_language(number, word, names[number] in self._words)
            for number, word in enumerate(words)
        ]
        if self._vocabulary.bidix:
            turned = slice(None, None, -1 if self._vocabulary.is_reversed else 1)
            parts.append(self._in_bidix(words[turned], like[turned]))
        self._words |= {name: word for name, word in zip(names, words, strict=True) if word.is_new}
        self.additions.append(Addition(words, parts))
        return self.additions[-1]

    def planned(self, number: int, candidate: Candidate) -> Candidate | None:
        """The word that the plan adds to a language already, in the candidate's place."""
        return self._words.get((number, candidate.lemma, _sort_of(candidate)))

    def changes(self) -> Changes:
        """New entries that land on the same spot are sorted among themselves."""
        changes, bidix = Changes(), self._vocabulary.bidix
        for (number, _, _), word in sorted(self._words.items(), key=lambda e: e[0][1].lower()):
            self._vocabulary.languages[number].insert(changes, word.lexeme)
        for links, lines in sorted(self._entries, key=lambda e: e[0][0].sides[0].lemma.lower()):
            assert bidix
            bidix.insert(changes, lines, links[0].sides)
        return changes

    def _in_language(self, number: int, word: Candidate, is_planned: bool) -> Part:
        monodix, name = self._vocabulary.languages[number], without_tail_mark(word.lemma)
        if not word.is_new:
            return Part(monodix.code, name, monodix.places(word.lexeme), [])
        if is_planned:
            return Part(monodix.code, name, [], [], "an earlier row adds it")
        monodix.require_writable()
        monodix.insert(trial := Changes(), word.lexeme)
        return Part(monodix.code, name, [], _new_lines(trial))

    def _in_bidix(self, words: Sequence[Candidate], like: Sequence[str]) -> Part:
        bidix = self._vocabulary.bidix
        assert bidix
        name = " : ".join(without_tail_mark(each.lemma) for each in words)
        links = [self._links_from(side, word) for side, word in enumerate(words)]
        if same := [each for each in links[0] if each in links[1]]:
            has = [bidix.place(each) for each in same if each.entry]
            return Part("bidix", name, has, [], "" if has else "an earlier row adds it")
        bidix.source.require_writable()
        lines = self._precedents.lines(words, like)
        rivals = [[each for each in some if each.reads(side)] for side, some in enumerate(links)]
        defaults = [
            f'"{word.lemma}" is translated as "{some[0].sides[1 - side].lemma}"'
            for side, (word, some) in enumerate(zip(words, rivals, strict=True))
            if some
        ]
        if len(defaults) == 2:
            hint = "a new entry could change either; to choose by context, write a lexical "
            hint += f"selection rule and this entry:\n{dix.entry_text(lines[0].pieces)}"
            raise BuildError(" and ".join(defaults) + " already", hint)
        note = ""
        if defaults:
            free = 1 if rivals[0] else 0
            only = ONLY_FROM[free]
            lines = [Line(each.pieces, only) for each in lines if each.restriction in ("", only)]
            note = f'{defaults[0]} already, and r="{only}" keeps it so'
            if self._vocabulary.side(free) not in self._vocabulary.directions:
                note += "; no mode of this pair uses such an entry"
        new = [_link(words, each) for each in lines]
        bidix.insert(trial := Changes(), lines, new[0].sides)
        self._entries.append((new, lines))
        return Part("bidix", name, [], _new_lines(trial), note)

    def _links_from(self, side: int, word: Candidate) -> list[Link]:
        """The entries, written or planned, that have the word on this side."""
        assert self._vocabulary.bidix
        written = self._vocabulary.bidix.links_of(side, word.lemma)
        planned = [link for links, _ in self._entries for link in links]
        tags = {form.tags for form in word.forms} | {word.tags}
        return [each for each in (*written, *planned) if each.covers(side, word.lemma, tags)]


def _new_lines(changes: Changes) -> list[str]:
    return [line for edit in changes.edits for line in dedent(edit.new).split("\n") if line.strip()]


def _sort_of(word: Candidate) -> Tags:
    """Two rows may guess different genders for one noun, but a verb's kinds are different words."""
    return word.tags[:1] if word.tags[0] in ("n", "adj") else word.tags[:2]


def _link(words: Sequence[Candidate], line: Line) -> Link:
    left, right = (
        Form(word.lemma, Form.of_entry(line.pieces[0][-side]).tags or word.tags[:1])
        for side, word in enumerate(words)
    )
    return Link((left, right), line.restriction)
