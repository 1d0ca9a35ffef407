"""Compiling dictionaries."""

from __future__ import annotations

from apertium_build.scons.step import Step

SECTION_SIZES = r"\S+@\w+ \d+ \d+"

STEPS = (
    Step(
        "LtComp",
        "Compiling",
        "apertium-validate-dictionary $SOURCE && "
        "lt-comp $LTCOMPFLAGS $direction $SOURCE $TARGET ${SOURCES[1:]}",
        options={"direction": "lr", "compiler": "builtin"},
        choices={"direction": ("lr", "rl"), "compiler": ("builtin", "lttoolbox")},
        sources=(1, 2),
        noise=SECTION_SIZES + r"|.* validates",
    ),
)
