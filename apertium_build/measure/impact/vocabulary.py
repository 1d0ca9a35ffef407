"""The tags and words that the language no longer has, as far as one pair takes them from it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from apertium_build import fst
from apertium_build.measure.analysers import (
    Library,
    Versions,
    Word,
    lemmas_in,
    of_lemmas,
    word_of,
    words_among,
)
from apertium_build.pipeline.direction import Direction, untrimmed
from apertium_build.support.errors import BuildError

TAG = re.compile(r"<([^<>]+)>")
_ASKED_ABOUT_A_NAME = 200


class Use(NamedTuple):
    """A direction, and the language's analyser that it reads with or generator it writes with."""

    direction: Direction
    is_source: bool
    versions: Versions


class Vocabulary:
    def __init__(
        self,
        code: str,
        roots: tuple[Path, Path],
        directions: Sequence[tuple[Direction, Direction]],
        library: Library,
    ) -> None:
        """`roots` and each of `directions` have the old one first."""
        self.uses = []
        self._others: list[Versions] = []
        for old, new in directions:
            source, target = (part.partition("_")[0] for part in _codes(new.pipeline.mode))
            generator = library.versions(old.path(old.generator), new.path(new.generator), "rl")
            if target == code or not generator.is_same:
                self.uses.append(Use(new, False, generator))
            else:
                self._others.append(generator)
            was, now = _whole_analysers((old, new), roots, source == code, code)
            analyser = library.versions(was, now)
            if source == code or (target != code and not analyser.is_same):
                self.uses.append(Use(new, True, analyser))
            else:
                self._others.append(analyser)
        self._all = list(dict.fromkeys(use.versions for use in self.uses))
        self._changed = [each for each in self._all if not each.is_same]

    @cached_property
    def gone_tags(self) -> set[str]:
        gone = {tag for each in self._changed for tag in fst.tags(each.lost)}
        for each in self._all:
            gone = gone - fst.tags(each.new) if gone else gone
        return gone

    @cached_property
    def gone_words(self) -> set[Word]:
        """Those that it can neither analyse nor generate now."""
        gone = {word for each in self._changed for word in each.gone_words}
        return gone - self._words_now({lemma for lemma, _ in gone})

    @cached_property
    def gone_lemmas(self) -> dict[str, Word]:
        """Those that it has in no part of speech now, each with one that it had."""
        gone = {word[0]: word for word in sorted(self.gone_words)}
        kept = {lemma for lemma, _ in self._words_now(set(gone))}
        return {lemma: word for lemma, word in gone.items() if lemma not in kept}

    @cached_property
    def gone_but_in_other_language(self) -> set[tuple[str, str]]:
        """The tags and lemmas that are gone, but which the pair's other language has too."""
        others = [each.new for each in self._others]
        tags = self.gone_tags & {tag for each in others for tag in fst.tags(each)}
        lemmas = {lemma for each in others for lemma, _ in words_among(each, self.gone_lemmas)}
        return {("tag", tag) for tag in tags} | {("lemma", lemma) for lemma in lemmas}

    @property
    def lost_lemmas(self) -> set[str]:
        """Those that lost an analysis."""
        return {lemma for each in self._changed for lemma, _ in each.lost_words}

    @cached_property
    def changed_lemmas(self) -> set[str]:
        return {lemma for each in self._changed for lemma in lemmas_in(each.removed)}

    @cached_property
    def new_tag_names(self) -> dict[str, str]:
        """For a tag that is gone, the new one that the same forms have in its place."""
        old_tags = {tag for each in self._changed if self.gone_tags for tag in fst.tags(each.old)}
        votes = Counter[tuple[str, str]]()
        for each in self._changed if self.gone_tags else ():
            for surface, analysis in fst.sample(each.lost, 10 * _ASKED_ABOUT_A_NAME):
                was = TAG.findall(analysis)
                for now in map(TAG.findall, fst.lookup(each.gained, surface)):
                    pairs = {(a, b) for a, b in zip(was, now, strict=False) if a != b}
                    if len(was) == len(now) and all(a in self.gone_tags for a, _ in pairs):
                        votes.update((a, b) for a, b in pairs if b not in old_tags)
        return dict(pair for pair, _ in reversed(votes.most_common()))

    def new_lemmas(self, word: Word) -> tuple[list[str], list[str]]:
        """Lemmas that may have taken the place of one: those of its forms, and all that are new."""
        same_forms = [
            word_of(analysis)
            for each in self._changed
            for form, _ in islice(fst.paths(of_lemmas(each.lost, word[:1])), _ASKED_ABOUT_A_NAME)
            for analysis in fst.lookup(each.gained, form)
        ]
        fitting = [new for new in sorted(self._new_words) if new[1] == word[1]]
        return [new[0] for new in fitting if new in same_forms], [new[0] for new in fitting]

    @cached_property
    def _new_words(self) -> set[Word]:
        gained = {word for each in self._changed for word in fst.lemmas(each.gained)}
        lemmas = {lemma for lemma, _ in gained}
        old = {lemma for each in self._changed for lemma, _ in words_among(each.old, lemmas)}
        return {word for word in gained if word[0] not in old}

    def _words_now(self, lemmas: set[str]) -> set[Word]:
        return {word for each in self._all if lemmas for word in words_among(each.new, lemmas)}


def _codes(mode: str) -> list[str]:
    return [*mode.split("-"), ""][:2]


def _whole_analysers(
    directions: tuple[Direction, Direction], roots: tuple[Path, Path], is_source: bool, code: str
) -> list[Path]:
    """Before trimming. A pair that make builds keeps no such file, but the language has it."""
    with suppress(BuildError):
        return [each.path(untrimmed(each.pipeline, each.analyser)) for each in directions]
    in_language = [root / f"{code}.automorf.bin" for root in roots]
    if is_source and all(path.is_file() for path in in_language):
        return in_language
    return [each.path(each.analyser) for each in directions]
