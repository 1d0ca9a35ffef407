"""Which checks a package gets."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.engine.invocation import Invocation
from apertium_build.engine.step import Step
from apertium_build.package.model import STATE_FOLDER, Package

FOLDER = f"{STATE_FOLDER}/checked"


class Check(NamedTuple):
    """One use of a checking step, in the package at `root`. Its target is only a stamp."""

    step: Step
    root: Path
    name: str
    sources: list[Path]
    options: Mapping[str, Any]

    @property
    def target(self) -> Path:
        return self.root / FOLDER / self.name


def checks_of(package: Package, invocations: list[Invocation]) -> list[Check]:
    return []
