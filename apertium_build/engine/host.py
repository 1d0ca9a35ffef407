"""What the engine needs from the build tool that drives it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any, Protocol

from apertium_build.support.errors import Problem


class Console(Protocol):
    """Where a build speaks to its user, from any thread."""

    def say(self, line: str) -> None: ...

    def report(self, problems: Iterable[Problem]) -> None: ...

    def running(self, label: object) -> AbstractContextManager[None]:
        """Show `label` as work in progress while the block runs."""

    def is_verbose(self) -> bool: ...


class Variables(Protocol):
    """The construction variables of one rule. They may change until the build starts."""

    def get(self, name: str, default: Any = None) -> Any: ...

    def expand(self, text: str, markers: Mapping[str, Any], *, for_key: bool = False) -> str:
        """`text` with its `$variables` replaced. `for_key` drops what stands in `$(` and `$)`."""

    def environment(self) -> dict[str, str]:
        """The environment of the programs that the rule starts."""

    def search_path(self) -> str:
        """The PATH of that environment."""
