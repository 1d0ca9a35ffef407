"""Constraint Grammar."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from apertium_build.lint.files import Files
from apertium_build.lint.finding import ERROR, NOTE, Example, Finding, checks
from apertium_build.lint.subject import Subject
from apertium_build.sources.rules.grammar import HEADINGS, MAKERS, Grammar, Statement
from apertium_build.sources.rules.grammar_messages import explained
from apertium_build.sources.rules.tool_messages import each_once, with_refusal
from apertium_build.steps.rules import grammar_files
from apertium_build.support.errors import Problem, Related
from apertium_build.support.process import run_merged

TITLE = "Rules: Constraint Grammar"

_RULES = {"SELECT", "REMOVE", "IFF", *MAKERS}


def grammars_of(path: Path) -> list[Grammar]:
    return list(map(Grammar, grammar_files(path)))


@checks("cg", as_compiler=True)
def _compiler(subject: Subject, files: Files) -> list[Problem]:
    """cg-comp is quick, so it is asked, on a copy of the text."""
    grammars = files.once(grammars_of, subject.path)
    faults = [fault for grammar in grammars for fault in grammar.faults()]
    with tempfile.TemporaryDirectory(prefix="apertium-build-") as folder:
        copies = [Path(folder, os.path.relpath(each.path, os.sep)) for each in grammars]
        for grammar, copy in zip(grammars, copies, strict=True):
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(grammar.text, encoding="utf-8")
        command = ["cg-comp", copies[0].name, f"{folder}/compiled"]
        status, output = run_merged(command, copies[0].parent, files.environment)
    said = explained(output.splitlines(), grammars)[0]
    return (with_refusal(faults, said) if status else []) or each_once([*faults, *said])


@checks("cg")
def _repeats(subject: Subject, files: Files) -> Iterator[Problem]:
    for grammar in files.once(grammars_of, subject.path):
        data = grammar.text.encode()
        headings = [each.span.start for each in grammar.tokens if each.text in HEADINGS]
        firsts: dict[object, Statement] = {}
        for statement in grammar.statements:
            key: object = (statement.name, *(each.text for each in statement.tokens))
            if statement.keyword in _RULES:
                # Options and the word form are before the tokens. A later section runs later.
                start = data[statement.span.start : statement.span.end].split()[0]
                section = sum(at < statement.span.start for at in headings)
                key = (start.partition(b":")[0], statement.keyword, section, key)
            elif not statement.name:
                continue
            first = firsts.setdefault(key, statement)
            if first is not statement:
                finding = _REPEATED_SET if statement.name else _REPEATED_RULE
                what = f'set "{statement.name}"' if statement.name else "this rule"
                yield finding.at(
                    grammar.path,
                    statement.line,
                    f"{what} repeats the one on line {first.line}",
                    "remove one, or fix this copy",
                    statement.span,
                    related=[Related("the first one", grammar.path, first.line, first.span)],
                )


_REPEATED_SET = Finding(
    "repeated-set",
    NOTE,
    "A set is defined twice, with the same contents. With other contents, it is an error.",
    Example("grammar", "LIST Adj = adj ;\nLIST Adj = adj ;", "LIST Adj = adj ;"),
    _repeats,
)
_REPEATED_RULE = Finding(
    "repeated-rule",
    NOTE,
    "A rule is the same as an earlier one in its section. Often the copy was meant to be changed.",
    Example(
        "grammar",
        "SELECT Noun IF (-1 (adj)) ;\nSELECT Noun IF (-1 (adj)) ;",
        "SELECT Noun IF (-1 (adj)) ;",
    ),
    _repeats,
)

FINDINGS = (
    Finding(
        "undefined-set",
        ERROR,
        "No `LIST` or `SET` above has this name. A tag is written in brackets.",
        Example("grammar", "SELECT Noun IF (-1 adj) ;", "SELECT Noun IF (-1 (adj)) ;"),
        _compiler,
    ),
    _REPEATED_SET,
    _REPEATED_RULE,
)
