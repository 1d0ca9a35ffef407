"""Judging what a generator makes of lexical units."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources import stream
from apertium_build.sources.stream import Form
from apertium_build.support.errors import Problem

Kind = Literal["#", "@", "two-forms", "leak"]

# The ways in which a mode may tell its generator how to mark failures.
_MARKING = ("$1", "-g", "--generation", "-n", "--non-marked-gen", "-d", "--debugged-gen")
# lt-proc prints a lemma that starts with @ as it is, taking it for one that has failed already.
# From 3.8 it does the same with #. No dictionary can change that, so such a lemma is not judged.
_PRINTED_AS_IT_IS = re.compile(r"\^(?:\\@|#(?=\w))(?:\\.|[^\\$])*\$")
_SIGN = re.compile(r"[#@/{>~]")
# An archiphoneme such as {A}, the > of a boundary or a tag, or the ~ that wakes a post-generator.
_INNER_SYMBOL = re.compile(r"\{[^\s{}]+\}|(?<=\w)>|~")


class Spoilt(NamedTuple):
    """What is wrong with a generated text, and that text in the stream's notation."""

    kind: Kind
    output: str


class Generated(NamedTuple):
    """The faults by position, and warnings about the generator."""

    faults: dict[int, Spoilt]
    messages: list[Problem]


def generate(pipeline: Pipeline, generator: Stage, texts: Sequence[str]) -> Generated:
    """Generate each text. Only those with a telling sign are looked at closely."""
    texts = [_PRINTED_AS_IT_IS.sub(" ", t) if "@" in t or "#" in t else t for t in texts]
    outputs, messages = pipeline.run_flushed(generator.with_flag("-d", instead_of=_MARKING), texts)
    suspects = {at: output for at, output in enumerate(outputs) if _SIGN.search(output)}
    faults = {
        at: Spoilt("#" if "#" in suspects[at] else "@", suspects[at])
        for at in _marked(pipeline, generator, texts, suspects)
    }
    # A later stage may choose between the forms, or spell out what is left.
    odd = {
        at: output
        for at, output in suspects.items()
        if at not in faults and _oddity(texts[at], output, output)
    }
    final = list(odd.values())
    for stage in pipeline.stages[pipeline.stages.index(generator) + 1 :] if odd else ():
        final = pipeline.run_batch(stage, final)
    for at, output in zip(odd, final, strict=True):
        if kind := _oddity(texts[at], odd[at], output):
            faults[at] = Spoilt(kind, output)
    return Generated(faults, messages)


def _marked(
    pipeline: Pipeline, generator: Stage, texts: Sequence[str], outputs: dict[int, str]
) -> list[int]:
    """The outputs whose # or @ is a mark of failure, and not part of a word such as C#."""
    marked, unsure = [], []
    for at, output in outputs.items():
        if not _count_marks(output):
            continue
        if units := stream.units(output):  # A generator that is run with -b keeps the units.
            marked += [at] * any(map(_is_unit_marked, units))
        elif any(f"\\<{form.part_of_speech}\\>" in output for form in _forms(texts[at])):
            marked.append(at)
        else:
            unsure.append(at)
    if unsure:
        unmarking = generator.with_flag("-n", instead_of=_MARKING)
        plain = pipeline.run_batch(unmarking, [texts[at] for at in unsure])
        marked += [
            at
            for at, output in zip(unsure, plain, strict=True)
            if _count_marks(outputs[at]) > _count_marks(output)
        ]
    return marked


def _is_unit_marked(unit: list[str]) -> bool:
    return len(unit) > 1 and unit[1].startswith(("#", "@")) and unit[1][1:] == unit[0]


def _oddity(given: str, generated: str, output: str) -> Kind | None:
    """What is wrong with `output`, which is `generated` or what later stages made of that."""
    if units := stream.units(output):
        forms = [form for unit in units for form in unit[1:]]
        has_two, output = len(forms) > len(units), " ".join(forms)
    else:
        # The generator escapes only a slash that is part of a word. Later stages escape any.
        has_two = output.count("/") > generated.count("\\/")
    if has_two:
        return "two-forms"
    lemmas = "".join(form.lemma for form in _forms(given))
    symbols = _INNER_SYMBOL.findall(stream.unescape(output))
    return "leak" if any(symbol not in lemmas for symbol in symbols) else None


def _forms(text: str) -> list[Form]:
    return [Form.parse(unit[0]) for unit in stream.units(text)]


def _count_marks(output: str) -> int:
    return output.count("#") + output.count("@")
