"""Measuring a mode against a reference translation."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build.measure.metrics import error_rates, without_stars
from apertium_build.package.model import Package
from apertium_build.pipeline.coverage import coverage, decomposed_letters
from apertium_build.pipeline.direction import untrimmed
from apertium_build.pipeline.stages import DEFORMATTER, REFORMATTER, Pipeline
from apertium_build.project.dictionaries import source_of
from apertium_build.support.errors import BuildError, Problem, shown, warning
from apertium_build.support.text import read_text
from apertium_build.words.missing_words.ranking import MissingWord, missing_words

_MOST_MISSING = 20


class Evaluation(NamedTuple):
    """The rates and coverages are percentages. `bleu` is None when it could not be had."""

    words: int
    coverage_untrimmed: float
    coverage: float
    wer: float
    per: float
    wer_with_stars: float
    per_with_stars: float
    bleu: float | None
    bleu_signature: str | None
    missing_words: list[MissingWord]


def evaluate(
    pipeline: Pipeline, source: Path, reference: Path, packages: Sequence[Package] = ()
) -> tuple[Evaluation, list[Problem]]:
    """Translate `source` as one document, as `apertium MODE SOURCE` does, and score it.

    `packages` lead to the language's dictionary, whose paradigms may fit the words that it lacks.
    """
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
    monodix = source_of(pipeline.root / whole.file, packages)
    lacking = missing_words(before, monodix, _MOST_MISSING)
    shares = before.percent, after.percent
    return Evaluation(after.words, *shares, *rates, bleu, signature, lacking), problems


def bleu_score(
    made: str, wanted: str, path: Path
) -> tuple[float | None, str | None, list[Problem]]:
    """The score and its signature, or a warning. `path` is where `wanted` came from."""
    try:
        from sacrebleu.metrics import BLEU
    except ImportError:
        return None, None, [warning("BLEU needs sacrebleu", "install it: pip install sacrebleu")]
    lines = [text.rstrip().split("\n") for text in (made, wanted)]
    if len(lines[0]) != len(lines[1]):
        lines = [[line for line in each if line.strip()] for each in lines]
    if len(lines[0]) != len(lines[1]):
        message = (
            f"no BLEU: the translation has {len(lines[0])} lines, the reference {len(lines[1])}"
        )
        return None, None, [warning(message, f"give {shown(path)} a line for each source line")]
    metric = BLEU(force=True)
    return metric.corpus_score(lines[0], [lines[1]]).score, str(metric.get_signature()), []
