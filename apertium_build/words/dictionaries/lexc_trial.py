"""What a lexicon would make of stems that it does not have yet.

Two-level rules decide how endings are spelt, so nothing short of compiling tells. The lexicon is
compiled with the new stems in place of its own, which takes a few hundredths of a second. After
its lemma, each new stem has a character of Unicode's private use area that says which one it is.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import cast

from apertium_build import fst
from apertium_build.fst import core
from apertium_build.project.dictionaries import Source
from apertium_build.sources import lexc, stream
from apertium_build.sources.stream import Form
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries import transducers
from apertium_build.words.dictionaries.monodix import Inflection, Tags
from apertium_build.words.dictionaries.patterns import STEM, Lexeme, Line, Pattern

_FIRST_MARK = 0xF0000
_MARKED = re.compile("([^<+]*)([\U000f0000-\U000ffffd])(<.*)")


class Trial:
    def __init__(self, source: Source, lexicon: lexc.Lexicon, lexemes: Sequence[Lexeme]) -> None:
        self._source, self._lexicon, self._lexemes = source, lexicon, lexemes
        self._guessers: dict[tuple[Pattern, ...], fst.Transducer] = {}

    def tables(self, lexemes: Sequence[Lexeme]) -> list[list[Inflection]]:
        tables: list[list[Inflection]] = [[] for _ in lexemes]
        lemmas = [each.lemma + _mark(at) for at, each in enumerate(lexemes)]
        for form, analysis in transducers.forms_of(self._with(lexemes), lemmas):
            lemma, at, tags = _unmarked(analysis)
            tables[at].append(Inflection(form, lemma + tags))
        return tables

    def giving(self, lexemes: Sequence[Lexeme], forms: Collection[str]) -> list[set[str]]:
        analyser = transducers.as_analyser(self._with(lexemes))
        given: list[set[str]] = [set() for _ in lexemes]
        for form in forms:
            for analysis in filter(_MARKED.match, fst.lookup(analyser, form)):
                given[_unmarked(analysis)[1]].add(form)
        return given

    def readings(self, form: str, patterns: tuple[Pattern, ...]) -> Iterator[tuple[Lexeme, Tags]]:
        if patterns not in self._guessers:
            self._guessers[patterns] = transducers.as_analyser(self._with_any_stem(patterns))
        for analysis in filter(_MARKED.match, fst.lookup(self._guessers[patterns], form)):
            lemma, at, rest = _unmarked(analysis)
            tags = Form.of_entry(rest).tags + (("+",) if ">+" in rest else ())
            for lexeme in patterns[at].applied(stream.unescape(lemma), ()):
                yield lexeme, tags

    def _with(self, lexemes: Sequence[Lexeme]) -> core.Hfst:
        stems: dict[str, list[str]] = defaultdict(list)
        for at, lexeme in enumerate(lexemes):
            stems[_home(lexeme.pattern)] += [self._text(line, at) for line in lexeme.lines]
        return self._compiled(stems, "")

    def _with_any_stem(self, patterns: Sequence[Pattern]) -> core.Hfst:
        letters = sorted(filter(str.isalpha, set("".join(each.head for each in self._lexemes))))
        endings = defaultdict(list)
        for at, pattern in enumerate(patterns):
            line = pattern.lines[0]
            if all(_FLAGS_AND_STEM.match(side) for side in line.pieces[0]):
                endings[_home(pattern)].append(self._text(line.filled("", ""), at))
        stems, more = {}, []
        for number, (home, texts) in enumerate(endings.items()):
            name = f"AnyNewStem{number}"
            stems[home] = [f"{letter} {name} ;" for letter in letters]
            small = [each for each in (*letters, "%-") if not each.isupper()]
            more += [f"LEXICON {name}", *(f"{letter} {name} ;" for letter in small), *texts]
        return self._compiled(stems, "\n".join(more))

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


_FLAGS_AND_STEM = re.compile(f"(?:@[^@]+@)*{STEM}")


def _home(pattern: Pattern) -> str:
    """The sublexicon that its words are in."""
    return cast(lexc.Entry, pattern.users[len(pattern.users) // 2].entries[0]).sublexicon


def _mark(number: int) -> str:
    return chr(_FIRST_MARK + number)


def _unmarked(analysis: str) -> tuple[str, int, str]:
    """The lemma, the number of its mark, and the rest."""
    lemma, mark, rest = _MARKED.findall(analysis)[0]
    return lemma, ord(mark) - _FIRST_MARK, rest
