"""Deriving a package's rules from its modes and the conventions."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Protocol

from apertium_build._errors import Problem, did_you_mean, shown
from apertium_build.project import conventions
from apertium_build.project.convention import Convention, Fields
from apertium_build.project.modes import stays_inside
from apertium_build.project.package import Dependency, Package, Rule
from apertium_build.project.receipts import Receipts


class Graph(Protocol):
    """The build that the planner adds to."""

    def has_rule(self, target: Path) -> bool:
        """Whether something already says how to make `target`."""

    def add_rule(self, rule: Rule) -> None: ...

    def offers(self, dependency: Dependency, name: str) -> bool:
        """Whether a required language has, or can make, the file."""

    def take(self, dependency: Dependency, name: str) -> Path:
        """The path of a file that a language offers, now part of the build."""


class Planner:
    """Answers whether a file can be had, which changes nothing, and adds the rules for it."""

    def __init__(self, package: Package, graph: Graph) -> None:
        self.package = package
        self._graph = graph
        self._receipts = Receipts(package.root)
        self._field_sets = conventions.field_sets(package)
        self._chosen: dict[str, tuple[Convention, Fields] | None] = {}

    def can_have(self, name: str) -> bool:
        """Whether the file has a rule, can be given one, or is a source."""
        return (
            self._graph.has_rule(self.package.root / name)
            or self._choose(name) is not None
            or self.is_source(name)
        )

    def is_source(self, name: str) -> bool:
        path = self.package.root / name
        return path.exists() and not self._receipts.is_built(path)

    def need(self, name: str) -> Path:
        """The file's path, with every rule that it takes added to the graph."""
        path = self.package.root / name
        if not self._graph.has_rule(path) and (rule := self.rule_for(name)):
            self._graph.add_rule(rule)
        return path

    def rule_for(self, name: str) -> Rule | None:
        """The rule that the conventions give for the file; its sources join the graph."""
        chosen = self._choose(name)
        if not chosen:
            return None
        convention, fields = chosen
        sources = (self.source(source.format(**fields)) for source in convention.sources)
        options = conventions.with_declared_options(self.package, convention.builder)
        for option, value in convention.options.items():
            options[option] = value.format(**fields) if isinstance(value, str) else value
        target = self.package.root / name
        rule = Rule(convention.builder, (target,), tuple(filter(None, sources)), options)
        return convention.refine(rule, self, fields) if convention.refine else rule

    def source(self, spelt: str) -> Path | None:
        """A source as a convention spells it, added to the graph, if it can be had."""
        if not self._offered(spelt):
            return None
        dependency, name = self._place(spelt)
        return self._graph.take(dependency, name) if dependency else self.need(name)

    def plan(self) -> list[Problem]:
        """Add the rules for everything that the package provides, and fill in its `outputs`."""
        package = self.package
        named = [name for mode in package.modes for name in (*mode.files, *mode.preferences)]
        wanted = dict.fromkeys([*named, *conventions.usual_files(package), *package.extra])
        package.outputs = [name for name in wanted if self.can_have(name)]
        for name in package.outputs:
            self.need(name)
        required = dict.fromkeys([*named, *package.extra])
        return [self._missing(name) for name in required if name not in package.outputs]

    def looked_for(self, name: str) -> list[str]:
        """The sources that would have let a convention make the file."""
        return list(dict.fromkeys(self._absent_sources(name, {name})))

    def _absent_sources(self, name: str, seen: set[str]) -> Iterator[str]:
        for convention, fields in self._matches(name):
            if convention.unless_present:
                yield name
            for source in convention.sources:
                spelt = source.format(**fields)
                if spelt.startswith("?") or spelt in seen or self._offered(spelt):
                    continue
                seen.add(spelt)
                dependency, file = self._place(spelt)
                if dependency:
                    yield f"{file} in {dependency.name} ({shown(dependency.root)})"
                elif ":" in spelt:
                    yield f'"apertium-{spelt.partition(":")[0]}" in requires'
                else:
                    deeper = list(self._absent_sources(file, seen))
                    yield from deeper if any(self._matches(file)) else [file]

    def _missing(self, name: str) -> Problem:
        root = self.package.root
        users = [mode for mode in self.package.modes if name in (*mode.files, *mode.preferences)]
        users.sort(key=lambda mode: not mode.install)
        looked = self.looked_for(name)
        present = [path.name for path in root.iterdir() if path.name not in self.package.outputs]
        if looked:
            hint = f"looked for: {', '.join(looked)}\nadd one of them, or a rule in SConstruct"
        else:
            near = did_you_mean(name, [each for each in present if each != name])
            hint = "no convention makes a file of that name\n" + (
                near or "add the file, or a rule for it in SConstruct"
            )
        if not users:
            return Problem(f'nothing can make "{name}", named in extra', hint, root / "SConstruct")
        mode = users[0]
        lines = [a.line for stage in mode.stages for a in stage.arguments if a.text == name]
        others = f" (and {len(users) - 1} more)" if users[1:] else ""
        return Problem(
            f'mode "{mode.name}"{others} needs "{name}", which nothing can make',
            hint,
            root / "modes.xml",
            lines[0] if lines else mode.line,
            "error" if mode.install or name in self.package.extra else "warning",
        )

    def _choose(self, name: str) -> tuple[Convention, Fields] | None:
        if name not in self._chosen:
            self._chosen[name] = None  # Ends a circle of conventions.
            for convention, fields in self._matches(name):
                if convention.unless_present and self.is_source(name):
                    break
                spelt = [source.format(**fields) for source in convention.sources]
                if all(each.startswith("?") or self._offered(each) for each in spelt):
                    self._chosen[name] = convention, fields
                    break
        return self._chosen[name]

    def _matches(self, name: str) -> Iterator[tuple[Convention, Fields]]:
        if not stays_inside(name):
            return
        for convention in conventions.CONVENTIONS:
            if not name.endswith(convention.target.rpartition("}")[2]):
                continue
            for known in self._field_sets:
                fields = convention.match(name, known)
                if fields and (not convention.when or convention.when(self.package, fields)):
                    yield convention, fields

    def _place(self, spelt: str) -> tuple[Dependency | None, str]:
        language, colon, name = spelt.removeprefix("?").partition(":")
        return (self.package.dependency(language), name) if colon else (None, language)

    def _offered(self, spelt: str) -> bool:
        dependency, name = self._place(spelt)
        if dependency:
            return self._graph.offers(dependency, name)
        return ":" not in spelt and self.can_have(name)
