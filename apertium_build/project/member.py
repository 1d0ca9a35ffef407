"""One package of a project, with the rules that its build has or would have."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from apertium_build.locate.search import sconstruct_in
from apertium_build.package.model import Dependency, Package, Rule
from apertium_build.plan.planner import COMPILED, Planner
from apertium_build.project.declared import requirement_of
from apertium_build.project.static_makefile import read_rules
from apertium_build.project.static_sconstruct import Call, Required, flattened
from apertium_build.sources.kinds import kind_of
from apertium_build.steps import STEPS

_OPTIONS = {"Command": {}, **{step.name: step.options for step in STEPS}}


class _StaticPlanner(Planner):
    """It goes by names alone. Even git may run a program that the folder names."""

    def is_source(self, name: str) -> bool:
        return not name.endswith(COMPILED) and super().is_source(name)

    def is_committed(self, name: str) -> bool:
        return self.is_source(name)

    def may_be_someones_work(self, name: str) -> bool:
        return False


class Member:
    """The planner's `Graph`, with no SCons behind it."""

    def __init__(self, package: Package, member_at: Callable[[Path], Member]) -> None:
        self.package = replace(package, rules=list(package.rules))
        self.rules = {target: rule for rule in package.rules for target in rule.targets}
        self._member_at = member_at
        self._planner = _StaticPlanner(self.package, self)

    def plan(self, calls: Iterable[Call]) -> None:
        """Add the package's own rules, then those of the conventions."""
        for call in calls:
            self._add_call(call)
        if not sconstruct_in(self.package.root):
            self._add_from_makefile()
        for rule in list(self.package.rules):
            for source in rule.sources:
                self.rule_of(source)
        self._planner.plan()

    def rule_of(self, path: Path) -> Rule | None:
        if path not in self.rules and path.is_relative_to(self.package.root):
            self._planner.need(str(path.relative_to(self.package.root)))
        return self.rules.get(path)

    def has_rule(self, target: Path) -> bool:
        return target in self.rules

    def add_rule(self, rule: Rule) -> None:
        rule = rule._replace(options={**_OPTIONS[rule.builder], **rule.options})
        self.package.rules.append(rule)
        self.rules |= dict.fromkeys(rule.targets, rule)

    def offers(self, dependency: Dependency, name: str) -> bool:
        if dependency.kind == "missing" or (dependency.root / name).exists():
            return True
        return self._member_at(dependency.root)._planner.can_have(name)

    def looked_for(self, dependency: Dependency, name: str) -> list[str]:
        return []

    def take(self, dependency: Dependency, name: str) -> Path:
        if dependency.kind != "missing":
            self._member_at(dependency.root)._planner.need(name)
        return dependency.root / name

    def _add_call(self, call: Call) -> None:
        given = dict(zip(("target", "source"), call.arguments, strict=False)) | call.keywords
        targets, sources = (self._paths(given.get(each)) for each in ("target", "source"))
        if call.method in _OPTIONS and targets and not any(map(self.has_rule, targets)):
            known = _OPTIONS[call.method]
            options = {k: v for k, v in given.items() if k in known and v is not None}
            self.add_rule(Rule(call.method, targets, sources, options))

    def _paths(self, value: Any) -> tuple[Path, ...]:
        paths = []
        for item in flattened(value):
            if isinstance(item, str):
                paths.append(self._path(item.removeprefix("#").replace("$$", "$")))
            elif isinstance(item, Required) and (wanted := requirement_of(item)):
                found = (each for each in self.package.dependencies if each.name == wanted.name)
                paths += [self.take(each, item.file) for each in found]
        return tuple(paths)

    def _path(self, name: str) -> Path:
        return Path(os.path.normpath(self.package.root / name))

    def _add_from_makefile(self) -> None:
        """The conventions say more than a recipe does, unless make has preprocessed the source."""
        folders = {
            f"AP_{name}{number}": f"@{number}"
            for number in range(1, len(self.package.dependencies) + 1)
            for name in ("SRC", "LIB")
        }
        recipes = dict(read_rules(self.package.root / "Makefile.am", folders))
        trial = _StaticPlanner(self.package, self)
        made = [name for name in recipes if kind_of(name) and self._path(name).is_file()]
        for name, (sources, direction) in recipes.items():
            kind = kind_of(sources[0]) if sources else None
            # By convention, a variant is first selected from these. Here, make may not do that.
            reads_rules = kind is not None and kind.name in ("lrx", "lsx")
            is_preprocessed = not {name, *sources[:1]}.isdisjoint(made)
            if is_preprocessed or reads_rules or not trial.has_convention(name):
                builder = "LtComp" if direction else "Command"
                if kind and kind.name in ("lrx", "lsx", "cg") and name.endswith(".bin"):
                    builder = kind.builder
                options = {"direction": direction} if direction else {}
                paths = tuple(map(self._path_in_makefile, sources))
                self.add_rule(Rule(builder, (self._path(name),), paths, options))

    def _path_in_makefile(self, name: str) -> Path:
        folder, _, file = name.partition("/")
        languages = {f"@{at}": each for at, each in enumerate(self.package.dependencies, 1)}
        return self.take(languages[folder], file) if folder in languages else self._path(name)
