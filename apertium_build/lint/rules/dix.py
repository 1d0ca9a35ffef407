"""Mistakes in a dictionary that lt-comp compiles without a word."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import takewhile
from operator import eq
from pathlib import Path

from apertium_build.fst import ParsedDix, core
from apertium_build.lint.files import Files
from apertium_build.lint.finding import NOTE, WARNING, Example, Finding, Fix, checks
from apertium_build.lint.subject import Subject
from apertium_build.sources.places import removal
from apertium_build.steps.dix import load_dictionary
from apertium_build.support.document import Document
from apertium_build.support.errors import Problem, Related
from apertium_build.support.spans import Edit, Span
from apertium_build.support.text import unsaved_text

TITLE = "Dictionaries"

_WIDE, _NARROW = "\t\n\u00a0\u2000-\u200a\u202f", "\u00ad\u200b\u2060\ufeff"
# Scripts after Armenian have uses for these.
_JOINERS = "\u200c-\u200f\u202a-\u202e"
_INVISIBLE = f"[{_WIDE}{_NARROW}{_JOINERS}]"
_SPACE = r"(?: |<b\s*/>)"
_NAMES = {"\t": "tab", "\n": "line break"}
# A dictionary that does one thing more often than this means it.
_MOST_ALIKE = 15


def parsed_dix(path: Path) -> ParsedDix:
    """A build has read it already, to compile it."""
    from apertium_build.sources import dix  # The table is also read when nothing is checked.

    return (load_dictionary(path) if unsaved_text(path) is None else dix.load(path)).parsed


def entry_mistakes(subject: Subject, files: Files) -> list[Problem]:
    return files.once(_entry_mistakes, subject.path, subject.topic == "monodix", files)


@checks("monodix", "bidix")
def _entries(subject: Subject, files: Files) -> list[Problem]:
    return entry_mistakes(subject, files)


def _entry_mistakes(path: Path, is_monodix: bool, files: Files) -> list[Problem]:
    rows = core.mistakes_in(files.once(parsed_dix, path), is_monodix)
    habits = [_habit(code, text, context) for code, _, text, context, _ in rows]
    counts, problems = Counter(filter(None, habits)), []
    for (code, (line, *bytes_), text, context, first), habit in zip(rows, habits, strict=True):
        span, edits, related = Span(*bytes_), [], []
        document = files.document(path) if files.wants_edits else None
        is_harmless = False
        if counts[habit] > _MOST_ALIKE:
            continue
        if code == "repeated-entry":
            entry = f'the entry for "{text}"' if text else "this entry"
            words = f"{entry} repeats the one on line {first[0]}", "remove one, or fix this copy"
            related = [Related("the first one", path, first[0], Span(*first[1:]))]
            edits = list(_without_repeat(document, span, Span(*first[1:]))) if document else []
        elif code == "stray-space":
            words = _stray_space(text)
            edits = list(_without_spaces(document, span, " <" in text)) if document else []
        elif code == "missing-tags":
            hint = 'add a <par n="…"/>, or its part of speech, as in <s n="n"/>'
            words = f'"{text}" has no tag', hint
        elif code == "word-among-punctuation":
            section = context.rpartition("@")[0]
            message = f'in section "{section}", "{text}" also matches inside longer words'
            words = message, 'move the entry up into a section of type="standard"'
        elif given := _other_lemma(text, context.split("\n")[:-1]):
            hint = "fix the stem or choose another paradigm; if they are right, fix lm"
            words = f'the stem and paradigm give "{given}", but lm is "{text}"', hint
            is_harmless = _is_old_label(text, given)
        else:
            continue
        problems.append(
            _BY_NAME[code].at(
                path, line, *words, span, related=related, edits=edits, is_harmless=is_harmless
            )
        )
    return problems


def _habit(code: str, subject: str, context: str) -> str:
    """What a dictionary that has many mistakes like this one is doing on purpose, if anything."""
    if code != "lemma-mismatch":
        return code if code in ("missing-tags", "word-among-punctuation") else ""
    given = context.partition("\n")[0]
    shared = sum(takewhile(bool, map(eq, subject, given)))
    # Some write the stem in lm, or another spelling of the ending. Nobody means "babyy".
    is_doubled = shared == len(subject) and subject.endswith(given[shared:])
    return "" if is_doubled else f"{subject[shared:]} for {given[shared:]}"


def _without_repeat(document: Document, span: Span, first: Span) -> Iterator[Edit]:
    """A copy with another lm may be a new word that was left unfinished."""
    labels = [re.findall(r'\slm\s*=\s*"([^"]*)"', document.text(each)) for each in (span, first)]
    if not labels[0] or labels[0] == labels[1]:
        yield removal(document, span, first)


def _stray_space(text: str) -> tuple[str, str]:
    if hidden := re.search(_INVISIBLE, text):
        code = f"U+{ord(hidden[0]):04X}"
        name = _NAMES.get(hidden[0]) or unicodedata.name(hidden[0], "character").lower()
        shown = re.sub(_INVISIBLE, lambda each: f"[U+{ord(each[0]):04X}]", text)
        return f'"{shown}" holds a {name} ({code})', "delete it, or write <b/> for a real space"
    place = "at its start"
    if found := re.search(r"  | <| $", text):
        place = {"  ": "beside another", " <": "before a tag", " ": "at its end"}[found[0]]
    return f'"{text}" has a stray space {place}', "delete it: no word will match with it there"


def _without_spaces(document: Document, span: Span, is_before_tag: bool) -> Iterator[Edit]:
    entry = document.text(span)
    pardefs_end = document.data.find(b"</pardefs>")
    # In a paradigm, a space at an edge may stand between two words.
    is_word = span.start > pardefs_end
    narrow = _NARROW if re.search("[\u0590-\u1fff\u3040-\ufdff]", entry) else _NARROW + _JOINERS
    for side in re.finditer(r"(?s)<(l|r|i)>(.*?)</\1>", entry):
        before, after = entry[: side.start()], entry[side.end() :]
        text = re.sub(f"[{_WIDE}](?![^<]*>)", "<b/>", re.sub(f"[{narrow}]", "", side[2]))
        text = re.sub(rf"(?:<b\s*/>| (?![^<]*>)){_SPACE}+", "<b/>", text)
        text = re.sub(rf"{_SPACE}(?=<s\s)", "", text)
        if is_word and not re.search(r"</p>|</i>|<par\s|<re>", before):
            text = re.sub(rf"\A{_SPACE}", "", text)
        is_last = not re.search(r"<p>|<i>|<par\s|<re>", after)
        meets_tag = is_before_tag and not re.search(r"<p>|<i>|<re>", after)
        if (is_word and (is_last or meets_tag)) or re.search(rf"<s\s[^>]*>{_SPACE}\Z", text):
            text = re.sub(rf"{_SPACE}\Z", "", text) if is_word or is_last else text
        if text != side[2]:
            start = span.start + len(entry[: side.start(2)].encode())
            yield document.edit(Span(start, start + len(side[2].encode())), text)


def _other_lemma(stated: str, given: list[str]) -> str:
    """`lm` is only a label, so many ways to write the same lemma in it are let pass."""
    if "prpers" in given:  # By custom, all personal pronouns have this lemma.
        return ""
    label = _words(stated)
    for words in map(_words, given):
        few, many = sorted((words, label), key=len)
        is_part = any(many[at : at + len(few)] == few for at in range(len(many)))
        if not label or is_part or "".join(label) == "".join(words):
            return ""
    return min(given, key=lambda each: abs(len(each) - len(stated)))


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFC", text).casefold()
    return re.findall(r"[^\s\d¹²³⁴-⁹#_.,'’()+~/-]+", plain)


def _is_old_label(stated: str, given: str) -> bool:
    """Whether it is another word altogether, as when an entry was copied and its lm forgotten."""
    is_piece = given in stated or stated in given
    return not is_piece and SequenceMatcher(None, stated, given).ratio() < 0.7


FINDINGS = (
    Finding(
        "stray-space",
        WARNING,
        """A word has a space at its edge or before a tag, two spaces together, or a no-break or
        invisible character. No text will match it.""",
        Example(
            "monodix",
            '<e lm="dog"><i>dog </i><par n="house__n"/></e>',
            '<e lm="dog"><i>dog</i><par n="house__n"/></e>',
        ),
        _entries,
        Fix("deletes the space", changes_translation=True),
    ),
    Finding(
        "repeated-entry",
        NOTE,
        "An entry of a dictionary or a lexc lexicon is the same as an earlier one beside it.",
        Example(
            "monodix",
            """
            <e lm="dog"><i>dog</i><par n="house__n"/></e>
            <e lm="dog"><i>dog</i><par n="house__n"/></e>
            """,
            '<e lm="dog"><i>dog</i><par n="house__n"/></e>',
        ),
        _entries,
        Fix("removes the later one", changes_translation=False),
    ),
    Finding(
        "lemma-mismatch",
        WARNING,
        """The stem and the paradigm give neither the `lm` nor a form that is spelt like it, so one
        of the three is wrong. If `lm` is quite another word, this is only a note.""",
        Example(
            "monodix",
            '<e lm="city"><i>city</i><par n="bab/y__n"/></e>',
            '<e lm="city"><i>cit</i><par n="bab/y__n"/></e>',
        ),
        _entries,
    ),
    Finding(
        "missing-tags",
        WARNING,
        "A word has no tag, often because its `<par>` was left out.",
        Example(
            "monodix",
            '<e lm="dog"><i>dog</i></e>',
            '<e lm="dog"><i>dog</i><par n="house__n"/></e>',
        ),
        _entries,
    ),
    Finding(
        "word-among-punctuation",
        WARNING,
        "A word is in an `inconditional` section, so it also matches inside longer words.",
        Example(
            "monodix",
            '<section id="b" type="inconditional"><e><i>sun</i><par n="house__n"/></e></section>',
            '<section id="b" type="standard"><e><i>sun</i><par n="house__n"/></e></section>',
        ),
        _entries,
    ),
)
_BY_NAME = {finding.name: finding for finding in FINDINGS}
REPEATED_ENTRY = _BY_NAME["repeated-entry"]
