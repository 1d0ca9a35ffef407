"""A built mode, as the stages that `apertium` would run."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from apertium_build.locate.tools import require_programs, tool_of
from apertium_build.package.modes import Stage as DeclaredStage
from apertium_build.pipeline import process
from apertium_build.support.errors import BuildError, did_you_mean

_WORD = r"""(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s|'"\\])+"""
_TRANSDUCER_RUNNERS = ("lt-proc", "hfst-proc", "hfst-apertium-proc")
_WITHOUT_NULL_FLUSH = ("cg-conv", "vislcg3", "cg-mwesplit", "hfst-lookup", "hfst-ospell")
# A stage that hangs on everything must not cost the time limit once for every text.
_MAX_HANGS = 2
_ROLES = {
    "cg-proc": "disambiguation",
    "vislcg3": "disambiguation",
    "apertium-tagger": "tagger",
    "apertium-pretransfer": "pretransfer",
    "lsx-proc": "separable words",
    "lrx-proc": "lexical selection",
    "apertium-anaphora": "anaphora",
    "apertium-transfer": "transfer",
    "rtx-proc": "transfer",
    "apertium-interchunk": "interchunk",
    "apertium-postchunk": "postchunk",
    "apertium-destxt": "deformatter",
    "apertium-retxt": "reformatter",
}


@dataclass(frozen=True)
class Stage:
    """One program of a built mode. Its words are shell text, quoted as the mode has them."""

    words: tuple[str, ...]

    @classmethod
    def of(cls, command: str) -> Stage:
        return cls(tuple(re.findall(rf"{_WORD}|\|", command)))

    @cached_property
    def _declared(self) -> DeclaredStage:
        return DeclaredStage(" ".join(self.words), ())

    @property
    def program(self) -> str:
        return os.path.basename(self._declared.program)

    @property
    def file(self) -> Path:
        """The last argument, which for most programs is their compiled data."""
        return Path(self._declared.words[-1])

    def has_flag(self, letter: str, long: str = "") -> bool:
        return self._declared.has_flag(letter, long)

    @cached_property
    def role(self) -> str:
        """What the stage does, in a word or two."""
        if self.program not in _TRANSDUCER_RUNNERS:
            return _ROLES.get(self.program, self.program)
        if self.has_flag("p", "post-generation") or self.has_flag("x", "inter-generation"):
            return "post-generator"
        if "$1" in self.words or ".autogen." in self.file.name or self.has_flag("g", "generation"):
            return "generator"
        return "bidix" if self.has_flag("b", "bilingual") else "analyser"

    @property
    def forgets(self) -> bool:
        """Whether nothing that it read before a NUL can change what it writes after."""
        return self.program == "apertium-pretransfer" or (
            self.program == "lt-proc" and self.role in ("analyser", "bidix", "generator")
        )

    def reading(self, file: Path) -> Stage:
        """The same stage, with other compiled data."""
        return Stage((*self.words[:-1], shlex.quote(str(file))))

    def with_flag(self, flag: str, instead_of: Sequence[str] = ()) -> Stage:
        at = next(i for i, word in enumerate(self.words) if not re.match(r"\w+=", word)) + 1
        rest = [word for word in self.words[at:] if word not in instead_of]
        return Stage((*self.words[:at], flag, *rest))

    def flushing(self) -> Stage:
        """The same stage, told to finish its output at each NUL, if it can be told so."""
        can = tool_of(self.program) and self.program not in _WITHOUT_NULL_FLUSH
        return self.with_flag("-z") if can and not self.has_flag("z", "null-flush") else self

    def __str__(self) -> str:
        words = [word for word in self._declared.words if word != "$2"]
        shown = ["-g" if word == "$1" else word for word in words]
        return " ".join(os.path.basename(w) if os.path.isabs(w) else w for w in shown)


class StageError(BuildError):
    """A stage died or hung."""

    def __init__(self, mode: str, stage: Stage, finished: process.Finished, on: str = "") -> None:
        advice = (
            "if it is only slow, raise the time limit with --time-limit=SECONDS"
            if finished.fault.startswith("hung")
            else "run scons, in case its files are missing or out of date"
        )
        super().__init__(
            f"in mode {mode}, the {stage.role} stage ({stage}) {finished.fault}",
            "\n".join(filter(None, [on and f"it was given: {on}", finished.errors, advice])),
        )


@dataclass(frozen=True)
class Pipeline:
    """The stages of a mode that has been built in `root`."""

    root: Path
    mode: str
    stages: tuple[Stage, ...]
    time_limit: float = process.TIME_LIMIT

    @classmethod
    def load(cls, root: Path, mode: str, time_limit: float = process.TIME_LIMIT) -> Pipeline:
        root = root.absolute()
        built = {path.stem: path for path in sorted(root.glob("modes/*.mode"))}
        if mode not in built:
            raise _no_such_mode(root, mode, list(built))
        stages: list[list[str]] = [[]]
        for word in Stage.of(os.fsdecode(built[mode].read_bytes())).words:
            if word == "|":
                stages.append([])
            else:
                stages[-1].append(word)
        if not all(stages):
            raise BuildError("this is not a pipeline", "delete it and run scons", built[mode])
        split = [part for words in stages for part in _bidix_apart(Stage(tuple(words)))]
        require_programs(stage.program for stage in split if tool_of(stage.program))
        return cls(root, mode, tuple(split), time_limit)

    def find(self, role: str) -> int | None:
        """The position of the first stage with that role."""
        return next((i for i, stage in enumerate(self.stages) if stage.role == role), None)

    def only(self, stages: Sequence[Stage]) -> Pipeline:
        return replace(self, stages=tuple(stages))

    def command(self, stages: Sequence[Stage]) -> list[str]:
        """The command that runs `stages` as one pipeline, in `root`."""
        script = " | ".join(" ".join(stage.words) for stage in stages)
        # $1 and $2 are what `apertium` passes: mark unknown words, and show no ambiguity.
        return ["bash", "-o", "pipefail", "-c", script, self.mode, "-g", ""]

    def attempt(self, stage: Stage, text: str, *, long: bool = False) -> process.Finished:
        """Run one stage. If the text is `long`, the limit is on the time between outputs."""
        progress = process.written if long else None
        return process.run(self.command([stage]), text, self.root, self.time_limit, progress)

    def run(self, stage: Stage, text: str) -> str:
        finished = self.attempt(stage, text, long=True)
        if finished.fault:
            raise StageError(self.mode, stage, finished)
        return finished.output

    def each_alone(self, stage: Stage, texts: Sequence[str]) -> list[process.Finished]:
        """Start the stage anew for each text."""
        hangs: list[process.Finished] = []

        def attempt(text: str) -> process.Finished:
            if len(hangs) >= _MAX_HANGS:
                return hangs[0]._replace(fault="hung on earlier lines, so this one was not tried")
            finished = self.attempt(stage, text)
            if finished.stopped:
                hangs.append(finished)
            return finished

        return list(process.in_parallel(attempt, texts))

    def run_batch(self, stage: Stage, texts: Sequence[str]) -> list[str]:
        """Each text's output, from one process that is flushed by a NUL after each."""
        return self.run_flushed(stage, texts)[0]

    def run_flushed(self, stage: Stage, texts: Sequence[str]) -> tuple[list[str], str]:
        """As `run_batch`, with what the stage wrote to standard error."""
        finished = self.attempt(stage.flushing(), "\0".join([*texts, ""]), long=True)
        outputs = finished.output.split("\0")[:-1]
        if not finished.fault and (len(outputs) < len(texts) or any(outputs[len(texts) :])):
            finished = finished._replace(fault="does not keep NUL-separated texts apart")
        elif finished.fault and not finished.stopped and 0 < len(outputs) < len(texts):
            raise StageError(self.mode, stage, finished, on=texts[len(outputs)])
        if finished.fault:
            raise StageError(self.mode, stage, finished)
        return outputs[: len(texts)], finished.errors


DEFORMATTER, REFORMATTER = Stage(("apertium-destxt",)), Stage(("apertium-retxt",))


def _bidix_apart(stage: Stage) -> list[Stage]:
    """Old modes give the bidix to transfer. `apertium` looks it up in a stage of its own."""
    if stage.program == "apertium-transfer" and len(stage.words) == 4:
        program, rules, compiled, bidix = stage.words
        if stage.file.name.endswith("autobil.bin") and not rules.startswith("-"):
            return [Stage(("lt-proc", "-b", bidix)), Stage((program, "-b", rules, compiled))]
    return [stage]


def _no_such_mode(root: Path, mode: str, built: list[str]) -> BuildError:
    from apertium_build.package.modes import read_modes

    if (root / "modes.xml").is_file():
        declared = [each.name for each in read_modes(root / "modes.xml")]
        if mode in declared:
            return BuildError(f'the mode "{mode}" is not built', "run scons first", root)
        built = declared
    if not built:
        return BuildError(
            "there are no modes here", "run this in the folder of a language or pair", root
        )
    hint = did_you_mean(mode, built) or f"the modes are: {', '.join(built)}"
    return BuildError(f'there is no mode "{mode}"', hint, root / "modes.xml")
