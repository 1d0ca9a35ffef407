"""`apertium-build completion`: what a shell needs to complete commands, options and modes."""

from __future__ import annotations

import argparse
from contextlib import suppress
from pathlib import Path
from typing import Any

import argcomplete

from apertium_build.support.errors import BuildError

SHELLS = ("bash", "zsh", "fish")
_PROGRAM = "apertium-build"
# Before version 3, argcomplete serves zsh through zsh's imitation of bash.
_ZSH_AS_BASH = f"#compdef {_PROGRAM}\nautoload -U bashcompinit && bashcompinit\n"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=SHELLS, help="the shell that you use")


def run(args: argparse.Namespace) -> int:
    print(script_for(args.shell))
    return 0


def script_for(shell: str) -> str:
    library: Any = argcomplete
    if shell == "zsh" and not hasattr(library, "finders"):
        return _ZSH_AS_BASH + script_for("bash")
    return str(library.shellcode([_PROGRAM], shell=shell)).lstrip("\n")


def answer(parser: argparse.ArgumentParser, command: argparse.ArgumentParser | None) -> None:
    """Give the shell its completions, and end the process."""
    for action in command._actions if command else ():
        if action.metavar == "MODE":
            vars(action)["completer"] = _modes
    argcomplete.autocomplete(parser, always_complete_options=False)


def _modes(parsed_args: argparse.Namespace, **_: object) -> list[str]:
    """Only modes.xml is read: pressing Tab must not run a package's SConstruct."""
    from apertium_build.package.modes import read_modes
    from apertium_build.plan.building import package_folder

    with suppress(BuildError, OSError):
        folder = package_folder(Path(getattr(parsed_args, "directory", ".")).expanduser())
        return [mode.name for mode in read_modes(folder / "modes.xml")]
    return []
