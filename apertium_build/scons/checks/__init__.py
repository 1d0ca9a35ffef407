"""The lint, test, testvoc and report targets."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

import SCons.Script

from apertium_build.scons import options
from apertium_build.scons.at_exit import at_exit
from apertium_build.scons.options import add_option
from apertium_build.support.errors import BuildError

if TYPE_CHECKING:
    from apertium_build.scons.package_build import PackageBuild, Session

# Each is a module here with `declare(build)`, imported only if the command line names it.
TARGETS = ("lint", "test", "testvoc", "report")
REPORT_PAGE, TESTVOC_LIST = "report/index.html", "report/testvoc.txt"


def add_options() -> None:
    """Add these targets' command-line options."""
    options.add_switch("--strict", "fail if there is any warning outside the baseline")
    options.add_switch("--json", "print the findings as JSON; use it with -Q")
    options.add_switch("--all", "lint: also list the notes, and what the baseline accepts")
    options.add_value("--against", "lint: list only what is new since this git revision", "REV")
    options.add_switch("--fix", "lint: first make the fixes that are certain; -n only shows them")
    add_option("--junit", "lint, test: also write the results as JUnit XML", metavar="FILE")
    options.add_switch("--accept", "test: record today's outputs as the expected ones")
    add_option("--time-limit", "stop a stage that hangs for this long (60)", metavar="SECONDS")
    add_option("--update-baseline", "lint, testvoc: accept what is found", action="store_true")
    add_option("--sample", "testvoc: the size of a sample of endless analyses (1000)", metavar="N")
    add_option("--seed", "testvoc: draw another sample (0)", metavar="N")
    add_option(
        "--corpus", "report: measure coverage on this text", metavar="[LANG=]FILE", action="append"
    )


def close_at_exit(session: Session) -> None:
    """Have the run end with its findings."""
    at_exit(import_module(f"{__name__}.closing").Closing(session).close)


def declare(build: PackageBuild) -> None:
    """Add those of the targets that the command line names."""
    if options.is_set("--accept") and "test" not in SCons.Script.COMMAND_LINE_TARGETS:
        raise BuildError("--accept goes with the target test", "run: scons test --accept")
    for flag in ("--all", "--against", "--fix"):
        if options.is_set(flag) and "lint" not in SCons.Script.COMMAND_LINE_TARGETS:
            raise BuildError(f"{flag} goes with the target lint", f"run: scons lint {flag}")
    for name in TARGETS:
        if name in SCons.Script.COMMAND_LINE_TARGETS:
            import_module(f"{__name__}.{name}").declare(build)
            import_module(f"{__name__}.interruption").listen()
    if SCons.Script.GetOption("clean"):
        import_module(f"{__name__}.lint").clean(build)
        written = [build.node(name) for name in (REPORT_PAGE, TESTVOC_LIST)]
        build.env.Clean([build.everything, build.env.fs.Dir(str(build.root))], written)
