"""Deriving a package's rules from its modes and the conventions."""

from __future__ import annotations

import glob
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Protocol

from apertium_build.engine.receipts import Receipts
from apertium_build.package.model import Dependency, Package, Rule
from apertium_build.package.modes import stays_inside
from apertium_build.plan import conventions
from apertium_build.plan.convention import Convention, Fields
from apertium_build.plan.fields import field_sets
from apertium_build.support.errors import Problem, warning
from apertium_build.support.version_control import is_committed, is_ignored

# A file with one of these endings is always some build's, so it may be overwritten.
COMPILED = (".bin", ".hfst", ".zhfst", ".att.gz")
_BY_ENDING = [(each.target.rpartition("}")[2], each) for each in conventions.CONVENTIONS]


class Graph(Protocol):
    """The build that the planner adds to."""

    def has_rule(self, target: Path) -> bool:
        """Whether something already says how to make `target`."""

    def add_rule(self, rule: Rule) -> None: ...

    def offers(self, dependency: Dependency, name: str) -> bool:
        """Whether a required language has, or can make, the file."""

    def looked_for(self, dependency: Dependency, name: str) -> list[str]:
        """The sources from which a required language could have made the file, if known."""

    def take(self, dependency: Dependency, name: str) -> Path:
        """The path of a file that a language offers, now part of the build."""


class Planner:
    """Adds the conventional rules for a file. `can_have` only asks; `need` changes the graph."""

    def __init__(self, package: Package, graph: Graph) -> None:
        self.package: Package = package
        self.graph = graph
        self._receipts = Receipts(package.root)
        self._paths: dict[str, Path] = {}
        self._planned: set[str] = set()
        self._committed: set[str] = set()
        self._left: set[str] = set()
        self.warnings: list[Problem] = []
        self._chosen: dict[str, tuple[Convention, Fields] | None] = {}

    @cached_property
    def _field_sets(self) -> list[Fields]:
        return field_sets(self.package)  # Lazy, since the modes are read later.

    def _path(self, name: str) -> Path:
        """Kept, since joining paths would be a tenth of a build with nothing to do."""
        if name not in self._paths:
            self._paths[name] = self.package.root / name
        return self._paths[name]

    def can_have(self, name: str) -> bool:
        """Whether the file has a rule, can be given one, or is a source."""
        return (
            self.graph.has_rule(self._path(name))
            or self.has_convention(name)
            or self.is_source(name)
            or (name in self._left and self.is_committed(name))
        )

    def has_convention(self, name: str) -> bool:
        return self._choose(name) is not None

    def is_source(self, name: str) -> bool:
        path = self._path(name)
        # Whatever lies in .deps was left by a build, perhaps by make, and may be out of date.
        if name.startswith(".deps/") or not path.exists():
            return False
        if name in self._committed or not self._receipts.is_built(path):
            return True
        self._left.add(name)
        return False

    def is_committed(self, name: str) -> bool:
        """Whether a fresh clone would have the file too."""
        return is_committed(self._path(name))

    def leftovers(self) -> list[Path]:
        """Files that were asked for, which an earlier build wrote and nothing can make now."""
        return [self._path(name) for name in sorted(self._left) if not self.can_have(name)]

    def has_own_rule(self, name: str) -> bool:
        """Whether the SConstruct, and not a convention, says how to make the file."""
        return name not in self._planned and self.graph.has_rule(self._path(name))

    def need(self, name: str) -> Path:
        """The file's path, with every rule that it takes added to the graph."""
        path = self._path(name)
        if not self.graph.has_rule(path) and (rule := self.rule_for(name)):
            self._planned.add(name)
            self.graph.add_rule(rule)
        return path

    def rule_for(self, name: str) -> Rule | None:
        """The rule that the conventions give for the file; its sources join the graph."""
        chosen = self._choose(name)
        if not chosen:
            return None
        convention, fields = chosen
        spelt = [each for source in convention.sources for each in self.pick(source, fields)]
        sources = tuple(filter(None, map(self.source, spelt)))
        options = conventions.with_declared_options(self.package, convention.builder)
        for option, value in convention.options.items():
            if filled := value.format(**fields) if isinstance(value, str) else value:
                options[option] = filled
        target = self._path(name)
        rule = Rule(convention.builder, (target,), sources, options)
        return convention.refine(rule, self, fields) if convention.refine else rule

    def source(self, spelt: str) -> Path | None:
        """A source as a convention spells it, added to the graph, if it can be had."""
        if not self._offered(spelt):
            return None
        dependency, name = self.place(spelt)
        return self.graph.take(dependency, name) if dependency else self.need(name)

    def plan(self) -> list[str]:
        """Add the rules for all that the package provides, and fill in its `outputs`.

        Gives the files that are required of it and that nothing can make.
        """
        package = self.package
        named = [name for mode in package.modes for name in (*mode.files, *mode.preferences)]
        wanted = dict.fromkeys([*named, *conventions.usual_files(package), *package.extra])
        available = [name for name in wanted if self.can_have(name)]
        package.outputs = [name for name in available if name not in package.on_request]
        for name in (*available, *package.on_request):
            self.need(name)
        for name in conventions.checks_of(package):
            self.need(name)
        required = dict.fromkeys([*named, *package.extra])
        return [name for name in required if name not in available]

    def _choose(self, name: str) -> tuple[Convention, Fields] | None:
        if name not in self._chosen:
            self._chosen[name] = None  # A convention that leads back here does not apply.
            for convention, fields in self.matches(name):
                if convention.unless_present and self.is_source(name):
                    break
                if all(self.pick(each, fields) for each in convention.needs):
                    if convention.unless_committed and self.is_committed(name):
                        self._committed.add(name)
                    elif not self.may_be_someones_work(name):
                        self._chosen[name] = convention, fields
                    break
        return self._chosen[name]

    def may_be_someones_work(self, name: str) -> bool:
        """Whether a text file that scons did not write is in the way. If so, it is kept."""
        path = self._path(name)
        if name.endswith(COMPILED) or not self.is_source(name) or is_ignored(path):
            return False
        message = "scons did not write this file, so it is used as it is and never remade"
        hint = "if an earlier build left it, delete it; scons will then make it from your sources"
        self.warnings.append(warning(message, hint, path, kind="file-not-remade"))
        return True

    def matches(self, name: str) -> Iterator[tuple[Convention, Fields]]:
        """The conventions for a file of that name, whether or not their sources can be had."""
        if not stays_inside(name):
            return
        for convention in (each for ending, each in _BY_ENDING if name.endswith(ending)):
            for known in self._field_sets:
                fields = convention.match(name, known)
                if not fields or (convention.when and not convention.when.holds(self, fields)):
                    continue
                if not (convention.unless and self.can_have(convention.unless.format(**fields))):
                    yield convention, fields

    def is_read(self, name: str) -> bool:
        """Whether some convention would take a file of that name as a source, were it there."""
        spelt = {
            each for row in conventions.CONVENTIONS for each in row.sources if "NAME" not in each
        }
        choices = {choice for each in spelt for choice in each.removeprefix("?").split("|")}
        rows = [Convention(choice, "", ()) for choice in choices]
        return any(row.match(name, fields) for row in rows for fields in self._field_sets)

    def pick(self, source: str, fields: Fields) -> list[str]:
        """The files that a convention's source stands for here: none if it cannot be had."""
        for choice in source.removeprefix("?").split("|"):
            if "*" in choice:
                pattern = choice.format(**{key: glob.escape(text) for key, text in fields.items()})
                found = sorted(path.name for path in self.package.root.glob(pattern))
            else:
                found = [choice.format(**fields)]
            if found := list(filter(self._offered, found)):
                return found
        return []

    def place(self, spelt: str) -> tuple[Dependency | None, str]:
        """The required language that a source is in, if any, and its name there."""
        language, colon, name = spelt.removeprefix("?").partition(":")
        return (self.package.dependency(language), name) if colon else (None, language)

    def _offered(self, spelt: str) -> bool:
        dependency, name = self.place(spelt)
        if dependency:
            return self.graph.offers(dependency, name)
        return ":" not in spelt and self.can_have(name)
