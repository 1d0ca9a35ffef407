"""Every builder. These modules load on each run, so each imports its work only when it runs."""

from __future__ import annotations

from apertium_build.engine.step import Step
from apertium_build.steps import (
    capitalisation,
    dix,
    files,
    hfst,
    learned,
    preprocess,
    rules,
    speller,
    tagger,
    trim,
    twol,
)

STEPS: tuple[Step, ...] = tuple(
    step
    for module in (
        dix,
        trim,
        preprocess,
        hfst,
        twol,
        rules,
        learned,
        capitalisation,
        tagger,
        speller,
        files,
    )
    for step in module.STEPS
)


def step_named(name: str) -> Step:
    return next(step for step in STEPS if step.name == name)
