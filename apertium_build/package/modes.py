"""The pipelines that a package's modes.xml describes."""

from __future__ import annotations

import re
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, NamedTuple

from apertium_build.support import shell
from apertium_build.support.errors import BuildError, Problem, did_you_mean

if TYPE_CHECKING:
    from apertium_build.support.xml import Element

_CHILDREN = {
    "modes": ("mode",),
    "mode": ("pipeline", "preferences"),
    "pipeline": ("program",),
    "program": ("file", "arg"),
    "preferences": ("pref",),
}
_REQUIRED = {"mode": "name", "program": "name", "file": "name", "arg": "name", "pref": "path"}


class Argument(NamedTuple):
    """A `<file>`, which is a name, or an `<arg>`, which is shell text."""

    text: str
    is_file: bool
    line: int


class Stage(NamedTuple):
    """One program of a pipeline. `command` is shell text, such as `apertium-tagger -g $2`."""

    command: str
    arguments: tuple[Argument, ...]
    debug_suffix: str | None = None
    line: int = 0

    @property
    def words(self) -> list[str]:
        """The program and its flags, without the files."""
        flags = (argument.text for argument in self.arguments if not argument.is_file)
        return shell.split(" ".join([self.command, *flags]))

    @property
    def program(self) -> str:
        return next((word for word in self.words if not re.match(r"\w+=", word)), "")

    @property
    def files(self) -> list[str]:
        return [argument.text for argument in self.arguments if argument.is_file]

    def has_flag(self, letter: str, long: str = "") -> bool:
        """Whether `-letter` is given, alone or among other letters, or `--long` is."""
        return any(
            (word[:1] == "-" and word[1:].isalnum() and letter in word)
            or (long and word == f"--{long}")
            for word in self.words[1:]
        )


class Mode(NamedTuple):
    """A named pipeline."""

    name: str
    stages: tuple[Stage, ...]
    install: bool = False
    preferences: tuple[str, ...] = ()
    line: int = 0

    @property
    def files(self) -> list[str]:
        return list(dict.fromkeys(name for stage in self.stages for name in stage.files))


def stays_inside(name: str) -> bool:
    """Whether a relative file name cannot lead out of the folder that it is joined to."""
    path = PurePosixPath(name)
    return bool(path.parts) and not path.is_absolute() and ".." not in path.parts


def read_modes(path: Path) -> list[Mode]:
    """Every mode in the file. All of its faults are reported together."""
    from apertium_build.support.xml import read_xml

    root = read_xml(path)
    if root.tag != "modes":
        raise BuildError(
            f"the outermost element is <{root.tag!s}>", "it must be <modes>", path, root.sourceline
        )
    problems = _shape_faults(root, path)
    modes = [] if problems else [_mode(element) for element in root.iterfind("mode")]
    problems += _name_faults(modes, path)
    if problems:
        raise BuildError.of(problems)
    return modes


def _mode(element: Element) -> Mode:
    stages = tuple(
        Stage(
            program.get("name", ""),
            tuple(
                Argument(child.get("name", ""), child.tag == "file", child.sourceline or 0)
                for child in program
            ),
            program.get("debug-suff"),
            program.sourceline or 0,
        )
        for program in element.iterfind("pipeline/program")
    )
    return Mode(
        element.get("name", ""),
        stages,
        element.get("install") == "yes",
        tuple(pref.get("path", "") for pref in element.iterfind("preferences/pref")),
        element.sourceline or 0,
    )


def _shape_faults(parent: Element, path: Path) -> list[Problem]:
    problems = []
    allowed = _CHILDREN.get(str(parent.tag), ())
    for element in parent:
        tag, line = str(element.tag), element.sourceline
        if tag not in allowed:
            hint = did_you_mean(tag, allowed) or "move it or delete it"
            problems.append(Problem(f"<{tag}> cannot stand in <{parent.tag!s}>", hint, path, line))
            continue
        if tag in _REQUIRED and not element.get(_REQUIRED[tag], "").strip():
            hint = f'add {_REQUIRED[tag]}="..."'
            problems.append(Problem(f"this <{tag}> has no {_REQUIRED[tag]}", hint, path, line))
        problems += _shape_faults(element, path)
    return problems


def _name_faults(modes: list[Mode], path: Path) -> list[Problem]:
    problems = []
    first_lines: dict[str, int] = {}
    for mode in modes:
        faults = []
        suffixes = [stage.debug_suffix for stage in mode.stages if stage.debug_suffix]
        for name in (mode.name, *suffixes):
            if not re.fullmatch(r"[\w@][\w@.+-]*", name):
                faults.append(
                    (f'"{name}" cannot name a mode', "use only letters, digits and - _ . @ +")
                )
        if mode.name in first_lines:
            hint = f"rename this one, or the one on line {first_lines[mode.name]}"
            faults.append((f'there are two modes named "{mode.name}"', hint))
        if not mode.stages:
            faults.append((f'mode "{mode.name}" runs nothing', "add a <program> to its <pipeline>"))
        for name in (*mode.files, *mode.preferences):
            if re.search(r"[|\x00-\x1f]", name):
                faults.append((f"apertium cannot run a mode with the file {name!r}", "rename it"))
            elif mode.install and not stays_inside(name):
                hint = "copy the file into the package, and name the copy"
                faults.append((f'mode "{mode.name}" names "{name}", outside the package', hint))
        problems += [Problem(message, hint, path, mode.line) for message, hint in faults]
        first_lines.setdefault(mode.name, mode.line)
    return problems
