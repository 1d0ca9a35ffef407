"""What the page can ask for. Only accepting, adding a test and adding a word write."""

from __future__ import annotations

import threading
from collections.abc import Callable

from apertium_build.live import questions, views
from apertium_build.live.last_good import LastGood
from apertium_build.live.loop import Loop, Status
from apertium_build.live.questions import BadRequest, Question
from apertium_build.live.standby import Standby
from apertium_build.live.word_form import WordForm
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import resume, trace_each
from apertium_build.support.errors import BuildError
from apertium_build.testing.accept import accept, add_tests
from apertium_build.words.lookup import Edited, about_word

_LONGEST_WAIT_SECONDS = 25
_LONGEST_STREAM, _MOST_NEW_TESTS = 25 * questions.MOST_LETTERS, 100


class Answers:
    def __init__(self, loop: Loop, first_mode: str | None) -> None:
        self._loop, self._first_mode = loop, first_mode
        self._standby, self._writing = Standby(), threading.Lock()
        self._last_good, self._word_form = LastGood(), WordForm(loop)
        # The answers to Accept, since a double click asks twice.
        self._accepted: dict[str, object] = {}
        loop.listeners.append(self._notice)

    def _notice(self, status: Status) -> None:
        if status.phase == "testing":
            self._last_good.keep(status.description.packages)
        elif status.phase == "comparing" and status.tested:  # A test that fails again is new.
            for result in status.tested.results:
                self._accepted.pop(views.name_of(result), None)

    def close(self) -> None:
        self._last_good.close()
        self._standby.close()

    def to(self, path: str, question: object) -> object:
        answerers: dict[str, Callable[[Question], object]] = {
            "/status": self._status,
            "/translate": self._translate,
            "/resume": self._resume,
            "/why": self._why,
            "/accept": self._accept,
            "/add-test": self._add_test,
            "/candidates": self._word_form.candidates,
            "/propose": self._word_form.propose,
            "/add-word": self._word_form.add,
        }
        if path not in answerers or not isinstance(question, dict):
            raise BadRequest(f"send a JSON object to one of {', '.join(answerers)}")
        return answerers[path](question)

    def _status(self, question: Question) -> object:
        status = self._loop.after(questions.field(question, "after", int), _LONGEST_WAIT_SECONDS)
        return views.of_status(status, self._loop, self._first_mode)

    def _translate(self, question: Question) -> object:
        text, build = questions.text(question, "text"), self._loop.status.translator
        with self._standby.primed(self._pipeline(question), build) as pipeline:
            return views.of_trace(trace_each(pipeline, [text])[0], pipeline)

    def _resume(self, question: Question) -> object:
        plain = self._pipeline(question)
        position, output = self._edit(question, plain)
        with self._standby.primed(plain, self._loop.status.translator) as pipeline:
            return views.of_trace(resume(pipeline, position, output), pipeline)

    def _why(self, question: Question) -> object:
        text, position = (
            questions.text(question, "text"),
            questions.field(question, "position", int),
        )
        is_output, pipeline = questions.field(question, "output", bool), self._pipeline(question)
        edited = None
        if question.get("edit") is not None:
            edited = self._edit(questions.field(question, "edit", dict), pipeline)
        packages = self._loop.status.packages
        return {"words": about_word(pipeline, packages, text, position, is_output, edited)}

    def _edit(self, question: Question, pipeline: Pipeline) -> Edited:
        position = questions.field(question, "stage", int)
        if not 0 <= position < len(pipeline.stages):
            raise BuildError("the mode no longer has that stage", "undo the edit")
        return Edited(position, questions.text(question, "output", _LONGEST_STREAM))

    def _accept(self, question: Question) -> object:
        name, status = questions.field(question, "test", str), self._loop.status
        results = status.tested.results if status.tested else []
        chosen = [each for each in results if views.name_of(each) == name and not each.error]
        if not chosen and name in self._accepted:
            return self._accepted[name]
        if not chosen:
            raise BuildError("this test has changed since it was shown", "look at it again")
        roots = (each.root for each in status.description.packages)
        root = next(
            (each for each in roots if chosen[0].path.is_relative_to(each)), self._loop.root
        )
        with self._writing:
            if name not in self._accepted:
                accepted = accept(root, chosen, chosen)
                if accepted.refused:
                    raise BuildError.of(accepted.refused)
                self._accepted[name] = {"done": "\n".join(c.headline for c in accepted.changed)}
            return self._accepted[name]

    def _add_test(self, question: Question) -> object:
        pipeline = self._pipeline(question)
        text = questions.text(question, "text")
        lines = [line.replace("\t", " ").strip() for line in text.splitlines()]
        if not 0 < len(lines := list(filter(None, lines))) <= _MOST_NEW_TESTS:
            raise BuildError(f"give from 1 to {_MOST_NEW_TESTS} lines", "each becomes a test")
        whole, *traces = trace_each(pipeline, [text, *lines])
        if error := next((each.error for each in (whole, *traces) if each.error), None):
            raise error
        if whole.output.split() != " ".join(each.output for each in traces).split():
            raise BuildError(
                "each line becomes a test, and alone these lines give another translation",
                "put the text on one line, or add one line at a time",
            )
        with self._writing:
            added = add_tests(pipeline.root, pipeline.mode, {t.text: t.output for t in traces})
        return {"done": "\n".join(each.headline for each in added) or "This is a test already"}

    def _pipeline(self, question: Question) -> Pipeline:
        mode = questions.field(question, "mode", str)
        root = views.modes_of(self._loop.status).get(mode, self._loop.root)
        pipeline = Pipeline.load(root, mode, self._loop.settings.time_limit)
        self._loop.mode_in_use = mode
        return (
            self._last_good.instead_of_sources(pipeline) if self._loop.status.errors else pipeline
        )
