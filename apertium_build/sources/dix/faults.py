"""The wording of what the core finds in a dictionary, and how grave each finding is."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from apertium_build.fst import ParsedDix
from apertium_build.support.errors import Problem, StrPath, did_you_mean, warning


class Fault(NamedTuple):
    """A finding of the core. The tables below call `subject` {0} and `context` {1}."""

    code: str
    line: int
    subject: str = ""
    context: str = ""


_SPLIT = "look for a regular expression or nested paradigms that multiply what they match"

ERRORS = {
    "bad-name": (
        '"{0}" cannot be the name of a tag or a section',
        "start it with a letter, and use only letters, digits and _ - . :",
    ),
    "bad-pair": ("<p> must hold one <l> and then one <r>", "write <p><l>…</l><r>…</r></p>"),
    "bad-regex": (
        "this regular expression is not valid: {0}",
        "only ( ) [ ] * ? + - ^ | \\ are special; put a backslash before one to mean itself",
    ),
    "cdata": ("a word cannot hold a CDATA section", "write the text out, with &amp; and &lt;"),
    "childless": ("<{0}> lacks {needs}", "add it, or remove the <{0}>"),
    "comment": ("a word cannot hold a comment", "move the comment outside the <e>"),
    "doctype-name": ('the DOCTYPE must be called "dictionary"', "rename it, or remove it"),
    "duplicate-name": (
        'the name "{0}" is already taken on line {1}',
        "remove or rename one; no two tags or sections can share a name",
    ),
    "empty-side": (
        "the {0} side of this entry can be empty",
        'give it a letter, or keep it out of this direction with r="{other_way}"',
    ),
    "end-tag": ("<{0}> cannot have an end tag", "write it as one tag that ends in />"),
    "entity": ("an entity cannot stand for a dictionary's text", "write the text out"),
    "instruction": ("a dictionary cannot hold a <?…?> instruction", "remove it"),
    "leading-space": (
        "the {0} side of this entry can start with a space",
        "remove the space or <b/> from its start, or from the start of its paradigm",
    ),
    "misplaced": ("<{0}> cannot stand inside <{1}>", "move it, or look for a missing tag above"),
    "missing-attribute": ('<{1}> lacks its "{0}" attribute', 'add {0}="…"'),
    "not-a-dictionary": (
        "this is not a dictionary: it starts with <{0}>, not <dictionary>",
        "check that it is the right file",
    ),
    "not-empty": ("<{0}> must be empty", "write it as one tag that ends in />"),
    "out-of-order": (
        "<{0}> cannot come after <{1}>",
        "the order is one <alphabet>, one <sdefs>, one <pardefs>, then the sections",
    ),
    "separable-only": (
        "<{0}/> is only for separable dictionaries",
        'remove it, or write <dictionary type="separable">',
    ),
    "stray-text": (
        'the text "{0}" cannot stand directly inside <{1}>',
        "remove it, make it a <!-- comment -->, or put it in an <i>, <l> or <r>",
    ),
    "too-deep": (
        'with "{0}", paradigms nest deeper than the limit of {1}',
        "write some of the inner paradigms out",
    ),
    "too-large": ("here {0}", _SPLIT),
    "undefined-paradigm": ('paradigm "{0}" is not defined', 'add <pardef n="{0}"> above its use'),
    "undefined-tag": ('tag "{0}" is not defined', 'add <sdef n="{0}"/> to <sdefs>'),
}

# A newer lttoolbox may know these, so they are errors only if the installed one refuses them.
FOREIGN = {
    "unknown-attribute": ('<{1}> has no attribute "{0}"', "remove it, or mend its spelling"),
    "unknown-element": ("<{0}> is not an element of dictionaries", "remove it, or mend its name"),
    "unknown-value": ("{0} is not allowed", "use one of: {1}"),
}

WARNINGS = {
    "doubled-paradigm": (
        'paradigm "{0}" is applied twice, since lt-comp reads its end tag as a second use',
        'write <par n="{0}"/>',
    ),
    "duplicate-paradigm": (
        'paradigm "{0}" is already defined on line {1}',
        "rename one or join them: lt-comp mixes the two, which can make forms that neither has",
    ),
    "last-paradigm-empty": (
        'the result knows no words, because the last paradigm, "{0}", has no entry in this '
        "direction or variant",
        "lt-comp loses every section in that case; move this paradigm above another one",
    ),
}

# What only lt-comp can compile, as the notice names it.
LEFT_TO_LT_COMP = {
    "declarations": "a DOCTYPE that declares entities or attributes",
    "nameless-paradigm": "a paradigm with no name",
    "odd-alphabet": "an <alphabet> that is not plain text",
    "odd-regex": "a <re> that is not plain text",
    "odd-weight": 'the weight "{0}", which is not a plain decimal',
    "separable": "a separable dictionary",
    "tangled": "an entry that weights or ACX letters let start in three ways",
    "unknown-attribute": 'the attribute "{0}"',
    "unknown-element": "the element <{0}>",
    "unknown-value": "{0}",
}

_NEEDS = {
    "dictionary": "a <section>",
    "e": "an <i>, <p>, <par>, <re> or <ig>",
    "pardef": "an <e>",
    "sdefs": "an <sdef>",
}
_ELEMENTS = ("dictionary", "alphabet", "sdefs", "sdef", "pardefs", "pardef", "section", "par")
# Each suggestion is compared with every name, so a file with thousands of faults gets fewer.
_MAX_SUGGESTIONS = 50
_MOST_DUPLICATES = 3


class Wording:
    """Turns the faults of one dictionary into problems."""

    def __init__(self, parsed: ParsedDix, path: StrPath) -> None:
        self._parsed = parsed
        self._path = path
        self._suggestions: dict[tuple[str, str], str] = {}

    def problems(self, faults: Iterable[Fault]) -> list[Problem]:
        """Each fault once, in the order of the file."""
        ordered = sorted(dict.fromkeys(faults), key=lambda fault: fault.line)
        # Some released dictionaries have dozens of these, which would bury everything else.
        more = [fault for fault in ordered if fault.code == "duplicate-paradigm"][_MOST_DUPLICATES:]
        left_out = set(more)
        problems = [self._problem(fault) for fault in ordered if fault not in left_out]
        if more:
            lines = ", ".join(str(fault.line) for fault in more)
            problems.append(
                warning(f"more paradigms are defined again on lines {lines}", "", self._path)
            )
        return problems

    def _problem(self, fault: Fault) -> Problem:
        code, line, subject, context = fault
        templates = ERRORS.get(code) or FOREIGN.get(code) or WARNINGS[code]
        extra = {"needs": _NEEDS.get(subject), "other_way": "RL" if subject == "left" else "LR"}
        if code == "stray-text" and len(subject) > 40:
            subject = subject[:40] + "…"
        message, hint = (text.format(subject, context, **extra) for text in templates)
        if code == "undefined-paradigm" and subject in self._pardefs:
            message, hint = self._too_early(subject, context)
        elif suggestion := self._suggestion(code, subject):
            hint = suggestion
        return Problem(message, hint, self._path, line, "warning" if code in WARNINGS else "error")

    @cached_property
    def _pardefs(self) -> dict[str, tuple[int, list[str]]]:
        return {name: (line, used) for name, line, used in reversed(self._parsed.pardefs)}

    def _suggestion(self, code: str, name: str) -> str:
        if (code, name) not in self._suggestions and len(self._suggestions) < _MAX_SUGGESTIONS:
            if code == "undefined-paradigm":
                self._suggestions[code, name] = did_you_mean(name, self._pardefs)
            elif code == "undefined-tag":
                self._suggestions[code, name] = did_you_mean(name, self._parsed.tags)
            elif code == "unknown-element":
                self._suggestions[code, name] = did_you_mean(name, _ELEMENTS)
        return self._suggestions.get((code, name), "")

    def _too_early(self, name: str, user: str) -> tuple[str, str]:
        """The message and hint when `user` refers to `name` before its definition has ended."""
        routes = {name: [name]}
        pending = [name]
        for paradigm in pending:
            if paradigm == user:
                cycle = " -> ".join([user, *routes[paradigm]])
                return (
                    f'paradigm "{user}" refers to itself: {cycle}',
                    "remove one of these references; to repeat something, use <re>",
                )
            for used in self._pardefs[paradigm][1]:
                if used in self._pardefs and used not in routes and len(routes) < 1000:
                    routes[used] = [*routes[paradigm], used]
                    pending.append(used)
        return (
            f'paradigm "{name}" is used before its definition on line {self._pardefs[name][0]}',
            "move its <pardef> above this one",
        )
