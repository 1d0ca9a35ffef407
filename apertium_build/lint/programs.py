"""Stages of modes.xml that cannot work: a misspelt program, or one that is called wrongly."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator

from apertium_build.package.model import Package
from apertium_build.package.modes import Stage
from apertium_build.support.errors import Problem, did_you_mean, warning

# A machine that only builds may lack any of these, so they are known by name.
_USUAL_TEXT = """
lt-proc lt-tmxproc lt-merge lrx-proc lsx-proc rtx-proc cg-proc cg-conv cg-mwesplit vislcg3
hfst-proc hfst-apertium-proc hfst-lookup hfst-optimized-lookup hfst-ospell hfst-tokenize
hfst-tokenise apertium-tagger apertium-pretransfer apertium-posttransfer apertium-transfer
apertium-interchunk apertium-postchunk apertium-anaphora apertium-extract-caps
apertium-restore-caps apertium-wblank-attach apertium-wblank-detach apertium-cleanstream
apertium-destxt apertium-retxt apertium-multiple-translations apertium-lextor
"""
_USUAL = frozenset(_USUAL_TEXT.split())


_TRANSFERS = ("apertium-transfer", "apertium-interchunk", "apertium-postchunk")
# What lt-proc is told to do with each kind of file; with no flag at all, it analyses.
_FLAGS = {".autobil.": "-b", ".autogen.": "$1", ".autopgen.": "-p"}


def faulty_stages(package: Package, search_path: str) -> Iterator[Problem]:
    """This runs in every build, so the usual stage is passed at a glance."""
    for stage in (stage for mode in package.modes for stage in mode.stages):
        name = stage.command.partition(" ")[0]
        if name in _USUAL:
            fault, kind = _wrong_call(name, stage), "wrong-arguments"
        else:
            fault, kind = _misspelt(stage.program, search_path), "unknown-program"
        if fault:
            yield warning(*fault, package.root / "modes.xml", stage.line, kind)


def _misspelt(name: str, search_path: str) -> tuple[str, str] | None:
    if not name or name in _USUAL or set(name) & {os.sep, "$"}:
        return None
    if shutil.which(name, path=search_path) or not (hint := did_you_mean(name, _USUAL, 0.75)):
        return None
    return f'there is no program called "{name}"', hint


def _wrong_call(name: str, stage: Stage) -> tuple[str, str] | None:
    files = stage.files
    if not files or len(files) < len(stage.arguments):
        return None
    is_bare = stage.command.strip() == name
    if name == "lt-proc" and is_bare:
        for mark, flag in _FLAGS.items():
            if mark in files[0]:
                message = f"with no flag, lt-proc takes {files[0]} for an analyser"
                return message, f'write name="lt-proc {flag}"'
    elif name in _TRANSFERS and (len(files) < 2 or files[0].endswith(".bin")):
        return f"{name} needs its rules and then their .bin", "give it two <file>s, in that order"
    elif name == _TRANSFERS[0] and is_bare and len(files) == 2:
        hint = f'after lt-proc -b, write name="{name} -b"'
        return f"with no flag, {name} needs the bidix as a third file", hint
    return None
