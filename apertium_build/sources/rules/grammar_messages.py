"""What cg-comp prints, moved to the statement that holds the fault and put in plain words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from apertium_build.sources.rules.grammar import KEYWORDS, Grammar
from apertium_build.sources.rules.tool_messages import said
from apertium_build.support.errors import Problem, did_you_mean

_MESSAGE = r"(?:(?P<file>.*?): )?(?P<severity>Error|Warning): (?P<text>.*)"
_PLACE = r",? (?:on|at|before) line (\d+)(?: near `(.*)`)?"
_SAYS_NOTHING = (
    r"No corresponding rule available for anchor 'END'|Grammar could not be parsed"
    r"|was defined twice with the same contents"  # The finding repeated-set says where.
)
_PLAIN_WORDS = {
    "Expected closing )": (
        "a ( is not closed, or two sets have no operator between them",
        "add the ), or join the sets with OR, + or -",
    ),
    'Expected closing "': ("a quotation mark is not closed", 'add the closing "'),
    "Invalid position": (
        "this test does not start with a position",
        "write the position first, as in (1 Noun) or (-1C Det); put tags in their own ( )",
    ),
    "uregex_open": (
        "this regular expression is not valid",
        "look for a bracket with no partner; two backslashes make a sign mean itself",
    ),
}


def explained(lines: Iterable[str], grammars: Sequence[Grammar]) -> tuple[list[Problem], list[str]]:
    """The problems, and the lines that name no place. `grammars` start with the main one."""
    problems: list[Problem] = []
    rest = []
    for line in lines:
        if re.search(_SAYS_NOTHING, line):
            continue
        message = re.fullmatch(_MESSAGE, line)
        if not message or not re.search(_PLACE, line):
            rest.append(line)
            continue
        name = (message["file"] or "").rpartition("/")[2]
        named = [each for each in grammars if each.path.name == name] or grammars
        severity = message["severity"].lower()
        problem = _explained(message["text"], severity, named, grammars, bool(problems))
        problems += [problem] if problem else []
    return problems, rest


def _explained(
    text: str, severity: str, named: Sequence[Grammar], grammars: Sequence[Grammar], is_later: bool
) -> Problem | None:
    number, near = re.findall(_PLACE, text)[-1]
    near = near.partition("␊")[0]
    if again := re.match(r"Set (\S+) already defined at line (\d+)", text):
        holders = [g for g in named if any(s.name == again[1] for s in g.statements)]
        message = f'set "{again[1]}" is already defined on line {again[2]}'
        hint = "rename one of the two, or join them"
        return said(message, (holders or named)[-1].path, int(number), severity, hint)
    grammar = next((each for each in named if near in each.text), named[0])
    line = _line_of(near, grammar, int(number))

    def problem(message: str, hint: str, at: int = line) -> Problem:
        last = grammar.tokens[-1].line if grammar.tokens else 1
        return said(message, grammar.path, min(at, last), severity, hint)

    if undefined := re.search(r"undefined set '(.*?)'", text):
        return _undefined_set(undefined[1], grammar, line, grammars, is_later)
    first = next((token.text for token in grammar.tokens if token.line == line), "")
    # cg-comp notices that a statement is unfinished only when it meets the next one.
    is_overrun = near.startswith(first) and first.partition(":")[0].upper() in KEYWORDS
    if text.startswith("Expected closing ;"):
        if is_overrun or not near:
            at = line if not near and first and not _starts_statement(first) else None
            at = at or grammar.line_before(line)
            message = "this statement has no closing ;"
            if ends := [token for token in grammar.tokens if token.line == at]:
                return grammar.unclosed(ends[-1], message, severity)
            return problem(message, "end it with ;", at)._replace(kind="missing-semicolon")
        return problem(f'the statement should end before "{near}"', "join sets with OR, + or -")
    if text.startswith("Garbage"):
        word = re.split(r"[\s:(]", near + " ")[0] or near[:1]
        hint = did_you_mean(word.upper(), KEYWORDS) or "look for a stray ; or ) before it"
        return problem(f'"{word}" cannot start a statement', hint)
    for start, (message, hint) in _PLAIN_WORDS.items():
        if text.startswith(start):
            return problem(message, hint, grammar.line_before(line) if is_overrun else line)
    return problem(re.sub(_PLACE, "", text), f"look at: {near}" if near else "")


def _starts_statement(word: str) -> bool:
    return word.partition(":")[0].upper() in KEYWORDS or word.startswith('"<')


def _line_of(near: str, grammar: Grammar, line: int) -> int:
    """The line that holds the text. cg-comp's own count can be wrong."""
    lines = grammar.text.split("\n")
    holding = [number for number, text in enumerate(lines, 1) if near and near in text]
    return min(holding, key=lambda number: abs(number - line), default=line)


def _undefined_set(
    name: str, grammar: Grammar, line: int, grammars: Sequence[Grammar], is_later: bool
) -> Problem | None:
    for each in grammars:
        for fault in each.faults():
            swallowing = next(s for s in reversed(each.statements) if s.line <= (fault.line or 0))
            words = [token.text for token in swallowing.tokens]
            if (name, "=") in pairwise(words):
                return fault._replace(severity="error")
    spans = (each.span for each in grammar.tokens if each.line == line and name in each.text)
    place = (grammar.path, line, "error", "undefined-set", next(spans, None))
    known = [known for each in grammars for known in each.sets]
    if name in grammar.sets and grammar.sets[name].line > line:
        message = f'set "{name}" is used before its definition on line {grammar.sets[name].line}'
        return Problem(message, "move the definition up", *place)
    if name in known and is_later:
        return None  # Its definition holds an error that has been told.
    same = [each for each in known if each.lower() == name.lower()]
    hint = did_you_mean(name, same, 0) or did_you_mean(name, known)
    hint = hint or f"add LIST {name} = … ; or, if it is a tag, write ({name})"
    return Problem(f'set "{name}" is not defined', hint, *place)
