"""Writing rules and a declaration as Python, laid out as a person would."""

from __future__ import annotations

import keyword
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from apertium_build.migrate.builders import Statement
from apertium_build.migrate.makefile import language_file
from apertium_build.package.configure_ac import Declaration
from apertium_build.sources.sconstruct import HEAD, WIDTH

# The text before an argument's value (`name=`, or nothing), and the value or its items.
_Argument = tuple[str, str | list[str]]


def render(
    declaration: Declaration, statements: Sequence[Statement], settings: Mapping[str, Any]
) -> str:
    """The whole SConstruct."""
    languages = {each.code: _string(each.name + each.specifier) for each in declaration.languages}
    named = any(_languages_in(statement, languages) for statement in statements)
    rules = [_call(f"env.{s.builder}", _arguments(s, languages, _variable)) for s in statements]
    requires = [_variable(code) if named else text for code, text in languages.items()]
    requires += map(_string, declaration.tools)
    arguments: list[_Argument] = [
        ("", _string(declaration.code)),
        ("version=", _string(declaration.version)),
        *((f"{name}=", _value(value)) for name, value in settings.items()),
        *([("requires=", requires)] if requires else []),
    ]
    last = _call("env.Pair" if "-" in declaration.code else "env.Language", arguments)
    if not rules:
        return "\n".join([HEAD, last]) + "\n"
    variables = [f"{_variable(code)} = env.Dependency({text})" for code, text in languages.items()]
    blocks = ["\n".join([HEAD, *(variables if named else [])]), _grouped(rules), last]
    return "\n\n".join(blocks) + "\n"


def one_line(statement: Statement, declaration: Declaration) -> str:
    """The statement on a single line that works in any SConstruct of the package."""
    languages = {each.code: _string(each.name) for each in declaration.languages}
    arguments = _arguments(statement, languages, lambda code: f"env.Dependency({languages[code]})")
    return f"env.{statement.builder}({', '.join(map(_flat, arguments))})"


def _languages_in(statement: Statement, codes: Iterable[str]) -> list[str]:
    text = " ".join([*statement.sources, *statement.lines])
    return [code for code in codes if _folder(code).search(text)]


def _folder(code: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\$)\{{{re.escape(code)}\}}")


def _arguments(
    statement: Statement, codes: Iterable[str], language: Callable[[str], str]
) -> list[_Argument]:
    def file(name: str) -> str:
        if found := language_file(name):
            return f"{language(found[0])}.File({_string(found[1])})"
        # SCons expands `$` in a name, and takes a leading `#` for the top folder.
        return _string(re.sub("^#", "./#", name.replace("$", "$$")))

    arguments: list[_Argument] = [
        ("", _one_or_list([file(name) for name in names]))
        for names in (statement.targets, statement.sources)
        if names or statement.lines
    ]
    lines, folders = list(statement.lines), []
    for code in _languages_in(statement._replace(sources=()), codes):
        variable = f"{_variable(code).upper()}_DIR"
        lines = [_folder(code).sub(f"${{{variable}}}", line) for line in lines]
        folders.append((f"{variable}=", f"{language(code)}.dir"))
    if lines:
        arguments.append(("", _one_or_list([_string(line) for line in lines])))
    return [*arguments, *((f"{k}=", _value(v)) for k, v in statement.options.items()), *folders]


def _one_or_list(items: list[str]) -> str | list[str]:
    return items[0] if len(items) == 1 else items


def _variable(code: str) -> str:
    name = re.sub(r"\W", "_", code)
    return f"{name}_" if keyword.iskeyword(name) or name == "env" else name


def _string(text: str) -> str:
    literal = repr(text)
    return literal if '"' in text or "'" in text else f'"{literal[1:-1]}"'


def _value(value: Any) -> str | list[str]:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{_string(k)}: {_string(v)}' for k, v in value.items())}}}"
    if isinstance(value, list | tuple):
        return [_flat(("", _value(each))) for each in value]
    return _string(value) if isinstance(value, str) else repr(value)


def _flat(argument: _Argument) -> str:
    name, value = argument
    return name + (value if isinstance(value, str) else f"[{', '.join(value)}]")


def _call(function: str, arguments: list[_Argument]) -> str:
    """Arguments fill each line, and line up under the first."""
    margin = " " * (len(function) + 1)
    lines = [f"{function}({_flat(arguments[0])}"]
    was_broken = False
    for argument in arguments[1:]:
        lines[-1] += ","
        if not was_broken and len(f"{lines[-1]} {_flat(argument)},") <= WIDTH:
            lines[-1] += f" {_flat(argument)}"
            continue
        broken = _broken(argument, margin)
        lines += broken
        was_broken = len(broken) > 1
    return "\n".join(lines) + ")"


def _broken(argument: _Argument, margin: str) -> list[str]:
    name, value = argument
    if isinstance(value, str):
        return _pipeline(name + value, margin)
    if len(margin + _flat(argument)) < WIDTH:
        return [margin + _flat(argument)]
    inner = margin + " " * (len(name) + 1)
    is_recipe = any(" " in item for item in value)
    lines: list[str] = []
    for item in value:
        if lines and not is_recipe and len(f"{lines[-1]} {item}])") <= WIDTH:
            lines[-1] += f" {item},"
        else:
            lines += _pipeline(item, inner)
            lines[-1] += ","
    lines[0] = f"{margin}{name}[{lines[0].lstrip()}"
    return [*lines[:-1], lines[-1][:-1] + "]"]


def _pipeline(literal: str, margin: str) -> list[str]:
    """A long string as adjacent strings, parted ahead of a pipe."""
    quote = literal[0]
    first, *rest = re.split(r"(?= \| )", literal) if quote in "'\"" else [literal]
    lines = [margin + first]
    for piece in rest:
        if len(lines[-1] + piece) < WIDTH - 1:
            lines[-1] += piece
        else:
            lines[-1] += quote
            lines.append(margin + quote + piece)
    return lines


def _grouped(rules: list[str]) -> str:
    """One rule after another, with a blank line around each that takes more than two lines."""
    spaced = "\n".join(f"\n{rule}\n" if rule.count("\n") > 1 else rule for rule in rules)
    return re.sub(r"\n{3,}", "\n\n", spaced).strip("\n")
