"""The role of a stage of a mode, and of each file that it reads."""

from __future__ import annotations

import os

from apertium_build.package.modes import Stage
from apertium_build.sources.kinds import Role

_TRANSDUCER_RUNNERS = ("lt-proc", "hfst-proc", "hfst-apertium-proc")
_OF_PROGRAM = {
    "cg-proc": Role.DISAMBIGUATION,
    "vislcg3": Role.DISAMBIGUATION,
    "apertium-tagger": Role.TAGGER,
    "apertium-pretransfer": Role.PRETRANSFER,
    "lsx-proc": Role.SEPARABLE,
    "lrx-proc": Role.SELECTION,
    "apertium-anaphora": Role.ANAPHORA,
    "apertium-transfer": Role.TRANSFER,
    "rtx-proc": Role.TRANSFER,
    "apertium-interchunk": Role.INTERCHUNK,
    "apertium-postchunk": Role.POSTCHUNK,
    "apertium-restore-caps": Role.CAPITALISATION,
    "apertium-destxt": Role.DEFORMATTER,
    "apertium-retxt": Role.REFORMATTER,
}
_OF_NAME = {
    ".automorf": Role.ANALYSER,
    ".autobil": Role.BIDIX,
    ".autogen": Role.GENERATOR,
    ".autopgen": Role.POST_GENERATOR,
    ".autoseq": Role.SEPARABLE,
    ".autosep": Role.SEPARABLE,
    ".revautoseq": Role.SEPARABLE,
}


def role_of(stage: Stage, file: str = "") -> Role:
    """What the stage does, or what it does with `file`: an old transfer stage reads the bidix."""
    program, words = os.path.basename(stage.program), stage.words
    if program not in _TRANSDUCER_RUNNERS:
        role, named = _OF_PROGRAM.get(program, Role.OTHER), role_by_name(file)
        return named if role == Role.OTHER or named == Role.BIDIX else role
    if stage.has_flag("p", "post-generation") or stage.has_flag("x", "inter-generation"):
        return Role.POST_GENERATOR
    is_generator = role_by_name(file or [*words, *stage.files][-1]) == Role.GENERATOR
    if is_generator or "$1" in words or stage.has_flag("g", "generation"):
        return Role.GENERATOR
    return Role.BIDIX if stage.has_flag("b", "bilingual") else Role.ANALYSER


def role_by_name(compiled: str) -> Role:
    """The role that Apertium's naming conventions give a compiled file."""
    name = os.path.basename(compiled)
    return next((role for mark, role in _OF_NAME.items() if mark in name), Role.OTHER)
