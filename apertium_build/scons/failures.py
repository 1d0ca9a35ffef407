"""Showing errors without a traceback, while SConstructs are read and while the build runs."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import SCons.Errors
import SCons.Node.FS

from apertium_build.scons import console
from apertium_build.support.errors import BuildError, Problem

ALREADY_REPORTED = "failed; the reason is above"


def top_folder() -> Path:
    """The folder of the SConstruct that scons was started on."""
    return Path(SCons.Node.FS.get_default_fs().Top.abspath)


def placed(problem: Problem) -> Problem:
    """The problem; if it names no file, at the line of the SConstruct that is being run."""
    if problem.path is not None:
        return problem
    frame: Any = sys._getframe()
    while frame and not ("ARGUMENTS" in frame.f_globals and "SConscript" in frame.f_globals):
        frame = frame.f_back
    if not frame:
        return problem
    return problem._replace(path=top_folder() / frame.f_code.co_filename, line=frame.f_lineno)


def stop(problems: list[Problem]) -> NoReturn:
    """Show every problem, and end the run before anything is built."""
    console.report(problems)
    console.show("scons: *** Nothing was built.", error=True)
    raise SystemExit(2)


def status_of(work: Callable[[], None], node: Any, place: Path | None = None) -> Any:
    """Run `work` as an action: 0, or a failure that SCons reports without a traceback."""
    try:
        work()
    except BuildError as error:
        problems = error.problems
    except OSError as error:
        problems = BuildError.from_os(error).problems
    except MemoryError:
        problems = [Problem("out of memory", "close other programs, or run scons -j1")]
    else:
        return 0
    console.report(each._replace(path=each.path or place) for each in problems)
    return SCons.Errors.BuildError(node=node, errstr=ALREADY_REPORTED, status=2)
