"""The builders that an SConstruct calls: one for each step, and `env.Command`."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import SCons.Environment
import SCons.Node.FS
import SCons.Util

from apertium_build.engine import markers
from apertium_build.engine.step import Step
from apertium_build.scons.package_build import Session
from apertium_build.scons.reading import current_build
from apertium_build.steps.command import COMMAND
from apertium_build.support.errors import BuildError


def default_variables(step: Step) -> dict[str, Any]:
    """The construction variables by which a user can override the step."""
    variables: dict[str, Any] = {step.variable("COMSTR"): step.line}
    if step.command:
        variables |= {
            step.variable("COM"): step.command,
            step.variable("FLAGS"): SCons.Util.CLVar(),
        }
    return variables


def builder(step: Step) -> Callable[..., Any]:
    """What `env.<step.name>(target, source, **options)` calls."""

    def call(session: Session, env: Any, target: Any, source: Any, **keywords: Any) -> Any:
        variables = {name: value for name, value in keywords.items() if name.isupper()}
        options = {name: value for name, value in keywords.items() if not name.isupper()}
        if not target:
            raise BuildError(
                f"env.{step.name} needs a target and a source",
                f'write env.{step.name}("file-to-make", "file-to-read")',
            )
        targets, sources = _nodes(env, target, env.fs.File), _nodes(env, source, env.fs.Entry)
        build = current_build(session, env)
        return build.add_step(env.Override(variables), step, targets, sources, options).targets

    return call


def command(
    session: Session, env: Any, target: Any, source: Any, action: Any, **keywords: Any
) -> Any:
    """`env.Command`. Shell text becomes a step of ours; anything else is SCons's own."""
    lines = [action] if isinstance(action, str) else action
    is_shell_text = isinstance(lines, list | tuple) and all(isinstance(x, str) for x in lines)
    files = SCons.Util.flatten([target, source or []])
    are_files = all(
        isinstance(x, str | Path | SCons.Node.FS.File | SCons.Node.FS.Entry) for x in files
    )
    # `$NAME` alone may stand for a Python action; lower-case keywords are SCons's own.
    is_plain = (
        all(name.isupper() for name in keywords)
        and is_shell_text
        and all(isinstance(env.get(line[1:], ""), str) for line in lines if line.startswith("$"))
    )
    if not (is_plain and are_files and target):
        return SCons.Environment.Base.Command(env, target, source, action, **keywords)
    targets, sources = _nodes(env, target, env.fs.Entry), _nodes(env, source or [], env.fs.Entry)
    build = current_build(session, env)
    made = build.add_step(env.Override(keywords), COMMAND, targets, sources, {"lines": list(lines)})
    for text in made.invocation.commands():
        for word in markers.programs(text):
            script = build.node(word) if "/" in word and word[0] != "/" else None
            if script is not None and (script.isfile() or script.has_builder()):
                env.Depends(made.targets, script)
    return made.targets


def _nodes(env: Any, names: Any, factory: Any) -> list[Any]:
    """SCons nodes for what a user passed. A `Path` is taken as it is, with no `$` expanded."""
    listed = SCons.Util.flatten([] if names is None else names)
    plain = [
        factory(os.path.join(env.fs.getcwd().abspath, each)) if isinstance(each, Path) else each
        for each in listed
    ]
    # No look-up among aliases: a file may share its name with a mode or with `test`.
    return list(env.arg2nodes(plain, factory, lookup_list=[]))
