"""One language's dictionary, whatever it is written in."""

from __future__ import annotations

import gc
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from apertium_build import fst
from apertium_build.project.dictionaries import Place, Source
from apertium_build.sources.stream import Form
from apertium_build.support.changes import Changes
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries import transducers
from apertium_build.words.dictionaries.patterns import STEM, Lexeme, Line, Pattern
from apertium_build.words.dictionaries.placing import Order

Tags = tuple[str, ...]

# A table stops here. In a language with thousands of forms, those with the fewest tags come first.
MOST_FORMS = 200
_OPEN = {"n", "np", "adj", "adv", "vblex", "v", "N", "A", "V", "Adv"}
_CLOSED = {
    *("det", "predet", "prn", "pr", "post", "rel", "num", "preadv", "postadv", "part", "ij"),
    *("cnjcoo", "cnjsub", "cnjadv", "vbser", "vbhaver", "vbmod", "vbdo", "vaux", "cop"),
    *("sent", "cm", "guio", "apos", "lpar", "rpar", "lquot", "rquot", "punct", "sym", "ltr"),
}
# A part of speech that is in neither list takes new words if it has this share of all words.
_OPEN_SHARE = 0.02


class Inflection(NamedTuple):
    """One form of a word, unescaped. One that is not `generated` is only understood."""

    form: str
    analysis: str
    generated: bool = True

    @property
    def tags(self) -> Tags:
        return Form.of_entry(self.analysis).tags


class Shape(NamedTuple):
    """The tags that all of a word's forms start with, and whatever else tells its sort."""

    fixed: Tags
    slots: frozenset[Tags] = frozenset()


class Monodix:
    """By itself, this knows only what the compiled files tell, which is all there is for lexd."""

    has_tails = False

    def __init__(
        self,
        code: str,
        source: Source | None,
        analyser: Path | None = None,
        generator: Path | None = None,
    ) -> None:
        self.code, self.source = code, source
        self._analyser_file, self._generator_file = analyser, generator
        self._orders: dict[tuple[str, str], tuple[Order, list[Lexeme]]] = {}
        self._patterns: dict[tuple[str, str, tuple[Line, ...]], Pattern] = {}

    @cached_property
    def lexemes(self) -> list[Lexeme]:
        """Every word, in the file's order. Reading them gives each pattern its users."""
        with without_collector():
            lexemes = self._read(None)
            for lexeme in lexemes:
                lexeme.pattern.users.append(lexeme)
        return lexemes

    @cached_property
    def patterns(self) -> dict[str, list[Pattern]]:
        """By part of speech, the most used first."""
        found = defaultdict(list)
        for pattern, _ in Counter(lexeme.pattern for lexeme in self.lexemes).most_common():
            found[pattern.part_of_speech].append(pattern)
        return dict(found)

    @cached_property
    def open_classes(self) -> list[str]:
        """The parts of speech that an unknown word may have."""
        least = _OPEN_SHARE * len(self.lexemes)
        return [
            tag
            for tag, patterns in self.patterns.items()
            if tag in _OPEN or (tag not in _CLOSED and sum(len(p.users) for p in patterns) > least)
        ]

    @cached_property
    def particles(self) -> list[str]:
        """Those of its separable words, the longest first."""
        found = {lexeme.particle for lexeme in self.lexemes} - {""}
        return sorted(found, key=lambda each: (-len(each), each))

    def lexemes_of(self, lemma: str) -> list[Lexeme]:
        """The words with this lemma. The `#` before a tail may be left out."""
        plain = without_tail_mark(lemma)
        if "lexemes" in vars(self) and self.lexemes:
            return self._by_lemma.get(plain, [])
        return [each for each in self._read(plain) if each.head + each.tail == plain]

    def analyses(self, form: str) -> list[str]:
        """Those of exactly this form, unescaped, in the language as it was last built."""
        return transducers.analyses(self._analyser, form)

    def tables(self, lexemes: Sequence[Lexeme]) -> list[list[Inflection]]:
        """The forms of each word, without joined clitics and parts of compounds."""
        return [
            [each for each in self._generated(lexeme.lemma) if each.tags[: len(fixed)] == fixed][
                :MOST_FORMS
            ]
            for lexeme in lexemes
            for fixed in [self.shape(lexeme.pattern).fixed or (lexeme.part_of_speech,)]
        ]

    def giving(self, lexemes: Sequence[Lexeme], forms: Collection[str]) -> list[set[str]]:
        """For each word, those of `forms` that it has, with clitics or without."""
        return [{each.form for each in table} & set(forms) for table in self.tables(lexemes)]

    def new_readings(self, form: str) -> Iterable[tuple[Lexeme, Tags]]:
        """Each new word of an open class that would have this form, with the form's tags."""
        return ()

    def expect(self, forms: Iterable[str]) -> None:
        """Say which forms `new_readings` will get, if there are many. It may save time."""

    def shape(self, pattern: Pattern) -> Shape:
        return Shape((pattern.part_of_speech,))

    def places(self, lexeme: Lexeme) -> list[Place]:
        """Its entries, in the files that a person edits."""
        form = Form(lexeme.lemma, (lexeme.part_of_speech,))
        return self.source.lexicon_lines([form])[form.lemma] if self.source else []

    def entry_texts(self, lexeme: Lexeme) -> list[str]:
        """The entries of a new word, in no particular layout."""
        raise self._unwritable()

    def insert(self, changes: Changes, lexeme: Lexeme) -> None:
        raise self._unwritable()

    def require_writable(self) -> None:
        raise self._unwritable()

    def pattern(self, lemma: str, part_of_speech: str, lines: tuple[Line, ...]) -> Pattern:
        key = lemma, part_of_speech, lines
        return self._patterns.get(key) or self._patterns.setdefault(key, Pattern(*key))

    def _read(self, lemma: str | None) -> list[Lexeme]:
        """The words that may have this lemma, or all."""
        tags = dict.fromkeys(each.tags[0] for each in self._generated(lemma)) if lemma else ()
        return [Lexeme(lemma or "", self.pattern(STEM, tag, ()), lemma or "") for tag in tags]

    def _home(self, lexeme: Lexeme) -> str:
        """The section or sublexicon that it is in."""
        return ""

    def _order(self, part_of_speech: str, home: str) -> tuple[Order, list[Lexeme]]:
        """The words that a new one goes among."""
        if (key := (part_of_speech, home)) not in self._orders:
            numbers = [
                at
                for at, each in enumerate(self.lexemes)
                if each.pattern.part_of_speech == part_of_speech and self._home(each) == home
            ]
            peers = [self.lexemes[at] for at in numbers]
            self._orders[key] = Order([each.head + each.tail for each in peers], numbers), peers
        return self._orders[key]

    def _unwritable(self) -> BuildError:
        if not self.source:
            message = f"the dictionary of {self.code} was not found"
            return BuildError(message, f"put a checkout of apertium-{self.code} beside the pair")
        hint = "write the entry yourself; this command can then add it to the bidix"
        return BuildError("words can be added only to .dix and .lexc files", hint, self.source.path)

    def _generated(self, lemma: str) -> list[Inflection]:
        if not self._generator:
            return []
        return [Inflection(*each) for each in transducers.forms_of(self._generator, [lemma])]

    @cached_property
    def _by_lemma(self) -> dict[str, list[Lexeme]]:
        index: dict[str, list[Lexeme]] = {}
        with without_collector():
            for lexeme in self.lexemes:
                index.setdefault(lexeme.head + lexeme.tail, []).append(lexeme)
        return index

    @cached_property
    def _analyser(self) -> fst.Transducer | None:
        return _load(self._analyser_file, self._generator_file)

    @cached_property
    def _generator(self) -> fst.core.Hfst | None:
        loaded = _load(self._generator_file, self._analyser_file)
        return fst.core.hfst_of(loaded) if loaded else None


def _load(own: Path | None, opposite: Path | None) -> fst.Transducer | None:
    """A pair that translates one way has only one transducer for each language."""
    if own and own.exists():
        return fst.load(own)
    return fst.load(opposite, "rl") if opposite and opposite.exists() else None


def without_tail_mark(lemma: str) -> str:
    """As a person writes it: "take out" for "take# out"."""
    return lemma.replace("# ", " ")


def common_tags(sequences: Iterable[Tags]) -> Tags:
    """The tags that all of them start with."""
    common = []
    for column in zip(*sequences, strict=False):
        if len(set(column)) > 1:
            break
        common.append(column[0])
    return tuple(common)


@contextmanager
def without_collector() -> Iterator[None]:
    """While 60,000 entries are listed, looking for garbage would take most of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
