"""Planning the rows of a table."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.support.errors import BuildError, Problem
from apertium_build.words.adding.plan import Plan
from apertium_build.words.adding.proposal import Proposal, Wish, propose
from apertium_build.words.dictionaries.monodix import without_tail_mark
from apertium_build.words.table import Row, read_table
from apertium_build.words.vocabulary import Vocabulary


class PlannedTable(NamedTuple):
    """The line of each of the plan's additions, what is wrong with other rows, and those left."""

    plan: Plan
    lines: list[int]
    problems: list[Problem]
    untranslated: list[int]


def plan_table(vocabulary: Vocabulary, path: Path, *, guess: bool) -> PlannedTable:
    """With `guess`, a word that is not certain gets its best candidate."""
    planned = PlannedTable(Plan(vocabulary), [], [], [])
    for row in read_table(path, [each.code for each in vocabulary.languages]):
        if row.words[row.number] and not all(row.words) and not row.fault:
            planned.untranslated.append(row.line)
            continue
        try:
            proposal = _after_earlier_rows(_proposal(vocabulary, row), planned.plan)
            if proposal.doubtful and not guess:
                raise _doubt(proposal)
            planned.plan.add(proposal.best, row.like)
            planned.lines.append(row.line)
        except BuildError as error:
            planned.problems.extend(_at(each, path, row.line) for each in error.problems)
    return planned


def _proposal(vocabulary: Vocabulary, row: Row) -> Proposal:
    if row.fault:
        raise BuildError(row.fault, "fix or delete this row")
    wishes = [
        Wish.typed(word, row.pos if number == row.number else "", like)
        for number, (word, like) in enumerate(zip(row.words, row.like, strict=True))
    ]
    return propose(vocabulary, wishes)


def _after_earlier_rows(proposal: Proposal, plan: Plan) -> Proposal:
    """A word that an earlier row adds is as certain as one that the dictionary has."""
    for number in proposal.doubtful:
        settled = [each.key for each in proposal.candidates[number] if plan.planned(number, each)]
        proposal = proposal.answered(number, settled[:1]) if settled else proposal
    return proposal


def _doubt(proposal: Proposal) -> BuildError:
    number = proposal.doubtful[0]
    question, word = proposal.question(number), proposal.candidates[number][0]
    asked = f"{question.text} {_either(question.answers)}\n" if question else ""
    hint = "add forms after commas, fill in pos or like, or take the best guess with --yes"
    return BuildError(
        f'"{without_tail_mark(word.lemma)}" of {word.language} is not certain', asked + hint
    )


def _either(answers: Sequence[tuple[str, object]]) -> str:
    return "; or ".join(text for text, _ in answers[:3])


def _at(problem: Problem, path: Path, line: int) -> Problem:
    """At the row. A place in a dictionary moves to the hint."""
    place = problem.parts()[0].removesuffix(": ")
    hint = f"{problem.hint}\nsee {place}" if place else problem.hint
    return problem._replace(path=path, line=line, hint=hint)
