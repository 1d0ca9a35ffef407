"""One use of a step."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from apertium_build.engine import markers
from apertium_build.engine.commands import Commands
from apertium_build.engine.host import Variables
from apertium_build.engine.step import Step
from apertium_build.locate.tools import tool_of
from apertium_build.package.model import Rule
from apertium_build.support import shell


class Invocation:
    """A step with its files, options and variables, in the package at `root`."""

    def __init__(
        self,
        step: Step,
        root: Path,
        targets: Sequence[Path],
        sources: Sequence[Path],
        options: Mapping[str, Any],
        variables: Variables,
    ) -> None:
        self.step, self.root, self.variables = step, root, variables
        self.targets, self.sources = list(targets), list(sources)
        self.given_options = options
        self.options = {**step.options, **options}
        self.rule = Rule(step.name, tuple(targets), tuple(sources), self.options)
        self.expander = Commands(self.rule, root, variables)

    def commands(self, *, for_key: bool = False) -> list[str]:
        """Its shell text, marked."""
        if self.step.is_recipe:
            texts = self.options["lines"]
        else:
            texts = [f"${self.step.variable('COM')}"] if self.step.command else []
        return [self.expander.marked(text, for_key=for_key) for text in texts]

    def programs(self, commands: list[str] | None = None) -> list[str]:
        """The programs that must be installed for it. `commands` saves expanding them again."""
        if self.step.programs:
            return list(self.step.programs(self.options))
        commands = commands or self.commands()
        if not self.step.is_recipe:
            return [word for text in commands for word in markers.programs(text) if "/" not in word]
        # A recipe may hold shell built-ins, lines that may fail, and tools that it can do without.
        certain = [text for text in commands if not markers.may_fail(text)]
        optional = {word for text in commands for word in shell.looked_for(text)}
        named = (word for text in certain for word in markers.programs(text))
        return [w for w in named if "/" not in w and tool_of(w) and w not in optional]

    def line(self) -> str:
        """The short line that announces it."""
        return self.expander.displayed(
            self.variables.get(self.step.variable("COMSTR"), self.step.line)
        )
