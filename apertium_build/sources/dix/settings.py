"""What to compile from a dictionary, and what comes out."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from apertium_build.support.errors import BuildError, Problem, StrPath

if TYPE_CHECKING:
    import argparse

# lt-comp's options, by their fields in `Settings`.
_VALUES = {
    "var": ("-v", "keep entries marked v= only if they list this variant"),
    "alt": ("-a", "also keep entries whose alt= lists this"),
    "var_left": ("-l", "with rl, also keep entries whose vl= lists this"),
    "var_right": ("-r", "with lr, also keep entries whose vr= lists this"),
}
_SWITCHES = {
    "keep_boundaries": ("-m", "keep each <m/>, as >"),
    "hfst": ("-H", "AT&T text has HFST's symbols"),
    "no_split": ("-S", "do not split AT&T text into words and punctuation"),
    "debug": ("-d", "put line numbers before entries (runs lt-comp)"),
    "jobs": ("-j", "split large sections (runs lt-comp)"),
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Let `parser` take lt-comp's options. `Settings.with_flags` takes what it finds."""
    for name, (flag, summary) in _VALUES.items():
        parser.add_argument(flag, _long(name), action="append", metavar="NAME", help=summary)
    for name, (flag, summary) in _SWITCHES.items():
        parser.add_argument(flag, _long(name), action="store_true", help=summary)
    parser.add_argument("-V", "--verbose", action="store_true", help="accepted, and ignored")


def _long(name: str) -> str:
    return "--" + name.replace("_", "-")


class Settings(NamedTuple):
    """lt-comp's arguments. An empty string is a flag that is not given."""

    direction: str = "lr"
    acx: StrPath | None = None
    var: str = ""
    alt: str = ""
    var_left: str = ""
    var_right: str = ""
    keep_boundaries: bool = False
    hfst: bool = False
    no_split: bool = False
    debug: bool = False
    jobs: bool = False
    # Where lt-comp runs, should it take over. None is this process's environment.
    environ: Mapping[str, str] | None = None

    def check(self) -> None:
        """Refuse what lt-comp refuses."""
        if self.direction not in ("lr", "rl", "u"):
            raise BuildError(f'"{self.direction}" is not a direction', "use lr or rl")
        if self.direction == "lr" and self.var_left:
            raise BuildError("-l (var_left) has no effect on lr", "use -r (var_right), or rl")
        if self.direction == "rl" and self.var_right:
            raise BuildError("-r (var_right) has no effect on rl", "use -l (var_left), or lr")

    def with_flags(self, args: argparse.Namespace) -> Settings:
        """These settings, and those in `args`. Of an option given twice, the first counts."""
        given = vars(args)
        values = {name: given[name][0] for name in _VALUES if given[name]}
        return self._replace(**values, **{name: given[name] for name in _SWITCHES if given[name]})

    def flags(self) -> list[str]:
        """The options that say the same to lt-comp."""
        values = [f"{_long(name)}={value}" for name in _VALUES if (value := getattr(self, name))]
        return values + [_long(name) for name in _SWITCHES if getattr(self, name)]


class Compiled(NamedTuple):
    """A binary, the states and arcs in each of its sections, and warnings and notices to show."""

    data: bytes
    sections: dict[str, tuple[int, int]]
    problems: list[Problem]
    # The outside programs that made it, if the built-in compiler did not.
    programs: tuple[str, ...] = ()
