"""Two versions of an analyser, or of a generator turned round, and what differs between them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from apertium_build import fst
from apertium_build.engine.digests import content_digest
from apertium_build.sources import stream
from apertium_build.sources.stream import Form

# A lemma, with its tail, and its first tag.
Word = tuple[str, str]

_DRAWN_FOR_EXPRESSIONS = 30


class Versions:
    """Each answer is worked out when it is first asked for."""

    def __init__(self, old: Path, new: Path, direction: str) -> None:
        self._paths, self._direction = (old, new), direction
        self.is_same = content_digest(old) == content_digest(new)

    @cached_property
    def old(self) -> fst.Transducer:
        return fst.load(self._paths[0], self._direction)

    @cached_property
    def new(self) -> fst.Transducer:
        return self.old if self.is_same else fst.load(self._paths[1], self._direction)

    @cached_property
    def removed(self) -> fst.Transducer:
        """The paths that only the old one has, even if their analysis has another form now."""
        return fst.changed_paths(self.old, self.new)

    @cached_property
    def added(self) -> fst.Transducer:
        return fst.changed_paths(self.new, self.old)

    @cached_property
    def lost(self) -> fst.Transducer:
        """The old paths whose analysis is gone."""
        removed = self.removed
        return fst.missing_analyses(removed, self.new) if removed.sections else removed

    @cached_property
    def gained(self) -> fst.Transducer:
        return fst.missing_analyses(self.added, self.old) if self.added.sections else self.added

    @cached_property
    def lost_words(self) -> set[Word]:
        """Those that lost an analysis."""
        return set() if self.is_same else set(fst.lemmas(self.lost))

    @cached_property
    def gone_words(self) -> set[Word]:
        """Those that lost every analysis."""
        lemmas = {lemma for lemma, _ in self.lost_words}
        return self.lost_words - words_among(self.new, lemmas) if lemmas else set()


class Library:
    """Pairs have the same copies of a language's files, which are so compared once for all."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, str, str], Versions] = {}

    def versions(self, old: Path, new: Path, direction: str = "lr") -> Versions:
        key = content_digest(old), content_digest(new), direction
        return self._known.setdefault(key, Versions(old, new, direction))


def of_lemmas(transducer: fst.Transducer, lemmas: Iterable[str]) -> fst.Transducer:
    """The paths whose analysis has one of these lemmas first, whatever its `#` tail."""
    heads = {stream.escape(Form(lemma, ()).head) for lemma in lemmas}
    return fst.starting_with(transducer, (h + end for h in heads for end in ("<ANY_TAG>", "#")))


def words_among(transducer: fst.Transducer, lemmas: Iterable[str]) -> set[Word]:
    return set(fst.lemmas(of_lemmas(transducer, lemmas)))


def lemmas_in(transducer: fst.Transducer) -> set[str]:
    """Its lemmas, with a few of those that a regular expression gives."""
    if not transducer.sections:
        return set()
    drawn = fst.sample(transducer, _DRAWN_FOR_EXPRESSIONS)
    listed = {lemma for lemma, _ in fst.lemmas(transducer)}
    return listed | {Form.parse(analysis).lemma for _, analysis in drawn}


def word_of(analysis: str) -> Word:
    form = Form.parse(analysis)
    return form.lemma, form.part_of_speech


def name_of(word: Word) -> str:
    return f"{word[0]}<{word[1]}>" if word[1] else word[0]
