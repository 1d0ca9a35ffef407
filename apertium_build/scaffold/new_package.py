"""A new language or pair, filled in from the templates."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from apertium_build.scaffold.filling import TEMPLATES, filled
from apertium_build.scaffold.workflow import workflow_for
from apertium_build.support.atomic import write_text
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text

ANALYSERS = {"lttoolbox": ["lttoolbox"], "lexc": ["lexc", "twol"], "lexd": ["lexd", "twol"]}
TRANSFERS = ("chunk", "rtx")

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
    return _fill(code, ["language", *ANALYSERS[analyser]], [], [], analyser=analyser)


def pair(
    code: str, transfer: str, *, lsx: bool, anaphora: bool, own: Collection[str] = ()
) -> Scaffold:
    """A pair that translates in both directions. It requires no package for its `own` languages."""
    left, right = code.split("-")
    return _fill(
        code,
        ["pair", transfer, *["lsx"] * lsx, *["anaphora"] * anaphora],
        [code, f"{right}-{left}"],
        [f"apertium-{each}" for each in (left, right) if each not in own],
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
    for path in tests:
        version = files[path].partition("\n")[0]
        files[path] = f"{version}\n# Each line is an input, a tab, and the expected output.\n"
    for path in (each for each in package.files if each.endswith(".lrx")):
        files[path] = re.sub(r"(?s)<rule>.*</rule>", r"<!--\n  \g<0>\n  -->", files[path])
    return package._replace(files=files)


def with_language(package: Scaffold, code: str, sources: Iterable[Path]) -> Scaffold:
    """The pair with copies of a language's monodix, and of its post-generator and .acx if given."""
    name = package.folder.name
    other = next(each for each in name.split("-")[1:] if each != code)
    files = {
        **package.files,
        f"{name}.post-{code}.dix": filled(TEMPLATES / "language/PACKAGE.post-CODE.dix"),
        f"{name}.{code}-{other}.rlx": filled(TEMPLATES / "language/PACKAGE.CODE.rlx"),
    }
    for path in sources:
        stem = f"post-{code}" if ".post-" in path.name else code
        files[f"{name}.{stem}{path.suffix}"] = read_text(path)
    return package._replace(files=dict(sorted(files.items())))


def _fill(
    code: str, parts: list[str], directions: list[str], requires: list[str], **values: object
) -> Scaffold:
    package = f"apertium-{code}"
    values.update(code=code, package=package, directions=directions, requires=requires)
    files = workflow_for(code, requires)
    for part in ["common", *parts]:
        for path in filter(Path.is_file, (TEMPLATES / part).rglob("*")):
            pattern = path.relative_to(TEMPLATES / part).as_posix()
            for direction in directions if "DIRECTION" in pattern else [""]:
                words = {"PACKAGE": package, "CODE": code, "DIRECTION": direction}
                source, _, target = direction.partition("-")
                files[_file_name(pattern, words)] = filled(
                    path, **values, source=source, target=target
                )
    return Scaffold(Path(package), dict(sorted(files.items())))


def _file_name(pattern: str, words: dict[str, str]) -> str:
    # Under its real name it would be left out of the wheel, and would rule this repository.
    if pattern == "gitignore":
        return ".gitignore"
    return re.sub("|".join(words), lambda word: words[word[0]], pattern)
