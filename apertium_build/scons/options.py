"""The options that the tool adds to the scons command."""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from functools import cache
from optparse import SUPPRESS_HELP, OptionConflictError
from pathlib import Path
from typing import Any

import SCons.Script

from apertium_build.plan.description import OPTION as DESCRIBE
from apertium_build.scons import internals
from apertium_build.support.cores import cores
from apertium_build.support.errors import Problem

_MOST_LANGUAGES = 9

_TARGETS = """\
Targets:
  scons                      build everything
  scons MODE                 build one mode of modes.xml
  scons -c                   remove what was built here
  scons lint                 build, then list the findings in the sources
  scons test                 build, then run the tests in test/
  scons testvoc              check that every word translates
  scons report               write report/index.html
  scons retrain              train the tagger, and replace its .prob
  scons install, uninstall   under --prefix=DIR, staged under DESTDIR=DIR
  scons dist, bundle         write a source archive, or a runnable one, into dist/
  scons deb, rpm             write a distribution package into dist/

Options:
"""

_described: list[str] = []
_switches: set[str] = set()


def add_option(flag: str, help: str | None, **settings: Any) -> None:
    """Add `--some-flag`, read by `GetOption("some_flag")`. Without `help` it is hidden."""
    if "metavar" in settings and flag in sys.argv:
        # SCons has already taken the next word for a target.
        hint = f"write {flag}={settings['metavar']}, with = and no space"
        print(Problem(f"{flag} needs a value joined to it", hint), file=sys.stderr)
        raise SystemExit(2)
    with suppress(OptionConflictError):  # The SConstruct has added it for itself.
        name = flag.removeprefix("--").replace("-", "_")
        SCons.Script.AddOption(flag, dest=name, help=help or SUPPRESS_HELP, **settings)
    if help:
        spelt = f"{flag}={settings['metavar']}" if "metavar" in settings else flag
        _described.append(f"  {spelt:<26} {help}\n")


def add_switch(flag: str, help: str) -> None:
    """Add a flag that `is_set` reads, unless the SConstruct has its own of that name.

    An SConstruct may be older than the flag, and SCons would refuse its later AddOption.
    """
    _add_unless_taken(flag, help, action="store_true")


def add_value(flag: str, help: str, metavar: str) -> None:
    """As `add_switch`, for an option that `value` reads."""
    _add_unless_taken(flag, help, metavar=metavar)


def _add_unless_taken(flag: str, help: str, **settings: Any) -> None:
    if not re.search(rf"""AddOption\([^)]*["']{flag}["']""", _script_text()):
        add_option(flag, help, **settings)
        _switches.add(flag)


def value(flag: str) -> str | None:
    return SCons.Script.GetOption(flag.removeprefix("--")) if flag in _switches else None


def is_set(flag: str) -> bool:
    return flag in _switches and bool(SCons.Script.GetOption(flag.removeprefix("--")))


@cache
def _script_text() -> str:
    scripts = filter(Path.is_file, map(Path, internals.scripts_read()))
    return "\n".join(path.read_text("utf-8", "replace") for path in scripts)


def add_options() -> None:
    """Add the options of every build."""
    for number in range(1, _MOST_LANGUAGES + 1):
        help = f"take required language {number} from DIR, and remember it" if number < 3 else None
        add_option(f"--with-lang{number}", help, metavar="DIR")
    add_option("--verbose", "show each command in full (also V=1)", action="store_true")
    add_option(DESCRIBE, None)
    # -j on the command line still wins; this keeps a number that the SConstruct set.
    if SCons.Script.GetOption("num_jobs") == 1:
        SCons.Script.SetOption("num_jobs", cores())


def add_help() -> None:
    """Describe the targets, and all the options that were added."""
    if SCons.Script.GetOption("help"):
        SCons.Script.HelpFunction(_TARGETS + "".join(_described))


def given_language_folders() -> dict[int, str]:
    """The --with-langN options on the command line, by N."""
    numbers = range(1, _MOST_LANGUAGES + 1)
    given = {number: SCons.Script.GetOption(f"with_lang{number}") for number in numbers}
    return {number: folder for number, folder in given.items() if folder is not None}


def is_verbose() -> bool:
    return bool(SCons.Script.GetOption("verbose")) or SCons.Script.ARGUMENTS.get("V") == "1"


def is_dry_run() -> bool:
    return any(SCons.Script.GetOption(name) for name in ("no_exec", "question", "help"))


def builds_nothing() -> bool:
    """Whether this run only removes files, and so needs no language and no tool."""
    targets = list(SCons.Script.COMMAND_LINE_TARGETS)
    return bool(SCons.Script.GetOption("clean")) or targets == ["uninstall"]


def description_file() -> str | None:
    path: str | None = SCons.Script.GetOption("apertium_describe")
    return path
