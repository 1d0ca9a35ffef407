"""Reading an SConstruct without running it: its calls of `env`, where their arguments are plain."""

from __future__ import annotations

import ast
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text

# Nothing in the file is trusted, so the work is bounded.
_MOST_STEPS, _LONGEST = 50_000, 100_000
_ENVIRONMENT = object()
_DECLARATIONS = ("Language", "Pair")


class Required(NamedTuple):
    """What `env.Dependency` gives, or with `file`, what its `File` gives."""

    requirement: str
    file: str = ""


class Call(NamedTuple):
    """`env.method(*arguments, **keywords)`."""

    method: str
    arguments: list[Any]
    keywords: dict[str, Any]
    line: int


class Script(NamedTuple):
    calls: list[Call]
    # Whether all of it was understood. If not, the calls are those that were.
    is_exact: bool


class _NotPlain(Exception):
    """Only running the code would tell its value."""


def read_script(path: Path) -> Script:
    try:
        tree = ast.parse(read_text(path))
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        message = f"this is not Python: {getattr(error, 'msg', error)}"
        hint = "fix it, so that `scons` works in this folder"
        raise BuildError(message, hint, path, getattr(error, "lineno", None)) from None
    reader = _Reader()
    reader.run(tree.body)
    return Script(reader.calls, reader.is_exact)


def flattened(value: Any) -> list[Any]:
    """The items of lists within lists, as SCons takes them."""
    items, pending = [], [value]
    for _ in range(_MOST_STEPS):
        if not pending:
            break
        if type(item := pending.pop()) in (list, tuple):
            pending += reversed(item)
        elif item is not None:
            items.append(item)
    return items


class _Reader:
    def __init__(self) -> None:
        self.calls: list[Call] = []
        self.is_exact = True
        self._names: dict[str, Any] = {"env": _ENVIRONMENT}
        self._steps = 0

    def run(self, statements: Iterable[ast.stmt]) -> None:
        for statement in statements:
            try:
                self._statement(statement)
            except (_NotPlain, TypeError, ValueError, RecursionError):
                self.is_exact = False
                if isinstance(statement, ast.If | ast.Try | ast.With):
                    self.run(statement.body)

    def _statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Import() | ast.ImportFrom() | ast.Pass():
                pass
            case ast.Expr(value):
                self._value(value)
            case ast.Assign([target], value):
                self._assign(target, self._value(value))
            case ast.For(target, items, body, []):
                for item in self._value(items):
                    self._count()
                    self._assign(target, item)
                    self.run(body)
            case _:
                raise _NotPlain

    def _assign(self, target: ast.expr, value: Any) -> None:
        match target:
            case ast.Name(name):
                self._names[name] = value
            case ast.Tuple(targets):
                for each, item in zip(targets, value, strict=True):
                    self._assign(each, item)
            case _:
                raise _NotPlain

    def _count(self) -> None:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise _NotPlain

    def _value(self, node: ast.expr) -> Any:
        self._count()
        value = self._unchecked_value(node)
        if isinstance(value, str | list | tuple) and len(value) > _LONGEST:
            raise _NotPlain
        return value

    def _unchecked_value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name) if name in self._names:
                return self._names[name]
            case ast.List(items) | ast.Tuple(items):
                return [self._value(item) for item in items]
            case ast.Dict(keys, values) if all(keys):
                return {self._text(k): self._value(v) for k, v in zip(keys, values, strict=True)}
            case ast.JoinedStr(parts):
                return "".join(map(self._text, parts))
            case ast.FormattedValue(value, -1, None):
                return self._text(value)
            case ast.BinOp(left, ast.Add(), right):
                return self._value(left) + self._value(right)
            case ast.Attribute(owner, "dir") if isinstance(self._value(owner), Required):
                return self._value(owner)
            case ast.Call(ast.Name("Environment") | ast.Attribute(_, "Environment")):
                return _ENVIRONMENT
            case ast.Call(ast.Attribute(owner, method)):
                return self._method(self._value(owner), method, node)
        raise _NotPlain

    def _text(self, node: ast.expr | None) -> str:
        if node is None or not isinstance(value := self._value(node), str | int):
            raise _NotPlain
        return str(value)

    def _method(self, owner: Any, method: str, node: ast.Call) -> Any:
        if isinstance(owner, Required) and method == "File" and len(node.args) == 1:
            return owner._replace(file=self._text(node.args[0]))
        if isinstance(owner, dict) and method == "items":
            return list(owner.items())
        if isinstance(owner, str) and method == "split" and not node.args:
            return owner.split()
        if owner is not _ENVIRONMENT:
            raise _NotPlain
        # A version or a command that is computed says nothing of which files there are.
        arguments = list(map(self._value_or_none, node.args))
        keywords = {each.arg or "": self._value_or_none(each.value) for each in node.keywords}
        self.calls.append(Call(method, arguments, keywords, node.lineno))
        if method == "Dependency":
            return Required(self._text(node.args[0] if node.args else None))
        return None if method in _DECLARATIONS else next(iter(arguments), keywords.get("target"))

    def _value_or_none(self, node: ast.expr) -> Any:
        try:
            return self._value(node)
        except _NotPlain:
            self.is_exact = False
            return None
