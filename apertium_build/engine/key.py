"""A step's key: all that decides its result, in parts, so that a change can be named."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Callable, Sequence
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import NamedTuple

from apertium_build import __version__
from apertium_build.engine import markers
from apertium_build.engine.digests import content_digest
from apertium_build.engine.invocation import Invocation
from apertium_build.locate.toolbox import Toolbox
from apertium_build.locate.tools import tool_of
from apertium_build.support.paths import relative_to

_PACKAGE = Path(__file__).parent.parent
# The layers whose code can change what a built-in step writes.
_OWN_CODE = ("support", "fst", "sources", "engine", "steps")


class Demands(NamedTuple):
    """What the whole graph says of a step, beyond its own rule."""

    # The name of the package that declares it.
    package: str
    # Every file that any of its targets depends on.
    files: Sequence[Path]
    # All else that they depend on, each as a name and a digest.
    values: Sequence[tuple[str, str]] = ()
    always: bool = False
    # Whether the step starts with its old targets in place.
    keeps_targets: bool = False
    may_cache: bool = True
    # Whether another action follows, so that the work is done only at `Engine.confirm`.
    is_followed: bool = False


class Key(NamedTuple):
    """Each part is what a user would call it, and its digest. No part holds a checkout's path."""

    parts: list[tuple[str, str]]

    @property
    def digest(self) -> str:
        return _digest(*(text for part in self.parts for text in part))

    def change_from(self, old: Key) -> str:
        """How it differs from `old`, or nothing if it does not."""
        if self == old:
            return ""
        before, now = dict(old.parts), dict(self.parts)
        changes = [
            *(f"{name} is no longer a dependency" for name in before if name not in now),
            *(f"{name} is a new dependency" for name in now if name not in before),
            *(
                f"{name} changed"
                for name, digest in self.parts
                if name in before and (name, digest) not in old.parts
            ),
        ]
        return ", and ".join(changes) or "the order of its dependencies changed"


def key_of(invocation: Invocation, demands: Demands, toolbox: Toolbox) -> Key:
    step, root = invocation.step, invocation.root

    def relative(path: Path) -> str:
        return relative_to(root, path)

    # Our steps give the same result wherever a language lies; a recipe sees its sources' paths.
    name: Callable[[Path], str] = relative if step.is_recipe else lambda path: path.name
    commands = invocation.commands(for_key=True)
    action = _digest(
        step.name,
        *commands,
        "" if step.is_recipe else repr(sorted(invocation.options.items())),
        *map(relative, invocation.targets),
        *map(name, invocation.sources),
    )
    parts = [("the build action", action)]
    if step.is_recipe:
        parts.append(("the package's name", demands.package))
    elif step.run:
        parts.append(("apertium-build", own_digest(toolbox)))
    if step.holds_path or (step.is_recipe and any(map(markers.names_absolute_path, commands))):
        parts.append(("the package's folder", _digest(str(root))))
    tools = filter(tool_of, invocation.programs(commands))
    parts += [(f"the program {program}", toolbox.identity(program)) for program in tools]
    parts += [(f"`{name(path)}'", content_digest(path)) for path in demands.files]
    parts += [(f"`{label}'", digest) for label, digest in demands.values]
    return Key(parts)


@cache
def own_digest(toolbox: Toolbox) -> str:
    """Changes with the installed code of the built-in steps, whatever the version says."""
    compiled = _PACKAGE / "fst" / f"core{EXTENSION_SUFFIXES[0]}"
    native = toolbox.recall("native", str(compiled), _native_digest)
    return _digest(__version__, native, *map(python_digest, _OWN_CODE))


@cache
def python_digest(folder: str) -> str:
    """A digest of the Python in one folder of apertium_build."""
    digest = hashlib.sha256()
    for parent, folders, names in os.walk(os.path.join(_PACKAGE, folder)):
        folders[:] = sorted(set(folders) - {"__pycache__"})
        for name in sorted(name for name in names if name.endswith(".py")):
            with open(f"{parent}/{name}", "rb", buffering=0) as file:
                digest.update(file.read())
    return digest.hexdigest()


def _native_digest() -> str:
    """The module's own bytes would differ between machines that could share a cache."""
    from apertium_build.fst import core

    return core.source_digest()


def _digest(*texts: str) -> str:
    return hashlib.sha256(os.fsencode("\0".join(texts))).hexdigest()
