"""What a package declares, and the rules that follow from it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from apertium_build.package.modes import Mode
from apertium_build.package.variants import Variants

# Everything here can be deleted: it only saves work.
STATE_FOLDER = ".deps/apertium-build"

# What a language builds if it can, though no mode names it.
USUAL_FOR_LANGUAGE = (
    *("{X}.automorf.bin", "{X}.automorf.att.gz", "{X}.autogen.bin", "{X}.autogen.att.gz"),
    *("{X}.autopgen.bin", "{X}.rlx.bin", "{X}.prob"),
)

DependencyKind = Literal["scons", "autotools", "installed", "missing"]
KIND_NAMES = {"scons": "checkout", "autotools": "Autotools checkout", "installed": "installed"}


class Rule(NamedTuple):
    """One call of a builder. Paths are absolute; options are plain JSON values."""

    builder: str
    targets: tuple[Path, ...]
    sources: tuple[Path, ...]
    options: Mapping[str, Any]


class Dependency(NamedTuple):
    """A required language, and the place where it was found."""

    name: str
    specifier: str
    kind: DependencyKind
    root: Path
    version: str | None = None
    # The git source that `requires` pins it to, if any.
    url: str | None = None

    @property
    def code(self) -> str:
        return self.name.partition("-")[2]


@dataclass
class Package:
    """A language or a pair: its declaration first, then what the build derives from it."""

    code: str
    version: str
    root: Path
    compiler: str = "builtin"
    trim: str | Literal[False] = "exact"
    keep: tuple[str, ...] = ()
    variants: Variants = field(default_factory=dict)
    extra: tuple[str, ...] = ()
    # Files that plain `scons` leaves alone.
    on_request: tuple[str, ...] = ()
    # Installed modes that may lack a file. While one does, it counts as not installed.
    broken_modes: tuple[str, ...] = ()
    # The names of the findings that it does not want to hear of.
    silence: tuple[str, ...] = ()
    # Pairs that use this language and are not beside it: folders, or git URLs.
    used_by: tuple[str, ...] = ()
    description: str | None = None
    maintainer: str | None = None
    license: str | None = None
    homepage: str | None = None

    dependencies: list[Dependency] = field(default_factory=list)
    # The tools named in `requires`, each with its version specifier.
    tools: dict[str, str] = field(default_factory=dict)
    modes: list[Mode] = field(default_factory=list)
    # Files for use once built, relative to `root`: those of the modes, the usual ones, `extra`.
    outputs: list[str] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    # The outside programs that its own rules run.
    programs: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"apertium-{self.code}"

    @property
    def languages(self) -> tuple[str, ...]:
        return tuple(self.code.split("-"))

    @property
    def is_pair(self) -> bool:
        return "-" in self.code

    def dependency(self, language: str) -> Dependency | None:
        """The package required for `language`, unless the pair holds its own copy."""
        return next((each for each in self.dependencies if each.code == language), None)


def is_language_code(text: str) -> bool:
    """Codes become file and package names, so they are kept to letters, digits and `_`."""
    return re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", text) is not None
