"""The SCons tool: what it adds to an environment."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import SCons.Environment

from apertium_build.locate.tools import tool_environment
from apertium_build.scons import builders, checks, declarations, internals, options, release
from apertium_build.scons.failures import stop
from apertium_build.scons.session import guarded, session
from apertium_build.steps import STEPS
from apertium_build.support.errors import BuildError


def _cache_dir(env: Any, path: Any, custom_class: Any = None) -> None:
    if custom_class:
        env["CACHEDIR_CLASS"] = env.validate_CacheDir_class(custom_class)
    session().cache_folders.choose(env, path, for_all=not session().reading)


_METHODS: dict[str, Callable[..., Any]] = {
    "CacheDir": _cache_dir,
    "Command": builders.command,
    "Dependency": declarations.dependency,
    "Language": declarations.language,
    "Pair": declarations.pair,
    "Workspace": declarations.workspace,
}


def generate(env: Any) -> None:
    """Add the declarations, the builders and their construction variables."""
    _set_up_once()
    env["ENV"].update(tool_environment())
    internals.walk_lightly(env.fs.Top, env)
    guarded("CacheDir", session().cache_folders.follow)(env)
    defaults: dict[str, Any] = {}
    for step in STEPS:
        defaults |= builders.default_variables(step)
        env["BUILDERS"][step.name] = guarded(step.name, builders.builder(step))
    env.SetDefault(**defaults)
    for name, method in _METHODS.items():
        env.AddMethod(guarded(name, method), name)


def exists(env: Any) -> bool:
    """Always: a package is told of the programs that it lacks, and only of those."""
    return True


def new_environment(variables: dict[str, Any]) -> Any:
    env = SCons.Environment.Environment(tools=variables.pop("tools", []))
    generate(env)
    env.Replace(**variables)
    return env


@cache
def _set_up_once() -> None:
    try:
        internals.check_release()
    except BuildError as error:
        stop(error.problems)
    options.add_options()
    checks.add_options()
    release.add_options()
    options.add_help()
