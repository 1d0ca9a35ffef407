"""Quick fixes, and adding the words of a bidix entry to the languages that lack them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from lsprotocol import types

from apertium_build.editor.cursor import BidixWord, Cursor
from apertium_build.editor.edits import workspace_edit
from apertium_build.editor.findings import diagnostics, problems_of, ranges_of
from apertium_build.editor.fixes import remedies
from apertium_build.editor.hover import spellings
from apertium_build.support.changes import Changes
from apertium_build.support.errors import BuildError
from apertium_build.support.spans import Edit
from apertium_build.words.adding.proposal import Wish
from apertium_build.words.guessing.candidates import Candidate

_MOST_GUESSES, _MOST_FIXES = 4, 50


class _Addition(NamedTuple):
    guess: Candidate
    edits: list[Edit]

    def __str__(self) -> str:
        return f"{self.guess.language} (like {self.guess.like}: {spellings(self.guess.forms)})"


def actions(cursor: Cursor, asked: types.Range) -> list[types.CodeAction]:
    found = list(_fixes(cursor, asked))
    with suppress(BuildError):  # A half-typed file takes no new words.
        found += _additions(cursor)
    return found


def _fixes(cursor: Cursor, asked: types.Range) -> Iterator[types.CodeAction]:
    home, buffers, buffer = cursor.home, cursor.buffers, cursor.buffer
    problems = problems_of(home, buffer) if buffer.problems is None else buffer.problems
    near = [
        problem
        for problem, place in zip(problems, ranges_of(buffers, buffer, problems), strict=True)
        if place.start.line <= asked.end.line and asked.start.line <= place.end.line
    ]
    for problem in near[:_MOST_FIXES]:
        with suppress(BuildError):  # A file that it edits is half-typed, or has changed since.
            for remedy in (each for each in remedies(cursor, problem) if each.edits):
                action = _action(cursor, remedy.title, remedy.edits)
                action.diagnostics = diagnostics(home, buffers, buffer, [problem])
                action.is_preferred = remedy.is_certain
                yield action


def _additions(cursor: Cursor) -> Iterator[types.CodeAction]:
    missing = [word for word in cursor.bidix_words if word.entries == [] and word.form.tags]
    ways = [some for word in missing if (some := _ways_to_add(cursor, word))]
    if len(ways) == 2:
        first, second = (some[0] for some in ways)
        title = f"Add both words: to {first} and to {second}"
        yield _action(cursor, title, first.edits + second.edits)
    for each in (each for some in ways for each in some):
        yield _action(cursor, f'Add "{each.guess.lemma}" to {each}', each.edits)


def _ways_to_add(cursor: Cursor, word: BidixWord) -> Sequence[_Addition]:
    ways = []
    with suppress(BuildError):  # It is no word, or its dictionary cannot be changed.
        Wish.typed(word.form.lemma)
        monodix, guesses = cursor.home.dictionaries.guesses(word.language, word.form)
        for guess in guesses[:_MOST_GUESSES]:
            assert monodix
            monodix.require_writable()
            monodix.insert(changes := Changes(), guess.lexeme)
            ways.append(_Addition(guess, changes.edits))
    return ways


def _action(cursor: Cursor, title: str, edits: Iterable[Edit]) -> types.CodeAction:
    edit = workspace_edit(cursor.buffers, edits)
    return types.CodeAction(title, types.CodeActionKind.QuickFix, edit=edit)
