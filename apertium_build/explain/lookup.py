"""The page's look-up by spelling, until it asks `words.lookup` by position."""

from __future__ import annotations

from collections.abc import Sequence

from apertium_build.package.model import Package
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import translate
from apertium_build.words import lookup


def about_word(
    pipeline: Pipeline, packages: Sequence[Package], text: str, word: str, is_output: bool
) -> list[dict[str, object]]:
    position = max((translate(pipeline, text) if is_output else text).find(word), 0)
    return lookup.about_word(pipeline, packages, text, position, is_output)
