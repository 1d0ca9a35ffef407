"""Checking, with the real tools, what the merge does to a pair's generation of the language."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from apertium_build.merge import words
from apertium_build.merge.dictionary import Copy
from apertium_build.merge.entries import PATTERN
from apertium_build.merge.words import Twins
from apertium_build.pipeline.process import in_parallel
from apertium_build.pipeline.stages import Stage
from apertium_build.sources.dix.forms import LEFT, RIGHT

_GAINS_SHOWN = 10
# lt-proc -p applies no rule that reaches the last words of its input.
_MORE_TEXT = "q q q"


class Output(NamedTuple):
    """What a generator or post-generator made of an input before, and what it makes now."""

    input: str
    before: str
    after: str


@dataclass
class GenerationCheck:
    """One generator or post-generator compared before and after the merge."""

    generator: str
    tried: int = 0
    changed: list[Output] = field(default_factory=list)
    lost: list[Output] = field(default_factory=list)
    gained: int = 0
    gained_examples: list[Output] = field(default_factory=list)


def check_generation(
    modes: Sequence[Twins], code: str, copies: Sequence[Copy], own: str
) -> list[GenerationCheck]:
    """Compare each generator of the language `code` on every analysis that may reach it."""
    checks = []
    for name, mode in _users(modes, "generator", code).items():
        lemmas = words.bidix_lemmas(mode.stage("bidix"), RIGHT)
        units = (f"^{each}$\n" for each in words.texts_to_try(copies, own, lemmas, RIGHT))
        # Whatever flags the mode has, these mark a form that cannot be generated.
        plain = [
            pipeline.only([Stage(("lt-proc", "-g", stage.words[-1]))])
            for pipeline in mode
            for stage in pipeline.stages
            if stage.file.name == name
        ]
        check = GenerationCheck(name)
        gains: list[Output] = []
        for text, before, after in _compare(check, Twins(plain[0], plain[-1]), "generator", units):
            output = Output(text[1:-1], before, after)
            if _failed(before) and not _failed(after):
                check.gained += 1
                gains += [output] if "+" not in text else []
            elif not _failed(before):
                (check.lost if _failed(after) else check.changed).append(output)
        check.gained_examples = gains[:: max(1, len(gains) // _GAINS_SHOWN)][:_GAINS_SHOWN]
        checks.append(check)
    return checks


def check_postgeneration(
    modes: Sequence[Twins], code: str, copies: Sequence[Copy]
) -> list[GenerationCheck]:
    """Compare each post-generator of the language on the text that any copy has a rule for."""
    inputs = {left for copy in copies for e in copy.entries for left, _ in e.readings(LEFT)}
    texts = [f"{text}{_MORE_TEXT}\n" for text in sorted(inputs) if PATTERN not in text]
    checks = []
    for name, mode in _users(modes, "post-generator", code).items():
        checks.append(check := GenerationCheck(name))
        check.changed = [
            Output(*(text.removesuffix(_MORE_TEXT).strip() for text in output))
            for output in _compare(check, mode, "post-generator", texts)
        ]
    return checks


def _users(modes: Sequence[Twins], role: str, code: str) -> dict[str, Twins]:
    users: dict[str, Twins] = {}
    for mode in modes:
        if (stage := mode.stage(role)) and words.is_of(stage, code, -1):
            users.setdefault(stage.file.name, mode)
    return users


def _compare(check: GenerationCheck, mode: Twins, role: str, texts: Iterable[str]) -> list[Output]:
    def compare(batch: list[str]) -> tuple[int, list[Output]]:
        return len(batch), [Output(*map(str.strip, row)) for row in mode.run([role], batch)]

    outputs = []
    for tried, differing in in_parallel(compare, words.batches(texts)):
        check.tried += tried
        outputs += differing
    return outputs


def _failed(output: str) -> bool:
    return output.startswith(("#", "\\@", "@"))
