"""The builders as commands: what a conventional rule runs, and which builder runs a recipe."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from apertium_build.engine.step import Step
from apertium_build.migrate import recipe_terms
from apertium_build.migrate.makefile import Recipe
from apertium_build.migrate.recipe_terms import Term
from apertium_build.sources.dix.settings import Settings
from apertium_build.steps import STEPS, step_named
from apertium_build.support import shell


class Statement(NamedTuple):
    """One rule of an SConstruct. Only a `Command` has `lines`."""

    builder: str
    targets: tuple[str, ...]
    sources: tuple[str, ...]
    options: Mapping[str, Any] = {}
    lines: tuple[str, ...] = ()


# What these built-in steps do, since they have no command of their own.
_BUILT_IN = {"CopyFile": "cp $SOURCE $TARGET", "LtPrint": "lt-print -H $SOURCE > $TARGET"}
_VARIANT_FLAGS = {"var": "-v", "alt": "-a", "var_left": "-l", "var_right": "-r"}
# The options that stand for a tool which runs on the result of a step's command.
_FINISHING = {"invert": "hfst-invert", "minimise": "hfst-minimise"}
# The built-in compiler refuses a flag that it does not know. Other builders pass theirs on.
_LT_COMP_FLAGS = {"-m", "--keep-boundaries", "-H", "--hfst", "-S", "--no-split"}
_VARIABLE = re.compile(r"\$(?:\{(\w+)(?:\[(\d)(:?)\])?(?:\.file)?\}|(\w+))")


def lines_of(
    builder: str, options: Mapping[str, Any], sources: Sequence[str], target: str
) -> list[str] | None:
    """Lines of shell that give what the builder gives, if there are any.

    They are the step's own command, with the work of its options before and after.
    """
    step = step_named(builder)
    command = step.command or _BUILT_IN.get(builder)
    options = {**step.options, **options}
    if builder == "TrainTagger" and options["model"].startswith("unigram"):
        command = f"apertium-tagger -s 0 -u {options['model'][-1]} $TARGET $SOURCE"
    if not command:
        return None
    before, after = _filters(step, options, sources[0], target)
    # Any further sources of Trim only make it more exact.
    files = list(map(shlex.quote, sources[:2] if builder == "Trim" else sources))
    lines = []
    if before:
        joined = files if "omit" in options else files[:1]
        lines.append(" | ".join([f"cat {' '.join(joined)}", *before]) + " > .before")
        files = [".before", *files[len(joined) :]]
    lines.append(_filled(command, options, files, ".after" if after else shlex.quote(target)))
    if after:
        lines.append(" | ".join(["cat .after", *after]) + f" > {shlex.quote(target)}")
    return lines


def _filters(
    step: Step, options: Mapping[str, Any], source: str, target: str
) -> tuple[list[str], list[str]]:
    """The commands that run on a step's first source, and those that run on its result."""
    before, after = [], []
    if source.endswith(".gz"):
        before.append("zcat")
    if step.name == "HfstOptimise" and source.endswith((".att", ".att.gz")):
        before.append("hfst-txt2fst")
    if omit := options.get("omit"):
        marks = [omit] if isinstance(omit, str) else omit
        before += [shlex.join(["grep", "-v", mark]) for mark in marks]
    if step.name == "HfstIntersect" and options["side"] == "analysis":
        before.append("hfst-invert")
        after.append("hfst-invert")
    finishing = [tool for name, tool in _FINISHING.items() if options.get(name)]
    (before if step.name == "HfstOptimise" else after).extend(finishing)
    if step.name == "LtPrint" and target.endswith(".gz"):
        after.append("gzip")
    return before, after


def _filled(command: str, options: Mapping[str, Any], sources: list[str], target: str) -> str:
    variants: dict[str, Any] = {name: options.get(name, "") for name in _VARIANT_FLAGS}
    values = {
        **options,
        "SOURCE": sources[0],
        "SOURCES": " ".join(sources),
        "TARGET": target,
        "format": "-w" if options.get("weighted") else "-O",
        "variant_flags": shlex.join(Settings(**variants).flags()),
    }

    def value(variable: re.Match[str]) -> str:
        if variable[2]:
            first = int(variable[2])
            return " ".join(sources[first : None if variable[3] else first + 1])
        return str(values.get(variable[1] or variable[4], ""))

    return _VARIABLE.sub(value, command)


def builder_call(recipe: Recipe) -> Statement | None:
    """The builder call that does all that the recipe does, if there is one."""
    wanted = _exactly(recipe.lines, recipe.target)
    if not wanted or recipe.also_makes or recipe.is_verbatim:
        return None
    sources = tuple(part.details[0] for part in wanted.parts() if part.operation == "file")
    if not sources or not set(sources) <= set(recipe.sources):
        return None
    programs = {part.operation for part in wanted.parts()}
    for step in _candidates(programs, len(sources)):
        for options, flags in product(_options_to_try(step, wanted), _flags_to_try(step, wanted)):
            lines = lines_of(step.name, options | flags, sources, recipe.target)
            if lines and _exactly(lines, recipe.target) == wanted:
                return Statement(step.name, (recipe.target,), sources, options | flags)
    return None


def _exactly(lines: Sequence[str], target: str) -> Term | None:
    return recipe_terms.evaluate(lines, target, recipe_terms.file, keep_formats=True)


def _candidates(programs: set[str], source_count: int) -> Iterator[Step]:
    """The steps that run one of the programs, and take that many sources."""
    for step in STEPS:
        fewest, most = step.sources
        runs = map(recipe_terms.usual_name, shell.programs(step.command))
        is_related = step.name in _BUILT_IN or not programs.isdisjoint(runs)
        if is_related and fewest <= source_count <= (most or source_count):
            yield step


def _options_to_try(step: Step, wanted: Term) -> Iterator[dict[str, Any]]:
    """Each choice of the options that change what the step makes, the plainest first."""
    given: dict[str, Any] = {}
    if step.name == "Trim":
        yield {"trim": "lttoolbox"}
        return
    if step.name == "LtComp":
        flags = dict(zip(wanted.details[1::2], wanted.details[2::2], strict=False))
        given = {name: flags[flag] for name, flag in _VARIANT_FLAGS.items() if flag in flags}
    marks = [m for p in wanted.parts() if p.operation == "without lines" for m in p.details]
    # grep takes patterns, but `omit` takes plain text.
    if marks and "omit" in step.options and all(re.fullmatch(r"[\w/ !-]+", m) for m in marks):
        given = {"omit": marks}
    names = [name for name in step.choices if name != "compiler"]
    for values in product(*(step.choices[name] for name in names)):
        chosen = zip(names, values, strict=True)
        yield {n: v for n, v in chosen if n == "direction" or v != step.options[n]} | given


def _flags_to_try(step: Step, wanted: Term) -> Iterator[dict[str, str]]:
    """No flags; then those that the recipe gives to the step's program, beyond the step's own."""
    yield {}
    variable = step.variable("FLAGS")
    own = re.search(rf"([\w-]+)([^|&;]*)\${variable}", step.command)
    for part in wanted.parts() if own else ():
        if own and part.operation == recipe_terms.usual_name(own[1]):
            flags = [each for each in part.details if each not in ("lr", "rl", *own[2].split())]
            if step.name == "LtComp":
                flags = [each for each in flags if each in _LT_COMP_FLAGS]
            # A builder is for one output format, which no flag is to change.
            if flags and part.operation != "hfst-fst2fst" and "$" not in "".join(flags):
                yield {variable: shlex.join(flags)}
