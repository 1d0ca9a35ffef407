"""Which of make's rules an SConstruct has to spell out, since no convention does the same."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from apertium_build.migrate import builders, commands, recipe_equivalence, recipe_terms
from apertium_build.migrate.builders import Statement
from apertium_build.migrate.makefile import Recipe, language_file
from apertium_build.migrate.recipe_terms import Term
from apertium_build.migrate.splitting import Splitter
from apertium_build.migrate.variant_recipes import SELECTED
from apertium_build.package.model import Dependency, Package, Rule
from apertium_build.plan.conventions import usual_files
from apertium_build.plan.planner import Planner


class OwnRules:
    """Declares make's rules one at a time, until every goal means the same in both builds.

    A rule is compared after its sources are, so a convention that starts from an unusual file,
    but treats it in the usual way, still needs no line.
    """

    def __init__(
        self,
        package: Package,
        recipes: Mapping[str, Recipe],
        goals: list[str],
        replaceable: list[str],
    ) -> None:
        """A convention that fits a `replaceable` goal is used whatever make's recipe is."""
        self.recipes = {name: _with_filter(recipe, recipes) for name, recipe in recipes.items()}
        self._package = package
        self._by_make: dict[str, Term | None] = {}
        self._pending: set[str] = set()
        self.build = _Build(package, self.recipes, {})
        kept = [
            name
            for name in goals
            if not (name in replaceable and self.build.planner.can_have(name))
        ]
        # Declaring a rule can change what a convention makes, so every goal is checked again.
        while unsettled := [name for name in kept if not self._agrees(name)]:
            self._settle(unsettled[0], ())
        self._keep_only_those_below(goals)

    def statements(self) -> list[Statement]:
        """The declared rules, in the order in which make runs them."""
        declared = [self.recipes[name] for name in self.recipes if name in self.build.declared]
        private = commands.contested(declared) | set(self.build.rules)
        splitter = Splitter(self._is_taken, private)
        return [each for recipe in dict.fromkeys(declared) for each in splitter.statements(recipe)]

    def _is_taken(self, name: str) -> bool:
        """Whether a new rule of that name would take the place of another, or of a convention."""
        return (
            name in self.recipes
            or self.build.planner.can_have(name)
            or self.build.planner.is_read(name)
        )

    def retrimmed(self) -> dict[str, str]:
        """The files that exact trimming will now make, each with the tool that made it before."""
        found = {}
        for name, rule in self.build.rules.items():
            term = self.by_make(name) if rule.builder == "Trim" else None
            if term and name in self.recipes and (trimming := recipe_equivalence.trimming(term)):
                found[name] = trimming[0]
        return found

    def by_make(self, name: str) -> Term | None:
        """What the file holds after make. A recipe that is not understood stands for itself."""
        if name not in self.recipes:
            return recipe_terms.source(name)
        if name not in self._by_make:
            self._by_make[name] = Term("recipe", (name,))
            recipe = self.recipes[name]
            if recipe_equivalence.joins_preferences(recipe):
                self._by_make[name] = _preferences(map(self.by_make, recipe.sources))
            elif not recipe.is_verbatim:
                term = recipe_terms.evaluate(recipe.lines, name, self.by_make)
                self._by_make[name] = term or self._by_make[name]
        return self._by_make[name]

    def by_scons(self, name: str) -> Term | None:
        """What the file would hold after scons, with the rules declared so far."""
        if name in self.build.declared:
            return self.by_make(name)
        if rule := self.build.rule_for(name):
            sources = [self.build.name(path) for path in rule.sources]
            if rule.builder == "JoinPreferences":
                return _preferences(map(self.by_scons, sources))
            if rule.builder == "SelectVariant":
                marks, marked = rule.options.get("marks", "").split(), self.by_scons(sources[0])
                return marked and Term(SELECTED, tuple(marks), (marked,))
            lines = builders.lines_of(rule.builder, rule.options, sources, name)
            return recipe_terms.evaluate(lines, name, self.by_scons) if lines else None
        return None if name in self.recipes else recipe_terms.source(name)

    def _agrees(self, name: str) -> bool:
        if name in self.build.declared:
            return self._sources_agree(name)
        if name not in self.recipes:
            return True
        return recipe_equivalence.alike(self.by_make(name), self.by_scons(name), self._package.root)

    def _sources_agree(self, name: str) -> bool:
        if name in self._pending:  # make drops a circular dependency, and so do we.
            return True
        self._pending.add(name)
        agree = all(map(self._agrees, self.recipes[name].sources))
        self._pending.remove(name)
        return agree

    def _settle(self, name: str, above: tuple[str, ...]) -> None:
        if name in above or self._agrees(name):
            return
        recipe = self.recipes[name]
        for source in recipe.sources:
            self._settle(source, (*above, name))
        if not self._agrees(name):
            more = dict.fromkeys([recipe.target, *recipe.also_makes], recipe)
            self.build = _Build(self._package, self.recipes, {**self.build.declared, **more})

    def _keep_only_those_below(self, goals: list[str]) -> None:
        reached = self.build.below(goals)
        kept = {
            name: recipe
            for name, recipe in self.build.declared.items()
            if reached & {recipe.target, *recipe.also_makes}
        }
        self.build = _Build(self._package, self.recipes, kept)
        for name in reached:
            self.build.rule_for(name)


def _preferences(lists: Iterable[Term | None]) -> Term:
    return Term("preferences", (), tuple(sorted(filter(None, lists))))


def _with_filter(recipe: Recipe, recipes: Mapping[str, Recipe]) -> Recipe:
    """A lexicon's recipe joined to the `grep -v` before it, since one builder does both."""
    if len(recipe.sources) != 1 or not (first := recipes.get(recipe.sources[0])):
        return recipe
    joined = recipe._replace(sources=first.sources, lines=(*first.lines, *recipe.lines))
    call = builders.builder_call(joined)
    return joined if call and "omit" in call.options else recipe


class _Build:
    """The graph that the planner fills in, given some declared rules. It builds nothing."""

    def __init__(
        self, package: Package, recipes: Mapping[str, Recipe], declared: Mapping[str, Recipe]
    ) -> None:
        self.package, self.declared = replace(package, outputs=[], rules=[]), declared
        self.rules: dict[str, Rule] = {}
        self._taken = {name for recipe in recipes.values() for name in recipe.sources}
        self.planner = Planner(self.package, self)

    def name(self, path: Path) -> str:
        for language in self.package.dependencies:
            if path.is_relative_to(language.root):
                return f"{{{language.code}}}/{path.relative_to(language.root)}"
        return os.path.relpath(path, self.package.root)

    def rule_for(self, name: str) -> Rule | None:
        if not language_file(name):
            self.planner.need(name)
        return self.rules.get(name)

    def below(self, names: Iterable[str]) -> set[str]:
        """The files, and all that they are made from."""
        reached: set[str] = set()
        pending = list(names)
        while pending:
            if (name := pending.pop()) not in reached:
                reached.add(name)
                pending += self._sources_of(name)
        return reached

    def _sources_of(self, name: str) -> Iterable[str]:
        if name in self.declared:
            return self.declared[name].sources
        rule = self.rule_for(name)
        return map(self.name, rule.sources if rule else ())

    def has_rule(self, target: Path) -> bool:
        return self.name(target) in self.rules or self.name(target) in self.declared

    def add_rule(self, rule: Rule) -> None:
        self.rules.update(dict.fromkeys(map(self.name, rule.targets), rule))
        self.package.rules.append(rule)

    def offers(self, dependency: Dependency, name: str) -> bool:
        usual = usual_files(Package(dependency.code, "", dependency.root))
        # Every language is assumed to have these. Only some have .hfst files.
        usual = [each for each in usual if each.endswith((".bin", ".att.gz", ".prob"))]
        usual *= dependency.name.startswith("apertium-")
        return name in usual or self.name(dependency.root / name) in self._taken

    def looked_for(self, dependency: Dependency, name: str) -> list[str]:
        return [name]

    def take(self, dependency: Dependency, name: str) -> Path:
        return dependency.root / name
