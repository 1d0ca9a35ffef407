"""The SCons tool: what it adds to an environment."""

from __future__ import annotations

from typing import Any

import SCons.Environment

from apertium_build.project.tools import tool_environment
from apertium_build.scons import action, command, declarations, options, step
from apertium_build.scons.session import guarded
from apertium_build.scons.steps import STEPS


def generate(env: Any) -> None:
    """Add the declarations, the builders and their construction variables."""
    options.add_options()
    env["ENV"].update(tool_environment())
    env.Decider(action.has_changed)
    for each in STEPS:
        env.SetDefault(**each.variables())
        env["BUILDERS"][each.name] = guarded(step.builder(each))
    env.AddMethod(guarded(command.command), "Command")
    env.AddMethod(guarded(declarations.language), "Language")
    env.AddMethod(guarded(declarations.pair), "Pair")
    env.AddMethod(guarded(declarations.dependency), "Dependency")
    env.AddMethod(guarded(declarations.workspace), "Workspace")


def exists(env: Any) -> bool:
    """Always: a package is told of the programs that it lacks, and only of those."""
    return True


def new_environment(variables: dict[str, Any]) -> Any:
    env = SCons.Environment.Environment(tools=variables.pop("tools", []))
    generate(env)
    env.Replace(**variables)
    return env
