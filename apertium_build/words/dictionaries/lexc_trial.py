"""What a lexicon would make of stems that it does not have yet.

Two-level rules decide how endings are spelt, so nothing short of compiling tells. The lexicon is
compiled with the new stems in place of its own, which takes a few hundredths of a second. After
its lemma, each new stem has a character of Unicode's private use area that says which one it is.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import cast

from apertium_build import fst
from apertium_build.fst import core
from apertium_build.project.dictionaries import Source
from apertium_build.sources import lexc
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries import transducers
from apertium_build.words.dictionaries.monodix import Inflection, Tags
from apertium_build.words.dictionaries.patterns import STEM, Lexeme, Line, Pattern, shared_start

_FIRST_MARK = 0xF0000
_LONGEST_ENDING, _ENOUGH_TAGS = 16, 3
_FLAGS_AND_STEM = re.compile(f"(?:@[^@]+@)*{STEM}")
_MARKED = re.compile("([^<+]*)([\U000f0000-\U000ffffd])(<.*)")


class Trial:
    """Unknown forms are read with the `patterns`, which have the most used first."""

    def __init__(
        self, source: Source, lexemes: Sequence[Lexeme], patterns: Sequence[Pattern]
    ) -> None:
        self._source, self._lexicon = source, source.lexicon
        self._lexemes, self._patterns = lexemes, patterns
        self._analysers: dict[str, fst.Transducer | None] = {}

    def tables(
        self, lexemes: Sequence[Lexeme], most_tags: int = transducers.MOST_TAGS
    ) -> list[list[Inflection]]:
        tables: list[list[Inflection]] = [[] for _ in lexemes]
        lemmas = [each.lemma + _mark(at) for at, each in enumerate(lexemes)]
        for form, analysis in transducers.forms_of(self._with(lexemes), lemmas, most_tags):
            lemma, at, tags = _unmarked(analysis)
            tables[at].append(Inflection(form, lemma + tags))
        return tables

    def giving(self, lexemes: Sequence[Lexeme], forms: Collection[str]) -> list[set[str]]:
        analyser = transducers.as_analyser(self._with(lexemes))
        given: list[set[str]] = [set() for _ in lexemes]
        for form in forms:
            for analysis in filter(_MARKED.match, transducers.analyses(analyser, form)):
                given[_unmarked(analysis)[1]].add(form)
        return given

    def expect(self, forms: Iterable[str]) -> None:
        """Compile, once for all of them, every stem that the forms may have."""
        if new := set(forms) - self._analysers.keys():
            stems = {stem for form in new for stem in self._stems_of(form)}
            analyser = transducers.as_analyser(self._with_stems(sorted(stems)))
            self._analysers |= dict.fromkeys(new, analyser)

    def readings(self, form: str) -> Iterator[tuple[Lexeme, Tags]]:
        self.expect([form])
        for analysis in filter(_MARKED.match, transducers.analyses(self._analysers[form], form)):
            lemma, at, rest = _unmarked(analysis)
            tags = Form.of_entry(rest).tags + (("+",) if ">+" in rest else ())
            for lexeme in self._patterns[at].applied(lemma, ()):
                yield lexeme, tags

    def _with(self, lexemes: Sequence[Lexeme]) -> core.Hfst:
        stems: dict[str, list[str]] = defaultdict(list)
        for at, lexeme in enumerate(lexemes):
            stems[_home(lexeme.pattern)] += [self._text(line, at) for line in lexeme.lines]
        return self._compiled(stems, "")

    def _stems_of(self, form: str) -> Iterator[str]:
        for cut in range(max(1, len(form) - _LONGEST_ENDING), len(form) + 1):
            yield form[:cut]
            yield from (
                form[:cut] + last for last in self._lost_letters.get(form[cut : cut + 1], ())
            )

    @cached_property
    def _lost_letters(self) -> dict[str, set[str]]:
        """By the letter that shows in its place, each last letter of a lemma that rules change."""
        mains = {each.part_of_speech: each for each in reversed(self._patterns)}.values()
        samples = {
            (pattern, each.head[-1]): each._replace(entries=())
            for pattern in mains
            for each in pattern.users
            if each.head.isalpha()
        }
        lost = defaultdict(set)
        words = list(samples.values())
        for word, table in zip(
            words, self.tables(words, _ENOUGH_TAGS) if words else [], strict=True
        ):
            for form, _, _ in table:
                if (at := shared_start(form, word.head)) == len(word.head) - 1 < len(form):
                    lost[form[at]].add(word.head[-1])
        return lost

    def _with_stems(self, stems: Sequence[str]) -> core.Hfst:
        """Each stem with each pattern."""
        endings = defaultdict(list)
        for at, pattern in enumerate(self._patterns):
            line = pattern.lines[0]
            if all(_FLAGS_AND_STEM.match(side) for side in line.pieces[0]):
                endings[_home(pattern)].append(self._text(line.filled("", ""), at))
        entries, more = {}, []
        for number, (home, texts) in enumerate(endings.items()):
            name = f"AfterNewStem{number}"
            entries[home] = [f"{lexc.escaped(stem)} {name} ;" for stem in stems]
            more += [f"LEXICON {name}", *texts]
        return self._compiled(entries, "\n".join(more))

    def _text(self, line: Line, number: int) -> str:
        sides, continuation = line.pieces
        lemma, bracket, tags = sides[-1].partition("<")
        upper = lemma + _mark(number) + bracket + tags
        return lexc.entry_text(self._lexicon, upper, sides[0], str(continuation))

    def _compiled(self, stems: dict[str, list[str]], more: str) -> core.Hfst:
        """`stems` go into the sublexicons that they are listed under, and `more` after them."""
        texts = []
        for parts in self._grammar:
            pieces = [
                part
                if isinstance(part, bytes)
                else "\n".join(["", *stems.get(part, ()), ""]).encode()
                for part in parts
            ]
            texts.append(b"".join(pieces))
        texts[-1] = re.split(rb"(?m)^END\s*$", texts[-1])[0] + f"\n{more}\n".encode()
        lexicon = self._lexicon._replace(parsed=core.parse_lexc(texts))
        try:
            words = lexicon.without_lines(self._source.omitted_marks).compile()
            for rules, is_of_analyses in self._rules:
                words = words.inverted() if is_of_analyses else words
                words = core.compose_intersect(words, rules)
                words = words.inverted() if is_of_analyses else words
        except core.NotCovered as error:
            message = f"new words cannot be tried in a lexicon that uses {error}"
            raise BuildError(message, "add the word by hand", self._source.path) from None
        return words

    @cached_property
    def _rules(self) -> list[tuple[list[core.Hfst], bool]]:
        files = self._source.two_level_rules()
        return [(core.read_hfst(path.read_bytes()), is_upper) for path, is_upper in files]

    @cached_property
    def _grammar(self) -> list[list[bytes | str]]:
        """Each file without its stems. A name stands where those of that sublexicon began."""
        stems = [cast(lexc.Entry, entry) for each in self._lexemes for entry in each.entries]
        files, seen = [], set()
        for document in self._lexicon.documents:
            parts: list[bytes | str] = []
            kept: list[bytes] = []
            start = 0
            own = (
                stems
                if len(self._lexicon.paths) == 1
                else [e for e in stems if e.path == document.path]
            )
            for first, end, name in sorted((e.offsets[0], e.offsets[1], e.sublexicon) for e in own):
                kept.append(document.data[start:first])
                start = end
                if name not in seen:
                    seen.add(name)
                    parts += [b"".join(kept), name]
                    kept = []
            files.append([*parts, b"".join(kept) + document.data[start:]])
        return files


def _home(pattern: Pattern) -> str:
    """The sublexicon that its words are in."""
    return cast(lexc.Entry, pattern.users[len(pattern.users) // 2].entries[0]).sublexicon


def _mark(number: int) -> str:
    return chr(_FIRST_MARK + number)


def _unmarked(analysis: str) -> tuple[str, int, str]:
    """The lemma, the number of its mark, and the rest."""
    lemma, mark, rest = _MARKED.findall(analysis)[0]
    return lemma, ord(mark) - _FIRST_MARK, rest
