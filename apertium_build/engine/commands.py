"""The shell text of one rule, with markers where its files and options go."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.engine import markers
from apertium_build.engine.host import Variables
from apertium_build.package.model import Rule
from apertium_build.support.errors import shown


class Commands(NamedTuple):
    """Expands text for `rule`, which runs in the package at `root`."""

    rule: Rule
    root: Path
    variables: Variables

    @property
    def values(self) -> dict[str, Any]:
        """What a command's variables stand for, besides the environment's."""
        return {**self.rule.options, "SOURCES": self.rule.sources, "TARGETS": self.rule.targets}

    def marked(
        self, text: str, more: dict[str, Any] | None = None, *, for_key: bool = False
    ) -> str:
        standing = markers.standing_for(self.values | (more or {}))
        return self.variables.expand(text, standing, for_key=for_key)

    def displayed(self, text: str) -> str:
        """`text` for a person to read, with files named as they would type them."""

        def display(name: str, index: int | None, attributes: list[str]) -> str:
            value = self.values[name] if index is None else self.values[name][index]
            return shown(value) if isinstance(value, Path) else str(value)

        return markers.fill(self.marked(text), display, quote=False)
