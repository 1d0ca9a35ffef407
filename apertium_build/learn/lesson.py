"""What both learners work with: a mode, the texts, a language model, and batches to run."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import NamedTuple, TypeVar

from apertium_build.learn.language_model import END, START, LanguageModel, tokens
from apertium_build.learn.texts import Texts
from apertium_build.package.model import Package, Rule
from apertium_build.pipeline import process
from apertium_build.pipeline.stages import Pipeline, Stage, StageError
from apertium_build.sources import stream
from apertium_build.support.errors import BuildError

# The fields of a lexical unit, still escaped: the source word, then its translations.
Unit = list[str]
# What is being done, and how much of how much.
Progress = Callable[[str, int, int], None]

_Found = TypeVar("_Found")
_SMALLEST_BATCH, _LARGEST_BATCH = 250, 2000
_MOST_FATAL = 10


class Sentence(NamedTuple):
    """Part of a line of the source text."""

    units: list[Unit]
    line: str


class Passage(NamedTuple):
    """A stream to translate and score, and whether it starts and ends its sentence."""

    text: str
    starts: bool = True
    ends: bool = True


@dataclass
class Lesson:
    """One run of a learner. `scratch` is a folder that lasts as long as it does."""

    pipeline: Pipeline
    packages: list[Package]
    texts: Texts
    scratch: Path
    most_readings: int
    progress: Progress
    # Whether a learned weight may beat the choices that the rules' author has made.
    may_override: bool = False
    # A stage for each text that it died of.
    skipped: list[Stage] = field(default_factory=list)
    _numbers: Iterator[int] = field(default_factory=count)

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
        lines = list(self.texts.training)
        # Stages remember what they have read, so the batches must not depend on the cores.
        size = min(_LARGEST_BATCH, max(_SMALLEST_BATCH, len(lines) // 16))

        def of_batch(start: int) -> list[_Found]:
            batch = lines[start : start + size]
            outputs = zip(self.through(stages, list(map(as_stream, batch))), batch, strict=True)
            return work([each for text, line in outputs for each in _sentences(text, line)])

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

    def translations(self, stages: Sequence[Stage], texts: Sequence[str]) -> list[str]:
        """Each stream as plain text, after the `stages` that end a mode."""
        different = list(dict.fromkeys(texts))
        made = dict(zip(different, self.through(stages, different), strict=True))
        return [_plain(made[text]) for text in texts]

    def scores(self, stages: Sequence[Stage], passages: Sequence[Passage]) -> list[float | None]:
        """How likely each is in the target language after `stages`; None if nothing came out."""
        words = list(map(tokens, self.translations(stages, [each.text for each in passages])))
        scores = self.model.scores(
            [
                [START] * passage.starts + found + [END] * passage.ends if found else [END]
                for passage, found in zip(passages, words, strict=True)
            ]
        )
        return [score if found else None for score, found in zip(scores, words, strict=True)]

    def saved(self, text: str, suffix: str) -> Path:
        """A new file in plain UTF-8, which is all that the compilers read."""
        path = self.scratch / f"{next(self._numbers)}{suffix}"
        path.write_bytes(text.encode())
        return path

    def compiled(self, command: Sequence[str | Path]) -> Path:
        """Run a compiler, whose last argument is to be a new file."""
        target = self.scratch / f"{next(self._numbers)}.bin"
        words = [*map(str, command), str(target)]
        finished = process.run(words, "", self.pipeline.root, 60 * self.pipeline.time_limit)
        if finished.fault:
            hint = f"{finished.errors}\nrun scons, and fix what it reports"
            raise BuildError(f"{command[0]} {finished.fault}", hint.lstrip())
        return target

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


def _plain(text: str) -> str:
    text = text.replace(".[]", "").replace("[]", "").replace("[~]", "~")
    return " ".join(stream.unescape(text).split())


def stem_of(stage: Stage) -> str:
    """eng-spa, for eng-spa.autolex.bin."""
    return stage.file.name.rsplit(".", 2)[0]


def written(units: Sequence[Unit]) -> str:
    return " ".join(f"^{'/'.join(unit)}$" for unit in units)


def replacing(pipeline: Pipeline, start: int, end: int, stages: Sequence[Stage]) -> Pipeline:
    """The pipeline with `stages` in place of those from `start` up to `end`."""
    return pipeline.only([*pipeline.stages[:start], *stages, *pipeline.stages[end:]])


def _sentences(text: str, line: str) -> Iterator[Sentence]:
    units = stream.units(text)
    if units and units[-1][0] == ".<sent>":
        units.pop()  # The full stop that was added is not in the target text's lines.
    start = 0
    for end, unit in enumerate(units, 1):
        if "<sent>" in unit[0] or end == len(units):
            yield Sentence(units[start:end], line)
            start = end
