"""A project's monolingual dictionaries, and what is slow to work out from them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

from apertium_build.project import Project, SourceFile
from apertium_build.project.dictionaries import Place, Source, source_in
from apertium_build.project.names import Index
from apertium_build.sources.kinds import Role
from apertium_build.sources.stream import Form
from apertium_build.support.stamps import stamp_of
from apertium_build.support.text import read_saved, unsaved
from apertium_build.words.dictionaries.lexc_words import LexcWords
from apertium_build.words.dictionaries.monodix import Monodix
from apertium_build.words.guessing.candidates import Candidate, Guesser, Weighted
from apertium_build.words.vocabulary import monodix_of

_MOST_GUESSES_KEPT, _MOST_COMPILED = 20, 3


class _QuickGuesser(Guesser):
    """Each guess for a lexicon is compiled, with its hundreds of forms, so only the best are."""

    def tabled(self, weighted: Sequence[Weighted]) -> list[Candidate]:
        is_compiled = isinstance(self.monodix, LexcWords)
        return super().tabled(weighted[:_MOST_COMPILED] if is_compiled else weighted)


class _Guesses:
    """A guesser, for as long as its dictionary has this text."""

    def __init__(self, monodix: Monodix, version: object) -> None:
        self.guesser, self.version = _QuickGuesser(monodix), version
        self.made: dict[Form, list[Candidate]] = {}


class Dictionaries:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._guesses: dict[str, _Guesses] = {}
        self._lemmas: dict[str, tuple[object, list[str]]] = {}

    def files(self, language: str) -> list[SourceFile]:
        found = self._project.find(language=language)
        return [each for each in found if is_monodix(each)]

    def monodix(self, language: str) -> Monodix | None:
        """As the readers see it now. Looking up a few words in it is quick."""
        files = self.files(language)
        uses = sorted((use for each in files for use in each.uses), key=lambda use: len(use.mode))
        analyser, generator = (
            next((use.compiled for use in uses if use.role == role), None)
            for role in (Role.ANALYSER, Role.GENERATOR)
        )
        if not files:
            return None
        sources = (source_in(self._project, path) for path in (generator, analyser) if path)
        alone = Source(files[0].path, "lr", project=self._project, typed=[files[0].path])
        return monodix_of(language, next(filter(None, sources), alone), analyser, generator)

    def entries_of(self, language: str, word: Form) -> list[Place] | None:
        """Those with its part of speech, if it has one. None if the language is not at hand."""
        monodix = self.monodix(language)
        if not monodix or not monodix.source or not word.lemma:
            return None
        words = monodix.lexemes_of(word.lemma)
        if not words and monodix.source.kind == "lexd":  # Only a build knows its parts of speech.
            return monodix.source.lexicon_lines([word])[word.lemma]
        fitting = [each for each in words if word.part_of_speech in ("", each.part_of_speech)]
        return list(dict.fromkeys(place for each in fitting for place in monodix.places(each)))

    def as_saved(self, language: str) -> AbstractContextManager[None]:
        """In this block the dictionary does not change with each key, so answers can be kept."""
        paths = (each.path for each in self.files(language))
        return unsaved({path: path.read_bytes() for path in paths if path.is_file()})

    def guesses(self, language: str, word: Form) -> tuple[Monodix | None, list[Candidate]]:
        """The ways to enter a new word that has these tags, the likeliest first."""
        if not (monodix := self.monodix(language)) or not monodix.source:
            return None, []
        source = monodix.source
        texts = list(map(read_saved, (source.path, *source.more)))
        version = texts, _stamps(path for path, _ in source.two_level_rules())
        known = self._guesses.get(language)
        if not known or known.version != version:
            known = self._guesses[language] = _Guesses(monodix, version)
        if word not in known.made:
            if len(known.made) >= _MOST_GUESSES_KEPT:
                known.made.clear()
            found = known.guesser.guesses(word.lemma, [word.tags] if word.tags else [])
            if not found and word.tags[1:]:
                found = known.guesser.guesses(word.lemma, [word.tags[:1]])
            known.made[word] = found
        return known.guesser.monodix, known.made[word]

    def lemmas(self, language: str, index: Index) -> list[str]:
        """In order. Those that are typed later join them at the next save."""
        files = self.files(language)
        version = _stamps(each.path for each in files)
        if language not in self._lemmas or self._lemmas[language][0] != version:
            found = {each.name.text for each in index.definitions("lemma", files=files)}
            self._lemmas[language] = version, sorted(found, key=str.casefold)
        return self._lemmas[language][1]


def is_monodix(file: SourceFile) -> bool:
    is_of_words = file.kind.is_dictionary and file.role in (Role.ANALYSER, Role.GENERATOR)
    return is_of_words and len(set(file.sides)) == 1


def _stamps(paths: Iterable[Path]) -> list[object]:
    return [(path, stamp_of(path)) for path in paths]
