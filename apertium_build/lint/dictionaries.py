"""Slips in a dictionary that compiles, and sides of a bidix that its languages do not have."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile
from operator import eq

from apertium_build.engine.job import Job
from apertium_build.fst import core
from apertium_build.lint.bidix import Language, strangers
from apertium_build.steps.dix import load_dictionary
from apertium_build.support.errors import Problem, warning

_INVISIBLE = "[\t\n\u00a0\u00ad\u2000-\u200f\u202a-\u202f\u2060\ufeff]"
_NAMES = {"\t": "tab", "\n": "line break"}
_MOST_SLIPS = 15


def findings(job: Job) -> Iterator[Problem]:
    path, *compiled = job.sources
    parsed = load_dictionary(path).parsed
    slips = core.slips_in(parsed, job.options["is_monodix"])
    habits = [_habit(code, subject, context) for code, _, subject, context in slips]
    counts, blamed = Counter(filter(None, habits)), set()
    for (code, line, subject, context), habit in zip(slips, habits, strict=True):
        if counts[habit] > _MOST_SLIPS:
            continue
        if words := _WORDINGS[code](subject, context):
            blamed.add(line)
            yield warning(*words, path, line, code)
    monodixes = list(zip(compiled, job.options["monodixes"], strict=True))
    left, right = (
        Language([(file, is_analyser) for file, (is_analyser, on) in monodixes if on == is_left])
        for is_left in (True, False)
    )
    yield from (each for each in strangers(path, parsed, left, right) if each.line not in blamed)


def _habit(code: str, subject: str, context: str) -> str:
    """What a dictionary that has many slips like this one is doing on purpose, if anything."""
    if code != "lemma-mismatch":
        return code if code in ("missing-tags", "word-among-punctuation") else ""
    given = context.partition("\n")[0]
    shared = sum(takewhile(bool, map(eq, subject, given)))
    # Some write the stem in lm, or another spelling of the ending. Nobody means "babyy".
    is_doubled = shared == len(subject) and subject.endswith(given[shared:])
    return "" if is_doubled else f"{subject[shared:]} for {given[shared:]}"


def _stray_space(text: str, _: str) -> tuple[str, str]:
    if hidden := re.search(_INVISIBLE, text):
        code = f"U+{ord(hidden[0]):04X}"
        name = _NAMES.get(hidden[0]) or unicodedata.name(hidden[0], "character").lower()
        shown = re.sub(_INVISIBLE, lambda each: f"[U+{ord(each[0]):04X}]", text)
        return f'"{shown}" holds a {name} ({code})', "delete it, or write <b/> for a real space"
    place = "at its start"
    if found := re.search(r"  | <| $", text):
        place = {"  ": "beside another", " <": "before a tag", " ": "at its end"}[found[0]]
    return f'"{text}" has a stray space {place}', "delete it: no word will match with it there"


def _repeated_entry(word: str, first_line: str) -> tuple[str, str]:
    entry = f'the entry for "{word}"' if word else "this entry"
    return f"{entry} repeats the one on line {first_line}", "remove one, or mend this copy"


def _missing_tags(word: str, _: str) -> tuple[str, str]:
    return f'"{word}" has no tag', 'add a <par n="…"/>, or its part of speech, as in <s n="n"/>'


def _among_punctuation(stem: str, section: str) -> tuple[str, str]:
    return (
        f'in section "{section.rpartition("@")[0]}", "{stem}" also matches inside longer words',
        'move the entry up into a section of type="standard"',
    )


def _lemma_mismatch(stated: str, lemmas: str) -> tuple[str, str] | None:
    """`lm` is only a label, so many ways to write the same lemma in it are let pass."""
    given = lemmas.split("\n")[:-1]
    if "prpers" in given:  # By custom, all personal pronouns have this lemma.
        return None
    label = _words(stated)
    for words in map(_words, given):
        few, many = sorted((words, label), key=len)
        is_part = any(many[at : at + len(few)] == few for at in range(len(many)))
        if not label or is_part or "".join(label) == "".join(words):
            return None
    nearest = min(given, key=lambda each: abs(len(each) - len(stated)))
    return (
        f'the stem and paradigm give "{nearest}", but lm is "{stated}"',
        "mend the stem or choose another paradigm; if they are right, mend lm",
    )


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFC", text).casefold()
    return re.findall(r"[^\s\d¹²³⁴-⁹#_.,'’()+~/-]+", plain)


_WORDINGS = {
    "stray-space": _stray_space,
    "repeated-entry": _repeated_entry,
    "missing-tags": _missing_tags,
    "word-among-punctuation": _among_punctuation,
    "lemma-mismatch": _lemma_mismatch,
}
