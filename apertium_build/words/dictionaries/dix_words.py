"""The words of a monolingual .dix."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import cast

from apertium_build.project.dictionaries import Place, Source
from apertium_build.sources import dix
from apertium_build.sources.dix.forms import Terms, entry_forms
from apertium_build.sources.stream import Form
from apertium_build.support.changes import Changes
from apertium_build.words.dictionaries.dix_insertion import insert_entries
from apertium_build.words.dictionaries.monodix import (
    MOST_FORMS,
    Inflection,
    Monodix,
    Shape,
    Tags,
    common_tags,
)
from apertium_build.words.dictionaries.patterns import (
    PARTICLE,
    STEM,
    Lexeme,
    Line,
    Pattern,
    abstracted,
    fill,
)

_ENOUGH_TO_COMPARE = 12
_ALL_FORMS = 5000
# The first part of a compound, and the dummy forms that keep lt-proc from splitting a word wrongly.
_NO_WORD = re.compile("only-L>|NON_ANALYSIS|DUE_TO_LT_PROC_HANG")


class DixWords(Monodix):
    has_tails = True
    source: Source

    def __init__(
        self, code: str, source: Source, analyser: Path | None = None, generator: Path | None = None
    ) -> None:
        super().__init__(code, source, analyser, generator)
        self._openings: dict[str, str] = {}
        self._bare: dict[tuple[str, ...], Pattern] = {}
        self._templates: dict[Pattern, list[Inflection]] = {}
        self._plain: dict[Pattern, list[Inflection]] = {}
        self._shapes: dict[Pattern, Shape] = {}

    def tables(self, lexemes: Sequence[Lexeme]) -> list[list[Inflection]]:
        return [
            [_filled(each, lexeme) for each in self._plain_forms(lexeme.pattern)]
            + [each for each in self._variant_forms(lexeme) if _is_plain(each.analysis)]
            for lexeme in lexemes
        ]

    def giving(self, lexemes: Sequence[Lexeme], forms: Collection[str]) -> list[set[str]]:
        return [
            set(forms)
            & {
                *(_filled(each, lexeme).form for each in self._all_forms(lexeme.pattern)),
                *(each.form for each in self._variant_forms(lexeme)),
            }
            for lexeme in lexemes
        ]

    def new_readings(self, form: str) -> Iterator[tuple[Lexeme, Tags]]:
        for cut in range(1, len(form) + 1):
            for start, pattern, tags in self._by_ending.get(form[cut:], ()):
                for particle in self.particles if pattern.has_particle else [""]:
                    before = start.replace(PARTICLE, particle)
                    if cut > len(before) and form.startswith(before):
                        stem = form[len(before) : cut]
                        head = fill(pattern.lemma, stem, particle)
                        yield Lexeme(head, pattern, stem, particle), tags

    def shape(self, pattern: Pattern) -> Shape:
        if pattern not in self._shapes:
            slots = frozenset(each.tags for each in self._plain_forms(pattern))
            own = [tags for tags in slots if tags[:1] == (pattern.part_of_speech,)]
            self._shapes[pattern] = Shape(common_tags(own) or (pattern.part_of_speech,), slots)
        return self._shapes[pattern]

    def places(self, lexeme: Lexeme) -> list[Place]:
        return [self.source.quote(self.source.path, e.line, e.span) for e in _entries(lexeme)]

    def entry_texts(self, lexeme: Lexeme) -> list[str]:
        named = {"lm": lexeme.head + lexeme.tail}
        return [dix.entry_text(x.pieces, {**named, "r": x.restriction}) for x in lexeme.lines]

    def require_writable(self) -> None:
        self.source.require_writable()

    def insert(self, changes: Changes, lexeme: Lexeme) -> None:
        similar = lexeme.pattern.users or self.patterns[lexeme.part_of_speech][0].users
        model = _entries(similar[len(similar) // 2])[0]
        order, peers = self._order(lexeme.part_of_speech, model.section)
        at = order.place_of(lexeme.head + lexeme.tail)
        entries = _entries(peers[max(at - 1, 0)])
        neighbour = entries[0]
        for entry in entries[1:] if at else ():  # It goes after the companions that follow.
            if not self._file.document.data[neighbour.end : entry.start].count(b"<e"):
                neighbour = max(neighbour, entry, key=lambda each: each.start)
        lemma = lexeme.head + lexeme.tail if model.lemma else ""
        layouts = [*entries, *[entries[-1]] * len(lexeme.lines)]
        insert_entries(
            changes,
            self.source,
            lexeme.lines,
            neighbour,
            is_after=at > 0,
            lemma=lemma,
            like=layouts,
        )

    @cached_property
    def _file(self) -> dix.DixFile:
        return dix.read(self.source.path)

    def _home(self, lexeme: Lexeme) -> str:
        return _entries(lexeme)[0].section

    def _read(self, lemma: str | None) -> list[Lexeme]:
        # The file's index has a multiword under the part before its tail.
        words = (lemma or "").split(" ")
        heads = [" ".join(words[:count]) for count in range(1, len(words) + 1)]
        groups: dict[tuple[str, str, str], list[dix.Entry]] = {}
        for entry in self._file.entries(None if lemma is None else heads):
            if not (entry.ignored or entry.regex) and (name := self._name_of(entry))[1]:
                groups.setdefault(name, []).append(entry)
        return [
            self._lexeme(*name, entries)
            for name, group in groups.items()
            for entries in ([group] if len(group) == 1 else self._homonyms(group))
        ]

    def _name_of(self, entry: dix.Entry) -> tuple[str, str, str]:
        """The lemma without its tail, the part of speech, and the tail."""
        text = ""
        for piece in entry.pieces:
            if isinstance(piece, str):
                text += self._openings.get(piece) or self._opening(piece)
            else:
                text += piece[-1]
        head, _, rest = text.partition("<")
        last = entry.pieces[-1] if entry.pieces else ""
        has_tail = not isinstance(last, str) and last[-1] == f"#{last[0]}" and rest
        return head, rest.partition(">")[0], last[0] if has_tail else ""

    def _opening(self, paradigm: str) -> str:
        """The right side of its first form."""
        if paradigm not in self._openings:
            forms = (form for some in self._few.paradigm(paradigm).values() for form in some)
            self._openings[paradigm] = next(forms, ("", ""))[1]
        return self._openings[paradigm]

    @cached_property
    def _few(self) -> dix.Expander:
        return dix.Expander(self._file.parsed, _ENOUGH_TO_COMPARE)

    @cached_property
    def _many(self) -> dix.Expander:
        return dix.Expander(self._file.parsed, _ALL_FORMS)

    def _homonyms(self, group: list[dix.Entry]) -> list[list[dix.Entry]]:
        """Entries that fill the same places in a table are different words, such as two genders."""
        spelt_out = [each for each in group if _is_spelt_as_lemma(each)]
        mains = spelt_out[:1] or group[:1]
        for entry in spelt_out[1:]:
            if self._last_tags(entry) & self._last_tags(mains[0]):
                mains.append(entry)
        words = {main.start: [main] for main in mains}
        for entry in group:
            if entry.start not in words:
                words[max((at for at in words if at < entry.start), default=min(words))].append(
                    entry
                )
        return list(words.values())

    def _last_tags(self, entry: dix.Entry) -> set[Tags]:
        forms = (form for some in self._few.entry(entry).values() for form in some)
        return {Form.of_entry(analysis).tags[-1:] for _, analysis in forms}

    def _lexeme(self, head: str, part_of_speech: str, tail: str, group: list[dix.Entry]) -> Lexeme:
        first = group[0]
        stem = first.left
        if len(group) == 1 and first.pieces == ((stem, stem), *first.paradigms) and "<" not in stem:
            if first.paradigms not in self._bare:  # Nearly all are so; be quick.
                lines = (Line(((STEM, STEM), *first.paradigms)),)
                pattern = self.pattern(STEM + head[len(stem) :], part_of_speech, lines)
                self._bare[first.paradigms] = pattern
            return Lexeme(head, self._bare[first.paradigms], stem, "", "", (first,))
        own = [first, *(each for each in group[1:] if not _is_variant(each, group))]
        found = [
            # A restriction on the main entry is about this word only.
            Line(each.pieces[:-1] if tail else each.pieces, each.restriction if at else "")
            for at, each in enumerate(own)
        ]
        stem, particle, lemma, templates = abstracted(head, list(dict.fromkeys(found)))
        pattern = self.pattern(lemma, part_of_speech, templates)
        return Lexeme(head, pattern, stem, particle, tail, tuple(group))

    def _variant_forms(self, lexeme: Lexeme) -> Iterator[Inflection]:
        """Those of its other spellings, which are no part of its pattern."""
        entries = _entries(lexeme)
        for entry in entries[1:]:
            if _is_variant(entry, entries):
                forms = self._many.listed(entry)
                yield from whole_words((left, right, way != "LR") for left, right, way in forms)

    def _all_forms(self, pattern: Pattern) -> list[Inflection]:
        if pattern not in self._templates:
            found: list[tuple[str, str, bool]] = []
            for line in pattern.lines:
                parts = [
                    self._many.paradigm(piece) if isinstance(piece, str) else (piece[0], piece[-1])
                    for piece in line.pieces
                ]
                terms = Terms(line.restriction != "RL", line.restriction != "LR")
                for given, forms in entry_forms(terms, parts, _ALL_FORMS).items():
                    found += [(*form, given.rl) for form in forms if given.lr]
            self._templates[pattern] = whole_words(found)
        return self._templates[pattern]

    def _plain_forms(self, pattern: Pattern) -> list[Inflection]:
        if pattern not in self._plain:
            forms = self._all_forms(pattern)
            plain = [each for each in forms if _is_plain(each.analysis)] or forms
            self._plain[pattern] = plain[:MOST_FORMS]
        return self._plain[pattern]

    @cached_property
    def _by_ending(self) -> dict[str, list[tuple[str, Pattern, Tags]]]:
        """What may follow the stem in a word, with what stands before the stem then."""
        index = defaultdict(list)
        for pattern in (each for tag in self.open_classes for each in self.patterns[tag]):
            for each in self._all_forms(pattern):
                start, stem, ending = each.form.partition(STEM)
                if stem and " " not in each.form:
                    joined = ("+",) if not _is_plain(each.analysis) else ()
                    index[ending].append((start, pattern, each.tags + joined))
        return index


def whole_words(forms: Iterable[tuple[str, str, bool]]) -> list[Inflection]:
    """Each form once, and without those that are there only for compounds."""
    found: dict[tuple[str, str], bool] = {}
    for form, analysis, is_generated in forms:
        if not _NO_WORD.search(form + analysis):
            key = form.replace("~", ""), analysis.replace("<compound-R>", "")
            found[key] = found.get(key, False) or is_generated
    return [Inflection(*key, is_generated) for key, is_generated in found.items()]


def _entries(lexeme: Lexeme) -> Sequence[dix.Entry]:
    return cast("Sequence[dix.Entry]", lexeme.entries)


def _filled(template: Inflection, lexeme: Lexeme) -> Inflection:
    form, analysis = (fill(text, lexeme.stem, lexeme.particle) for text in template[:2])
    mark = "#" if lexeme.tail else ""
    return Inflection(form + lexeme.tail, analysis + mark + lexeme.tail, template.generated)


def _is_plain(analysis: str) -> bool:
    return ">+" not in analysis


def _is_spelt_as_lemma(entry: dix.Entry) -> bool:
    text = next((piece for piece in entry.pieces if not isinstance(piece, str)), ("",))
    return not entry.restriction and text[0] == text[-1].partition("<")[0]


def _is_variant(entry: dix.Entry, group: Iterable[dix.Entry]) -> bool:
    """Whether it is another spelling of forms that a different entry generates."""
    return bool(entry.restriction or entry.alt or entry.v or entry.vl or entry.vr) and any(
        other.paradigms[:1] == entry.paradigms[:1] or not entry.paradigms
        for other in group
        if other.restriction != "LR" and other.start != entry.start
    )
