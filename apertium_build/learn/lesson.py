"""What both learners work with: a mode, the texts, a language model, and batches to run."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, TypeVar

from apertium_build.learn.language_model import END, START, LanguageModel, tokens
from apertium_build.learn.texts import Texts
from apertium_build.package.model import Package, Rule
from apertium_build.pipeline import process
from apertium_build.pipeline.stages import Pipeline, Stage, StageError
from apertium_build.sources import stream
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.text import read_clean

# The fields of a lexical unit, still escaped: the source word, then its translations.
Unit = list[str]
# What is being done, and how much of how much.
Progress = Callable[[str, int, int], None]

_Found = TypeVar("_Found")
_SMALLEST_BATCH, _LARGEST_BATCH = 250, 2000
_MOST_FATAL = 10


class Sentence(NamedTuple):
    """Part of a line, and how often the line comes."""

    units: list[Unit]
    times: int


class Passage(NamedTuple):
    """A stream to translate and score, and whether it starts and ends its sentence."""

    text: str
    starts: bool = True
    ends: bool = True


class Learned(NamedTuple):
    """The text of a new file, and the mode without it and with it."""

    text: str
    rules: int
    # The places in the training text at which there was a choice.
    choices: int
    before: Pipeline
    after: Pipeline
    warnings: list[Problem]


@dataclass
class Lesson:
    """One run of a learner. `scratch` is a folder that lasts as long as it does."""

    pipeline: Pipeline
    packages: list[Package]
    texts: Texts
    scratch: Path
    most_readings: int
    progress: Progress
    # A stage for each text that it died of.
    skipped: list[Stage] = field(default_factory=list)

    @cached_property
    def model(self) -> LanguageModel:
        self.progress("Modelling the target language", 0, 0)
        return LanguageModel(self.texts.target, self.scratch)

    def rule_for(self, stage: Stage) -> Rule | None:
        """How scons makes the stage's file, if it does."""
        wanted = (self.pipeline.root / stage.file).resolve()
        rules = (rule for package in self.packages for rule in package.rules)
        return next((rule for rule in rules if rule.targets[0].resolve() == wanted), None)

    def study(
        self, stages: Sequence[Stage], work: Callable[[list[Sentence]], list[_Found]]
    ) -> Iterator[_Found]:
        """What `work` finds in the training text after `stages`, a batch on each core."""
        lines = list(self.texts.training.items())
        # Stages remember what they have read, so the batches must not depend on the cores.
        size = min(_LARGEST_BATCH, max(_SMALLEST_BATCH, len(lines) // 16))

        def of_batch(start: int) -> list[_Found]:
            batch = lines[start : start + size]
            given = [as_stream(line) for line, _ in batch]
            outputs = zip(self.through(stages, given), batch, strict=True)
            return work([each for text, (_, times) in outputs for each in _sentences(text, times)])

        starts = range(0, len(lines), size)
        self.progress("Translating each way", 0, len(lines))
        for start, found in zip(starts, process.in_parallel(of_batch, starts), strict=True):
            self.progress("Translating each way", min(start + size, len(lines)), len(lines))
            yield from found

    def through(self, stages: Sequence[Stage], texts: list[str]) -> list[str]:
        """Each text after `stages`. One that a stage dies of comes out empty."""
        for stage in stages if texts else ():
            texts = self._surviving(stage, texts, [])
        return texts

    def scores(self, stages: Sequence[Stage], passages: Sequence[Passage]) -> list[float | None]:
        """How likely each is in the target language after `stages`; None if nothing came out."""
        given = [passage.text for passage in passages]
        different = list(dict.fromkeys(given))
        made = dict(zip(different, self.through(stages, different), strict=True))
        words = [tokens(stream.unescape(made[text])) for text in given]
        scores = self.model.scores(
            [
                [START] * passage.starts + found + [END] * passage.ends if found else [END]
                for passage, found in zip(passages, words, strict=True)
            ]
        )
        return [score if found else None for score, found in zip(scores, words, strict=True)]

    def readable(self, source: Path) -> Path:
        """A copy of a source file in plain UTF-8, which is all that the compilers read."""
        (copy := self.scratch / source.name).write_bytes(read_clean(source, may_be_empty=True))
        return copy

    def compiled(self, command: Sequence[str | Path], name: str) -> Path:
        """Run a compiler, whose last argument is to be the file `name` in the scratch folder."""
        words = [*map(str, command), str(self.scratch / name)]
        finished = process.run(words, "", self.pipeline.root, 60 * self.pipeline.time_limit)
        if finished.fault:
            hint = f"{finished.errors}\nrun scons, and mend what it reports"
            raise BuildError(f"{command[0]} {finished.fault}", hint.lstrip())
        return self.scratch / name

    def _surviving(self, stage: Stage, texts: list[str], fatal: list[str]) -> list[str]:
        """Real rules crash on the odd sentence, which must not cost the whole text."""
        try:
            return self.pipeline.run_batch(stage, texts)
        except StageError as error:
            if len(fatal) >= _MOST_FATAL or "was stopped" in str(error):
                raise
        if len(texts) == 1:
            self.pipeline.run_batch(stage, [""])  # If this fails too, the text is not to blame.
            fatal += texts
            self.skipped.append(stage)
            return [""]
        halves = texts[: len(texts) // 2], texts[len(texts) // 2 :]
        return [output for half in halves for output in self._surviving(stage, half, fatal)]


def as_stream(line: str) -> str:
    """The deformatter ends a paragraph so, and the stages expect it."""
    return stream.escape(line).replace("~", "[~]") + ".[]"


def stem_of(stage: Stage) -> str:
    """eng-spa, for eng-spa.autolex.bin."""
    return stage.file.name.rsplit(".", 2)[0]


def written(units: Sequence[Unit]) -> str:
    return " ".join(f"^{'/'.join(unit)}$" for unit in units)


def replacing(pipeline: Pipeline, start: int, end: int, stages: Sequence[Stage]) -> Pipeline:
    """The pipeline with `stages` in place of those from `start` up to `end`."""
    return pipeline.only([*pipeline.stages[:start], *stages, *pipeline.stages[end:]])


def _sentences(text: str, times: int) -> Iterator[Sentence]:
    units = stream.units(text)
    if units and units[-1][0] == ".<sent>":
        units.pop()  # The full stop that was added is not in the target text's lines.
    start = 0
    for end, unit in enumerate(units, 1):
        if "<sent>" in unit[0] or end == len(units):
            yield Sentence(units[start:end], times)
            start = end
