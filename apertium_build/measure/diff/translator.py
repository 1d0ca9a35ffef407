"""Translating many lines at the speed of a plain pipeline, and remembering what came out."""

from __future__ import annotations

import os
import re
import shlex
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build import __version__
from apertium_build.engine.digests import content_digest
from apertium_build.engine.key import python_digest
from apertium_build.locate.tools import tool_of
from apertium_build.measure.diff import store
from apertium_build.pipeline import process
from apertium_build.pipeline.stages import DEFORMATTER, REFORMATTER, Pipeline, Stage, StageError
from apertium_build.support import atomic

_MOST_KEPT = 8
# The deformatter ends a sentence at a blank line, so no rule reaches from one line to the next.
_BETWEEN = "\n\n"
_BETWEEN_IN_STREAM = re.compile(r"(?<!\\)\[[^][]*\n\n(?:\\.|[^]\\])*\]")
# A grammar that traces gives each rule's line, which moves whenever a line above it comes or goes.
_RULE_LINE = re.compile(r"(?<=[<\s])([A-Z][A-Z-]+(?:\([^)]*\))?):\d+(?=[:>\s]|$)")


class Link(NamedTuple):
    """A stage, and the pipeline that it was built for."""

    pipeline: Pipeline
    stage: Stage
    # Equal for two stages that are sure to behave alike.
    identity: str


def links(pipeline: Pipeline, *, is_fixed: bool = False) -> list[Link]:
    """The pipeline's stages. It `is_fixed` if no file in its folder ever changes."""
    return [Link(pipeline, each, _identity(pipeline, each, is_fixed)) for each in pipeline.stages]


class Translator:
    """Remembers by the contents of the stages' files, so a commit or an undo costs nothing."""

    def __init__(self, chain: Sequence[Link], folder: Path) -> None:
        self._chain = chain
        self.identity = [link.identity for link in chain]
        key = __version__, python_digest("measure/diff"), self.identity
        self._memory = store.claim(folder / "translations", key, _MOST_KEPT)

    def __call__(self, texts: Sequence[str]) -> list[str]:
        entry = self._memory / store.digest(texts)
        with suppress(OSError, UnicodeError):
            if len(known := entry.read_bytes().decode().split("\n")[:-1]) == len(texts):
                return known
        made = translate(self._chain, texts)
        atomic.write_text(entry, "\n".join([*made, ""]))
        return made


def translate(chain: Sequence[Link], texts: Sequence[str]) -> list[str]:
    """One line for each text. If a stage dies or loses a line break, halving finds where."""
    pipeline, given = chain[0].pipeline, _BETWEEN.join(texts) + "\n"
    if chain[0].stage.role == "analyser" or not given.startswith("^"):
        chain = [Link(pipeline, DEFORMATTER, ""), *chain, Link(pipeline, REFORMATTER, "")]
    finished = _run(chain, given)
    output = finished.output.replace("\0", "")
    if any(_traces_rules(link.stage) for link in chain):
        output = _RULE_LINE.sub(r"\1", output)
    made = [output] if len(texts) == 1 else output.rstrip("\n").split(_BETWEEN)
    if not finished.fault and len(made) == len(texts):
        return [" ".join(each.split()) for each in made]
    if finished.stopped or len(texts) == 1:
        raise _blame(chain, given, finished, on=texts[0] if len(texts) == 1 else "")
    half = len(texts) // 2
    return translate(chain, texts[:half]) + translate(chain, texts[half:])


def _run(chain: Sequence[Link], text: str) -> process.Finished:
    """Anaphora looks back over sentences, and forgets them only at a NUL."""
    at = next((at for at, link in enumerate(chain) if link.stage.role == "anaphora"), None)
    if at is None:
        return _piped(chain, text)
    finished = _piped(chain[:at], text) if at else process.Finished(text, "")
    if not finished.fault:
        parted = _BETWEEN_IN_STREAM.sub("\\g<0>\0", finished.output)
        finished = _piped([chain[at]._replace(stage=chain[at].stage.flushing())], parted)
    if finished.fault or not chain[at + 1 :]:
        return finished
    return _run(chain[at + 1 :], finished.output.replace("\0", ""))


def _piped(chain: Sequence[Link], text: str) -> process.Finished:
    # The stages may come from two builds, and each finds its files from its own folder.
    pipeline = chain[0].pipeline
    command = pipeline.command(
        [Stage(("(cd", shlex.quote(str(own.root)), "&&", *s.words, ")")) for own, s, _ in chain]
    )
    return process.run(command, text, pipeline.root, pipeline.time_limit, process.written)


def _traces_rules(stage: Stage) -> bool:
    flags = [word for word in stage.arguments if word.startswith("--trace")]
    return stage.program in ("cg-proc", "vislcg3") and (bool(flags) or stage.has_flag("t"))


def _blame(chain: Sequence[Link], text: str, whole: process.Finished, on: str) -> StageError:
    for pipeline, stage, _ in chain:
        finished = pipeline.attempt(stage, text, long=True)
        if finished.fault:
            return StageError(pipeline.mode, stage, finished, on)
        text = finished.output
    return StageError(pipeline.mode, stage, whole, on)


def _identity(pipeline: Pipeline, stage: Stage, is_fixed: bool) -> str:
    program = shutil.which(stage.program)
    if not program or not tool_of(stage.program):
        # A script may read files that its command does not name.
        return store.digest((str(pipeline.root), stage.words) if is_fixed else os.urandom(8))
    words = [stage.program, *stage.arguments]
    files = [pipeline.root / word for word in words]
    parts = [
        content_digest(f) if os.path.isfile(f) else w for w, f in zip(words, files, strict=True)
    ]
    return store.digest((parts, os.stat(program).st_mtime_ns))
