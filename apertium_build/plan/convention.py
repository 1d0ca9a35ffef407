"""The shape of a naming convention, and matching one against a file name."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from apertium_build.package.model import Package, Rule

Fields = Mapping[str, str]

# These fields are read from the file's name. All others come from the package.
_FREE = {
    "{NAME}": r"(?P<NAME>[^/]+)",
    "{N}": r"(?P<N>[0-9]+)",
    # The ending of a file of transfer rules: t1x, but also t2ax and t2x_bis.
    "{TNX}": r"(?P<TNX>t[0-9]+[a-z]*x\w*)",
}


class Planning(Protocol):
    """What a convention may ask of the planner."""

    package: Package

    def can_have(self, name: str) -> bool: ...

    def has_own_rule(self, name: str) -> bool: ...

    def need(self, name: str) -> Path: ...


class Condition(NamedTuple):
    """When a convention applies; `text` is its wording in the manual."""

    text: str
    holds: Callable[[Planning, Fields], bool]


class Convention(NamedTuple):
    """One way to make a file.

    Names and string options hold `{fields}`. A source is a file of the package, found or made;
    `{s}:name` is a file of the package required for language s, `a|b` is the first of the two
    that can be had, and `*` takes every file that fits. A leading `?` makes a source optional.
    The convention applies if `when` holds and every other source can be had.
    """

    target: str
    builder: str
    sources: tuple[str, ...]
    options: Mapping[str, Any] = {}
    when: Condition | None = None
    # It applies only if the file `given` can be had, and the file `unless` cannot.
    given: str = ""
    unless: str = ""
    # Adds what depends on the modes or the declaration.
    refine: Callable[[Rule, Planning, Fields], Rule] | None = None
    # A file of this name that no build wrote is a source, and is left alone.
    unless_present: bool = False
    # So is one that a build wrote, once it is under version control.
    unless_committed: bool = False

    @property
    def needs(self) -> list[str]:
        """All that must be had for it to apply."""
        return [each for each in (self.given, *self.sources) if each and each[0] != "?"]

    def match(self, name: str, fields: Fields) -> Fields | None:
        """All the fields, if this convention with `fields` names the file `name`."""
        try:
            target = self.target.format(NAME="{NAME}", N="{N}", TNX="{TNX}", **fields)
        except KeyError:
            return None
        if "{" not in target:
            return fields if target == name else None
        if not name.startswith(target.partition("{")[0]):
            return None
        parts = re.split(r"(\{NAME\}|\{N\}|\{TNX\})", target)
        if not all(part in name for part in parts if part not in _FREE):
            return None
        if len(parts) == 3 and name.endswith(parts[2]):
            # One free field needs no pattern of its own, which would take long to compile.
            found = re.fullmatch(_FREE[parts[1]], name[len(parts[0]) : len(name) - len(parts[2])])
            return {**fields, **found.groupdict()} if found else None
        found = re.fullmatch("".join(_FREE.get(part) or re.escape(part) for part in parts), name)
        return {**fields, **found.groupdict()} if found else None
