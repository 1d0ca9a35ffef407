"""What a check is given to look at."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.package.model import Package
from apertium_build.support.errors import Problem

# The roles of the parts that are compiled dictionaries, and of those that are transfer rules.
DICTIONARIES = ("analyser", "bidix", "generator")
TRANSFERS = ("transfer", "rtx")


class Part(NamedTuple):
    """A file of a mode as the checks read it: a dictionary compiled, and rules as text."""

    # One of DICTIONARIES, the name of a kind of source, or "compiled" for rules with no source.
    role: str
    path: Path
    # For an analyser, whether the mode runs it trimmed. `path` is always the whole one.
    is_trimmed: bool = False
    # For a bidix, whether it is read from right to left.
    is_reversed: bool = False


Pipeline = tuple[Part, ...]


class Subject(NamedTuple):
    """A file, or a lexicon's files, with the pipelines that it serves."""

    # "monodix", "bidix", the name of another kind of source, or a topic that `plan` makes up.
    topic: str
    paths: tuple[Path, ...]
    pipelines: Sequence[Pipeline] = ()
    # Plain JSON values.
    options: Mapping[str, Any] = {}
    # Only for the topic "package", which is checked anew in every build.
    package: Package | None = None

    @property
    def path(self) -> Path:
        return self.paths[0]

    def in_every_pipeline(
        self, find: Callable[[Pipeline, int], Iterable[Problem] | None]
    ) -> list[Problem]:
        """A file may serve several modes, and is at fault only if it is so in all of them.

        `find` gets the file's place in a pipeline, and gives None if it cannot judge that one.
        """
        agreed: dict[object, Problem] | None = None
        for pipeline in self.pipelines:
            for at in (at for at, part in enumerate(pipeline) if part.path == self.path):
                if agreed != {} and (problems := find(pipeline, at)) is not None:
                    found: dict[object, Problem] = {
                        (p.path, p.line, p.message): p for p in problems
                    }
                    agreed = {key: each for key, each in (agreed or found).items() if key in found}
        return list((agreed or {}).values())


def first(pipeline: Sequence[Part], role: str) -> Part | None:
    return next((part for part in pipeline if part.role == role), None)
