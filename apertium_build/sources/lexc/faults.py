"""Wording what is wrong with a lexicon."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache

from apertium_build.sources.lexc.characters import character_warnings
from apertium_build.sources.lexc.lexicon import Lexicon
from apertium_build.sources.lookalikes import appearance, named
from apertium_build.sources.places import is_about_a_name, one_for_each_cause, span_of
from apertium_build.support.errors import Problem, did_you_mean

_ENTRY_FORM = "an entry is analysis:form NextLexicon ; and a space within it is written as % "
_ERRORS = {
    "no-lexicon": ("there is no LEXICON in it", "start its entries with the line LEXICON Root"),
    "outside-lexicon": (
        '"{subject}" comes before any Multichar_Symbols or LEXICON line',
        "check the spelling of that line, or start a comment with !",
    ),
    "unescaped-tag": ("the tag {subject} has no % before its brackets", "write {escaped}"),
    "stray-character": ("{character} cannot stand here", "{remedy}"),
    "unfinished-entry": ('the entry "{subject}" has no ; at its end', _ENTRY_FORM),
    "malformed-entry": ("this entry has too many parts, or too few", _ENTRY_FORM),
    "lexicon-defined-twice": (
        "LEXICON {subject} is defined already",
        "move these entries to it (line {context}), or give this one another name",
    ),
    "malformed-definition": (
        'the definition of "{subject}" is not complete',
        "write Name = expression ; with no comment before the ;",
    ),
    "faulty-expression": (
        "this regular expression cannot be read: {subject}",
        "put % before a character that stands for itself",
    ),
    "faulty-weight": ('"{subject}" gives no usable number', 'write it as "weight: 1.5"'),
    "too-large": ("{subject}", "write it more simply, or divide it between several lexicons"),
}
_WARNINGS = {
    "undeclared-symbol": (
        "{subject} is not among the Multichar_Symbols, so it is read as separate letters",
        "add {escaped} to them",
    ),
    "undefined-lexicon": (
        "there is no LEXICON {subject}, so this entry makes no words",
        "define it, or write # to end the word",
    ),
    "missing-semicolon": (
        'a ; seems to be missing after "{subject}"',
        'as it stands, "{subject}" is read as letters that go on to {context}',
    ),
    "faulty-definition": (
        "this definition cannot be read, and is left out: {subject}",
        "put % before a character that stands for itself",
    ),
    "end-as-entry": (
        "END ends the file, so all that follows is left out",
        "write # to end a word, or give the lexicon END another name",
    ),
    "one-sided-flag": (
        "the flag diacritic {subject} is not at the same place on both sides",
        "write it first on each side of the colon",
    ),
    "lexicon-in-small-letters": ('"Lexicon" is read as LEXICON', "write LEXICON {subject}"),
    "unused-lexicon": ("no entry leads to LEXICON {subject}", "name it in an entry, or remove it"),
}
_REFUSED_BY_WERROR = (
    "undefined-lexicon",
    "one-sided-flag",
    "lexicon-in-small-letters",
    "unused-lexicon",
)
# Lexicons are often kept for later, or used in one direction only.
_ONLY_WITH_WERROR = "unused-lexicon"


def findings(lexicon: Lexicon, *, align: bool = False, strict: bool = False) -> list[Problem]:
    """Errors and warnings, in order of place. `align` and `strict` are hfst-lexc's -A and -W."""
    parsed = lexicon.parsed
    # After a syntax error, entries and lexicons are missing that the user did write.
    faults = parsed.faults + ([] if parsed.has_syntax_error else parsed.link_faults(align))
    suggest = _suggester(lexicon, faults)
    problems = []
    for code, file, line, subject, context in dict.fromkeys(faults):
        if code == "not-covered" or (code == _ONLY_WITH_WERROR and not strict):
            continue
        values = {"subject": subject, "context": context, "escaped": _escaped(subject)}
        if code == "stray-character":
            values |= _about_character(subject)
        message, hint = (text.format(**values) for text in _ERRORS.get(code) or _WARNINGS[code])
        if code == "undefined-lexicon" and context:
            hint = f'if "{subject}" is the form, name the next lexicon after it; else {hint}'
        if near := suggest(code, subject):
            hint = f"{near} If not, {hint}"
        refused = strict and code in _REFUSED_BY_WERROR
        if refused:
            hint += "\n--Werror in HFSTLEXCFLAGS makes this an error"
        severity = "error" if refused or code in _ERRORS else "warning"
        problem = Problem(message, hint, lexicon.paths[file], line or None, severity, code)
        problems.append(_placed(problem, subject, lexicon) if line else problem)
    problems = one_for_each_cause(problems, is_about_a_name) + character_warnings(lexicon)
    order = {str(path): number for number, path in enumerate(lexicon.paths)}
    return sorted(problems, key=lambda each: (order[str(each.path)], each.line or 0))


def _placed(problem: Problem, subject: str, lexicon: Lexicon) -> Problem:
    """With its span, and with what the text of its line tells of the cause."""
    document = lexicon.document(problem.path or "")
    line = document.line_span(problem.line or 1)
    problem = problem._replace(span=span_of(document, problem.line, _escaped(subject), subject))
    found = re.match(rb"(?:%.|[^!])*", document.data[line.start : line.end])
    code = found[0].decode() if found else ""
    if problem.kind == "undeclared-symbol" and "%" in subject and "@" in code:
        return problem._replace(
            message="after an @, lexc takes each % for a letter, so this entry is misread",
            hint="write %@ for the sign @",
            span=span_of(document, problem.line, "@"),
        )
    if problem.kind not in ("missing-semicolon", "unfinished-entry") or not code.strip():
        return problem
    comment = document.text(line)[len(code) :]
    if ";" in comment and not code[-1].isspace():
        hint = "the ! starts a comment, which hides the rest of the line; write %! for the sign"
        return problem._replace(hint=hint)
    last = re.sub(r'"[^"]*"', "", code).split()[-1:]
    if last and last[0] in {"#", *(name for name, *_ in lexicon.parsed.sublexicons)}:
        edit = document.insertion(line.start + len(code.rstrip().encode()), " ;")
        return problem._replace(edits=(edit,))
    return problem


def _suggester(
    lexicon: Lexicon, faults: list[tuple[str, int, int, str, str]]
) -> Callable[[str, str], str]:
    @cache
    def suggest(code: str, name: str) -> str:
        # Comparing is slow, and past a few names the fault is not one of spelling.
        if suggest.cache_info().currsize > 200:
            return ""
        if code == "undefined-lexicon":
            # One that was renamed has lost its users, and so beats a nearer name that has some.
            is_widespread = sum(fault[0::3] == (code, name) for fault in faults) > 1
            unused = [fault[3] for fault in faults if fault[0] == "unused-lexicon"]
            renamed = _nearest(name, unused) if is_widespread else ""
            return renamed or _nearest(name, (each for each, *_ in lexicon.parsed.sublexicons))
        if code == "undeclared-symbol":
            alike = (
                each[1:-1]
                for each in lexicon.declared_symbols()
                if each[0] + each[-1] == name[0] + name[-1]
            )
            return re.sub(
                '"(.*)"',
                lambda near: f'"{name[0]}{near[1]}{name[-1]}"',
                _nearest(name[1:-1], alike),
            )
        return ""

    return suggest


def _nearest(name: str, known: Iterable[str]) -> str:
    """Also finds a short name that differs in case, or by a Cyrillic letter for a Latin one."""
    by_look = {appearance(each).casefold(): each for each in known}
    same = by_look.get(appearance(name).casefold())
    return f'did you mean "{same}"?' if same else did_you_mean(name, by_look.values())


def _escaped(symbol: str) -> str:
    return re.sub(r"[<>{}!;:\"% ]", r"%\g<0>", symbol)


def _about_character(character: str) -> dict[str, str]:
    if not character.isprintable():
        return {"character": named(character), "remedy": "delete it"}
    closes = {'"': ", or close the quotes", "<": ", or end the expression with >"}
    remedy = f"write %{character} for the character itself{closes.get(character, '')}"
    return {"character": f"the character {character}", "remedy": remedy}
