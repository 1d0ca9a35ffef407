"""The wording of what the core finds in a dictionary, and how grave each finding is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from apertium_build.fst import ParsedDix
from apertium_build.sources.dix.renamed import renamed_hint
from apertium_build.sources.fault import Fault
from apertium_build.sources.places import is_about_a_name, one_for_each_cause, span_of
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, Problem, StrPath, did_you_mean, warning
from apertium_build.support.spans import Span

# In the tables, {0} is a fault's subject and {1} its context.
_SPLIT = "look for a regular expression or nested paradigms that multiply what they match"

# What stops lt-comp. Within an entry that it leaves out, such a fault is only a warning.
ERRORS = {
    "bad-pair": ("<p> must hold one <l> and then one <r>", "write <p><l>…</l><r>…</r></p>"),
    "bad-regex": (
        "this regular expression is not valid: {0}",
        "only ( ) [ ] * ? + - ^ | \\ are special; put a backslash before one to mean itself",
    ),
    "cdata": (
        "a dictionary cannot hold a CDATA section",
        "write the text out, with &amp; and &lt;",
    ),
    "comment": ("a word cannot hold a comment", "move the comment outside the <e>"),
    "doctype-name": ('the DOCTYPE must be called "dictionary"', "rename it, or remove it"),
    "empty-side": (
        "the {0} side of this entry can be empty",
        'give it a letter, or keep it out of this direction with r="{other_way}"',
    ),
    "end-tag": ("<{0}> cannot have an end tag", "write it as one tag that ends in />"),
    "entity": ("an entity cannot stand for a dictionary's text", "write the text out"),
    "hollow-paradigm": ('paradigm "{0}" has no entries', "give its <pardef> an <e>"),
    "instruction": ("a dictionary cannot hold a <?…?> instruction", "remove it"),
    "leading-space": (
        "the {0} side of this entry can start with a space",
        "remove the space or <b/> from its start, or from the start of its paradigm",
    ),
    "misplaced": ("<{0}> cannot stand inside <{1}>", "move it, or look for a missing tag above"),
    "missing-attribute": ('<{1}> lacks its "{0}" attribute', 'add {0}="…"'),
    "nameless-section": (
        '<{1}> lacks its "{0}" attribute',
        'write <section id="main" type="standard">',
    ),
    "not-a-dictionary": (
        "this is not a dictionary: it starts with <{0}>, not <dictionary>",
        "check that it is the right file",
    ),
    "not-empty": ("<{0}> must be empty", "write it as one tag that ends in />"),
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
    "unknown-element": ("<{0}> is not an element of dictionaries", "remove it, or fix its name"),
}

_MISPLACED = ("<{0}> should not stand inside <{1}>", "move it, or look for a missing tag above")

# What lt-comp compiles all the same. apertium-validate-dictionary refuses most of it.
WARNINGS = {
    "bad-name": (
        '"{0}" is not a valid name for a tag or a section',
        "start it with a letter, and use only letters, digits and _ - . :",
    ),
    "childless": ("<{0}> lacks {needs}", "add it, or remove the <{0}>"),
    "doubled-paradigm": (
        'paradigm "{0}" is applied twice, since lt-comp reads its end tag as a second use',
        'write <par n="{0}"/>',
    ),
    "duplicate-name": (
        'the name "{0}" is already taken on line {1}',
        "remove or rename one; no two tags or sections should share a name",
    ),
    "duplicate-paradigm": (
        'paradigm "{0}" is already defined on line {1}',
        "rename one or join them: lt-comp mixes the two, which can make forms that neither has",
    ),
    "empty-entry": ("this entry is empty", "remove it: lt-comp refuses it before version 3.8"),
    "ignored-text": (
        'the text "{0}" stands directly inside <{1}>, and is ignored',
        "remove it, make it a <!-- comment -->, or put it in an entry",
    ),
    "invalid-nesting": _MISPLACED,
    "last-paradigm-empty": (
        'the result knows no words, because the last paradigm, "{0}", has no entry in this '
        "direction or variant",
        "lt-comp loses every section in that case; move this paradigm above another one",
    ),
    "misplaced-part": _MISPLACED,
    "nameless-tag": ('<sdef> lacks its "n" attribute', 'add n="…", or remove it'),
    "out-of-order": (
        "<{0}> should not come after <{1}>",
        "the order is one <alphabet>, one <sdefs>, one <pardefs>, then the sections",
    ),
    "pieceless-entry": (
        "this entry holds nothing, so it stands for the empty form",
        "remove it, or write <i/> in it if that is what you mean",
    ),
    "unknown-attribute": (
        '<{1}> has no attribute "{0}", so it is ignored',
        "remove it, or fix its spelling",
    ),
    "unknown-value": ("{0} is not allowed", "use one of: {1}{effect}"),
}

# What only lt-comp can compile, as the notice names it.
LEFT_TO_LT_COMP = {
    "declarations": "a DOCTYPE that declares entities or attributes",
    "misplaced-part": "<{0}> out of its place",
    "nameless-paradigm": "a paradigm with no name",
    "odd-alphabet": "an <alphabet> that is not plain text",
    "odd-regex": "a <re> that is not plain text",
    "odd-weight": 'the weight "{0}", which is not a plain decimal',
    "separable": "a separable dictionary",
    "tangled": "an entry that weights or ACX letters let start in three ways",
    "new-attribute": 'the attribute "{0}"',
    "unknown-element": "the element <{0}>",
}

# The stable names of findings, where they are not the codes.
_KINDS = {
    "childless": "empty-element",
    "ignored-text": "stray-text",
    "invalid-nesting": "misplaced-element",
    "misplaced": "misplaced-element",
    "misplaced-part": "misplaced-element",
    "nameless-section": "missing-attribute",
    "nameless-tag": "missing-attribute",
    "pieceless-entry": "empty-entry",
}

_NEEDS = {"dictionary": "a <section>", "pardef": "an <e>", "sdefs": "an <sdef>"}
# What comes of an unknown value, by how the list of known ones starts.
_EFFECTS = {
    "LR": "\nas it is, the entry is left out of both directions",
    "standard inconditional": "\nlt-proc refuses to analyse with a section of any other type",
}
_ELEMENTS = ("dictionary", "alphabet", "sdefs", "sdef", "pardefs", "pardef", "section", "par")
# Each suggestion is compared with every name, so a file with thousands of faults gets fewer.
_MAX_SUGGESTIONS = 50
# Warnings are stored and read again by every build, and one fault can be in every entry.
_MOST_ALIKE = 200


class Wording:
    """Turns the faults of one dictionary into problems."""

    def __init__(self, parsed: ParsedDix, path: StrPath) -> None:
        self._parsed = parsed
        self._path = path
        self._suggestions: dict[tuple[str, str], str] = {}

    def errors(self, faults: Iterable[Fault]) -> list[Problem]:
        """Each fault once, in the order of the file."""
        problems = [self._problem(fault, "error") for fault in _in_order(faults)]
        return one_for_each_cause(problems, is_about_a_name)

    def warnings(self, faults: Iterable[Fault]) -> list[Problem]:
        """As `errors`, but beyond hundreds of one kind, only how many more there are."""
        alike: dict[str, list[Fault]] = defaultdict(list)
        for fault in _in_order(faults):
            alike[fault.code].append(fault)
        first = (fault for group in alike.values() for fault in group[:_MOST_ALIKE])
        problems = [self._problem(fault, "warning") for fault in _in_order(first)]
        problems = one_for_each_cause(problems, is_about_a_name)
        for code, group in alike.items():
            if rest := group[_MOST_ALIKE:]:
                message = f"{len(rest):,} more like the one on line {group[0].line} start here"
                kind = _KINDS.get(code, code)
                problems.append(
                    warning(message, "fix those above first", self._path, rest[0].line, kind)
                )
        return problems

    def _problem(self, fault: Fault, severity: str) -> Problem:
        code, line, subject, context = fault
        extra = {
            "needs": _NEEDS.get(subject),
            "other_way": "RL" if subject == "left" else "LR",
            "effect": "".join(text for key, text in _EFFECTS.items() if context.startswith(key)),
        }
        if code in ("stray-text", "ignored-text") and len(subject) > 40:
            subject = subject[:40] + "…"
        templates = ERRORS.get(code) or WARNINGS[code]
        message, hint = (text.format(subject, context, **extra) for text in templates)
        if (code, subject) == ("misplaced-part", "e"):
            hint += "\nlt-proc refuses to analyse with an entry that is in no section"
        if code == "undefined-paradigm" and subject in self._pardefs:
            message, hint = self._too_early(subject, context)
        elif suggestion := self._suggestion(code, subject):
            hint = f"{suggestion} If not, {hint}" if code == "undefined-tag" else suggestion
        span = self._span(line, subject)
        return Problem(message, hint, self._path, line, severity, _KINDS.get(code, code), span)

    def _span(self, line: int, subject: str) -> Span | None:
        if not self._document or not subject:
            return None
        quoted = span_of(self._document, line, f'n="{subject}"')
        if quoted:
            return Span(quoted.start + len('n="'), quoted.end - 1)
        return span_of(self._document, line, subject)

    @cached_property
    def _document(self) -> Document | None:
        """A pipe can be read only once."""
        try:
            return None if Path(self._path).is_fifo() else Document.open(self._path)
        except BuildError:
            return None

    @cached_property
    def _pardefs(self) -> dict[str, tuple[int, list[str]]]:
        return {name: (line, used) for name, line, used in reversed(self._parsed.pardefs)}

    def _suggestion(self, code: str, name: str) -> str:
        if (code, name) not in self._suggestions and len(self._suggestions) < _MAX_SUGGESTIONS:
            if code == "undefined-paradigm":
                self._suggestions[code, name] = self._similar_paradigm(name)
            elif code == "undefined-tag":
                self._suggestions[code, name] = did_you_mean(name, self._parsed.tags)
            elif code == "unknown-element":
                self._suggestions[code, name] = did_you_mean(name, _ELEMENTS)
        return self._suggestions.get((code, name), "")

    def _similar_paradigm(self, name: str) -> str:
        text = self._document.text() if self._document else ""
        return renamed_hint(name, text, self._pardefs) or did_you_mean(name, self._pardefs)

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


def _in_order(faults: Iterable[Fault]) -> list[Fault]:
    return sorted(dict.fromkeys(faults), key=lambda fault: fault.line)
