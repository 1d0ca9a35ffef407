"""What one run of scons knows across all the SConstructs that it reads."""

from __future__ import annotations

import atexit
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import SCons.Defaults
import SCons.Node.FS
import SCons.Script

from apertium_build.locate.search import sconstruct_in
from apertium_build.locate.toolbox import Toolbox
from apertium_build.package.model import STATE_FOLDER
from apertium_build.scons import console, options
from apertium_build.support.errors import BuildError, Problem

if TYPE_CHECKING:
    from apertium_build.locate.autotools import AutotoolsCheckout
    from apertium_build.scons.package_build import PackageBuild


class Session:
    """The packages of this run, each read once."""

    def __init__(self) -> None:
        self.top = Path(SCons.Node.FS.get_default_fs().Top.abspath)
        self.builds: dict[Path, PackageBuild] = {}
        # The folders of a workspace's packages.
        self.workspace: list[Path] = []
        # Folders whose SConstruct was read, or is being read, by `read`.
        self.read_folders: set[Path] = {self.top}
        self.reading: list[Path] = []
        self.checkouts: dict[Path, AutotoolsCheckout] = {}
        self.announced: set[str] = set()
        self._toolboxes: dict[str, Toolbox] = {}

    @property
    def wanted_builds(self) -> list[PackageBuild]:
        """The packages that the user asked for, not those that only serve them."""
        return [each for each in self.builds.values() if not each.is_joined]

    def build(self, env: Any, root: Path | None = None) -> PackageBuild:
        """The package at `root`, or the one whose SConstruct is being read."""
        from apertium_build.scons.package_build import PackageBuild

        if root is None:
            here = Path(env.fs.getcwd().abspath)
            homes = (
                each for each in (here, *here.parents) if each == self.top or sconstruct_in(each)
            )
            root = next(homes, here)
        if root not in self.builds:
            is_joined = root in self.reading and root not in self.workspace
            self.builds[root] = PackageBuild(env, root, is_joined)
        return self.builds[root]

    def read(self, env: Any, folder: Path) -> PackageBuild:
        """Run the folder's SConstruct, unless that is done. Its errors go into its `problems`."""
        if folder in self.read_folders or folder in self.builds:
            return self.build(env, folder)
        self.read_folders.add(folder)
        self.reading.append(folder)
        sconstruct, problems = sconstruct_in(folder), []
        try:
            _run_script(env, sconstruct)
        except BuildError as error:
            problems = error.problems
        except Exception as error:  # A slip in one package must not stop a workspace under -k.
            line = _line_in(sconstruct, error)
            message = f"{type(error).__name__}: {error}"
            problems = [Problem(message, "correct this SConstruct", sconstruct, line)]
        build = self.build(env, folder)
        build.problems += problems
        self.reading.pop()
        return build

    def toolbox(self, env: Any) -> Toolbox:
        path = env["ENV"].get("PATH", "")
        path = path if isinstance(path, str) else ":".join(path)
        if path not in self._toolboxes:
            self._toolboxes[path] = Toolbox(path, self.top / STATE_FOLDER / "tools.json")
            if not options.is_dry_run() and not SCons.Script.GetOption("clean"):
                atexit.register(self._toolboxes[path].save)
        return self._toolboxes[path]


@cache
def session() -> Session:
    return Session()


def settle_default_environment() -> None:
    """Otherwise the first jobs race to create it, and each searches for C and Java compilers."""
    SCons.Defaults.DefaultEnvironment(tools=[])


def guarded(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    """`method`, with its errors placed at the SConstruct's line and shown without a traceback."""

    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return method(*arguments, **keywords)
        except BuildError as error:
            problems = error.problems
        except OSError as error:
            problems = BuildError.from_os(error).problems
        except TypeError as error:
            if error.__traceback__ and error.__traceback__.tb_next:
                raise  # From inside the method, and so not the caller's doing.
            hint = "name the arguments after the first, as in version=, requires="
            fault = str(error).rpartition("() ")[2]
            problems = [Problem(f"the arguments of env.{name} do not fit: {fault}", hint)]
        problems = [placed(problem) for problem in problems]
        if session().reading:
            raise BuildError.of(problems)
        stop(problems)

    return call


def placed(problem: Problem) -> Problem:
    """The problem; if it names no file, at the line of the SConstruct that is being run."""
    if problem.path is not None:
        return problem
    frame: Any = sys._getframe()
    while frame and not _is_script(frame):
        frame = frame.f_back
    if not frame:
        return problem
    return problem._replace(path=session().top / frame.f_code.co_filename, line=frame.f_lineno)


def stop(problems: list[Problem]) -> None:
    """Show every problem, and end the run before anything is built."""
    console.report(problems)
    console.show("scons: *** Nothing was built.", error=True)
    raise SystemExit(2)


def _is_script(frame: Any) -> bool:
    return bool("ARGUMENTS" in frame.f_globals and "SConscript" in frame.f_globals)


def _run_script(env: Any, sconstruct: Path | None) -> None:
    # Unlike env.SConscript, this does not expand a `$` in the folder's name.
    sys.modules["SCons.Script.SConscript"]._SConscript(env.fs, env.fs.File(str(sconstruct)))


def _line_in(script: Path | None, error: Exception) -> int | None:
    line, link = getattr(error, "lineno", None), error.__traceback__
    while link:
        if session().top / link.tb_frame.f_code.co_filename == script:
            line = link.tb_lineno
        link = link.tb_next
    return line
