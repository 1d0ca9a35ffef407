"""What the page can ask for. Only `accept` and `add_test` write, and only to test files."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from apertium_build.explain.lookup import about_word
from apertium_build.live import views
from apertium_build.live.last_good import LastGood
from apertium_build.live.loop import Loop, Status
from apertium_build.live.standby import Standby
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import resume, trace_each
from apertium_build.support.errors import BuildError
from apertium_build.testing.accept import accept, add_tests

_LONGEST_WAIT_SECONDS = 25
_MOST_LETTERS, _MOST_NEW_TESTS = 20_000, 100

_Value = TypeVar("_Value")


class BadRequest(Exception):
    """A question that the page would never ask."""


class Answers:
    def __init__(self, loop: Loop, first_mode: str | None) -> None:
        self._loop, self._first_mode = loop, first_mode
        self._standby, self._writing = Standby(), threading.Lock()
        self._last_good = LastGood()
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
        answerers: dict[str, Callable[[dict[str, Any]], object]] = {
            "/status": self._status,
            "/translate": self._translate,
            "/resume": self._resume,
            "/why": self._why,
            "/accept": self._accept,
            "/add-test": self._add_test,
        }
        if path not in answerers or not isinstance(question, dict):
            raise BadRequest(f"send a JSON object to one of {', '.join(answerers)}")
        return answerers[path](question)

    def _status(self, question: dict[str, Any]) -> object:
        status = self._loop.after(_field(question, "after", int), _LONGEST_WAIT_SECONDS)
        return views.of_status(status, self._loop, self._first_mode)

    def _translate(self, question: dict[str, Any]) -> object:
        text, build = _text(question, "text"), self._loop.status.translator
        with self._standby.primed(self._pipeline(question), build) as pipeline:
            return views.of_trace(trace_each(pipeline, [text])[0], pipeline)

    def _resume(self, question: dict[str, Any]) -> object:
        position, build = _field(question, "stage", int), self._loop.status.translator
        plain, output = self._pipeline(question), _text(question, "output", 25 * _MOST_LETTERS)
        if not 0 <= position < len(plain.stages):
            raise BuildError("the mode no longer has that stage", "undo the edit")
        with self._standby.primed(plain, build) as pipeline:
            return views.of_trace(resume(pipeline, position, output), pipeline)

    def _why(self, question: dict[str, Any]) -> object:
        text, word = _text(question, "text"), _text(question, "word")
        is_output, packages = _field(question, "output", bool), self._loop.status.packages
        return {"words": about_word(self._pipeline(question), packages, text, word, is_output)}

    def _accept(self, question: dict[str, Any]) -> object:
        name, status = _field(question, "test", str), self._loop.status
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

    def _add_test(self, question: dict[str, Any]) -> object:
        pipeline = self._pipeline(question)
        text = _text(question, "text")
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

    def _pipeline(self, question: dict[str, Any]) -> Pipeline:
        mode = _field(question, "mode", str)
        root = views.modes_of(self._loop.status).get(mode, self._loop.root)
        pipeline = Pipeline.load(root, mode, self._loop.settings.time_limit)
        self._loop.mode_in_use = mode
        return (
            self._last_good.instead_of_sources(pipeline) if self._loop.status.errors else pipeline
        )


def _field(question: dict[str, Any], name: str, kind: type[_Value]) -> _Value:
    if not isinstance(value := question.get(name), kind):
        raise BadRequest(f'"{name}" must be of the type {kind.__name__}')
    return value


def _text(question: dict[str, Any], name: str, most: int = _MOST_LETTERS) -> str:
    text = _field(question, name, str).encode(errors="replace").decode().replace("\0", "")
    if len(text) > most:
        hint = "for a long text, use apertium or apertium-build diff"
        raise BuildError(f"the page takes up to {most:,} characters", hint)
    return text.strip()
