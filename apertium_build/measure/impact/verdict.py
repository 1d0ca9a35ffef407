"""What a language's edits break, as data."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from apertium_build.support.errors import Problem

# "lost" is a word that is no longer analysed, and "faulty" one that comes out wrong, as with `#`.
Kind = Literal["build", "test", "lost", "faulty", "entry", "rule"]
Change = Literal["removed", "added"]
Status = Literal["fine", "broken", "unchecked"]


class Clue(NamedTuple):
    """What leads from a break to the language's line: an analysis of its own, or a stage."""

    analysis: str = ""
    role: str = ""
    # The lines of the rules that acted there, in the old file and in the new.
    fired: tuple[frozenset[int], frozenset[int]] = (frozenset(), frozenset())


@dataclass(frozen=True)
class Break:
    """One thing that worked in a pair, and no longer does."""

    kind: Kind
    pair: str
    # Empty if it is not of one direction.
    mode: str
    # A lemma with its part of speech, a test's input, or a tag.
    subject: str
    # An example, or the text of the pair's line.
    detail: str
    path: Path | None = None
    line: int | None = None


@dataclass(frozen=True)
class ChangedLine:
    """A line of the language. One that was removed has the number that it had then."""

    path: Path
    line: int
    change: Change
    text: str


@dataclass
class Cause:
    """One edit to the language, with all that it breaks."""

    summary: str
    lines: list[ChangedLine]
    advice: str
    # The command that fixes it, if there is one.
    fix: str = ""
    breaks: list[Break] = field(default_factory=list)


@dataclass
class CheckedPair:
    """How one pair fared. If it is "unchecked", `problem` says why."""

    name: str
    root: Path
    status: Status = "unchecked"
    problem: Problem | None = None
    modes: list[str] = field(default_factory=list)
    tests: int = 0
    old_failing_tests: int = 0
    fixed_tests: int = 0
    # How many analyses were examined. Only those that the edits can have changed are.
    examined: int = 0
    # Lemmas that have such an analysis which failed before too, and those with one that now works.
    old_failing_words: int = 0
    gained_words: int = 0
    notes: list[str] = field(default_factory=list)


@dataclass
class Verdict:
    language: str
    against: str
    pairs: list[CheckedPair]
    # The one that breaks most comes first.
    causes: list[Cause]

    @property
    def is_sound(self) -> bool:
        """Whether every pair was checked, and nothing broke."""
        return all(pair.status == "fine" for pair in self.pairs)

    def as_json(self) -> dict[str, object]:
        pairs = [
            {**vars(pair), "root": str(pair.root), "problem": pair.problem and str(pair.problem)}
            for pair in self.pairs
        ]
        causes = [asdict(cause, dict_factory=_with_paths_as_text) for cause in self.causes]
        return {"format": 1, **vars(self), "ok": self.is_sound, "pairs": pairs, "causes": causes}


def _with_paths_as_text(fields: list[tuple[str, object]]) -> dict[str, object]:
    return {name: str(value) if isinstance(value, Path) else value for name, value in fields}
