"""What one run of scons knows across all the SConstructs that it reads."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import SCons.Script

from apertium_build.engine.judge import Engine
from apertium_build.locate.search import sconstruct_in
from apertium_build.scons import console, internals, options
from apertium_build.scons.at_exit import at_exit
from apertium_build.scons.cache import CacheFolders
from apertium_build.scons.failures import placed, stop, top_folder
from apertium_build.scons.package_build import PackageBuild
from apertium_build.support.errors import BuildError, Problem

if TYPE_CHECKING:
    from apertium_build.locate.autotools import AutotoolsCheckout


class Session:
    """The packages of this run, each read once."""

    def __init__(self) -> None:
        self.top = top_folder()
        self.builds: dict[Path, PackageBuild] = {}
        # The folders of a workspace's packages.
        self.workspace: list[Path] = []
        # Folders whose SConstruct was read, or is being read, by `read`.
        self.read_folders: set[Path] = {self.top}
        self.reading: list[Path] = []
        self.checkouts: dict[Path, AutotoolsCheckout] = {}
        self.announced: set[str] = set()
        self.cache_folders = CacheFolders()
        self.engine = Engine(self.top, console)
        if not options.is_dry_run() and not SCons.Script.GetOption("clean"):
            at_exit(self.engine.save_notes)

    @property
    def wanted_builds(self) -> list[PackageBuild]:
        """The packages that the user asked for, not those that only serve them."""
        return [each for each in self.builds.values() if not each.is_joined]

    def build(self, env: Any, root: Path | None = None) -> PackageBuild:
        """The package at `root`, or the one whose SConstruct is being read."""
        if root is None:
            here = Path(env.fs.getcwd().abspath)
            homes = (
                each for each in (here, *here.parents) if each == self.top or sconstruct_in(each)
            )
            root = next(homes, here)
        if root not in self.builds:
            is_joined = root in self.reading and root not in self.workspace
            self.builds[root] = PackageBuild(
                env, root, is_joined, self.engine, self.builds, self.checkouts
            )
        return self.builds[root]

    def read(self, env: Any, folder: Path) -> PackageBuild:
        """Run the folder's SConstruct, unless that is done. Its errors go into its `problems`."""
        if folder in self.read_folders or folder in self.builds:
            return self.build(env, folder)
        self.read_folders.add(folder)
        self.reading.append(folder)
        sconstruct, problems = sconstruct_in(folder), []
        try:
            internals.run_script(env, str(sconstruct))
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


@cache
def session() -> Session:
    return Session()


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


def _line_in(script: Path | None, error: Exception) -> int | None:
    line, link = getattr(error, "lineno", None), error.__traceback__
    while link:
        if session().top / link.tb_frame.f_code.co_filename == script:
            line = link.tb_lineno
        link = link.tb_next
    return line
