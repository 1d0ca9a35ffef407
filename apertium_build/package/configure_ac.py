"""What a configure.ac declares: the package's name and version, and what it requires."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import is_language_code
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text

_OPERATORS = {">=": ">=", ">": ">", "=": "==", "<=": "<=", "<": "<", "!=": "!="}
_REQUIREMENT = r"([A-Za-z][\w.+-]*)(?:\s*(>=|<=|!=|[<>=])\s*(\d[\w.+~]*))?"
_TOKEN = re.compile(r"(?:#|\bdnl\b).*|(?P<macro>\w+)\(|(?:^|;)[ \t]*(?P<word>if|fi)\b", re.M)


class CheckedLanguage(NamedTuple):
    """A language that configure takes from `--with-lang{option}`."""

    option: str
    name: str
    specifier: str

    @property
    def code(self) -> str:
        return self.name.partition("-")[2]


class Declaration(NamedTuple):
    """A configure.ac. The version is as written, and may be an m4 program."""

    code: str
    version: str
    languages: list[CheckedLanguage]
    tools: list[str]

    @property
    def name(self) -> str:
        return f"apertium-{self.code}"


class _MacroCall(NamedTuple):
    macro: str
    arguments: list[str]
    line: int
    conditional: bool


def read_declaration(folder: Path) -> Declaration:
    """Read `folder`/configure.ac."""
    path = folder / "configure.ac"
    calls = list(_expanded(_calls(read_text(path), path)))
    init = next((call for call in calls if call.macro == "AC_INIT"), None)
    if not init:
        raise BuildError("there is no AC_INIT here", "is this an Apertium package?", path)
    # Old packages give their name and version to Automake instead.
    automake = _arguments_of("AM_INIT_AUTOMAKE", calls)
    names = [init.arguments[3], init.arguments[0], automake[0], folder.resolve().name]
    code = next(filter(None, map(package_code, names)), None)
    if not code:
        raise BuildError(
            f"{init.arguments[0]!r} is not the name of an Apertium language or pair",
            'the name in AC_INIT must be like "apertium-cat" or "apertium-spa-cat"',
            path,
            init.line,
        )
    languages = [_language(call, path) for call in calls if call.macro == "AP_CHECK_LING"]
    tools = [
        name + (_OPERATORS[operator] + version if operator else "")
        for call in calls
        if call.macro == "PKG_CHECK_MODULES" and _is_required(call)
        for name, operator, version in re.findall(_REQUIREMENT, call.arguments[1])
    ]
    return Declaration(code, _version(calls), sorted(set(languages)), list(dict.fromkeys(tools)))


def read_version(folder: Path) -> str:
    """The version alone, or nothing. Whatever else is wrong with the file, Autoconf will say."""
    path, calls = folder / "configure.ac", []
    with suppress(BuildError):
        for call in _expanded(_calls(path.read_text("latin-1"), path)):
            calls.append(call)
    return re.sub(r"\s", "", _version(calls))


def _version(calls: list[_MacroCall]) -> str:
    return _arguments_of("AC_INIT", calls)[1] or _arguments_of("AM_INIT_AUTOMAKE", calls)[1]


def _arguments_of(macro: str, calls: list[_MacroCall]) -> list[str]:
    return next((call.arguments for call in calls if call.macro == macro), [""] * 4)


def package_code(name: str) -> str | None:
    """`afr-nld` for `apertium-afr-nld`; None for a name of no language or pair."""
    languages = name.split("-")[1:] if name.startswith("apertium-") else []
    fits = 0 < len(languages) <= 2 and all(map(is_language_code, languages))
    return "-".join(languages) if fits else None


def _language(call: _MacroCall, path: Path) -> CheckedLanguage:
    option, name, version = call.arguments[:3]
    if not (re.fullmatch(r"\w+", option) and re.fullmatch(r"[a-z]+-[\w-]+", name)):
        raise BuildError(
            "this AP_CHECK_LING does not name a language",
            "write it as AP_CHECK_LING([1], [apertium-cat], [1.0.0])",
            path,
            call.line,
        )
    return CheckedLanguage(option, name, f">={version}" if version else "")


def _is_required(call: _MacroCall) -> bool:
    if_missing = call.arguments[3]
    fatal = not if_missing or re.search("AC_MSG_(ERROR|FAILURE)|PKG_CHECK_MODULES", if_missing)
    return bool(fatal) and not call.conditional


def _expanded(calls: Iterator[_MacroCall]) -> Iterator[_MacroCall]:
    """The calls with `m4_define`d words replaced, quotes dropped, and at least four arguments."""
    defined: dict[str, str] = {}
    for call in calls:
        arguments = [
            re.sub(r"[][]", "", re.sub(r"\w+", lambda w: defined.get(w[0], w[0]), argument))
            .strip()
            .strip('"')
            for argument in [*call.arguments, "", "", ""]
        ]
        if call.macro in ("m4_define", "define"):
            defined[call.arguments[0].strip("[] \t\n")] = arguments[1][:200]
        yield call._replace(arguments=arguments)


def _calls(text: str, path: Path) -> Iterator[_MacroCall]:
    """The outermost macro calls. One inside another, as in AS_IF, may never run."""
    at = depth = 0
    while token := _TOKEN.search(text, at):
        at = token.end()
        if token["word"]:
            depth += 1 if token["word"] == "if" else -1
        elif token["macro"]:
            line = text.count("\n", 0, at) + 1
            arguments, at = _arguments(text, at)
            if at < 0:
                hint = "add the missing ) or ]"
                raise BuildError(f"this {token['macro']}( is never closed", hint, path, line)
            yield _MacroCall(token["macro"], arguments, line, depth > 0)


def _arguments(text: str, start: int) -> tuple[list[str], int]:
    """The arguments that begin at `start`, and where they end, or -1 if they never do."""
    arguments, quotes, brackets = [""], 0, 0
    for piece in re.compile(r"\bdnl\b.*\n?|\w+|[\s\S]").finditer(text, start):
        mark = piece[0]
        quotes += (mark == "[") - (mark == "]")
        if not quotes:
            brackets += (mark == "(") - (mark == ")")
            if brackets < 0:
                return arguments, piece.end()
            if mark == "," and not brackets:
                arguments.append("")
                continue
        if not re.match(r"dnl\b", mark):
            arguments[-1] += mark
    return arguments, -1
