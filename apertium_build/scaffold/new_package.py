"""A new language or pair, filled in from the templates."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

from jinja2 import StrictUndefined, Template

from apertium_build.support.atomic import write_text
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text

ANALYSERS = {"lttoolbox": ["lttoolbox"], "lexc": ["lexc", "twol"], "lexd": ["lexd", "twol"]}
TRANSFERS = ("chunk", "rtx")

_TEMPLATES = Path(__file__).parent / "templates"
_LANGUAGE = r"[a-z]{2,8}(?:_[A-Za-z0-9]{1,16})?"


class Scaffold(NamedTuple):
    """The folder of a new package, and the text of each file in it."""

    folder: Path
    files: dict[str, str]

    def check_free(self) -> None:
        """Refuse if writing would replace anything."""
        hint = "move it away, or add --force to replace it"
        taken = [self.folder / name for name in self.files if os.path.lexists(self.folder / name)]
        if taken:
            more = f", as do {len(taken) - 1} more of the package's files" if taken[1:] else ""
            raise BuildError(f"this file exists already{more}", hint, taken[0])

    def write(self) -> None:
        """Write every file."""
        if os.path.lexists(self.folder) and not self.folder.is_dir():
            raise BuildError("this is in the way of the new folder", "move it away", self.folder)
        for name, text in self.files.items():
            write_text(self.folder / name, text)


def languages_of(code: str) -> list[str]:
    """The one or two languages in a code such as `cat` or `spa-cat`."""
    if not re.fullmatch(f"{_LANGUAGE}(?:-{_LANGUAGE})?", code):
        raise BuildError(
            f"{code!r} is not a language code, nor two joined by a hyphen",
            'use ISO 639 codes in lower case, such as "cat" for a language or "spa-cat" for a pair',
        )
    languages = code.split("-")
    if len(set(languages)) < len(languages):
        raise BuildError(
            "a pair needs two different languages",
            f'name a variety with a suffix, as in "{code}_north"',
        )
    return languages


def language(code: str, analyser: str) -> Scaffold:
    """A language whose words are in the formalism `analyser`."""
    return _fill(code, ["language", *ANALYSERS[analyser]], [], analyser=analyser)


def pair(code: str, transfer: str, *, lsx: bool, anaphora: bool) -> Scaffold:
    """A pair that translates in both directions."""
    left, right = code.split("-")
    return _fill(
        code,
        ["pair", transfer, *["lsx"] * lsx, *["anaphora"] * anaphora],
        [code, f"{right}-{left}"],
        left=left,
        right=right,
        transfer=transfer,
        lsx=lsx,
        anaphora=anaphora,
    )


def with_bidix(package: Scaffold, text: str) -> Scaffold:
    """The pair with a real bidix, and so without the tests and choices of placeholder words."""
    name = package.folder.name
    files = {**package.files, f"{name}.{name.removeprefix('apertium-')}.dix": text}
    tests = [each for each in files if each.startswith("test/")]
    files |= dict.fromkeys(tests, "# Each line is an input, a tab, and the expected output.\n")
    for path in (each for each in package.files if each.endswith(".lrx")):
        files[path] = re.sub(r"(?s)<rule>.*</rule>", r"<!--\n  \g<0>\n  -->", files[path])
    return package._replace(files=files)


def _fill(code: str, parts: list[str], directions: list[str], **values: object) -> Scaffold:
    package = f"apertium-{code}"
    values.update(code=code, package=package, directions=directions)
    files = {}
    for part in ["common", *parts]:
        for path in filter(Path.is_file, (_TEMPLATES / part).rglob("*")):
            pattern = path.relative_to(_TEMPLATES / part).as_posix()
            template = Template(
                read_text(path),
                undefined=StrictUndefined,
                trim_blocks=True,
                keep_trailing_newline=True,
            )
            for direction in directions if "DIRECTION" in pattern else [""]:
                words = {"PACKAGE": package, "CODE": code, "DIRECTION": direction}
                source, _, target = direction.partition("-")
                files[_file_name(pattern, words)] = template.render(
                    values, source=source, target=target
                )
    return Scaffold(Path(package), dict(sorted(files.items())))


def _file_name(pattern: str, words: dict[str, str]) -> str:
    # Under its real name it would be left out of the wheel, and would rule this repository.
    if pattern == "gitignore":
        return ".gitignore"
    return re.sub("|".join(words), lambda word: words[word[0]], pattern)
