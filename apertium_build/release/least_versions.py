"""The first release of each tool that has the programs and flags which a package uses."""

from __future__ import annotations

from collections.abc import Iterable

from apertium_build.package.modes import Mode

# From each project's history. What every release since 2018 has is left out.
_PROGRAMS = {
    "lt-append": "3.6.6",
    "lt-compose": "3.7.0",
    "lt-merge": "3.8.0",
    "apertium-posttransfer": "3.6.3",
    "apertium-compile-caps": "3.9.0",
    "apertium-extract-caps": "3.9.0",
    "apertium-restore-caps": "3.9.0",
}
_FLAGS = (
    ("lt-proc", "W", "show-weights", "3.5.0"),
    ("lt-proc", "N", "analyses", "3.5.0"),
    ("lt-proc", "L", "weight-classes", "3.5.0"),
    ("lt-proc", "x", "inter-generation", "3.5.0"),
    ("lt-proc", "M", "compound-max-elements", "3.7.5"),
    ("lt-proc", "O", "surf-bilingual-keep", "3.7.9"),
    ("lsx-proc", "w", "dictionary-case", "0.4.0"),
    ("lsx-proc", "r", "repeat", "0.6.1"),
    ("lsx-proc", "p", "postgen", "0.7.0"),
    ("cg-proc", "g", "generation", "1.3.3"),
    ("apertium-transfer", "w", "dictionary-case", "3.9.1"),
    ("apertium-interchunk", "w", "dictionary-case", "3.9.1"),
    ("apertium-postchunk", "w", "dictionary-case", "3.9.1"),
)


def least_versions(program: str, modes: Iterable[Mode]) -> list[str]:
    """Each version that `program` must have reached, to exist and to run as the modes run it."""
    stages = [stage for mode in modes for stage in mode.stages if stage.program == program]
    for_flags = [
        version
        for name, letter, long, version in _FLAGS
        if name == program and any(stage.has_flag(letter, long) for stage in stages)
    ]
    return [*filter(None, [_PROGRAMS.get(program)]), *for_flags]
