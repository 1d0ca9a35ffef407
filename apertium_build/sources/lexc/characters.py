"""Characters that keep a word from matching: invisible or decomposed ones."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from apertium_build.sources.lexc.lexicon import Entry, Lexicon
from apertium_build.sources.lookalikes import is_invisible, named
from apertium_build.support.errors import Problem, warning

# The scripts whose spelling uses the joiners and the like: Arabic to Sinhala, Myanmar, Khmer and
# Mongolian.
_JOINING = re.compile("[\u0590-\u0dff\u1000-\u109f\u1780-\u18af\ufb1d-\ufefc]")
_JOINERS = "\u200c\u200d\u180e\u202f"


def character_warnings(lexicon: Lexicon) -> list[Problem]:
    """A character that is among the Multichar_Symbols is taken to be meant."""
    declared = lexicon.declared_symbols()
    single = [each for each in lexicon.parsed.symbols if len(each) == 1 and each not in declared]
    unseen = {each for each in single if is_invisible(each)}
    marks = {each for each in single if unicodedata.category(each).startswith("M")}
    return [*_invisible(lexicon, unseen), *_decomposed(lexicon, marks)]


def _invisible(lexicon: Lexicon, unseen: set[str]) -> Iterator[Problem]:
    for entry in lexicon.entries_with(unseen) if unseen else ():
        symbols = entry.upper + entry.lower
        letters = "".join(each for each in symbols if len(each) == 1 and each.isalpha())
        meant = _JOINERS if _JOINING.search(letters) else ""
        found = next((each for each in symbols if each in unseen and each not in meant), "")
        # An entry with no letters is there for the character itself.
        if found and letters:
            text = entry.form if found in entry.lower else entry.analysis
            yield warning(
                f'the ␣ in "{text.replace(found, "␣")}" is an invisible character: {named(found)}',
                "delete it, or type the word again; if it is meant, add it to Multichar_Symbols",
                entry.path,
                entry.line,
                kind="invisible-character",
            )._replace(span=entry.span)


def _decomposed(lexicon: Lexicon, marks: set[str]) -> Iterator[Problem]:
    for entry in lexicon.entries_with(marks) if marks else ():
        if _is_composed(entry.analysis) and (_is_composed(entry.form) or _is_variant(entry)):
            continue
        text = entry.form if _is_composed(entry.analysis) else entry.analysis
        pieces = (text[at : at + 2] for at in range(len(text)))
        # Text may also be out of normal form by the order of its marks, which no editor shows.
        if pair := next((each for each in pieces if len(_composed(each)) < len(each)), ""):
            yield warning(
                f'in "{text}", {_composed(pair)} is typed as two characters: '
                f"{pair[0]} and {named(pair[1])}",
                f'most text has it as one, and will not match; write "{_composed(text)}"',
                entry.path,
                entry.line,
                kind="decomposed-character",
            )._replace(span=entry.span)


def _is_variant(entry: Entry) -> bool:
    """Whether it reads a decomposed spelling of its lemma, as it may well be meant to."""
    return entry.analysis.partition("<")[0] == _composed(entry.form)


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _is_composed(text: str) -> bool:
    return unicodedata.is_normalized("NFC", text)
