"""The dictionaries of the language or pair that a command works in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.pipeline.direction import Direction, directions, untrimmed
from apertium_build.pipeline.process import TIME_LIMIT
from apertium_build.project import Project
from apertium_build.project.dictionaries import Source, source_in
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries.bidix import Bidix
from apertium_build.words.dictionaries.dix_words import DixWords
from apertium_build.words.dictionaries.lexc_words import LexcWords
from apertium_build.words.dictionaries.monodix import Monodix
from apertium_build.words.guessing.candidates import Guesser


@dataclass
class Vocabulary:
    """It reads each dictionary once, when that is first needed. After an edit, open a new one."""

    project: Project
    # In the order of the pair's name.
    languages: list[Monodix]
    bidix: Bidix | None = None
    # Whether the bidix has the second language on its left.
    is_reversed: bool = False
    # By the number of the language that each translates from.
    directions: dict[int, Direction] = field(default_factory=dict)

    @classmethod
    def open(cls, root: Path, packages: Sequence[Package], limit: float = TIME_LIMIT) -> Vocabulary:
        """Of the built package in `root`. `packages` may be empty; `limit` is a stage's seconds."""
        is_described = any(each.root.resolve() == root.resolve() for each in packages)
        project = Project.of(packages, root) if is_described else Project.open(root)
        if (package := project.package).is_pair:
            return cls._of_pair(project, limit)
        analyser, generator = (_usual(package, role) for role in ("automorf", "autogen"))
        return cls(project, [_opened(package.code, project, analyser, generator)])

    @classmethod
    def _of_pair(cls, project: Project, limit: float) -> Vocabulary:
        package = project.package
        found: dict[int, Direction] = {}
        for direction in sorted(directions(package, limit), key=lambda d: len(d.pipeline.mode)):
            found.setdefault(source_number(package, direction.pipeline.mode), direction)
        if not found:
            hint = "modes.xml needs a mode with an analyser, a bidix and a generator"
            raise BuildError("no mode of this pair translates", hint, package.root / "modes.xml")
        languages = []
        for number, code in enumerate(package.languages):
            reading, writing = found.get(number), found.get(1 - number)
            analyser = reading and reading.path(untrimmed(reading.pipeline, reading.analyser))
            generator = writing and writing.path(writing.generator)
            languages.append(_opened(code, project, analyser or None, generator or None))
        number, direction = next(iter(found.items()))
        source = source_in(project, direction.path(direction.bidix))
        if not source or source.kind != "dix":
            hint = f"{direction.bidix.file.name} must be compiled from a .dix"
            raise BuildError("the bidix of this pair was not found", hint, package.root)
        is_reversed = (source.direction == "rl") != bool(number)
        return cls(project, languages, Bidix(source), is_reversed, found)

    @cached_property
    def guessers(self) -> list[Guesser]:
        return list(map(Guesser, self.languages))

    def side(self, number: int) -> int:
        """The side of the bidix that a language is on. The same turns a side into a number."""
        return 1 - number if self.is_reversed else number

    def counterpart(self, number: int, part_of_speech: str) -> str:
        """The other language's tag for a part of speech of this one."""
        assert self.bidix
        return self.bidix.counterpart(self.side(number), part_of_speech)


def source_number(package: Package, mode: str) -> int:
    """Which of the package's languages a mode reads."""
    code = mode.partition("-")[0]
    codes = package.languages
    return int(len(codes) > 1 and codes[0] != code and codes[1] in (code, code.partition("_")[0]))


def _opened(code: str, project: Project, analyser: Path | None, generator: Path | None) -> Monodix:
    sources = (source_in(project, path) for path in (generator, analyser) if path)
    return monodix_of(code, next(filter(None, sources), None), analyser, generator)


def monodix_of(
    code: str, source: Source | None, analyser: Path | None = None, generator: Path | None = None
) -> Monodix:
    if source and source.kind == "dix":
        return DixWords(code, source, analyser, generator)
    if source and source.kind == "lexc":
        return LexcWords(code, source, analyser, generator)
    return Monodix(code, source, analyser, generator)


def _usual(package: Package, role: str) -> Path | None:
    """A language's plain analyser or generator, or else one for a variant."""
    names = [each for each in package.outputs if each.endswith((f".{role}.bin", f".{role}.hfst"))]
    paths = (package.root / name for name in sorted(names, key=len))
    return next((path for path in paths if path.exists()), None)
