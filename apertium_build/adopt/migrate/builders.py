"""The builders as commands: what a conventional rule runs, and which builder runs a recipe."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from apertium_build.adopt.migrate import recipe_terms
from apertium_build.adopt.migrate.makefile import Recipe
from apertium_build.adopt.migrate.recipe_terms import Term
from apertium_build.support import shell


class Statement(NamedTuple):
    """One rule of an SConstruct. A `Command` has `lines` in place of `options`."""

    builder: str
    targets: tuple[str, ...]
    sources: tuple[str, ...]
    options: Mapping[str, Any] = {}
    lines: tuple[str, ...] = ()


# What each builder computes. A builder that is not here is never taken to match a recipe.
_COMMANDS = {
    "CopyFile": "cp {0} {target}",
    "CgComp": "cg-comp {0} {target}",
    "CgRelabel": "cg-relabel {0} {1} {target}",
    "LrxComp": "lrx-comp {0} {target}",
    "LsxComp": "lsx-comp {direction} {0} {target}",
    "RtxComp": "rtx-comp {0} {target}",
    "Transfer": "apertium-preprocess-transfer {0} {target}",
    "LtComp": "lt-comp {variants} {direction} {0} {target} {1}",
    "LtAppend": "lt-append {0} {1} {target}",
    "LtPrint": "lt-print {0} {gzip} > {target}",
    "HfstPrint": "hfst-fst2txt {0} {gzip} > {target}",
    "Trim": "lt-trim {0} {1} {target}",
    "HfstLexc": "cat {0} | {omit} hfst-lexc -o {target}",
    "Lexd": "cat {0} | {omit} lexd - | hfst-txt2fst -o {target}",
    "HfstTwolc": "hfst-twolc {0} -o {target}",
    "HfstRegexp": "hfst-regexp2fst -S {0} -o {target}",
    "HfstIntersect": "cat {0} | {flip} hfst-compose-intersect -2 {1} | {flip} cat > {target}",
    "HfstCompose": "hfst-compose -1 {0} -2 {1} -o {target}",
    "HfstOptimise": "cat {0} | {invert} hfst-fst2fst -w -o {target}",
}
_VARIANT_FLAGS = {"var": "-v", "alt": "-a", "var_left": "-l", "var_right": "-r"}
# A builder can do without these. Minimising is not one: it changes the order of a word's analyses.
_INCIDENTAL = {"cat"}


def command_of(
    builder: str, options: Mapping[str, Any], sources: Sequence[str], target: str
) -> str | None:
    """A line of shell that gives what the builder gives, if there is one."""
    if builder not in _COMMANDS or (sources[2:] and builder != "Trim"):
        return None
    omit = options.get("omit", ())
    marks = [word for mark in ([omit] if isinstance(omit, str) else omit) for word in ("-e", mark)]
    variants = [(flag, options[name]) for name, flag in _VARIANT_FLAGS.items() if options.get(name)]
    command = _COMMANDS[builder]
    if builder == "LtComp" and sources[0].endswith(".gz"):
        command = "zcat {0} | " + command.replace("{0}", "-")
    return command.format(
        *map(shlex.quote, sources),
        "",
        target=shlex.quote(target),
        direction=options.get("direction", "lr"),
        variants=" ".join(map(shlex.join, variants)),
        gzip="| gzip" if target.endswith(".gz") else "",
        omit=f"grep -v {shlex.join(marks)} |" if marks else "",
        flip="hfst-invert |" if options.get("side") == "analysis" else "",
        invert="hfst-invert |" if options.get("invert") else "",
    )


def builder_call(recipe: Recipe) -> Statement | None:
    """The builder call that does all that the recipe does, if there is one."""
    wanted = recipe_terms.evaluate(recipe.lines, recipe.target, _as_it_is)
    if not wanted or recipe.also_makes:
        return None
    sources = tuple(part.details[0] for part in wanted.parts() if part.operation == "file")
    for builder in _COMMANDS if sources else ():
        for options in _options_to_try(builder, wanted):
            line = command_of(builder, options, sources, recipe.target)
            # Expressions leave formats out, so the programs have to match as well.
            if (
                line
                and _programs([line]) == _programs(recipe.lines)
                and recipe_terms.evaluate([line], recipe.target, _as_it_is) == wanted
                and (builder != "HfstOptimise" or "-w" in shell.words(recipe.lines[-1]))
            ):
                return Statement(builder, (recipe.target,), sources, options)
    return None


def _as_it_is(name: str) -> Term:
    return Term("file", (name,))


def _programs(lines: Sequence[str]) -> set[str]:
    pipelines = [pipeline for line in lines for pipeline in shell.pipelines(line) or []]
    calls = [call for pipeline in pipelines for call in pipeline if not recipe_terms.is_check(call)]
    return {call.words[0] for call in calls} - _INCIDENTAL


def _options_to_try(builder: str, wanted: Term) -> Iterator[dict[str, Any]]:
    if builder in ("LtComp", "LsxComp"):
        flags = dict(zip(wanted.details[1::2], wanted.details[2::2], strict=False))
        variants = {name: flags[flag] for name, flag in _VARIANT_FLAGS.items() if flag in flags}
        yield from ({"direction": direction, **variants} for direction in ("lr", "rl"))
    elif builder in ("HfstLexc", "Lexd"):
        marks = [m for p in wanted.parts() if p.operation == "without lines" for m in p.details]
        # grep takes patterns, but `omit` takes plain text.
        if all(re.fullmatch(r"[\w/ !-]+", mark) for mark in marks):
            yield {"omit": marks} if marks else {}
    elif builder == "Trim":
        yield {"trim": "lttoolbox"}
    else:
        yield {}
        if builder == "HfstIntersect":
            yield {"side": "analysis"}
        if builder == "HfstOptimise":
            yield {"invert": True}
