"""An SCons environment as the engine's `Variables`."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import SCons.Node.FS
import SCons.Util

from apertium_build.engine.markers import literal
from apertium_build.scons import internals

# SCons would take `$$(` for its own `$(`, and squeeze white space even inside quotes.
_FRAGILE = re.compile(r"\$\$|\$\{[^}]*\}|\t|(?<= ) ")
_HIDDEN = {"$$": "\x03", "\t": "\x04", " ": "\x05"}
_SHOWN = str.maketrans("\x03\x04\x05", "$\t ")


class EnvironmentVariables(NamedTuple):
    """The variables of `env`, for a rule that runs in `root`."""

    env: Any
    root: Path

    def get(self, name: str, default: Any = None) -> Any:
        return self.env.get(name, default)

    def expand(self, text: str, markers: Mapping[str, Any], *, for_key: bool = False) -> str:
        hidden = _FRAGILE.sub(lambda found: _HIDDEN.get(found[0], found[0]), text)
        expanded = internals.expand(self.env, hidden, markers, self._as_text, for_key=for_key)
        return expanded.translate(_SHOWN)

    def environment(self) -> dict[str, str]:
        variables = self.env["ENV"].items()
        return {name: each if type(each) is str else _joined(each) for name, each in variables}

    def search_path(self) -> str:
        return _joined(self.env["ENV"].get("PATH", ""))

    def _as_text(self, value: Any) -> str:
        if isinstance(value, SCons.Node.FS.Base):
            return literal(os.path.relpath(value.abspath, self.root))
        return str(SCons.Util.to_String_for_subst(value))


def _joined(value: Any) -> str:
    """SCons lets a variable of ENV be a list of folders."""
    return os.pathsep.join(map(str, value)) if isinstance(value, list | tuple) else str(value)
