"""What a learner proposes, before it has been tried."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from apertium_build.learn.lesson import replacing
from apertium_build.learn.weighting import Evidence
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.support.errors import Problem


class Proposal(NamedTuple):
    """One rule or weight: in words, and as its file has it."""

    description: str
    text: str
    evidence: Evidence
    # Rules of one group compete with each other.
    group: str
    # Source lemmas in lower case, all of which a sentence must have for the rule to match.
    lemmas: tuple[str, ...] = ()


class Proposals(NamedTuple):
    """A learner's rules, and how to run and to write any choice of them."""

    rules: list[Proposal]
    # The places in the training text at which there was a choice.
    choices: int
    # The positions of the mode's stages whose place `stages` take. It may be empty.
    positions: range
    stages: Callable[[Sequence[Proposal]], list[Stage]]
    text: Callable[[Sequence[Proposal]], str]
    warnings: list[Problem]

    def pipeline(self, mode: Pipeline, rules: Sequence[Proposal]) -> Pipeline:
        """The mode with these rules, and with none that were learned before."""
        return replacing(mode, self.positions.start, self.positions.stop, self.stages(rules))
