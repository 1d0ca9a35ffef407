"""Training a part-of-speech tagger with apertium-tagger."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.engine.step import Step

if TYPE_CHECKING:
    from apertium_build.engine.job import Job


def _train(job: Job) -> None:
    from apertium_build.steps.tagger_training import train

    train(job)


def _includes(path: Path) -> list[Path]:
    if path.suffix != ".mtx":
        return []

    from apertium_build.sources.mtx import included_files

    return included_files(path)


STEPS = (
    Step(
        "TrainTagger",
        "Training",
        run=_train,
        options={"model": "hmm", "iterations": None},
        choices={"model": ("hmm", "perceptron", "unigram1", "unigram2", "unigram3")},
        programs=lambda options: ["apertium-tagger", "lt-proc"],
        sources=(1, None),
        includes=_includes,
        noise=r"\d+ states and \d+ ambiguity classes|.*\sWord: .*|\.*(Log=.*)?"
        r"|Calculating ambiguity classes.*|Kupiec's init.*|Applying forbid.*|Training \(Baum.*"
        r"|Iteration \d+.*",
    ),
)
