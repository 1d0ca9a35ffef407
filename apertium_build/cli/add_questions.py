"""Showing the candidates of a word, and asking which is meant."""

from __future__ import annotations

from collections.abc import Sequence

from apertium_build.cli.word_tables import in_a_line, print_rows
from apertium_build.support.colour import paint
from apertium_build.support.errors import BuildError
from apertium_build.words.adding.proposal import Proposal, Wish, propose
from apertium_build.words.dictionaries.monodix import without_tail_mark
from apertium_build.words.guessing.candidates import Candidate
from apertium_build.words.guessing.questions import Question, in_words

_MOST_CANDIDATES, _MOST_FORMS = 6, 8
_WORTH_A_LINE = 0.005


def print_candidates(candidates: Sequence[Candidate]) -> None:
    first, likely = candidates[0], [each for each in candidates[2:] if each.chance >= _WORTH_A_LINE]
    listed = [*candidates[:2], *likely][:_MOST_CANDIDATES]
    state = "is new" if first.is_new else "is there more than once"
    print(f'In {first.language}, "{without_tail_mark(first.lemma)}" {state}. It may be:')
    # The forms in which they differ say the most.
    common = set.intersection(*({each.form for each in one.forms} for one in listed))
    rows = []
    for each in listed:
        is_long = len({form.form for form in each.forms}) > _MOST_FORMS
        forms = sorted(each.forms, key=lambda form: is_long and form.form in common)
        model = f"like {each.like}" if each.is_new and each.like else ""
        rows.append(
            (f"{each.chance:4.0%}", in_words(each.tags), model, in_a_line(forms, _MOST_FORMS))
        )
    print_rows(rows, 2)


def print_question(question: Question) -> None:
    print(paint(question.text, "bold"))
    print_rows([(str(at), answer.text) for at, answer in enumerate(question.answers, 1)], 2)


def settled(proposal: Proposal) -> Proposal:
    """Ask until each word is certain."""
    answered: set[int] = set()
    while proposal.doubtful:
        number = proposal.doubtful[0]
        candidates, question = proposal.candidates[number], proposal.question(number)
        assert question
        if number in answered and candidates[0].chance > 0.98:
            proposal = proposal.answered(number, [candidates[0].key])
            continue
        print_candidates(candidates)
        print_question(question)
        proposal = _after_answer(proposal, number, question)
        answered.add(number)
        print()
    return proposal


def _after_answer(proposal: Proposal, number: int, question: Question) -> Proposal:
    while True:
        try:
            reply = input("Type a number or a form of the word, or nothing to stop: ").strip()
        except EOFError:
            reply = ""
        if not reply:
            raise BuildError("stopped; nothing was added")
        for at, answer in enumerate(question.answers, 1):
            if reply in (str(at), answer.text):
                return proposal.answered(number, answer.keys)
        if reply.isdecimal():
            continue
        try:
            return _with_forms(proposal, number, reply)
        except BuildError as error:
            print(error)


def _with_forms(proposal: Proposal, number: int, typed: str) -> Proposal:
    wishes, more = list(proposal.wishes), Wish.typed(typed)
    for at, candidates in enumerate(proposal.candidates):  # Earlier answers still hold.
        if at != number and len(candidates) == 1:
            wishes[at] = wishes[at]._replace(key=candidates[0].key)
        elif len({each.tags[0] for each in candidates}) == 1 and not wishes[at].tags:
            wishes[at] = wishes[at]._replace(tags=candidates[0].tags[:1])
    wishes[number] = wishes[number]._replace(forms=(*wishes[number].forms, more.lemma, *more.forms))
    return propose(proposal.vocabulary, wishes)
