"""The page's form for adding a word. Only `add` writes, and only what `propose` has shown."""

from __future__ import annotations

import threading
from pathlib import Path

from apertium_build.live import views
from apertium_build.live.loop import Loop
from apertium_build.live.questions import BadRequest, Question, text
from apertium_build.support.errors import BuildError, shown
from apertium_build.words.adding.checking import check
from apertium_build.words.adding.plan import Plan
from apertium_build.words.adding.proposal import Proposal, Wish, propose
from apertium_build.words.guessing.candidates import Candidate
from apertium_build.words.guessing.questions import in_words
from apertium_build.words.lookup import candidates_for
from apertium_build.words.vocabulary import Vocabulary, source_number

_LONGEST_WORD, _MOST_CANDIDATES, _MOST_FORMS = 200, 6, 60


class WordForm:
    def __init__(self, loop: Loop) -> None:
        self._loop, self._lock = loop, threading.Lock()
        self._opened: tuple[tuple[Path, int], Vocabulary] | None = None

    def candidates(self, question: Question) -> object:
        """For a word of the text, or for the lemma and forms that were `typed` in its place."""
        with self._lock:
            vocabulary, number = self._vocabulary(question)
            if typed := text(question, "typed", _LONGEST_WORD):
                wish, guesser = Wish.typed(typed), vocabulary.guessers[number]
                known = [(1.0, each) for each in guesser.monodix.lexemes_of(wish.lemma)]
                found = guesser.tabled(known) or guesser.guesses(wish.lemma, (), wish.forms)
            else:
                word, mode = text(question, "word", _LONGEST_WORD), text(question, "mode")
                found = candidates_for(vocabulary, mode, text(question, "text"), word)
            codes = [each.code for each in vocabulary.languages]
            languages = codes[::-1] if number else codes
            return {"languages": languages, "candidates": _listed(found)}

    def propose(self, question: Question) -> object:
        """The candidates of the translation, and the lines that would be written."""
        with self._lock:
            proposal, number = self._proposal(question)
            plan, words = Plan(proposal.vocabulary), proposal.best
            others = proposal.candidates[1 - number] if len(words) > 1 else []
            answer = {"candidates": _listed(others), "keys": [each.key for each in words]}
            try:
                return {**answer, **plan.add(words).as_json(), "words": None}
            except BuildError as error:
                return {**answer, "refusal": str(error)}

    def add(self, question: Question) -> object:
        """Write the entries, wait for the build that follows, and try every form."""
        with self._lock:
            builds, (proposal, _) = self._loop.status.builds, self._proposal(question)
            if [each.key for each in proposal.best] != question.get("keys"):
                raise BuildError(
                    "the dictionaries have changed since that was shown", "choose again"
                )
            plan = Plan(proposal.vocabulary)
            plan.add(proposal.best)
            if not (changes := plan.changes()):
                return {"done": "The dictionaries have this word already", "checks": []}
            changes.apply()
            done, status = f"Changed {', '.join(map(shown, changes.paths))}", self._loop.status
            while status.builds == builds:
                earlier, status = (
                    status,
                    self._loop.after(status.version, self._loop.settings.time_limit),
                )
                if status is earlier and status.phase != "building":
                    return {"done": done, "checks": []}
            if status.errors:
                return {"done": f"{done}, but the build then failed", "checks": []}
            (checked,) = check(proposal.vocabulary, [proposal.best])
            return {"done": done, "checks": [each.as_json() for each in checked]}

    def _proposal(self, question: Question) -> tuple[Proposal, int]:
        vocabulary, number = self._vocabulary(question)
        fields = [("lemma", "key"), ("translation", "translation_key")][: len(vocabulary.languages)]
        wishes = [
            Wish.typed(text(question, word, _LONGEST_WORD), key=text(question, key))
            for word, key in fields
        ]
        if not wishes[0].key:
            raise BadRequest('"key" must name a candidate')
        return propose(vocabulary, wishes[::-1] if number else wishes), number

    def _vocabulary(self, question: Question) -> tuple[Vocabulary, int]:
        """The dictionaries as of the last build, and which of their languages the mode reads."""
        status, mode = self._loop.status, text(question, "mode")
        while status.phase == "building":
            status = self._loop.after(status.version, self._loop.settings.time_limit)
        if status.errors:
            raise BuildError("words cannot be added while the build fails", "fix that first")
        if not (root := views.modes_of(status).get(mode)):
            raise BuildError(f'there is no mode "{mode}"', "choose another")
        if not self._opened or self._opened[0] != (root, status.builds):
            limit = self._loop.settings.time_limit
            self._opened = (root, status.builds), Vocabulary.open(root, status.packages, limit)
        return self._opened[1], source_number(self._opened[1].project.package, mode)


def _listed(candidates: list[Candidate]) -> list[dict[str, object]]:
    return [
        {
            **{name: getattr(each, name) for name in ("key", "lemma", "is_new", "like")},
            "sort": in_words(each.tags),
            "count": len(each.forms),
            "forms": [
                {"form": form.form, "tags": form.tags[len(each.tags) :]}
                for form in each.forms[:_MOST_FORMS]
            ],
        }
        for each in candidates[:_MOST_CANDIDATES]
    ]
