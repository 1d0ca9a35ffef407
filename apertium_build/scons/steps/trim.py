"""Trimming an analyser against a bidix."""

from __future__ import annotations

from apertium_build.scons.step import Step
from apertium_build.scons.steps.dix import SECTION_SIZES

STEPS = (
    Step(
        "Trim",
        "Trimming",
        "lt-trim $TRIMFLAGS $SOURCES $TARGET",
        options={"trim": "exact"},
        choices={"trim": ("exact", "lttoolbox")},
        sources=(2, 2),
        noise=SECTION_SIZES,
    ),
)
