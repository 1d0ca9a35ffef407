"""The words of a lexc lexicon."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import cast

from apertium_build.project.dictionaries import Place, Source
from apertium_build.sources import lexc
from apertium_build.sources.stream import Form
from apertium_build.support.changes import Changes
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries.lexc_trial import Trial
from apertium_build.words.dictionaries.monodix import (
    MOST_FORMS,
    Inflection,
    Monodix,
    Shape,
    Tags,
    common_tags,
)
from apertium_build.words.dictionaries.patterns import STEM, Lexeme, Line, Pattern, abstracted
from apertium_build.words.dictionaries.placing import Order

_FLAG = re.compile(r"@[PNRDCU]\.[^@\s]+@")
# Such a line is another spelling of a word, or is left out of one of the transducers.
_VARIANT = re.compile(rb"(?m)(?:Dir/(?:LR|RL)|Err/Orth)")
# A pattern that so few words have is not tried on the words of a text.
_LEAST_SHARE = 0.0003


class LexcWords(Monodix):
    source: Source

    def __init__(
        self, code: str, source: Source, analyser: Path | None = None, generator: Path | None = None
    ) -> None:
        super().__init__(code, source, analyser, generator)
        self._openings: dict[str, list[Tags]] = {}

    def tables(self, lexemes: Sequence[Lexeme]) -> list[list[Inflection]]:
        new = [each for each in lexemes if not each.entries]
        made = iter(self._trial.tables(new) if new else ())
        known = iter(super().tables([each for each in lexemes if each.entries]))
        return [next(known if each.entries else made)[:MOST_FORMS] for each in lexemes]

    def giving(self, lexemes: Sequence[Lexeme], forms: Collection[str]) -> list[set[str]]:
        new = [each for each in lexemes if not each.entries]
        made = iter(self._trial.giving(new, forms) if new else ())
        return [self._known(each, forms) if each.entries else next(made) for each in lexemes]

    def new_readings(self, form: str) -> Iterator[tuple[Lexeme, Tags]]:
        return self._trial.readings(form)

    def expect(self, forms: Iterable[str]) -> None:
        self._trial.expect(forms)

    def shape(self, pattern: Pattern) -> Shape:
        openings = [
            Form.of_entry(text[-1]).tags + tags
            for text, continuation in (line.pieces for line in pattern.lines)
            for tags in self._opening(str(continuation))
        ]
        fixed = common_tags(tags for tags in openings if tags[:1] == (pattern.part_of_speech,))
        return Shape(fixed or (pattern.part_of_speech,))

    def places(self, lexeme: Lexeme) -> list[Place]:
        return [self.source.quote(each.path, each.line) for each in _entries(lexeme)]

    def lexemes_on(self, path: Path, line: int) -> list[Lexeme]:
        span = self._lexicon.document(path).line_span(line)
        on_line = (e for e in self._lexicon.entries_near(path, *span) if e.line == line)
        # A trial needs to know all the stems.
        lemmas = [each.analysis.partition("<")[0] for each in on_line] if self.lexemes else []
        found = (lexeme for lemma in lemmas for lexeme in self.lexemes_of(lemma))
        return [each for each in found if any(entry.line == line for entry in _entries(each))]

    def entry_texts(self, lexeme: Lexeme, like: lexc.Entry | None = None) -> list[str]:
        like = like or _entries(self._similar(lexeme))[0]
        # Many lexicons keep a place for a gloss on every line.
        comment = '""' if self._lexicon.comment(like).startswith('"') else ""
        return [
            lexc.entry_text(self._lexicon, text[-1], text[0], str(continuation), comment, like)
            for text, continuation in (line.pieces for line in lexeme.lines)
        ]

    def require_writable(self) -> None:
        self.source.require_writable()

    def insert(self, changes: Changes, lexeme: Lexeme) -> None:
        sublexicon = _entries(self._similar(lexeme))[0].sublexicon
        order, peers = self._order(lexeme.part_of_speech, sublexicon)
        at = order.place_of(lexeme.head)
        neighbour = _entries(peers[max(at - 1, 0)])[0]
        if at:
            neighbour = self._last_before(lexeme.head, neighbour, order)
        text = "\n".join(self.entry_texts(lexeme, neighbour))
        path, line = self.source.editable_origin(neighbour.path, neighbour.line)
        lexicon = self._lexicon
        if path != neighbour.path:
            lexicon = lexc.load(path)
            typed = [each for each in lexicon.entries() if each.line == line]
            if not typed:
                raise BuildError("this file cannot be read by itself", "add the word by hand", path)
            neighbour = typed[0]
        insert = lexc.insert_after if at else lexc.insert_before
        changes.add([insert(lexicon, neighbour, text)], lexicon.document(neighbour.path))

    @property
    def _lexicon(self) -> lexc.Lexicon:
        return self.source.lexicon

    @cached_property
    def _trial(self) -> Trial:
        least = _LEAST_SHARE * len(self.lexemes)
        patterns = (each for tag in self.open_classes for each in self.patterns[tag])
        return Trial(self.source, self.lexemes, [p for p in patterns if len(p.users) >= least])

    def _known(self, lexeme: Lexeme, forms: Collection[str]) -> set[str]:
        name = f"{lexeme.lemma}<{lexeme.part_of_speech}>"
        return {form for form in forms if any(a.startswith(name) for a in self.analyses(form))}

    def _similar(self, lexeme: Lexeme) -> Lexeme:
        users = lexeme.pattern.users or self.patterns[lexeme.part_of_speech][0].users
        return users[len(users) // 2]

    def _home(self, lexeme: Lexeme) -> str:
        return _entries(lexeme)[0].sublexicon

    def _last_before(self, lemma: str, start: lexc.Entry, order: Order) -> lexc.Entry:
        """A sorted sublexicon may mix the parts of speech, so go on past the others' entries."""
        last, key = start, order.key(lemma)
        for entry in self._lexicon.entries_near(start.path, start.start, start.start + 4000):
            if entry.start > start.start:
                is_between = order.key(last.analysis) <= order.key(entry.analysis) <= key
                if entry.sublexicon != start.sublexicon or not is_between:
                    break
                last = entry
        return last

    def _read(self, lemma: str | None) -> list[Lexeme]:
        lexicon = self._lexicon
        variants = {
            (document.path, document.line_of(found.start()))
            for document in lexicon.documents
            for found in _VARIANT.finditer(document.data)
        }
        has_flags = any(_FLAG.fullmatch(each) for each in lexicon.parsed.symbols)
        groups: dict[tuple[str, str], list[lexc.Entry]] = {}
        openings = self._openings
        for entry in lexicon.entries() if lemma is None else lexicon.entries_of(lemma):
            head, _, rest = "".join(entry.upper).partition("<")
            if head[:1].isalnum():
                name = entry.continuation
                tags = rest.split(">") if rest else (openings.get(name) or self._opening(name))[0]
                if tags:
                    groups.setdefault((head, tags[0]), []).append(entry)
        lexemes = []
        bare: dict[str, Pattern] = {}
        for (head, tag), group in groups.items():
            first = group[0]
            is_bare = first.upper == first.lower and len(first.upper) == len(head)
            if len(group) == 1 and is_bare and not (has_flags and self._flags(first)):
                if (name := first.continuation) not in bare:  # Nearly all are so; be quick.
                    bare[name] = self.pattern(STEM, tag, (Line(((STEM, STEM), name)),))
                lexemes.append(Lexeme(head, bare[name], head, "", "", (first,)))
                continue
            own = [each for each in group if (each.path, each.line) not in variants] or group[:1]
            others = [each for each in group if each not in own]
            for entries in _homonyms(own):
                lexemes.append(self._lexeme(head, tag, entries, [*entries, *others]))
                others = []
        return lexemes

    def _lexeme(
        self, head: str, tag: str, own: list[lexc.Entry], entries: list[lexc.Entry]
    ) -> Lexeme:
        lines = [
            Line(((flags + each.form, flags + each.analysis), each.continuation))
            for each, flags in zip(own, map(self._flags, own), strict=True)
        ]
        stem, _, lemma, templates = abstracted(head, lines)
        return Lexeme(head, self.pattern(lemma, tag, templates), stem, entries=tuple(entries))

    def _flags(self, entry: lexc.Entry) -> str:
        return "".join(_FLAG.findall(self._lexicon.document(entry.path).text(entry.upper_span)))

    def _opening(self, sublexicon: str) -> list[Tags]:
        """For each of its entries, the tags that every word through that entry goes on with."""
        if sublexicon not in self._openings:
            self._openings[sublexicon] = [()]  # This ends a cycle, and it is what "#" has.
            found: list[Tags] = []
            for entry in self._lexicon.entries(sublexicon) if sublexicon != "#" else ():
                if entry.analysis[:1] not in ("", "<"):
                    found.append(())
                    break
                own, later = Form.of_entry(entry.analysis).tags, self._opening(entry.continuation)
                found += [own + common_tags(later)] if own else later
            self._openings[sublexicon] = sorted(found, key=lambda tags: not tags) or [()]
        return self._openings[sublexicon]


def _entries(lexeme: Lexeme) -> Sequence[lexc.Entry]:
    return cast("Sequence[lexc.Entry]", lexeme.entries)


def _homonyms(group: list[lexc.Entry]) -> list[list[lexc.Entry]]:
    words: list[list[lexc.Entry]] = []
    for entry in group:
        if words and _is_companion(words[-1][0], entry):
            words[-1].append(entry)
        else:
            words.append([entry])
    return words


def _is_companion(main: lexc.Entry, entry: lexc.Entry) -> bool:
    """It spells out one more form, or is another stem for other endings: "went" beside "go"."""
    if entry.continuation == "#":
        return entry.analysis != main.analysis
    return main.continuation != entry.continuation and not _is_same_stem(main, entry)


def _is_same_stem(one: lexc.Entry, other: lexc.Entry) -> bool:
    """Archiphonemes and other marks aside."""
    first, second = ([each for each in entry.lower if each.isalpha()] for entry in (one, other))
    return first[:-1] == second[:-1] or first[:-1] == second or first == second[:-1]
