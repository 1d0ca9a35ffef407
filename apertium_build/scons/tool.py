"""The SCons tool: what it adds to an environment."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import SCons.Environment
import SCons.Script

from apertium_build.locate.tools import tool_environment
from apertium_build.plan.description import FILES_ONLY, OUTCOME
from apertium_build.scons import (
    builders,
    checks,
    console,
    declarations,
    internals,
    options,
    release,
)
from apertium_build.scons.failures import stop
from apertium_build.scons.package_build import Session
from apertium_build.scons.reading import guarded
from apertium_build.steps import STEPS
from apertium_build.support.errors import BuildError


def _follow_cache(session: Session, env: Any) -> None:
    session.cache_folders.follow(env)


def _cache_dir(session: Session, env: Any, path: Any, custom_class: Any = None) -> None:
    if custom_class:
        env["CACHEDIR_CLASS"] = env.validate_CacheDir_class(custom_class)
    session.cache_folders.choose(env, path, for_all=not session.reading)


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
    session = _start_session()
    env["ENV"].update(tool_environment())
    internals.walk_lightly(env.fs.Top, env)
    guarded(session, "CacheDir", _follow_cache)(env)
    defaults: dict[str, Any] = {}
    for step in STEPS:
        defaults |= builders.default_variables(step)
        env["BUILDERS"][step.name] = guarded(session, step.name, builders.builder(step))
    env.SetDefault(**defaults)
    for name, method in _METHODS.items():
        env.AddMethod(guarded(session, name, method), name)


def exists(env: Any) -> bool:
    """Always: a package is told of the programs that it lacks, and only of those."""
    return True


def new_environment(variables: dict[str, Any]) -> Any:
    env = SCons.Environment.Environment(tools=variables.pop("tools", []))
    generate(env)
    env.Replace(**variables)
    return env


def _report_database_failure(error: OSError) -> None:
    [cause] = BuildError.from_os(error).problems
    message = f"SCons could not save its own record of this build: {cause.message}"
    console.report([cause._replace(message=message, severity="note")])


@cache
def _start_session() -> Session:
    """One for the whole run, however many environments its SConstructs make."""
    try:
        internals.check_release()
    except BuildError as error:
        stop(error.problems)
    internals.forgive_database_failures(_report_database_failure)
    options.add_options()
    options.add_option(OUTCOME, None)
    options.add_option(FILES_ONLY, None, action="store_true")
    checks.add_options()
    release.add_options()
    options.add_help()
    session = Session()
    if name := SCons.Script.GetOption("apertium_outcome"):
        from apertium_build.scons import outcome

        outcome.write_at_exit(session, Path(name))
    if not SCons.Script.GetOption("apertium_files_only"):
        checks.close_at_exit(session)
    return session
