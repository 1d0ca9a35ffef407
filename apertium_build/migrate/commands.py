"""Recipes as `env.Command`s, made safe for a build that runs in parallel and in any order."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from apertium_build.migrate import recipe_terms
from apertium_build.migrate.builders import Statement
from apertium_build.migrate.makefile import Recipe, language_file
from apertium_build.support import shell

_BASH_ONLY = re.compile(
    r"""\[\[\s | \s==\s | [<>]\( | &> | \|& | <<< | \s\$' | \$\{\w+[/^,] | \{[\w.@-]*,[\w.,@-]*\}
      | \b(pipefail|shopt)\b | (^|[;&]\s*)source\s | \becho\s(-\w*e|[^|;&]*\\)""",
    re.VERBOSE | re.MULTILINE,
)


def completed(
    recipes: Mapping[str, Recipe], root: Path, wanted: Iterable[str]
) -> dict[str, Recipe]:
    """The recipes, each listing every file that it reads and every one that it makes for others.

    A Makefile gets away with leaving both out, because make runs its rules in one fixed order.
    """
    writers = {name: recipe for recipe in recipes.values() for name in scratch_files(recipe)}
    writers = {name: recipe for name, recipe in writers.items() if name not in recipes}
    complete = {}
    for target, recipe in recipes.items():
        own = {target, *scratch_files(recipe)}
        read = [
            name
            for name in names_in(recipe.lines)
            if name not in own
            and not os.path.isabs(name)
            and (name in recipes or name in writers or language_file(name) or _is_file(root / name))
        ]
        complete[target] = recipe._replace(sources=tuple(dict.fromkeys([*recipe.sources, *read])))
    used = [*wanted, *(name for recipe in complete.values() for name in recipe.sources)]
    for name in dict.fromkeys(name for name in used if name in writers):
        maker = complete[writers[name].target]
        maker = maker._replace(also_makes=(*maker.also_makes, name))
        complete.update(dict.fromkeys([maker.target, *maker.also_makes], maker))
    return complete


def scratch_files(recipe: Recipe) -> list[str]:
    """The files that the recipe writes on the way to its target."""
    written = [name for line in recipe.lines for name in shell.redirected(line)]
    written += recipe_terms.files_written(recipe.lines)
    names = dict.fromkeys(os.path.normpath(name) for name in written)
    kept = ("-", recipe.target, *recipe.also_makes)
    return [name for name in names if name not in kept and not name.startswith("/dev/")]


def contested(recipes: Iterable[Recipe]) -> set[str]:
    """The scratch files that two recipes write, or that are also a target."""
    unique = set(recipes)
    names = [name for recipe in unique for name in (recipe.target, *scratch_files(recipe))]
    return {name for name, count in Counter(names).items() if count > 1}


def command(recipe: Recipe, private: Iterable[str]) -> Statement:
    """The recipe with SCons's variables for its files. Scratch files in `private` get new names."""
    targets = (recipe.target, *recipe.also_makes)
    target = "${TARGETS[0]}" if recipe.also_makes else "${TARGET}"
    stem = os.path.basename(recipe.target).partition(".")[0] + "."
    spellings: dict[str, str] = {}
    for name in scratch_files(recipe):
        if name.startswith(recipe.target + ".") and _is_plain(name):
            spellings[name] = target + name.removeprefix(recipe.target)
        elif (name in private or os.path.isabs(name)) and _is_plain(name):
            spellings[name] = f"{target}.{os.path.basename(name).removeprefix(stem)}"
        while list(spellings.values()).count(spellings.get(name, "")) > 1:
            spellings[name] += "2"
    for variable, names in (("SOURCE", recipe.sources), ("TARGET", targets)):
        for index, name in enumerate(names):
            spellings[name] = f"${{{variable}S[{index}]}}" if names[1:] else f"${variable}"
    lines = []
    for line in recipe.lines:
        # Without its ./, a script would be looked for on PATH.
        scripts = {
            word: f"./{spellings[word[2:]]}"
            for word in shell.programs(line.removeprefix("-"))
            if word.startswith("./") and word[2:] in recipe.sources
        }
        line = _respelt(line, scripts, spellings)
        # All of the sources, in order, are shorter as $SOURCES.
        every = " ".join(spellings[name] for name in recipe.sources)
        lines.append(line.replace(every, "$SOURCES") if recipe.sources[1:] else line)
    # Autoconf has make run bash, and SCons runs sh.
    options = {"SHELL": "bash"} if _BASH_ONLY.search("\n".join(recipe.lines)) else {}
    return Statement("Command", targets, recipe.sources, options, tuple(lines))


def inlined(target: str, recipes: Mapping[str, Recipe], kept: Iterable[str]) -> Statement:
    """One command for `target` and all that leads up to it, from sources and `kept` files."""
    inside: dict[str, Recipe] = {}
    sources: dict[str, None] = {}

    def visit(name: str) -> None:
        if name in kept or name not in recipes:
            sources[name] = None
        elif name not in inside:
            for source in recipes[name].sources:
                visit(source)
            inside[name] = recipes[name]

    for source in recipes[target].sources:
        visit(source)
    lines = tuple(line for recipe in (*inside.values(), recipes[target]) for line in recipe.lines)
    whole = Recipe(target, tuple(sources), lines)
    return command(whole, {*inside, *scratch_files(whole)})


def _respelt(line: str, exact: Mapping[str, str], by_name: Mapping[str, str]) -> str:
    mark, text = ("-", line[1:]) if line.startswith("-") else ("", line)
    return mark + shell.rewrite(text, lambda w: exact.get(w) or by_name.get(_name(w)), _escaped)


def names_in(lines: Iterable[str]) -> list[str]:
    """Every word that may be the name of a file."""
    return [_name(word) for line in lines for word in shell.words(line.removeprefix("-"))]


def _name(word: str) -> str:
    return os.path.normpath(word) if word and "//" not in word[:8] else word


def _is_file(path: Path) -> bool:
    return os.path.isfile(path)  # Path.is_file would raise for a very long word.


def _is_plain(name: str) -> bool:
    return re.fullmatch(r"[\w@.,/+-]+", name) is not None


def _escaped(text: str) -> str:
    return text.replace("$", "$$")
