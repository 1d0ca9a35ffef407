"""Refusing texts that are in the wrong language, before the long work starts."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Sequence

from apertium_build.learn.language_model import tokens
from apertium_build.learn.lesson import Lesson, as_stream
from apertium_build.learn.texts import Texts
from apertium_build.pipeline.coverage import coverage
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import DEFORMATTER, Pipeline, Stage
from apertium_build.sources import stream
from apertium_build.support.errors import BuildError, Problem, shown, warning

_SAMPLE, _LONGEST_LINE = 400, 1000
_LEAST_COVERAGE = 40
_LEAST_OVERLAP, _USUAL_OVERLAP = 0.25, 0.5
_LARGE_VOCABULARY = 400
_COMMONEST, _COMMON = 50, 1000


def spelt_for(pipeline: Pipeline, texts: Texts) -> Texts:
    """With accents typed as the analyser has them: with their letters, or apart from them."""
    analyser = Direction.of(pipeline).analyser
    forms = {
        "\n".join(_sample(list(each.training))) + "\n": each
        for each in (texts.normalised("NFD"), texts, texts.normalised("NFC"))
    }
    if len(forms) == 1:
        return texts.normalised("NFC")
    # Of two that are known equally well, the later is taken.
    return forms[max(reversed(forms), key=lambda text: _letters_known(pipeline, analyser, text))]


def _letters_known(pipeline: Pipeline, analyser: Stage, text: str) -> int:
    """Not words, since a word with a strange accent falls into pieces, and some are known."""
    return sum(
        len(unicodedata.normalize("NFC", unit[0]))
        for unit in stream.units(pipeline.run(analyser, pipeline.run(DEFORMATTER, text)))
        if not stream.is_unknown(unit)
    )


def check_languages(lesson: Lesson) -> list[Problem]:
    """Raises an error where it is sure, and gives a warning where it is not."""
    pipeline, texts, mode = lesson.pipeline, lesson.texts, lesson.pipeline.mode
    analyser = Direction.of(pipeline).analyser
    source, target = _sample(list(texts.training)), _sample(texts.target)
    known, known_of_target = (
        coverage(pipeline, analyser, "\n".join(each) + "\n").percent for each in (source, target)
    )
    if known_of_target > max(known + 20, _LEAST_COVERAGE):
        raise BuildError(
            f"this is not the language that {mode} reads, but {shown(texts.target_path)} is: "
            f"it knows {known:.0f}% of the words here, and {known_of_target:.0f}% there",
            "swap --source and --target, or name the mode for the other direction",
            texts.source_path,
        )
    if known < _LEAST_COVERAGE:
        raise BuildError(
            f"this may be the wrong language: {mode} knows only {known:.0f}% of its words",
            f"give --source a text in the language that {mode} reads, or add words to the pair",
            texts.source_path,
        )
    made = " ".join(lesson.through(pipeline.stages, list(map(as_stream, source)))).split()
    translated = _words(" ".join(word for word in made if "*" not in word))
    wanted = Counter({w: n for w, n in lesson.model.frequencies.items() if w[0].isalpha()})
    overlap = _overlap(translated, wanted)
    hint = f"give --target a text in the language that {mode} writes"
    if known_of_target > known - 10 and _overlap(_words(" ".join(source)), wanted) > overlap:
        message = f"this is in the language that {mode} reads, not the one that it writes"
        raise BuildError(message, hint, texts.target_path)
    if overlap >= _USUAL_OVERLAP:
        return []
    message = (
        f"this may be the wrong language: it shares only {overlap:.0%} of its commonest words "
        f"with what {mode} writes"
    )
    # Two small texts may well share little.
    if overlap < _LEAST_OVERLAP or min(len(translated), len(wanted)) >= _LARGE_VOCABULARY:
        raise BuildError(message, f"{hint}, or more of it", texts.target_path)
    return [warning(message, f"{hint}, or more of it", texts.target_path)]


def _sample(lines: Sequence[str]) -> list[str]:
    return [line[:_LONGEST_LINE] for line in lines[:: -(-len(lines) // _SAMPLE)]]


def _words(text: str) -> Counter[str]:
    return Counter(word for word in tokens(text) if word[0].isalpha())


def _overlap(one: Counter[str], other: Counter[str]) -> float:
    """How many of one's commonest words are common in the other. Either text may be tiny."""
    found = []
    for asked, held in ((one, other), (other, one)):
        common = dict(held.most_common(_COMMON))
        commonest = asked.most_common(_COMMONEST)
        found.append(sum(word in common for word, _ in commonest) / max(1, len(commonest)))
    return max(found)
