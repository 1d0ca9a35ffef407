"""Sending analyses through the rest of a pipeline, and gathering those that fail."""

from __future__ import annotations

import random
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO, NamedTuple

from apertium_build import fst
from apertium_build.pipeline.direction import Direction, is_deleted
from apertium_build.pipeline.process import in_parallel
from apertium_build.pipeline.stages import Flushed, Stage
from apertium_build.project.dictionaries import Place, Source
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.cores import cores
from apertium_build.support.errors import Problem
from apertium_build.testing.testvoc.analyses import Batch, Origin, Sampling, Selection, batched
from apertium_build.testing.testvoc.reach import Reach

_ONLY_LEFT, _RIGHT = "<compound-only-L>", "<compound-R>"
# Each batch loads the dictionaries anew, so a batch is as large as is safe for memory.
_SMALLEST_BATCH, _LARGEST_BATCH = 2_000, 50_000
_PARTNERS = 1_000
_MOST_MESSAGES = 10
ANY_LEMMA = "…"


class Failure(NamedTuple):
    """An analysis that failed, with the lemma and part of speech to blame.

    `mark` is "@", "#", "two-forms", "leak" or "deleted".
    """

    mark: str
    lemma: str
    part_of_speech: str
    analysis: str
    output: str


@dataclass
class ModeResult:
    """What testvoc found in one mode."""

    mode: str
    checked: int = 0
    statements: list[str] = field(default_factory=list)
    # By mark and by name in the baseline. That name does not depend on the sample drawn.
    failures: dict[tuple[str, str], Failure] = field(default_factory=dict)
    unreached: list[Place] = field(default_factory=list)
    # What the stages wrote to standard error, and how any of them misbehaved.
    messages: list[Problem] = field(default_factory=list)


class _Checked(NamedTuple):
    batch: Batch
    looked_up: list[str]
    # The mark, the unit to blame and the output, by position.
    failed: dict[int, tuple[str, str, str]]
    messages: list[Problem]


def run_testvoc(
    direction: Direction,
    bidix: Source | None,
    sampling: Sampling,
    progress: Callable[[float], None] = lambda share: None,
) -> ModeResult:
    """Check one direction. `progress` is told of each share of the work as it is done."""
    return _Run(direction, bidix, sampling, progress).finish()


def check_analyses(direction: Direction, analyses: Sequence[str]) -> dict[int, Failure]:
    """The failures among some analyses of the direction's analyser, by position."""
    checker, failures, start = _Checker(direction), {}, 0
    size = min(_LARGEST_BATCH, max(_SMALLEST_BATCH, -(-len(analyses) // cores())))
    for checked in in_parallel(checker.check, batched([("listed", list(analyses))], size)):
        for position, (mark, unit, output) in checked.failed.items():
            form, analysis = Form.parse(unit), checker.as_shown(analyses[start + position])
            failures[start + position] = Failure(
                mark, form.lemma, form.part_of_speech, analysis, stream.unescape(output)
            )
        start += len(checked.batch.analyses)
    return failures


class _Checker:
    """Sends a batch through the stages after tagging. `progress` gets its size at each stage."""

    def __init__(
        self, direction: Direction, progress: Callable[[float], None] = lambda count: None
    ) -> None:
        self._direction, self._progress = direction, progress
        stage = direction.analyser
        self.has_compounds = stage.program == "lt-proc" and stage.has_flag("e", "decompose-nouns")

    def check(self, batch: Batch) -> _Checked:
        direction = self._direction
        texts = self.as_shown("^" + "$\0^".join(batch.analyses) + "$").split("\0")
        looked_up, failed, messages = [], {}, []
        for stage in direction.after_tagging:
            texts, said = self._run_stage(stage, texts)
            messages += said
            self._progress(len(texts) / len(direction.after_tagging))
            if stage == direction.bidix:
                looked_up = texts
                for position, text in enumerate(texts):
                    if "/@" in text and (units := stream.untranslated(text)):
                        failed[position] = "@", units[0], f"@{units[0]}"
        faults, said = direction.generate(texts)
        for position, (kind, output) in faults.items():
            failed.setdefault(position, (kind, batch.analyses[position], output))
        for position, text in enumerate(texts):
            if "<" not in text and is_deleted(looked_up[position], text):
                failed.setdefault(position, ("deleted", batch.analyses[position], ""))
        return _Checked(batch, looked_up, failed, messages + said)

    def _run_stage(self, stage: Stage, texts: list[str]) -> Flushed:
        """Plain pretransfer changes only joins and tails, so it is spared the other analyses."""
        pipeline = self._direction.pipeline
        if stage.role != "pretransfer" or set(stage.arguments) - {"-e", "-z"}:
            return pipeline.run_flushed(stage, texts)
        places = [at for at, text in enumerate(texts) if "+" in text or "#" in text or "~" in text]
        changed, messages = pipeline.run_flushed(stage, [texts[at] for at in places])
        outputs = list(texts)
        for at, output in zip(places, changed, strict=True):
            outputs[at] = output
        return Flushed(outputs, messages)

    def as_shown(self, analysis: str) -> str:
        """The analysis as lt-proc prints it: with -e it hides the compound tags, else not."""
        if self.has_compounds and "<compound-" in analysis:
            return analysis.replace(_ONLY_LEFT, "").replace(_RIGHT, "")
        return analysis


class _Run:
    def __init__(
        self,
        direction: Direction,
        bidix: Source | None,
        sampling: Sampling,
        progress: Callable[[float], None],
    ) -> None:
        self._direction = direction
        self._analyser = fst.load(direction.path(direction.analyser))
        self._selection = Selection(self._analyser, sampling)
        self._reach = Reach(bidix)
        self._random = random.Random(sampling.seed)
        self._result = ModeResult(direction.pipeline.mode, statements=self._selection.statements())
        self._checker = _Checker(direction, lambda count: progress(count / self._selection.size))
        self._compounds = self._checker.has_compounds
        # A reservoir sample of the words that can end a compound, and that translate alone.
        self._partners: list[str] = []
        self._partners_seen = 0
        total = self._selection.size
        rounds = -(-total // (_LARGEST_BATCH * cores())) or 1
        self._batch_size = max(_SMALLEST_BATCH, -(-total // (rounds * cores())))

    def finish(self) -> ModeResult:
        # The first parts of compounds wait on disk until it is known which last parts translate.
        with tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n") as first_parts:
            self._check_all(batched(self._whole_words(first_parts), self._batch_size))
            if first_parts.tell() and self._partners:
                self._result.statements.append(
                    "compounds are endless: checked each first part with one seeded last part"
                )
                first_parts.seek(0)
                self._check_all(batched(self._joined(first_parts), self._batch_size))
        self._result.unreached = self._unreached()
        return self._result

    def _whole_words(self, first_parts: IO[str]) -> Iterator[tuple[Origin, list[str]]]:
        for origin, analyses in self._selection.analyses():
            if self._compounds:
                first_parts.writelines(f"{each}\n" for each in analyses if _ONLY_LEFT in each)
                analyses = [each for each in analyses if _ONLY_LEFT not in each]
            yield origin, analyses

    def _joined(self, first_parts: IO[str]) -> Iterator[tuple[Origin, list[str]]]:
        for line in first_parts:
            yield "compound", [f"{line[:-1]}+{self._random.choice(self._partners)}"]

    def _check_all(self, batches: Iterable[Batch]) -> None:
        for batch, looked_up, failed, messages in in_parallel(self._checker.check, batches):
            distinct = dict.fromkeys([*self._result.messages, *messages])
            self._result.messages = list(distinct)[:_MOST_MESSAGES]
            self._result.checked += len(batch.analyses)
            self._reach.see(looked_up)
            for position, (mark, unit, output) in failed.items():
                self._record(
                    batch.origins[position],
                    batch.analyses[position],
                    mark,
                    Form.parse(unit),
                    output,
                )
            if self._compounds and batch.origins[0] != "compound":
                for position, analysis in enumerate(batch.analyses):
                    if _RIGHT in analysis and position not in failed:
                        self._offer_partner(analysis)

    def _record(self, origin: Origin, analysis: str, mark: str, form: Form, output: str) -> None:
        lemma, name = form.lemma, self._checker.as_shown(analysis)
        if origin == "compound":
            name = f"{analysis.partition(_ONLY_LEFT)[0]}+{ANY_LEMMA}"
        elif origin == "sampled":
            lemma = lemma if lemma in self._lemmas else ANY_LEMMA
            name = f"{lemma}<{form.part_of_speech}>{ANY_LEMMA}"
        failure = Failure(
            mark,
            lemma,
            form.part_of_speech,
            self._checker.as_shown(analysis),
            stream.unescape(output),
        )
        self._result.failures.setdefault((mark, " ".join(name.split())), failure)

    def _offer_partner(self, analysis: str) -> None:
        self._partners_seen += 1
        if len(self._partners) < _PARTNERS:
            self._partners.append(analysis)
        elif (slot := self._random.randrange(self._partners_seen)) < _PARTNERS:
            self._partners[slot] = analysis

    def _unreached(self) -> list[Place]:
        """The unreached entries, less those that the sample missed or that need several words."""
        if self._selection.statements():
            bidix = self._direction.load_bidix()
            forms = (a for lemma in self._reach.lemmas() for a in fst.lookup(self._analyser, lemma))
            self._reach.see([f"^{unit}$" for each in forms for unit, _ in bidix.units(each)])
        if not self._selection.lists_every_lemma:
            self._reach.excuse(self._lemmas)
        if any(stage.role == "separable words" for stage in self._direction.after_tagging):
            self._reach.excuse([each for each in self._reach.lemmas() if {" ", "#"} & set(each)])
        return self._reach.unreached()

    @cached_property
    def _lemmas(self) -> set[str]:
        return {lemma for lemma, _ in fst.lemmas(self._analyser)}
