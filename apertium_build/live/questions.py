"""Reading the fields of what the page asks."""

from __future__ import annotations

from typing import Any, TypeVar

from apertium_build.support.errors import BuildError

MOST_LETTERS = 20_000

Question = dict[str, Any]
_Value = TypeVar("_Value")


class BadRequest(Exception):
    """A question that the page would never ask."""


def field(question: Question, name: str, kind: type[_Value]) -> _Value:
    if not isinstance(value := question.get(name), kind):
        raise BadRequest(f'"{name}" must be of the type {kind.__name__}')
    return value


def text(question: Question, name: str, most: int = MOST_LETTERS) -> str:
    typed = field(question, name, str).encode(errors="replace").decode().replace("\0", "")
    if len(typed) > most:
        hint = "for a long text, use apertium or apertium-build diff"
        raise BuildError(f"the page takes up to {most:,} characters", hint)
    return typed.strip()
