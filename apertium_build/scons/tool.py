"""The SCons tool: what it adds to an environment."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import SCons.Environment

from apertium_build.engine import cache, step
from apertium_build.locate.tools import tool_environment
from apertium_build.scons import action, database, declarations, options
from apertium_build.scons.session import guarded, settle_default_environment
from apertium_build.steps import STEPS, command

_METHODS: dict[str, Callable[..., Any]] = {
    "Command": command.command,
    "Dependency": declarations.dependency,
    "Language": declarations.language,
    "Pair": declarations.pair,
    "Workspace": declarations.workspace,
}


def generate(env: Any) -> None:
    """Add the declarations, the builders and their construction variables."""
    options.add_options()
    database.tolerate_failed_saves()
    database.remember_digests()
    env["ENV"].update(tool_environment())
    env.Decider(action.has_changed)
    cache.generate(env)
    for each in STEPS:
        env.SetDefault(**each.variables())
        env["BUILDERS"][each.name] = guarded(each.name, step.builder(each))
    for name, method in _METHODS.items():
        env.AddMethod(guarded(name, method), name)


def exists(env: Any) -> bool:
    """Always: a package is told of the programs that it lacks, and only of those."""
    return True


def new_environment(variables: dict[str, Any]) -> Any:
    settle_default_environment()
    env = SCons.Environment.Environment(tools=variables.pop("tools", []))
    generate(env)
    env.Replace(**variables)
    return env
