"""Editing an SConstruct around its declaration, and leaving the rest of its text as it is."""

from __future__ import annotations

import ast
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from apertium_build.support.errors import BuildError

# Where `requires` stands when it is given without its name.
_POSITIONS = {"requires": 2}
WIDTH = 100
HEAD = "import apertium_build\nenv = apertium_build.Environment()"


def literal(value: object) -> str:
    """Strings, lists and dicts of them, as Python source."""
    return json.dumps(value, ensure_ascii=False)


def declaring(method: str, code: str, version: str, variants: Mapping[str, Sequence[str]]) -> str:
    """The SConstruct of a package that has no rules of its own."""
    more = f", variants={literal(dict(variants))}" if variants else ""
    return f"{HEAD}\nenv.{method}({literal(code)}, version={literal(version)}{more})\n"


def with_items(text: str, argument: str, items: Sequence[str], path: Path) -> str:
    """`text`, with `items` added to the list that its `env.Pair` takes as `argument`."""
    call = _declaration(text, path)
    given = [keyword.value for keyword in call.keywords if keyword.arg == argument]
    if argument in _POSITIONS:
        given += call.args[_POSITIONS[argument] :]
    added = ", ".join(map(literal, items))
    if not given:
        start, end = _last_argument(text, call)
        lead = text[text.rfind("\n", 0, start) + 1 : start]
        indent = lead if lead.isspace() else "    "
        if len(added) > WIDTH - 20:
            added = "".join(f"\n{indent}    {literal(item)}," for item in items) + f"\n{indent}"
        fits = not lead.isspace() and len(lead) + end - start + len(argument + added) < WIDTH - 6
        gap = " " if fits else f"\n{indent}"
        return f"{text[:end]},{gap}{argument}=[{added}]{text[end:]}"
    value = given[0]
    if isinstance(value, ast.List | ast.Tuple) and value.elts:
        end = _span(text, value.elts[-1])[1]
        return f"{text[:end]}, {added}{text[end:]}"
    start, end = _span(text, value)
    if isinstance(value, ast.List | ast.Tuple) or text[start:end] == "None":
        return f"{text[:start]}[{added}]{text[end:]}"
    # `requires` may be nested, so whatever it is now can stand as one item.
    spread = "" if argument == "requires" or isinstance(value, ast.Constant) else "*"
    return f"{text[:start]}[{spread}{text[start:end]}, {added}]{text[end:]}"


def with_default(text: str, argument: str, value: object, path: Path) -> str:
    """`text`, with `argument=value` in its `env.Pair`, unless that has the argument already."""
    call = _declaration(text, path)
    if any(keyword.arg == argument for keyword in call.keywords):
        return text
    end = _last_argument(text, call)[1]
    return f"{text[:end]}, {argument}={literal(value)}{text[end:]}"


def with_rules(text: str, rules: Sequence[str], path: Path) -> str:
    """`text`, with each of `rules` on a line of its own ahead of its `env.Pair`."""
    start = text.rfind("\n", 0, _span(text, _declaration(text, path))[0]) + 1
    indent = text[start:].removesuffix(text[start:].lstrip())
    return text[:start] + "".join(f"{indent}{rule}\n" for rule in rules) + text[start:]


def line_naming(text: str, names: Iterable[str], path: Path) -> tuple[int, str] | None:
    """The first line on which a string holds one of `names`, and that name."""
    found = [
        (node.lineno, name)
        for name in names
        for node in ast.walk(_parsed(text, path))
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and name in node.value
    ]
    return min(found, default=None)


def _parsed(text: str, path: Path) -> ast.Module:
    try:
        return ast.parse(text)
    except SyntaxError as error:
        hint = "fix it, so that `scons` works in this folder"
        raise BuildError(f"this is not Python: {error.msg}", hint, path, error.lineno) from None


def _declaration(text: str, path: Path) -> ast.Call:
    calls = [
        node
        for node in ast.walk(_parsed(text, path))
        if isinstance(node, ast.Call)
        and isinstance(node.func, ast.Attribute)
        and node.func.attr == "Pair"
    ]
    if len(calls) != 1:
        raise BuildError(
            f"the call of env.Pair must be edited, and this file has {len(calls)} of them",
            "make it call env.Pair exactly once, then try again",
            path,
        )
    return calls[0]


def _last_argument(text: str, call: ast.Call) -> tuple[int, int]:
    return max(_span(text, node) for nodes in (call.args, call.keywords) for node in nodes)


def _span(text: str, node: ast.expr | ast.keyword) -> tuple[int, int]:
    lines = text.split("\n")

    def offset(line: int | None, column: int | None) -> int:
        # Python counts columns in bytes.
        index = (line or 1) - 1
        before = sum(len(each) + 1 for each in lines[:index])
        return before + len(lines[index].encode()[:column].decode())

    return offset(node.lineno, node.col_offset), offset(node.end_lineno, node.end_col_offset)
