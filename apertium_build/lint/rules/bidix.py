"""A bidix, compared with the dictionaries of its two languages and with its selection rules."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.fst import core
from apertium_build.lint.files import Files
from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.rules.dix import entry_mistakes, parsed_dix
from apertium_build.lint.subject import DICTIONARIES, Part, Pipeline, Subject, first
from apertium_build.support.errors import Problem, Related
from apertium_build.support.spans import Span
from apertium_build.support.text import read_clean, read_saved

TITLE = "Dictionaries: the bidix"

# One typo away from a short word there is often another word.
_TOO_SHORT, _SHORT = 2, 5
_LARGE_BYTES = 1 << 20

# An entry's line, and the offsets of its start and end.
Place = tuple[int, int, int]


class _Word(NamedTuple):
    lemma: str
    tags: list[str]

    def __str__(self) -> str:
        return self.lemma + "".join(f"<{tag}>" for tag in self.tags)


class _Entry(NamedTuple):
    """As one direction reads it."""

    place: Place
    source: _Word
    target: _Word
    is_for_variant: bool

    @classmethod
    def of(cls, row: tuple[Place, tuple[str, list[str]], tuple[str, list[str]], bool]) -> _Entry:
        return cls(row[0], _Word(*row[1]), _Word(*row[2]), row[3])


class _Direction:
    """What becomes of the entries in one pipeline that has all three dictionaries."""

    def __init__(self, path: Path, pipeline: Pipeline, parts: list[Part], files: Files) -> None:
        analyser, bidix, generator = parts
        self._files, self._compiled = files, files.transducer(bidix.path)
        self._analyser, self._generator = files.words(analyser), files.words(generator)
        self._target_tags = files.tags(generator.path)
        self.target_side = "left" if bidix.is_reversed else "right"
        self._rules = [p for p in pipeline[pipeline.index(bidix) :] if p.role not in DICTIONARIES]
        self._bidix = files.once(parsed_dix, path)
        self.monodixes = {analyser.path, generator.path}

    def look_up_all(self) -> None:
        self.unknown, self.short, self.rivals = core.doubts_about(
            self._bidix, self.target_side == "right", self._analyser, self._generator
        )

    def offered(self, source: _Word) -> list[str]:
        """The translations of one of its forms. The first is taken, unless a rule chooses."""
        tags = self._analyser.completed(*source)
        return core.outputs_in_order(self._compiled, source.lemma, tags)

    def reaches_generator(self, entry: _Entry) -> bool:
        """Whether its target is surely what the generator is asked for, at least sometimes."""
        offered, target = self.offered(entry.source), str(entry.target)
        if not offered:  # It has not been compiled yet.
            is_taken = not entry.is_for_variant
        elif offered[0].startswith(target):
            is_taken = True
        else:
            is_offered = any(each.startswith(target) for each in offered)
            is_taken = is_offered and self._is_named(entry.target.lemma, "lrx")
        is_parted = " " in entry.target.lemma and any(p.role == "lsx" for p in self._rules)
        return is_taken and not is_parted and not self._may_be_replaced(entry)

    def cannot_generate(self, entry: _Entry) -> bool:
        lemma, tags = entry.target
        # The generator takes a capital for a small letter. A tag that it lacks is for transfer.
        spellings = (lemma.lower(), lemma[:1].lower() + lemma[1:])
        return not (
            lemma.startswith("*")  # It is meant to come out as an unknown word.
            or any(self._generator.has(each, tags[:1]) for each in spellings)
            or self._generator.after_tags(tags[:1]) == (False, [])
        )

    def brings_foreign_tag(self, source: _Word) -> bool:
        """A tag that the generator does not have at all is there for transfer to replace."""
        brought = self._analyser.completed(*source)[len(source.tags) :]
        return bool(brought) and brought[0] not in self._target_tags

    def has_rule_for(self, entries: list[_Entry]) -> bool:
        lemmas = [entries[0].source.lemma, *(each.target.lemma for each in entries)]
        if any(part.role == "compiled" for part in self._rules):
            return True
        for part in (each for each in self._rules if each.role == "lrx"):
            sources, targets = self._files.once(_chosen, part.path, self._files)
            if lemmas[0].lower() in sources or targets & {each.lower() for each in lemmas[1:]}:
                return True
        return self._is_named(lemmas[0], "cg") or self._is_named(lemmas[0], "transfer")

    def _may_be_replaced(self, entry: _Entry) -> bool:
        lemmas = (entry.source.lemma, entry.target.lemma)
        return any(self._is_named(lemma, role) for lemma in lemmas for role in ("transfer", "rtx"))

    def _is_named(self, lemma: str, role: str) -> bool:
        parts = (part for part in self._rules if part.role == role)
        head = lemma.partition("#")[0].lower()
        return any(head in self._files.once(_lemmas_in, each.path, role) for each in parts)


def _lemmas_in(path: Path, role: str) -> set[str]:
    """Roughly, and rather too many than too few."""
    pattern = {"cg": rb'"<?([^"\n#>]+)', "rtx": rb"([^\s@(){}\[\]%\"#]+)[@#\"]"}.get(
        role, rb'(?:lemma=|<lit v=|item v=)"([^"#]+)'
    )
    return {each.decode().lower() for each in set(re.findall(pattern, read_clean(path)))}


def _chosen(path: Path, files: Files) -> tuple[set[str], set[str]]:
    """The words that rules choose for, and the translations that they choose for any word."""
    sources, targets = set(), set()
    for choice in files.markup(path).root.iter("select", "remove"):
        match = choice.getparent()
        if match is not None and match.get("lemma", "*") != "*":
            sources.add(match.get("lemma", "").lower())
        else:
            targets.add(choice.get("lemma", "").lower())
    return sources, targets


def _directions(subject: Subject, files: Files) -> list[_Direction]:
    """One for each set of dictionaries, with the most rules that any mode puts after them."""
    longest: dict[tuple[Part, ...], Pipeline] = {}
    for pipeline in sorted(subject.pipelines, key=len):
        parts = tuple(filter(None, (first(pipeline, role) for role in DICTIONARIES)))
        if len(parts) == len(DICTIONARIES):
            longest[parts] = pipeline
    directions = [
        _Direction(subject.path, one, list(parts), files) for parts, one in longest.items()
    ]

    are_apart = len(directions) == 2 and not directions[0].monodixes & directions[1].monodixes
    # A new word waits for this. A list of words is for one thread, so they must share none.
    if are_apart and len(read_saved(subject.path)) > _LARGE_BYTES:
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(len(directions)) as pool:
            list(pool.map(_Direction.look_up_all, directions))
    else:
        for direction in directions:
            direction.look_up_all()
    return directions


@checks("bidix")
def _against_languages(subject: Subject, files: Files) -> Iterator[Problem]:
    directions = _directions(subject, files)
    # Entries that come out with a #, each with the side that cannot be generated.
    spoilt = {
        (entry.place, direction.target_side): entry
        for direction in directions
        for entry in map(_Entry.of, direction.unknown)
        if direction.cannot_generate(entry) and direction.reaches_generator(entry)
    }
    problems = list(_missing_words(subject, files, spoilt))
    for direction in directions:
        problems += _short_of_tags(subject.path, direction)
        problems += _new_defaults(subject.path, direction)
    # An entry with a mistake of its own is missing from its language for that reason.
    blamed = {each.span for each in entry_mistakes(subject, files)}
    return (each for each in problems if each.span not in blamed)


class _Side:
    """The compiled monodixes of one side of the bidix, the analysers first."""

    def __init__(self, subject: Subject, files: Files, *, is_left: bool) -> None:
        parts = {
            part._replace(is_trimmed=False): None
            for role in ("analyser", "generator")
            for pipeline in subject.pipelines
            if (bidix := first(pipeline, "bidix")) and (part := first(pipeline, role))
            if is_left == (bidix.is_reversed != (role == "analyser"))
        }
        self.is_read = any(part.role == "analyser" for part in parts)
        self._words = list(map(files.words, parts))
        rows = core.missing_sides(
            files.once(parsed_dix, subject.path), is_left, self.is_read, self._words
        )
        self.missing = {place: (_Word(*word), similar) for place, word, similar in rows}

    def has(self, word: _Word) -> bool:
        return any(each.has(word.lemma, word.tags[:1]) for each in self._words)


def _missing_words(
    subject: Subject, files: Files, spoilt: dict[tuple[Place, str], _Entry]
) -> Iterator[Problem]:
    sides = {name: _Side(subject, files, is_left=name == "left") for name in ("left", "right")}
    left, right = sides.values()
    for place in sorted({*left.missing, *right.missing, *(place for place, _ in spoilt)}):
        line, span = place[0], Span(*place[1:])
        if place in left.missing and place in right.missing:
            one, other = left.missing[place][0], right.missing[place][0]
            if right.has(one) and left.has(other) and not (left.has(one) or right.has(other)):
                message = f'"{one}" is a word of the right side, and "{other}" of the left'
                yield _NOT_IN_MONODIX.at(
                    subject.path, line, message, "swap the <l> and the <r>", span
                )
                continue
        for name, side in sides.items():
            entry = spoilt.get((place, name))
            if place not in side.missing:
                if entry:
                    message = f'the monodix of the {name} side cannot generate "{entry.target}"'
                    hint = (
                        f'"{entry.source.lemma}" comes out with a #; is the word marked LR there?'
                    )
                    yield _NOT_IN_MONODIX.at(subject.path, line, message, hint, span)
                continue
            word, similar = side.missing[place]
            candidates = [(_Word(*each), is_translated) for each, is_translated in similar]
            if not entry and _is_meant(word, candidates, side):
                continue
            meant = _likeliest(word, candidates)
            named = " or ".join(f'"{each}"' for each, _ in meant[:3])
            hint = f"did you mean {named}? If not, add it there" if meant else "add it there"
            if entry:
                hint += f'\nuntil then, "{entry.source.lemma}" comes out as #{word.lemma}'
            # A typo in the side that is read leaves the real word with no translation.
            hides_word = side.is_read and bool(meant) and not meant[0][1]
            hides_word &= place not in (right if side is left else left).missing
            message = f'the monodix of the {name} side does not have "{word}"'
            is_harmless = not (entry or hides_word)
            yield _NOT_IN_MONODIX.at(
                subject.path, line, message, hint, span, is_harmless=is_harmless
            )


def _is_meant(word: _Word, similar: Sequence[tuple[_Word, bool]], side: _Side) -> bool:
    """The translator gives a capital to the lemma of a word that has one in the text."""
    small = word._replace(lemma=word.lemma.lower())
    is_hidden = side.is_read and any(o.lemma == small.lemma and not done for o, done in similar)
    return word.lemma.startswith("*") or (small != word and side.has(small) and not is_hidden)


def _likeliest(word: _Word, similar: Sequence[tuple[_Word, bool]]) -> list[tuple[_Word, bool]]:
    """A word that has no translation yet is the likelier to be the one that was meant."""
    lemma = word.lemma
    surely = [
        (other, is_translated)
        for other, is_translated in similar
        if (other.lemma == lemma and (other.tags[:1] == word.tags[:1] or not is_translated))
        or (other.lemma != lemma and _bare(other.lemma) == _bare(lemma))
    ]
    if surely or len(lemma) <= _TOO_SHORT:
        return surely
    return [
        (other, is_translated)
        for other, is_translated in sorted(similar, key=lambda each: each[1])
        # An entry for numbers or addresses is one sign away from any word.
        if other.lemma != lemma and all(each.isalpha() or each in lemma for each in other.lemma)
        if len(lemma) > _SHORT or not is_translated
    ]


def _bare(lemma: str) -> str:
    """Without capitals, accents, spaces and hyphens."""
    return "".join(c for c in unicodedata.normalize("NFD", lemma.casefold()) if c.isalnum())


def _short_of_tags(path: Path, direction: _Direction) -> Iterator[Problem]:
    for row, tags in direction.short:
        entry = _Entry.of(row)
        if direction.reaches_generator(entry) and not direction.brings_foreign_tag(entry.source):
            needed = " or ".join(f"<{tag}>" for tag in tags)
            yield _TAG_NOT_GIVEN.at(
                path,
                entry.place[0],
                f'the generator needs {needed} after "{entry.target}", and nothing here gives it',
                f'add <s n="{tags[0]}"/> to the {direction.target_side} side, as other entries do',
                Span(*entry.place[1:]),
            )


def _new_defaults(path: Path, direction: _Direction) -> Iterator[Problem]:
    for rows in direction.rivals:
        if len({target[0] for _, _, target, _ in rows}) < 2:
            continue
        entries = list(map(_Entry.of, rows))
        targets = [str(each.target) for each in entries]
        offered = direction.offered(entries[0].source)
        if not offered or offered[0].startswith(targets[0]) or direction.has_rule_for(entries):
            continue
        in_use = [
            entry
            for entry, target in zip(entries, targets, strict=True)
            if any(each.startswith(target) for each in offered)
        ]
        winner = next((each for each in in_use if offered[0].startswith(str(each.target))), None)
        if winner and winner.target.lemma != in_use[0].target.lemma:
            (line, *bytes_), source, loser, _ = in_use[0]
            other_way = "RL" if direction.target_side == "right" else "LR"
            yield _TAKES_OVER.at(
                path,
                winner.place[0],
                f'"{source.lemma}" is always translated as "{winner.target.lemma}", and never as '
                f'"{loser.lemma}" of line {line}',
                "the order of entries does not decide; add a rule to the .lrx that selects one,\n"
                f'or mark the one that you do not want with r="{other_way}"',
                Span(*winner.place[1:]),
                related=[Related("the earlier translation", path, line, Span(*bytes_))],
            )


_LAMP = '<e><p><l>lamp<s n="n"/></l><r>{}</r></p></e>'
_BANK = '<e><p><l>bank<s n="n"/></l><r>{}<s n="n"/><s n="{}"/></r></p></e>'

_NOT_IN_MONODIX = Finding(
    "not-in-monodix",
    WARNING,
    """A language lacks one side of the entry, or the sides are swapped. It is a warning if a word
    then comes out with a `#`, or if a similar word is left with no translation. Otherwise no word
    reaches the entry, and it is a note.""",
    Example(
        "bidix",
        _LAMP.format('farol<s n="n"/><s n="m"/>'),
        _LAMP.format('luz<s n="n"/><s n="f"/>'),
    ),
    _against_languages,
)
_TAG_NOT_GIVEN = Finding(
    "tag-not-given",
    WARNING,
    """The generator needs a tag, such as a gender, that the source word does not have. Nearly all
    other entries give it, and this one does not, so the word comes out with a `#`.""",
    Example("bidix", _LAMP.format('luz<s n="n"/>'), _LAMP.format('luz<s n="n"/><s n="f"/>')),
    _against_languages,
)
_TAKES_OVER = Finding(
    "translation-takes-over",
    WARNING,
    """A word has several translations and no rule chooses between them. The one that is used is
    not the first in the file, so adding it has changed every sentence with that word.""",
    Example(
        "bidix",
        _BANK.format("orilla", "f") + "\n" + _BANK.format("banco", "m"),
        _BANK.format("orilla", "f")
        + "\n"
        + _BANK.format("banco", "m").replace("<e>", '<e r="RL">'),
    ),
    None,
)

FINDINGS = (
    _NOT_IN_MONODIX,
    _TAG_NOT_GIVEN,
    _TAKES_OVER,
    Finding(
        "normal-form",
        WARNING,
        """The monodix and the bidix store a lemma's accent differently: as part of its letter, and
        as a character of its own. The two look the same, but trimming drops the word.""",
        Example(
            "bidix",
            '<e><p><l>cafe&#769;<s n="n"/></l><r>bar<s n="n"/><s n="m"/></r></p></e>',
            '<e><p><l>café<s n="n"/></l><r>bar<s n="n"/><s n="m"/></r></p></e>',
        ),
        None,
    ),
    Finding(
        "emptied-section",
        WARNING,
        "No word of one of the analyser's sections is in the bidix, so trimming drops them all.",
        Example(
            "bidix",
            "",
            '<e><i>,<s n="cm"/></i></e>',
            {
                "monodix": """
                <section id="commas" type="inconditional">
                  <e><p><l>,</l><r>,<s n="cm"/></r></p></e>
                </section>
                """
            },
        ),
        None,
    ),
    Finding(
        "unmatched-section",
        WARNING,
        "`--match-section` names a section that the analyser or the bidix lacks.",
        Example(
            "SConstruct",
            'env["TRIMFLAGS"] = ["-s", "final"]',
            'env["TRIMFLAGS"] = ["-s", "final@inconditional"]',
        ),
        None,
    ),
    Finding(
        "grown-section",
        WARNING,
        """Trimming has made a section over ten times as large, so `lt-proc` is slow to start. Its
        regular expressions overlap many entries of the bidix.""",
        None,
        None,
    ),
)
