"""A built mode, as the stages that `apertium` would run."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate.tools import require_programs, tool_of
from apertium_build.package.modes import Stage as DeclaredStage
from apertium_build.package.roles import role_of
from apertium_build.pipeline import process
from apertium_build.sources.kinds import Role
from apertium_build.support.errors import BuildError, Problem, did_you_mean, warning

_WORD = r"""(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^\s|'"\\])+"""
_WITHOUT_NULL_FLUSH = ("cg-conv", "vislcg3", "cg-mwesplit", "hfst-lookup", "hfst-ospell")
# A stage that hangs on everything must not cost the time limit once for every text.
_MAX_HANGS = 2
_MAX_RESTARTS = 100
_MOST_MESSAGE_LINES = 8
# No dictionary or rule holds control characters, but stray memory nearly always does.
_ALL_BUT_CONTROLS = bytes([0, *range(9, 14), *range(32, 256)])
_GARBLED = "printed memory garbage"
FAULTY_PROGRAM = "faulty-program"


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

    @property
    def arguments(self) -> list[str]:
        return self._declared.words[1:]

    def has_flag(self, letter: str, long: str = "") -> bool:
        return self._declared.has_flag(letter, long)

    @cached_property
    def role(self) -> str:
        """What the stage does, in a word or two."""
        role = role_of(self._declared)
        return self.program if role == Role.OTHER else role.value

    @property
    def forgets(self) -> bool:
        """Whether texts can share one process: none affects the next, once a NUL parts them."""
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

    def as_apertium_runs(self) -> list[Stage]:
        """Old modes give the bidix to transfer. `apertium` looks it up in a stage of its own."""
        if self.program == "apertium-transfer" and self.file.name.endswith("autobil.bin"):
            *transfer, bidix = self.words
            if len(transfer) == 3 + transfer.count("-z"):
                return [Stage(("lt-proc", "-b", bidix)), Stage(tuple(transfer)).with_flag("-b")]
        return [self]

    def __str__(self) -> str:
        words = [word for word in self._declared.words if word != "$2"]
        shown = ["-g" if word == "$1" else word for word in words]
        return " ".join(os.path.basename(w) if os.path.isabs(w) else w for w in shown)


class StageError(BuildError):
    """A stage died, hung or printed garbage."""

    def __init__(self, mode: str, stage: Stage, finished: process.Finished, on: str = "") -> None:
        said = finished.errors, _advice(stage, finished.fault)
        super().__init__(
            f"in mode {mode}, the {stage.role} stage ({stage}) {finished.fault}",
            "\n".join(filter(None, [on and f"it was given: {on}", *said])),
        )


def _advice(stage: Stage, fault: str) -> str:
    if fault.startswith("hung"):
        return "if it is only slow, raise the time limit with --time-limit=SECONDS"
    if fault == _GARBLED:
        return f"this is a bug in {stage.program}; a tag with no > in its input can set it off"
    if missing := [w for w in stage.arguments if os.path.isabs(w) and not os.path.exists(w)]:
        return f"{os.path.basename(missing[0])} is not built: run scons"
    if not tool_of(stage.program):
        return "check this command, in modes.xml or test/tests.json"
    return f"look at the data of this stage; if that is right, {stage.program} has a bug"


def printed_by(role: str, command: str, errors: str) -> Problem:
    """A warning with the first few distinct lines that a stage wrote to standard error."""
    lines = list(dict.fromkeys(filter(None, map(str.strip, errors.splitlines()))))
    if (more := len(lines) - _MOST_MESSAGE_LINES) > 0:
        lines[_MOST_MESSAGE_LINES:] = [f"and {more} more"]
    return warning(f"the {role} stage ({command}) printed this:", "\n".join(lines))


def misbehaved(stage: Stage, how: str) -> Problem:
    """A warning that a program went wrong only when it was not run as `apertium` runs it."""
    hint = "this is a fault of the program, not of your data; the results are those of `apertium`"
    return warning(f"{stage.program} {how}", hint, kind=FAULTY_PROGRAM)


class Flushed(NamedTuple):
    """The outputs of many texts, and warnings about the stage that gave them."""

    outputs: list[str]
    messages: list[Problem]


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
        split = [part for words in stages for part in Stage(tuple(words)).as_apertium_runs()]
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
        """Run one stage. For a `long` text, the time limit starts anew whenever it writes."""
        progress = process.written if long else None
        finished = process.run(self.command([stage]), text, self.root, self.time_limit, progress)
        finished = finished._replace(errors=finished.errors.replace(f"{self.root}/", ""))
        is_garbled = _has_garbage(finished.output) and not _has_garbage(text)
        if is_garbled and not finished.fault and tool_of(stage.program):
            return finished._replace(fault=_GARBLED)
        return finished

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
        return self.run_flushed(stage, texts).outputs

    def run_flushed(self, stage: Stage, texts: Sequence[str]) -> Flushed:
        """As `run_batch`, with warnings. A text that upsets the process is tried by itself."""
        outputs: list[str] = []
        messages: list[Problem] = []
        for _ in range(_MAX_RESTARTS):
            waiting = texts[len(outputs) :]
            finished = self.attempt(stage.flushing(), "\0".join([*waiting, ""]), long=True)
            made = finished.output.split("\0")[:-1]
            if not finished.fault and len(made) >= len(waiting) and not any(made[len(waiting) :]):
                if finished.errors:
                    messages.append(printed_by(stage.role, str(stage), finished.errors))
                return Flushed(outputs + made[: len(waiting)], messages)
            if not finished.fault:
                finished = finished._replace(fault="does not keep NUL-separated texts apart")
                break
            if finished.stopped or not waiting:
                break
            sound = list(takewhile(lambda each: not _has_garbage(each), made))[: len(waiting) - 1]
            alone = self.attempt(stage, waiting[len(sound)])
            if alone.fault:
                raise StageError(self.mode, stage, alone, on=waiting[len(sound)])
            outputs += [*sound, alone.output]
            messages = [misbehaved(stage, f"{finished.fault} under -z")]
            if len(outputs) == len(texts):
                return Flushed(outputs, messages)
        raise StageError(self.mode, stage, finished)


DEFORMATTER, REFORMATTER = Stage(("apertium-destxt",)), Stage(("apertium-retxt",))


def _has_garbage(text: str) -> bool:
    return bool(text.encode(errors="replace").translate(None, _ALL_BUT_CONTROLS))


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
