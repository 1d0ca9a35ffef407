"""Running the SConstructs of a session, each once, and placing their errors."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from apertium_build.locate.search import sconstruct_in
from apertium_build.scons import internals
from apertium_build.scons.failures import placed, stop
from apertium_build.scons.package_build import PackageBuild, Session
from apertium_build.support.errors import BuildError, Problem


def current_build(session: Session, env: Any) -> PackageBuild:
    """The package whose SConstruct is being read."""
    here = Path(env.fs.getcwd().abspath)
    homes = (each for each in (here, *here.parents) if each == session.top or sconstruct_in(each))
    return session.build(env, next(homes, here))


def read_package(session: Session, env: Any, folder: Path) -> PackageBuild:
    """Run the folder's SConstruct, unless that is done. Its errors go into its `problems`."""
    if folder == session.top or folder in session.reading or folder in session.builds:
        return session.build(env, folder)
    session.reading.append(folder)
    sconstruct, problems = sconstruct_in(folder), []
    try:
        internals.run_script(env, str(sconstruct))
    except BuildError as error:
        problems = error.problems
    except Exception as error:  # A typo in one package must not stop a workspace under -k.
        line = _line_in(sconstruct, error, session.top)
        message = f"{type(error).__name__}: {error}"
        problems = [Problem(message, "correct this SConstruct", sconstruct, line)]
    build = session.build(env, folder)
    build.problems += problems
    session.reading.pop()
    return build


def guarded(session: Session, name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    """`method` as an SConstruct calls it: handed the session, and failing without a traceback."""

    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return method(session, *arguments, **keywords)
        except BuildError as error:
            problems = error.problems
        except OSError as error:
            problems = BuildError.from_os(error).problems
        except TypeError as error:
            if error.__traceback__ and error.__traceback__.tb_next:
                raise  # From inside the method, and so not the caller's doing.
            hint = "name the arguments after the first, as in version=, requires="
            fault = str(error).rpartition("() ")[2]
            if fault.startswith("takes"):  # Its numbers count our own arguments too.
                fault = "there are too many"
            problems = [Problem(f"the arguments of env.{name} do not fit: {fault}", hint)]
        problems = [placed(problem) for problem in problems]
        if session.reading:
            raise BuildError.of(problems)
        stop(problems)

    return call


def _line_in(script: Path | None, error: Exception, top: Path) -> int | None:
    line, link = getattr(error, "lineno", None), error.__traceback__
    while link:
        if top / link.tb_frame.f_code.co_filename == script:
            line = link.tb_lineno
        link = link.tb_next
    return line
