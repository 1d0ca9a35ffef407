"""What the page can ask for. Only `accept` and `add_test` write, and only to test files."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from apertium_build.explain.lookup import about_word
from apertium_build.live import views
from apertium_build.live.loop import Loop
from apertium_build.live.standby import Standby
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import resume, trace_each
from apertium_build.support.errors import BuildError, shown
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

    def close(self) -> None:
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
        text, build = _text(question, "text"), self._loop.status.builds
        with self._standby.primed(self._pipeline(question), build) as pipeline:
            return views.of_trace(trace_each(pipeline, [text])[0])

    def _resume(self, question: dict[str, Any]) -> object:
        position, build = _field(question, "stage", int), self._loop.status.builds
        plain, output = self._pipeline(question), _text(question, "output", 25 * _MOST_LETTERS)
        if not 0 <= position < len(plain.stages):
            raise BuildError("the mode no longer has that stage", "undo the edit")
        with self._standby.primed(plain, build) as pipeline:
            return views.of_trace(resume(pipeline, position, output))

    def _why(self, question: dict[str, Any]) -> object:
        text, word = _text(question, "text"), _text(question, "word")
        is_output, packages = _field(question, "output", bool), self._loop.status.packages
        return {"words": about_word(self._pipeline(question), packages, text, word, is_output)}

    def _accept(self, question: dict[str, Any]) -> object:
        name, status = _field(question, "test", str), self._loop.status
        results = status.tested.results if status.tested else []
        chosen = [each for each in results if views.name_of(each) == name and not each.error]
        if not chosen:
            raise BuildError("this test has changed since it was shown", "look at it again")
        roots = (each.root for each in status.description.packages)
        root = next(
            (each for each in roots if chosen[0].path.is_relative_to(each)), self._loop.root
        )
        with self._writing:
            if refused := accept(root, chosen, chosen).refused:
                raise BuildError.of(refused)
        return {"done": f"Accepted {shown(chosen[0].path)}:{chosen[0].line}"}

    def _add_test(self, question: dict[str, Any]) -> object:
        pipeline = self._pipeline(question)
        lines = [" ".join(line.split()) for line in _text(question, "text").splitlines()]
        if not 0 < len(lines := list(filter(None, lines))) <= _MOST_NEW_TESTS:
            raise BuildError(f"give from 1 to {_MOST_NEW_TESTS} lines", "each becomes a test")
        traces = trace_each(pipeline, lines)
        if error := next((each.error for each in traces if each.error), None):
            raise error
        with self._writing:
            added = add_tests(pipeline.root, pipeline.mode, {t.text: t.output for t in traces})
        return {"done": "\n".join(each.headline for each in added) or "This is a test already"}

    def _pipeline(self, question: dict[str, Any]) -> Pipeline:
        mode = _field(question, "mode", str)
        root = views.modes_of(self._loop.status).get(mode, self._loop.root)
        return Pipeline.load(root, mode, self._loop.settings.time_limit)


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
