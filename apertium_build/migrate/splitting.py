"""Splitting a recipe into calls of our fast builders, and commands for the work between them."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from apertium_build.migrate import builders, commands, recipe_terms, speller
from apertium_build.migrate.builders import Statement
from apertium_build.migrate.makefile import Recipe
from apertium_build.support import shell

_WORTH_A_RULE = ("LtComp", "Trim", "Hfst")
# These change or remove a file that they are given.
_IN_PLACE = re.compile(r"^(mv|gzip|gunzip) |^(sed|perl) (.* )?(-\w*i|--in-place)")


class _Unit(NamedTuple):
    """One command of a pipeline; or a whole line, if that is more than pipelines."""

    text: str
    # The files that stand for its pipes, should the recipe be cut there.
    pipe_in: str = ""
    pipe_out: str = ""

    @property
    def names(self) -> set[str]:
        return {*commands.names_in([self.text]), self.pipe_in, self.pipe_out} - {""}

    @property
    def written(self) -> set[str]:
        return {*commands.scratch_files(Recipe("", (), (self.text,))), self.pipe_out} - {""}


class _Piece(NamedTuple):
    """Units in a row, and the builder call that does their work, if there is one."""

    units: list[_Unit]
    call: Statement | None = None


class Splitter:
    """Splits the recipes of one package. A step that two of them share gets one rule."""

    def __init__(self, is_taken: Callable[[str], bool], private: set[str]) -> None:
        """`is_taken` tells whether a name is another rule's. `private` is as for `command`."""
        self._is_taken, self._private = is_taken, private
        self._named: set[str] = set()
        self._shared: dict[str, str] = {}

    def statements(self, recipe: Recipe) -> list[Statement]:
        """As few rules as do the recipe's work while leaving all that they can to builders."""
        if whole := builders.builder_call(recipe):
            return [whole]
        units = [] if speller.is_error_model(recipe.target) else list(_units(recipe.lines))
        pieces = list(_pieces(units, recipe))
        parts = _as_recipes(pieces, recipe) if any(piece.call for piece in pieces) else None
        if not parts:
            return [commands.command(recipe, self._private)]
        found: list[Statement] = []
        names: dict[str, str] = {}
        for part, call in parts:
            sources = tuple(names.get(name, name) for name in part.sources)
            work = repr((call.builder, sources, call.options)) if call else ""
            is_final = part.target in (recipe.target, *recipe.also_makes)
            if work in self._shared and not is_final:
                names[part.target] = self._shared[work]
                continue
            for name in {part.target, *part.also_makes} - {recipe.target, *recipe.also_makes}:
                names[name] = self._name(name, _verb(part, call), recipe.target)
            if call:
                target = names.get(part.target, part.target)
                self._shared.setdefault(work, target)
                found.append(call._replace(targets=(target,), sources=sources))
            else:
                found.append(commands.command(_renamed(part, names), self._private))
        return found

    def _name(self, scratch: str, verb: str, target: str) -> str:
        """A scratch file's name as a target: its own if that will do, or else a new one."""
        is_fit = re.fullmatch(r"\.deps/[\w@.+-]+", scratch) and scratch not in self._private
        name, number = scratch if is_fit else "", 0
        stem = re.sub(r"(\.(hfst|bin|att|gz))+$", "", os.path.basename(target))
        is_hfst = verb.startswith("hfst") and verb not in ("hfst-fst2txt", "hfstprint")
        ending = ".hfst" if is_hfst else "".join(re.findall(r"\.[a-z]+$", scratch)) or ".txt"
        verb = verb.removeprefix("hfst").rpartition("-")[2]
        while not name or name in self._named or self._is_taken(name):
            number += 1
            name = f".deps/{stem}.{verb}{number if number > 1 else ''}{ending}"
        self._named.add(name)
        return name


def _verb(part: Recipe, call: Statement | None) -> str:
    """The builder or program that makes the part's target."""
    programs = [call.builder.lower()] if call else shell.programs(part.lines[-1])
    return os.path.basename(programs[-1]) if programs else "made"


def _units(lines: Sequence[str]) -> Iterator[_Unit]:
    for row, line in enumerate(lines):
        pipelines = None if line.startswith("-") else shell.command_texts(line)
        for column, texts in enumerate(pipelines or [[line]]):
            pipes = ["", *(f"pipe_{row}_{column}_{at}" for at in range(len(texts) - 1)), ""]
            yield from map(_Unit, texts, pipes, pipes[1:])


def _lines(units: Sequence[_Unit]) -> tuple[str, ...]:
    """The units as a recipe, with a file in place of a pipe at either end."""
    lines: list[str] = []
    for unit in units:
        if unit.pipe_in and lines:
            lines[-1] += f" | {unit.text}"
        else:
            lines.append(unit.text + (f" < {unit.pipe_in}" if unit.pipe_in else ""))
    if units[-1].pipe_out:
        lines[-1] += f" > {units[-1].pipe_out}"
    return tuple(lines)


def _pieces(units: list[_Unit], recipe: Recipe) -> Iterator[_Piece]:
    """The longest runs that a builder can do, and what is left between them."""
    left: list[_Unit] = []
    start = 0
    while start < len(units):
        for end in range(len(units), start, -1):
            if call := _call(units[start:end], units[end:], recipe):
                yield from [_Piece(left)] if left else []
                yield _Piece(units[start:end], call)
                left, start = [], end
                break
        else:
            left.append(units[start])
            start += 1
    yield from [_Piece(left)] if left else []


def _call(units: list[_Unit], later: list[_Unit], recipe: Recipe) -> Statement | None:
    lines = _lines(units)
    needed = {recipe.target, *recipe.also_makes}.union(*(unit.names for unit in later))
    results = [name for name in recipe_terms.files_written(lines) if name in needed]
    if len(results) != 1:
        return None
    call = builders.builder_call(Recipe(results[0], tuple(commands.names_in(lines)), lines))
    return call if call and call.builder.startswith(_WORTH_A_RULE) else None


def _as_recipes(
    pieces: list[_Piece], whole: Recipe
) -> list[tuple[Recipe, Statement | None]] | None:
    """Each piece with its own targets and sources; or None, if those cannot be told for sure."""
    finals = [whole.target, *whole.also_makes]
    made: list[str] = []
    parts = []
    for at, piece in enumerate(pieces):
        lines, known = _lines(piece.units), [*whole.sources, *made]
        if piece.call:
            part = Recipe(piece.call.targets[0], piece.call.sources, lines)
        elif all(_only_checks(line, whole.target) for line in lines):
            continue
        elif not (found := _command_recipe(piece, pieces[at + 1 :], whole, made)):
            return None
        else:
            part = found
        if not set(part.sources) <= set(known) or part.target in known:
            return None
        made += [part.target, *part.also_makes]
        parts.append((part, piece.call))
    return parts if set(finals) <= set(made) else None


def _command_recipe(
    piece: _Piece, later: list[_Piece], whole: Recipe, made: list[str]
) -> Recipe | None:
    units = [unit for unit in piece.units if not _removes(unit, [whole.target, *made])]
    lines, known = _lines(units), [*whole.sources, *made]
    named = dict.fromkeys(commands.names_in(lines))
    written = set().union(*(unit.written for unit in units))
    changes = (unit.names for unit in units if _IN_PLACE.search(unit.text))
    is_hidden = any(name in line and name not in named for name in made for line in lines)
    if is_hidden or not set(made).isdisjoint(written.union(*changes)) or whole.target in made:
        return None
    # A program that is not understood is taken to write whatever a later builder reads.
    read_later = {name for each in later if each.call for name in each.call.sources}
    named_later = {name for each in later for unit in each.units for name in unit.names}
    unsure = [
        name for name in named if name in named_later and re.fullmatch(r"[\w.].*[./].+", name)
    ]
    finals = {whole.target, *whole.also_makes} - named_later
    results = [
        name
        for name in named
        if name not in known and name in (read_later | finals | (written & named_later))
    ]
    if not results or set(unsure) - {*known, *results, whole.target}:
        return None
    # It may also read, without naming them, those sources that no line names.
    is_understood = recipe_terms.evaluate(lines, results[0], recipe_terms.file)
    unnamed = [] if is_understood else set(whole.sources) - set(commands.names_in(whole.lines))
    sources = tuple(name for name in known if name in named or name in unnamed)
    return Recipe(results[0], sources, lines, tuple(results[1:]))


def _only_checks(line: str, target: str) -> bool:
    pipelines = shell.pipelines(line.removeprefix("-")) or []
    checks = [recipe_terms.is_check(call) for pipeline in pipelines for call in pipeline]
    return recipe_terms.is_idle(line, target) or (bool(checks) and all(checks))


def _removes(unit: _Unit, targets: list[str]) -> bool:
    return unit.text.removeprefix("-").startswith("rm ") and not unit.names.isdisjoint(targets)


def _renamed(recipe: Recipe, names: dict[str, str]) -> Recipe:
    def renamed(some: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(names.get(name, name) for name in some)

    lines = (shell.rewrite(line, lambda w: names.get(os.path.normpath(w))) for line in recipe.lines)
    target, *others = renamed((recipe.target, *recipe.also_makes))
    return Recipe(target, renamed(recipe.sources), tuple(lines), tuple(others))
