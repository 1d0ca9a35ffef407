"""Mistakes in a rule file that hfst-twolc takes without a word."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from apertium_build.sources.lookalikes import is_invisible
from apertium_build.sources.places import span_of
from apertium_build.sources.twol.faults import CLAUSE_WORDS
from apertium_build.sources.twol.outline import Outline, Term
from apertium_build.sources.twol.suggestions import name_hint, spelt_out, twin_hint
from apertium_build.support.document import Document
from apertium_build.support.errors import Problem

# Looking for likely names takes time, and a file with more than these is not a rule file.
_MOST_CHECKED = 300


class _Mistake(NamedTuple):
    kind: str
    term: Term
    message: str
    hint: str


def mistakes(outline: Outline, document: Document) -> list[Problem]:
    """At most one for each symbol on a line, in the order of the lines."""
    found: dict[tuple[int, str], Problem] = {}
    for check in (_odd_characters, _in_rules, _in_sets, _defined_twice):
        for kind, term, message, hint in check(outline):
            span = span_of(document, term.line, term.typed, term.text)
            problem = Problem(message, hint, document.path, term.line, "warning", kind, span)
            found.setdefault((term.line, term.text), problem)
            if len(found) >= _MOST_CHECKED:
                break
    return [found[key] for key in sorted(found, key=lambda key: key[0])]


def _odd_characters(outline: Outline) -> Iterator[_Mistake]:
    terms = [term for each in outline.mentions for term in (each.lexical, each.surface)]
    terms += [term for name, members in outline.sets for term in (name, *members)]
    declared = outline.symbols("alphabet")
    for term in {term.text: term for term in sorted(terms, key=lambda t: -t.line)}.values():
        hidden = [c for c in term.text if is_invisible(c)]
        # Alone in the Alphabet it is meant, as the zero-width non-joiner of Persian is.
        if hidden and not (len(term.text) == 1 and term.typed in declared):
            marked = "".join("␣" if is_invisible(c) else c for c in term.typed)
            message = f'the ␣ in "{marked}" is an invisible character: {spelt_out(hidden)}'
            hint = "it makes all that one symbol; delete it, or type a plain space in its place"
            yield _Mistake("twol-invisible-character", term, message, hint)
        composed = unicodedata.normalize("NFC", term.typed)
        if len(composed) < len(term.typed) and not {composed, term.typed} <= declared:
            message = f'"{term.typed}" is decomposed: its accent is a character of its own'
            hint = f'lexicons and texts mostly have it in one piece; write "{composed}"'
            yield _Mistake("twol-decomposed-character", term, message, hint)


def _in_rules(outline: Outline) -> Iterator[_Mistake]:
    """hfst-twolc allows any pair that a rule names, so a typo makes a new symbol or pair."""
    declared, known = outline.symbols("alphabet"), outline.symbols("alphabet", "centre")
    allowed = outline.pairs("alphabet", "centre")
    diacritics = {term.typed for term in outline.diacritics}
    for mention in outline.mentions:
        lexical, surface = mention.symbols
        if mention.role == "alphabet" or not mention.is_single or lexical in diacritics:
            continue
        term = mention.lexical
        if mention.role == "centre":
            for side in (term, mention.surface):
                if side.kind == "symbol" and side.typed not in declared:
                    yield from _new_in_centre(side, declared, outline.names)
        elif term.kind == "zero" and surface == "0":
            message = "a lone 0 may stand between any two symbols, and so escapes <= rules"
            yield _Mistake("twol-lone-zero", term, message, "write :0 for a symbol not written")
        elif (lexical, surface) in allowed or term.kind in ("edge", "hash"):
            continue
        elif unknown := [
            side
            for side in (term, mention.surface)
            if side.kind == "symbol" and side.typed not in known
        ]:
            yield _unknown(unknown[0], known, outline.names)
        else:
            is_lexical = any(left == lexical for left, _ in allowed)
            half = f"{lexical}:" if is_lexical else f":{surface}"
            yield _Mistake(
                "twol-undeclared-pair",
                term,
                f'the pair "{lexical}:{surface}" is not in the Alphabet or any rule\'s centre; '
                "naming it here allows it everywhere",
                f'for any partner write "{half}"; if the pair is meant, add it to the Alphabet',
            )


def _new_in_centre(term: Term, declared: set[str], names: list[str]) -> Iterator[_Mistake]:
    """Many files bring symbols in by their rules, so only a likely typo is worth a warning."""
    hint = twin_hint(term.typed, declared) or _word_hint(term, names)
    if len(term.text) > 1 and term.text.endswith("<"):
        hint = "put a space before the arrow, or its < is read as part of the symbol"
    elif not hint and term.text.isalnum() and len(term.text) > 1:
        hint = f"if it is a variable, add: where {term.typed} in ( … ) ; if not, declare it"
    elif not hint and len(term.text) > 1:
        same = [each for each in sorted(declared) if each.casefold() == term.typed.casefold()]
        hint = f'did you mean "{same[0]}"?' if same else ""
    if hint:
        yield _Mistake("twol-unknown-symbol", term, f'"{term.typed}" is not in the Alphabet', hint)


def _word_hint(term: Term, names: list[str]) -> str:
    return name_hint(term.typed, names) if term.text[0].isalpha() and len(term.text) > 2 else ""


def _unknown(term: Term, known: set[str], names: list[str]) -> _Mistake:
    name = term.typed
    if name in names:
        message = f'"{name}" is used before it is defined, so here it is a symbol that no word has'
        return _Mistake("twol-unknown-set", term, message, "move its definition above this line")
    if hint := _word_hint(term, [*names, *CLAUSE_WORDS]):
        message = f'"{name}" is not a set or a definition, nor a symbol in the Alphabet'
        return _Mistake("twol-unknown-set", term, message, hint)
    hint = name_hint(name, known)
    if not hint and len(term.text) > 1 and all(c in known for c in term.text):
        hint = f'for {len(term.text)} letters write "{" ".join(term.text)}"'
    message = f'"{name}" is not in the Alphabet'
    return _Mistake("twol-unknown-symbol", term, message, hint or "add it there, or fix it here")


def _in_sets(outline: Outline) -> Iterator[_Mistake]:
    """A member that is in no pair matches nothing."""
    known = outline.symbols("alphabet", "centre", "context")
    sides = (term for each in outline.mentions for term in (each.lexical, each.surface))
    used = {term.text for term in sides if term.kind == "set"}
    members = {each for name, members in outline.sets if name.text in used for each in members}
    for term in {term.text: term for term in sorted(members, key=lambda t: (-t.line, t))}.values():
        if term.kind == "symbol" and term.typed not in known:
            yield _unknown(term, known, outline.names)


def _defined_twice(outline: Outline) -> Iterator[_Mistake]:
    first: dict[str, Term] = {}
    for name, members in (*outline.sets, *((name, []) for name in outline.definitions)):
        earlier = first.setdefault(name.text, name)
        # `Vowel = Vowel y ;` adds to a set.
        if earlier is not name and all(each.line >= name.line for each in members):
            message = f'"{name.typed}" is defined on line {earlier.line} too, and only one counts'
            yield _Mistake("twol-defined-twice", name, message, "join the two, or rename one")
