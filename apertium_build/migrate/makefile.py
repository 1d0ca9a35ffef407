"""Asking make what it would run, and what it would install."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate import pkg_config
from apertium_build.migrate import scratch_copy
from apertium_build.migrate.substitution import substituting
from apertium_build.support import shell
from apertium_build.support.errors import BuildError

# Autotools' own files, which say nothing about the package.
_MACHINERY = ("Makefile", "Makefile.in", "configure", "config.status", "aclocal.m4")
_STEP = re.compile(
    r"^ *Must remake target [`'](?P<target>.*)'\.\n(?P<recipe>(?:.*\n)*?)"
    r" *(?:(?P<made>Successfully remade)|Failed to remake) target file",
    re.M,
)
_ENTRY = re.compile(
    r"^(?P<target>[^\s#:=][^\s:=]*)::?(?P<sources>(?: [^=\n]*)?)\n(?P<about>(?:[#\t].*\n)*)", re.M
)
_NO_RULE = re.compile(r"No rule to make target [`']([^']*)'(, needed by)?")


class Recipe(NamedTuple):
    """How make makes a file. A required language's file is spelt `{code}/name`."""

    target: str
    sources: tuple[str, ...]
    # A leading `-` marks a line that may fail, as in a Makefile.
    lines: tuple[str, ...]
    also_makes: tuple[str, ...] = ()
    # No builder or convention may take its place, since that would refuse its source.
    is_verbatim: bool = False


@dataclass
class Makefile:
    """What make would do in a fresh checkout."""

    # Every file comes after those that it is made from.
    recipes: dict[str, Recipe]
    # The files that plain `make` asks for by name, built or not.
    goals: list[str]
    # Those with a recipe that plain `make` leaves alone.
    on_request: list[str]
    # Where each installed file goes, below the prefix.
    installed: list[str]
    install_faults: list[str]
    # The files that configure makes. Each has a recipe here that does the same.
    configured: list[str]
    # Trained models that have a recipe, but are kept with the sources.
    models: list[str]
    # The names of Makefile.am's own chores, such as `docs`.
    chores: list[str]
    variables: dict[str, str]


def language_file(name: str) -> tuple[str, str] | None:
    """The language's code and the name within it, if `name` is a required language's file."""
    found = re.fullmatch(r"\{([\w-]+)\}/(.+)", name)
    return (found[1], found[2]) if found else None


def usual_place(place: str) -> str:
    """Where scons installs the file that make installs at `place`. Old packages use lib/."""
    return re.sub(r"^lib(?:64)?/(apertium|pkgconfig)/", r"share/\1/", place)


def ask_make(copy: Path, languages: Mapping[str, Path], wanted: Iterable[str]) -> Makefile:
    """Trace `make`, and `make NAME` for each of `wanted`, and leave `copy` with nothing built.

    `languages` are the empty folders that `copy` was configured with.
    """
    stubs = copy.parent / "stubs.mk"
    stubs.write_text("".join(f"{folder}/%:: ;\n" for folder in languages.values()) + "_none_: ;\n")
    make = ["make", "-f", "Makefile", "-f", str(stubs), *(f"-o{name}" for name in _MACHINERY)]
    advice = "fix this first: make has to work in this package"
    database = scratch_copy.must_run([*make, "-np", "_none_"], copy, "make cannot run", advice)
    variables = dict(re.findall(r"(?m)^(\w+) :?= ?(.*)$", database))
    entries = {entry["target"]: entry for entry in _ENTRY.finditer(database)}
    phony = {name for name, entry in entries.items() if "Phony target" in entry["about"]}
    # `all` may start another make; `all-am` is this folder's share of the work.
    tops = ["all-am", *(entries["all"]["sources"].split() if "all" in entries else [])]
    tops = [name for name in dict.fromkeys(tops) if name != "all-recursive"]

    _, trace = scratch_copy.run([*make, "-npBk", "--debug=b", "--", *tops, *wanted], copy)
    entries = {entry["target"]: entry for entry in _ENTRY.finditer(trace)}
    commands = {step["target"]: step["recipe"] for step in _STEP.finditer(trace) if step["made"]}
    configured = [name for name, entry in entries.items() if _is_configured(copy, entry)]
    reader = _Reader(copy, languages, entries, commands, phony, configured)
    goals = [os.path.normpath(reader.portable(name)) for name in reader.files(tops)]
    needed = reader.below(tops)
    for name, _ in _NO_RULE.findall(trace):
        if name in needed:
            raise BuildError(
                f'make needs "{name}", which is missing and has no rule',
                "restore the file, or take it out of Makefile.am",
            )
    made = [name for name in commands if name not in configured]
    recipes = {name: recipe for name in made if (recipe := reader.recipe(name))}
    installed, faults = _installed(copy, make, commands, recipes)
    models = [name for name, recipe in recipes.items() if _is_kept_model(copy, recipe)]
    recipes = {name: recipe for name, recipe in recipes.items() if name not in models}
    scratch_copy.remove(copy, [*recipes, ".deps", "modes"])
    own = re.findall(r"(?m)^([a-z][\w-]*) *:(?!=)", (copy / "Makefile.am").read_text("utf-8"))
    chores = [
        name
        for name in dict.fromkeys(own)
        if name not in needed and not re.match(r"(un)?install|(dist)?clean|(test|modes|all)$", name)
    ]
    on_request = [name for name in recipes if name not in needed]
    recipes = {name: reader.substitution(name, variables) for name in configured} | recipes
    return Makefile(
        recipes, goals, on_request, installed, faults, configured, models, chores, variables
    )


def _is_configured(copy: Path, entry: re.Match[str]) -> bool:
    """Whether this is a file of the package's own that configure makes from `NAME.in`."""
    name = entry["target"]
    is_own = os.path.basename(name) not in _MACHINERY and not name.endswith(".pc")
    return is_own and "./config.status $" in entry["about"] and (copy / f"{name}.in").is_file()


@dataclass
class _Reader:
    """Turns make's trace and its database into recipes that name no place on this machine."""

    copy: Path
    languages: Mapping[str, Path]
    entries: Mapping[str, re.Match[str]]
    commands: Mapping[str, str]
    phony: set[str]
    configured: list[str]

    def prerequisites(self, target: str) -> list[str]:
        entry = self.entries.get(target)
        return [name for name in entry["sources"].split() if name != "|"] if entry else []

    def below(self, targets: list[str]) -> set[str]:
        found, pending = set(), list(targets)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                pending += self.prerequisites(name)
        return found

    def files(self, names: Iterable[str], above: tuple[str, ...] = ()) -> list[str]:
        """`names`, with each phony or recipe-less target replaced by its prerequisites."""
        found = []
        for name in names:
            if name in above or self._is_machinery(name):
                continue
            if name in self.commands and not self._in_language(name) and not self._makes(name):
                found += self.files(self.prerequisites(name), (*above, name))
            else:
                found.append(name)
        return list(dict.fromkeys(found))

    def recipe(self, target: str) -> Recipe | None:
        if self._is_machinery(target) or os.path.isabs(target) or not self._makes(target):
            return None
        sources = [self.portable(name) for name in self.files(self.prerequisites(target))]
        # A program listed as a prerequisite is no file of the package.
        sources = [name for name in sources if not self._is_program(name)]
        return Recipe(target, tuple(map(os.path.normpath, sources)), tuple(self._lines(target)))

    def substitution(self, target: str, variables: Mapping[str, str]) -> Recipe:
        prefix, source = str(scratch_copy.prefix(self.copy)), f"{target}.in"
        values = {name: value.replace(prefix, "/usr/local") for name, value in variables.items()}
        lines = substituting(self.copy / source, source, target, values)
        return Recipe(target, (source,), tuple(map(self.portable, lines)))

    def _makes(self, target: str) -> bool:
        return target not in self.phony and bool(self._lines(target))

    def _in_language(self, name: str) -> bool:
        return any(name.startswith(f"{folder}/") for folder in self.languages.values())

    def _is_program(self, name: str) -> bool:
        in_package = name in self.commands or (self.copy / name).exists()
        return "/" not in name and not in_package and bool(shutil.which(name))

    def _is_machinery(self, name: str) -> bool:
        return name not in self.configured and (
            name in (*_MACHINERY, ".deps", ".deps/.d", "modes")
            or name.endswith((".mode", ".pc"))
            or bool(re.search(r"config\.status|stamp-h|autoheader", self.commands.get(name, "")))
        )

    def _lines(self, target: str) -> list[str]:
        printed = re.split(r"(?<!\\)\n", self.commands.get(target, ""))[:-1]
        entry = self.entries.get(target)
        written = re.findall(r"(?m)^\t((?:.*\\\n)*.*\S.*)", entry["about"]) if entry else []
        # A dry run does not show which lines may fail, but the database does.
        marks = ["-" * bool(re.match(r"[@+\s]*-", line)) for line in written]
        marks = marks if len(marks) == len(printed) else [""] * len(printed)
        tidied = (self.portable(shell.tidy(line)) for line in printed)
        return [mark + line for mark, line in zip(marks, tidied, strict=True) if line]

    def portable(self, text: str) -> str:
        for code, folder in self.languages.items():
            text = re.sub(re.escape(str(folder)) + r"(?![\w-])(/?)/*", rf"{{{code}}}\1", text)
        text = text.replace(f"{self.copy}/", "").replace(str(self.copy), ".")
        text = re.sub(r"(?<![^\s=<>|;&(`])/[\w./+-]+", _program_name, text)
        return re.sub(r"(?<![^\s=<>])/[\w./+-]*/share/apertium/", _tool_data, text)


def _program_name(path: re.Match[str]) -> str:
    """A program's bare name in place of its path, if PATH has it."""
    name = os.path.basename(path[0])
    is_program = os.path.isfile(path[0]) and os.access(path[0], os.X_OK)
    return name if is_program and shutil.which(name) else path[0]


def _tool_data(path: re.Match[str]) -> str:
    """The folder of Apertium's own stylesheets, wherever Apertium is installed."""
    prefix = pkg_config.folder("apertium", "prefix")
    if prefix and Path(path[0]) == prefix / "share/apertium":
        return "`pkg-config --variable=prefix apertium`/share/apertium/"
    return path[0]


def _is_kept_model(copy: Path, recipe: Recipe) -> bool:
    is_trained = not any(map(language_file, recipe.sources)) and not recipe.lines[-1].startswith(
        ("cp ", "ln ")
    )
    return recipe.target.endswith(".prob") and is_trained and (copy / recipe.target).is_file()


def _installed(
    copy: Path, make: list[str], traced: Iterable[str], recipes: Iterable[str]
) -> tuple[list[str], list[str]]:
    """What `make install` gives and what it fails at, with empty files in place of built ones."""
    # No placeholder is made outside the temporary folder.
    paths = [copy / name for name in recipes if ".." not in Path(name).parts]
    paths += [Path(name) for name in traced if name.startswith(f"{copy.parent.parent}/")]
    placeholders = [path for path in paths if not path.exists()]
    for path in placeholders:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    settled = [f"-o{name}" for name in traced if not name.endswith(".pc")]
    tree = copy.parent / "placeholders"
    output = scratch_copy.install(
        [*make, *settled, "--ignore-errors", "install-exec-am", "install-data-am"],
        copy,
        tree,
        "make install does not work, so what the package installs is unknown",
        "fix this first, in Makefile.am",
    )
    for path in placeholders:
        path.unlink()
    faults = re.findall(r"(?m)^(.*)\nmake.*Error \d+ \(ignored\)$", output)
    return scratch_copy.files_below(tree), faults
