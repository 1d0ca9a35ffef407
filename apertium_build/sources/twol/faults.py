"""The wording of what the core finds wrong with a rule file."""

from __future__ import annotations

import re
from typing import Any

from apertium_build.sources.fault import Fault
from apertium_build.sources.lookalikes import is_invisible
from apertium_build.sources.places import span_of
from apertium_build.sources.twol.outline import Mention, Outline, Term, escaped
from apertium_build.sources.twol.suggestions import name_hint, spelt_out
from apertium_build.support.document import Document
from apertium_build.support.errors import Problem, StrPath, did_you_mean, warning

SECTIONS = ("Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules")
CLAUSE_WORDS = ("where", "except", "matched", "mixed", "freely", "and")

_ORDER = f"the sections come in this order, each once: {', '.join(SECTIONS)}"
_EXAMPLE = 'a rule looks like this: "Its name" a:b <=> before _ after ;'
_AS_SYMBOL = 'if "{0}" is part of a symbol, write it as %{0}'

# Each has a message and a hint, in which {found} is the fault's subject and {before} its context.
_ERRORS = {
    "arrow": (
        'the rule needs an arrow after "{before}", but has {found}',
        "the arrows are <=>, =>, <= and /<=, with a space on each side; "
        "the centre before one is a single pair, or several joined by |",
    ),
    "centre": ("{found} cannot stand in a rule's centre", _EXAMPLE),
    "clause-order": (
        "{found} is out of place",
        'a rule has its contexts, then one "except", then one "where"; join wheres with "and"',
    ),
    "definition-in-pair": (
        "{found} is a definition, so it cannot be a rule's centre or one side of a pair",
        "write it alone in a context, or move it to Sets",
    ),
    "escaped-line-end": (
        "the line ends in a % that protects nothing",
        'for a space write "% " in the middle of a line; for the per cent sign write %%',
    ),
    "half-pair": (
        'the pair "{subject}:" needs a symbol after its colon here',
        "write {subject}:0 for a symbol that is not written, with no space after the colon",
    ),
    "joined-any": ("a ? is joined to the symbol after it", "put a space after it, or write %?"),
    "limit": (
        "the rules grow past the limit of {before} {subject} here",
        'simplify this rule or split it into several, or declare compiler="hfst"',
    ),
    "long-arrow": (
        "a centre in <[ ]> needs a long arrow, but has {found}",
        "the long arrows are <==>, ==>, <== and /<==",
    ),
    "misplaced-pair": (
        "{found} cannot have a colon after it here",
        "a pair has one colon, and sets and variables hold symbols, not pairs; "
        "for the colon itself write %:",
    ),
    "missing-equals": ('"{before}" needs an = after it', "write: Name = ... ;"),
    "missing-in": ('the variable "{before}" needs "in" after it', "write: where V in ( a b ) ;"),
    "missing-semicolon": ("a ; is missing at the end of this line", "add it, before any ! comment"),
    "missing-where": ('"in" stands in a context', 'put "where" before a rule\'s variables'),
    "no-alphabet": ('the file must start with "Alphabet", but starts with {found}', _ORDER),
    "no-operand": ('"{before}" needs something after it', _AS_SYMBOL.format("{before}")),
    "no-place": ("this context has no _", "put a _ where the rule's centre stands"),
    "no-rules": ("the file has no rules", f'add one after "Rules"; {_EXAMPLE}'),
    "no-values": ("the variable {found} gets no values", "write: where V in ( a b ) ;"),
    "power": (
        "^ needs a number after it, but has {found}",
        "write a^2 or a^2,5; for the symbol ^ write %^",
    ),
    "section": ('{found} stands where a section such as "Sets" or "Rules" should start', _ORDER),
    "two-places": ("this context has a second _", "end each context with ; or write %_"),
    "unclosed-bracket": (
        "this {subject} has no {before} to close it",
        "close it before the next _ or ; or, if it is part of a symbol, write it as %{subject}",
    ),
    "unclosed-name": (
        "this quotation mark is not closed on its line",
        "put a rule's name between two of them; for the symbol write %\"",
    ),
    "unexpected": ("{found} cannot stand here", _AS_SYMBOL.format("{subject}")),
    "unmatched": (
        '"matched" needs as many values for each variable, but {before} and {subject}',
        "add the missing value, or remove the extra one",
    ),
    "unnamed-rule": ("this rule has no name", _EXAMPLE),
    "where-in-expression-rule": (
        'a rule with its centre in <[ ]> cannot have a "where"',
        "write a rule for each value",
    ),
}
# The parser is not what finds these.
_SURE_CODES = ("empty-pair", "limit", "no-rules")


def is_sure(fault: Fault) -> bool:
    """False for a mistake of syntax, some of which hfst-twolc lets pass."""
    return fault.code in _SURE_CODES


def error_for(fault: Fault, outline: Outline, document: Document) -> Problem:
    (code, line, subject, before), path = fault, document.path
    if code == "empty-pair":
        pair = _pair_of(fault, outline)
        message = f'no pair in the Alphabet or the rules matches "{pair.typed}"'
        return Problem(message, _why_empty(pair, outline), path, line)
    if code == "half-pair":
        subject = escaped(subject)
    found = f'"{subject.strip(chr(34))}"' if subject else "the end of the file"
    message, hint = (
        text.format(found=found, subject=subject, before=before) for text in _ERRORS[code]
    )
    hint = _better_hint(fault) or hint
    if code != "missing-semicolon":
        return Problem(message, hint, path, line, span=span_of(document, line, subject))
    start, end = document.line_span(line)
    text = re.match(rb'(?:%.|"[^"]*"|[^!])*', document.data[start:end])
    edit = document.insertion(start + len(text[0].rstrip()) if text else end, " ;")
    return Problem(message, hint, path, line, kind=code, edits=(edit,))


def warning_for(fault: Fault, outline: Outline, path: StrPath) -> Problem:
    if fault.code == "circular-definition":
        message = f'the definition "{fault.subject}" uses itself, and there it matches nothing'
        return warning(message, "repeat with * or + instead", path, fault.line, "twol-circular")
    pair = _pair_of(fault, outline)
    message = f'the centre "{pair.typed}" matches no pair, so the rule does nothing for it'
    return warning(message, _why_empty(pair, outline), path, fault.line, "twol-empty-centre")


def conflict_warning(row: tuple[Any, ...], path: StrPath) -> Problem:
    (other_name, other_line, other_centre), (name, line, centre), word = row

    def typed(pair: tuple[Any, ...]) -> str:
        return Mention("context", Term(*pair[0]), Term(*pair[1])).typed

    other = "it also" if other_line == line else f"{other_name} on line {other_line}"
    return warning(
        f"the rule {name} demands {typed(centre)} where {other} demands {typed(other_centre)}",
        f"a word like this gets no form at all: {' '.join(map(typed, word))}\n"
        "narrow one rule's context, or list the other's after \"except\"",
        path,
        line,
        "twol-conflict",
    )


def _better_hint(fault: Fault) -> str:
    code, _, subject, before = fault
    word = before if code in ("missing-equals", "missing-in") else subject
    if hidden := spelt_out(filter(is_invisible, word)):
        return f"delete the invisible character here ({hidden})"
    if code == "unexpected" and subject in (*CLAUSE_WORDS, "in"):
        return f"the word is reserved; for a symbol of that name write %{subject}"
    if code == "unexpected" and len(subject) != 1:
        return "look for a missing ; or bracket before it"
    if code == "unexpected" and subject in ")]}":
        return f"no bracket is open; {_AS_SYMBOL.format(subject)}"
    if code == "section" and subject.startswith('"'):
        return 'put "Rules" before the first rule'
    if code in ("no-alphabet", "section", "missing-equals") and word not in SECTIONS:
        return did_you_mean(word.capitalize(), SECTIONS)
    return did_you_mean(word, CLAUSE_WORDS) if code == "missing-in" and len(word) > 3 else ""


def _pair_of(fault: Fault, outline: Outline) -> Mention:
    """The pair that a fault names."""
    named = [
        each
        for each in outline.mentions
        if (each.lexical.text, each.surface.text) == (fault.subject, fault.context)
    ]
    return min(named, key=lambda each: (each.is_single, each.lexical.line != fault.line))


def _why_empty(pair: Mention, outline: Outline) -> str:
    pairs = outline.pairs("alphabet", "centre", "context")
    sides = (("lexical", pair.lexical, 0), ("surface", pair.surface, 1))
    for side, term, place in sides:
        known = {each[place] for each in pairs}
        if term.kind == "hash":
            return "write %# for the symbol #, or .#. for the edge of the word"
        if term.kind == "any" or known & _members(term, outline):
            continue
        if term.kind == "set":
            return f'no member of "{term.typed}" is on the {side} side of a pair in the Alphabet'
        if any(term.typed in each for each in pairs):
            return f'"{term.typed}" is never on the {side} side; is the colon on the wrong side?'
        return name_hint(term.typed, [*outline.names, *known]) or (
            f'add "{term.typed}" to the Alphabet, or define it under Sets'
        )
    return "add the pairs that you mean to the Alphabet"


def _members(term: Term, outline: Outline) -> set[str]:
    if term.kind != "set":
        return {term.typed}
    latest = {name.text: members for name, members in outline.sets}
    return {each.typed for each in latest[term.text]}
