"""Measuring a mode against a reference translation."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from apertium_build.measure.metrics import chrf, error_rates, without_stars
from apertium_build.pipeline.coverage import Coverage, coverage, decomposed_letters
from apertium_build.pipeline.direction import untrimmed
from apertium_build.pipeline.stages import DEFORMATTER, REFORMATTER, Pipeline
from apertium_build.support.errors import BuildError, Problem, shown, warning
from apertium_build.support.text import read_text


class Evaluation(NamedTuple):
    """The rates and coverages are percentages. `bleu` and `chrf` are None if they cannot be had."""

    words: int
    coverage_untrimmed: float
    coverage: float
    wer: float
    per: float
    wer_with_stars: float
    per_with_stars: float
    bleu: float | None
    bleu_signature: str | None
    chrf: float | None


class Evaluated(NamedTuple):
    score: Evaluation
    warnings: list[Problem]
    # The analyser before trimming, and what it made of the text.
    analyser: Path
    coverage: Coverage


def evaluate(pipeline: Pipeline, source: Path, reference: Path) -> Evaluated:
    """Translate `source` as one document, as `apertium MODE SOURCE` does, and score it."""
    text, wanted = read_text(source), read_text(reference)
    if not wanted.split():
        raise BuildError("the reference has no words", "check that it is the right file", reference)
    analyser = next((stage for stage in pipeline.stages if stage.role == "analyser"), None)
    if not analyser:
        raise BuildError(f'the mode "{pipeline.mode}" has no analyser', "name one that takes text")
    whole = untrimmed(pipeline, analyser)
    before = coverage(pipeline, whole, text)
    after = before if whole == analyser else coverage(pipeline, analyser, text)
    for stage in (DEFORMATTER, *pipeline.stages, REFORMATTER):
        text = pipeline.run(stage, text)
    plain = without_stars(text.replace("\0", ""))
    bleu, signature, problems = bleu_score(plain, wanted, reference)
    for path in (source, reference):
        problems += decomposed_letters(read_text(path), path)
    rates = (*error_rates(plain, wanted), *error_rates(text.replace("\0", ""), wanted))
    lines = _paired_lines(plain, wanted)
    shares = before.percent, after.percent
    score = Evaluation(after.words, *shares, *rates, bleu, signature, lines and chrf(*lines))
    return Evaluated(score, problems, pipeline.root / whole.file, before)


def bleu_score(
    made: str, wanted: str, path: Path
) -> tuple[float | None, str | None, list[Problem]]:
    """The score and its signature, or a warning. `path` is where `wanted` came from."""
    if not (lines := _paired_lines(made, wanted)):
        counts = [sum(bool(line.strip()) for line in text.split("\n")) for text in (made, wanted)]
        message = "no BLEU or chrF: the translation has {} lines, the reference {}".format(*counts)
        return None, None, [warning(message, f"give {shown(path)} a line for each source line")]
    try:
        from sacrebleu.metrics import BLEU
    except ImportError:
        return None, None, [warning("BLEU needs sacrebleu", "install it: pip install sacrebleu")]
    metric = BLEU(force=True)
    return metric.corpus_score(lines[0], [lines[1]]).score, str(metric.get_signature()), []


def _paired_lines(made: str, wanted: str) -> tuple[list[str], list[str]] | None:
    """The lines of both, if they have equally many with or without the blank ones."""
    ours, theirs = (text.rstrip().split("\n") for text in (made, wanted))
    if len(ours) != len(theirs):
        ours, theirs = ([line for line in each if line.strip()] for each in (ours, theirs))
    return (ours, theirs) if len(ours) == len(theirs) else None
