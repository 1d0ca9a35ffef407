"""Which sources have their variant marks checked, and against which marks."""

from __future__ import annotations

from pathlib import Path

from apertium_build.package.model import Package, Rule
from apertium_build.plan.convention import Fields, Planning

_DICTIONARY_OPTIONS = ("var", "alt", "var_left", "var_right")
# The marks in what these builders make are those of their sources.
_KEEP_MARKS = ("Metadix", "JoinDix")


def checks(package: Package) -> list[str]:
    """A file that stands for the check of each source from which a rule selects a variant."""
    makers = {target: rule for rule in package.rules for target in rule.targets}
    typed: list[Path] = []
    pending = [rule.sources[0] for rule in package.rules if _selected_by(rule)]
    for source in pending:
        if source not in makers:
            typed.append(source)
        elif makers[source].builder in _KEEP_MARKS:
            pending += [each for each in makers[source].sources if each not in pending]
    names = [path.name for path in typed if path.parent == package.root]
    return [f".deps/{name}.marks.checked" for name in dict.fromkeys(names) if package.variants]


def refine(rule: Rule, planner: Planning, fields: Fields) -> Rule:
    """The declared marks, and those that the package's own rules select."""
    package = planner.package
    declared = {mark for marks in package.variants.values() for mark in marks}
    selected = {mark for each in package.rules for mark in _selected_by(each)}
    return rule._replace(options={"marks": sorted(declared | selected)})


def _selected_by(rule: Rule) -> list[str]:
    if rule.builder == "SelectVariant":
        marks = rule.options.get("marks", ())
        return marks.split() if isinstance(marks, str) else list(marks)
    if rule.builder == "LtComp":
        return [rule.options[name] for name in _DICTIONARY_OPTIONS if rule.options.get(name)]
    return []
