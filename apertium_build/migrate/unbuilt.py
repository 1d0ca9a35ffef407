"""What plain `make` does not build, and so may be broken without anyone having noticed."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from apertium_build.migrate.makefile import language_file
from apertium_build.migrate.own_rules import OwnRules
from apertium_build.steps import step_named
from apertium_build.support import shell

# These take any file that is well formed.
_HARMLESS = ("CopyFile", "JoinPreferences", "SelectVariant")


def on_request(own_rules: OwnRules, made: Collection[str], needed: Collection[str]) -> list[str]:
    """The outputs that could fail a build which works under make.

    `made` is what make builds or installs, and `needed` is what must be built in any case. An
    output is safe if it takes only conventions, on sources that make gives to the same programs.
    """
    build = own_rules.build
    proven = build.below([*made, *needed])
    tried = {
        (program, source)
        for name, recipe in own_rules.recipes.items()
        if name in made
        for source in recipe.sources
        for line in recipe.lines
        for program in shell.programs(line)
    }

    def is_risky(name: str) -> bool:
        if name in build.declared:
            return True
        rule = build.rules.get(name)
        if not rule or rule.builder in _HARMLESS:
            return False
        source = build.name(rule.sources[0])
        if build.has_rule(rule.sources[0]) or language_file(source):
            return rule.builder == "TrainTagger"
        programs = shell.programs(step_named(rule.builder).command)
        return not any((program, source) in tried for program in programs)

    return [
        name
        for name in build.package.outputs
        if name not in proven and any(map(is_risky, build.below([name]) - proven))
    ]


def broken_modes(own_rules: OwnRules, recipes: Iterable[str]) -> list[str]:
    """The installed modes that name a file which make cannot provide, and scons may not either."""
    build, known = own_rules.build, set(recipes)

    def is_lacking(name: str) -> bool:
        if not build.planner.can_have(name):
            return True
        # What a required language has is known only from the files that make takes from it.
        return name not in known and any(map(language_file, build.below([name])))

    return [
        mode.name
        for mode in build.package.modes
        if mode.install and any(map(is_lacking, (*mode.files, *mode.preferences)))
    ]
