"""Explaining why nothing can make a file."""

from __future__ import annotations

from collections.abc import Iterator

from apertium_build.package.model import Dependency
from apertium_build.package.variants import undeclared_variant
from apertium_build.plan.planner import Planner
from apertium_build.support.errors import Problem, did_you_mean, shown, warning

_STALE = "stale-declaration"


def plan_and_explain(planner: Planner) -> list[Problem]:
    """Plan the whole package, and say what it lacks."""
    package, lacking = planner.package, planner.plan()
    package.modes = [
        mode._replace(install=False)
        if mode.name in package.broken_modes and {*mode.files, *mode.preferences} & {*lacking}
        else mode
        for mode in package.modes
    ]
    problems = [_problem(planner, name) for name in lacking]
    return [*problems, *_faults_of_lists(planner), *planner.warnings]


def _faults_of_lists(planner: Planner) -> Iterator[Problem]:
    """Names in `broken_modes` and `on_request` that cannot mean what was intended."""
    package, sconstruct = planner.package, planner.package.root / "SConstruct"
    modes = {mode.name: mode for mode in package.modes}
    for name in package.broken_modes:
        if name not in modes:
            hint = did_you_mean(name, modes) or "take it out of the list"
            yield warning(f'"{name}" in broken_modes is not a mode', hint, sconstruct, kind=_STALE)
        elif modes[name].install:
            message = f'mode "{name}" has all its files now, and is installed'
            yield warning(message, "take it out of broken_modes", sconstruct, kind=_STALE)
    installed = {name for mode in package.modes if mode.install for name in mode.files}
    for name in package.on_request:
        if name in installed or name in package.extra:
            message = f'"{name}" is installed, so it cannot be built on request only'
            yield Problem(message, "take it out of on_request", sconstruct)
        elif not planner.can_have(name):
            hint = did_you_mean(name, package.outputs) or "take it out of the list"
            yield warning(
                f'nothing can make "{name}", named in on_request', hint, sconstruct, kind=_STALE
            )


def _problem(planner: Planner, name: str) -> Problem:
    """An error if an installed mode or `extra` names the file, and otherwise a warning."""
    root = planner.package.root
    users = [mode for mode in planner.package.modes if name in (*mode.files, *mode.preferences)]
    users.sort(key=lambda mode: not mode.install)
    looked = looked_for(planner, name)
    present = [path.name for path in root.iterdir() if path.name not in planner.package.outputs]
    if looked:
        hint = f"looked for: {', '.join(looked)}\nadd one of them, or a rule in SConstruct"
    elif variant := undeclared_variant(name, planner.package.languages, planner.package.variants):
        hint = f'if {variant} is a variant, add variants=["{variant}"] in SConstruct'
    else:
        near = did_you_mean(name, [each for each in present if each != name])
        hint = "no convention makes a file of that name\n" + (
            near or "add the file, or a rule for it in SConstruct"
        )
    if not users:
        return Problem(f'nothing can make "{name}", named in extra', hint, root / "SConstruct")
    mode = users[0]
    for each in users:
        if each.name in planner.package.broken_modes:
            hint += f'\nuntil then, mode "{each.name}" is not installed'
    lines = [a.line for stage in mode.stages for a in stage.arguments if a.text == name]
    others = f" (and {len(users) - 1} more)" if users[1:] else ""
    return Problem(
        f'mode "{mode.name}"{others} needs "{name}", which nothing can make',
        hint,
        root / "modes.xml",
        lines[0] if lines else mode.line,
        "error" if mode.install or name in planner.package.extra else "warning",
        "missing-file",
    )


def looked_for(planner: Planner, name: str) -> list[str]:
    """The sources that would have let a convention make the file."""
    return list(dict.fromkeys(_absent_sources(planner, name, {name})))


def _absent_sources(planner: Planner, name: str, seen: set[str]) -> Iterator[str]:
    for convention, fields in planner.matches(name):
        if convention.unless_present:
            yield name
        for source in convention.needs:
            if not planner.pick(source, fields):
                choices = source.format(**fields).split("|")
                for spelt in sorted(choices, key=lambda each: each.startswith(".deps/")):
                    yield from _absent(planner, spelt, seen)
                break  # The sources after it are of no use without this one.


def _absent(planner: Planner, spelt: str, seen: set[str]) -> Iterator[str]:
    if spelt in seen:
        return
    seen.add(spelt)
    dependency, file = planner.place(spelt)
    if dependency:
        # The .att.gz choices are GiellaLT's names, which would confuse anyone else.
        is_giella = dependency.name.startswith("giella-")
        if not file.endswith(".att.gz") or (is_giella and ".automorf." not in file):
            if variant := _variant_in(planner, file, dependency):
                yield f'variants=["{variant}"] in {dependency.name}\'s SConstruct'
            wanted = " or ".join(planner.graph.looked_for(dependency, file) or [file])
            yield f"{wanted} in {dependency.name} ({shown(dependency.root)})"
    elif ":" in spelt:
        yield f'"apertium-{spelt.partition(":")[0]}" in requires'
    elif any(planner.matches(file)) or file.startswith(".deps/"):
        yield from _absent_sources(planner, file, seen)
    else:
        yield file


def _variant_in(planner: Planner, file: str, dependency: Dependency) -> str | None:
    is_declarable = dependency.kind == "scons" and not planner.graph.looked_for(dependency, file)
    return undeclared_variant(file, [dependency.code], {}) if is_declarable else None
