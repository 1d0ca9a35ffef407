"""The files of apertium-regtest: test/tests.json, inputs, and each stage's outputs."""

from __future__ import annotations

import base64
import hashlib
import json
import re
import shlex
from collections import Counter
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.package.modes import Mode, read_modes
from apertium_build.package.modes import Stage as DeclaredStage
from apertium_build.pipeline.stages import Stage
from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.support.text import clean, read_text
from apertium_build.testing.editing import EditedFile

# apertium-regtest names a stage's files after its debug-suff, or else after these.
_PROGRAM_NAMES = {
    "cg-proc": "disam",
    "vislcg3": "disam",
    "cg-conv": "convert",
    "apertium-tagger": "tagger",
    "apertium-pretransfer": "pretransfer",
    "lsx-proc": "autoseq",
    "lrx-proc": "lex",
    "apertium-anaphora": "anaph",
    "apertium-transfer": "chunker",
    "apertium-interchunk": "interchunk",
    "apertium-postchunk": "postchunk",
    "rtx-proc": "transfer",
    "apertium-extract-caps": "decase",
    "apertium-restore-caps": "recase",
}
_NAMED_BY_FLAG = ("lt-proc", "hfst-proc")
_FLAG_NAMES = {"-g": "generator", "$1": "generator", "-p": "postgen", "-b": "biltrans"}
# What its releases up to 2022 called the stages that it has since renamed.
_FORMER_NAMES = {
    "lsx-proc": "autoseq",
    "apertium-extract-caps": "unknown",
    "apertium-restore-caps": "unknown",
}
_ENTRY = re.compile(r"\[([\w-]+)(?:#\d+)?\](.*?)\[/\1\]", re.DOTALL)
LIST = "test/tests.json"


class Corpus(NamedTuple):
    """One entry of tests.json. `stages` are those that run, by the names of their files."""

    root: Path
    name: str
    settings: dict[str, Any]
    stages: dict[str, Stage]
    nested: bool

    @property
    def input_file(self) -> Path | None:
        return self.root / "test" / name if (name := self.settings.get("input")) else None

    @property
    def relevant(self) -> list[str]:
        """The stages whose output decides whether a line passes."""
        last = list(self.stages)[-1]
        named = self.settings.get("relevant") or [last]
        return [name if name in self.stages else last for name in named]

    def sorts(self, stage: str) -> bool:
        """Whether the order of a word's readings is of no account after this stage."""
        setting = self.settings.get("sort")
        return stage in setting if isinstance(setting, list) else bool(setting)

    def file(self, stage: str, kind: str) -> Path:
        """Where a stage's "expected" or "gold" outputs are."""
        if self.nested:
            return self.root / f"test/{kind}/{self.name}-{stage}.txt"
        return self.root / f"test/{self.name}-{stage}-{kind}.txt"

    def inputs(self) -> dict[str, tuple[int, str]]:
        """Each input's line number and text, by the key that its outputs are filed under."""
        if not self.input_file:
            return {key_of(""): (1, "")}
        inputs = {}
        for number, line in enumerate(read_text(self.input_file, may_be_empty=True).splitlines()):
            # A comment starts at #, and apertium-regtest drops an escaped one.
            line = re.split(r"(?<!\\)#", line)[0].replace("\\#", "").replace("\\n", "\n").strip()
            if line:
                inputs[key_of(line)] = number + 1, line
        return inputs


def read_corpora(root: Path) -> list[Corpus]:
    """The corpora of a package. One without a tests.json has none."""
    if not (path := root / LIST).exists():
        return []
    try:
        listed = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        hint = "look for a missing quote, comma or brace on this line or just above it"
        raise BuildError(f"this is not JSON: {error.msg}", hint, path, error.lineno) from None
    if not isinstance(listed, dict) or not all(isinstance(v, dict) for v in listed.values()):
        hint = 'it should read {"NAME": {"input": "FILE", "mode": "MODE"}}'
        raise BuildError("this does not list test corpora", hint, path)
    nested = listed.pop("settings", {}).get("structure") == "nested"
    modes = {mode.name: mode for mode in read_modes(root / "modes.xml")}
    corpora = []
    for name, settings in listed.items():
        if fault := _fault(name, settings, modes):
            raise BuildError(f'the corpus "{name}" {fault[0]}', fault[1], path)
        corpus = Corpus(root, name, settings, {}, nested)
        if mode := modes.get(settings.get("mode")):
            corpora.append(_with_stages(corpus, mode))
        else:
            shell = Stage(("sh", "-c", shlex.quote(settings["command"])))
            corpora.append(corpus._replace(stages={"all": shell}))
    return corpora


def flushing(stage: Stage) -> Stage:
    """apertium-regtest gives -z only to the programs that it has names for."""
    return stage.flushing() if stage.program in (*_PROGRAM_NAMES, *_NAMED_BY_FLAG) else stage


def key_of(text: str) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(text.encode()).digest()).decode()[:12]


def entries_in(text: str) -> dict[str, str]:
    """The outputs in a stream or a file, each of which stands between [KEY] and [/KEY]."""
    return {key: content.strip() for key, content in _ENTRY.findall(text.replace("\0", ""))}


def read_entries(path: Path) -> dict[str, str]:
    """The entries of an expected or gold file. A missing file has none."""
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise BuildError.from_os(error) from None
    if data[:1] == b"[" and data[1:2] != b"\0":  # One that was copied from an output has NULs.
        data = data.replace(b"\0", b"")
    return entries_in(clean(data, path, may_be_empty=True).decode())


def with_entries(path: Path, outputs: Mapping[str, str], dropped: Collection[str]) -> EditedFile:
    """An expected file with `outputs` put in and `dropped` taken out, still sorted by key."""
    file = EditedFile.open(path)
    file.check_holds("".join(outputs.values()))
    line_end = file.line_end
    present = {key for key, _ in _ENTRY.findall(file.text)}
    waiting = sorted(outputs.keys() - present, reverse=True)

    def entry(key: str) -> str:
        return f"[{key}#0] {outputs[key]}\n[/{key}]\n"

    def renewed(found: re.Match[str]) -> str:
        key, before = found[1], ""
        while waiting and waiting[-1] < key:
            before += entry(waiting.pop())
        if key in outputs:
            return (before + entry(key)).replace("\n", line_end)
        return before.replace("\n", line_end) + ("" if key in dropped else found[0])

    file.text = re.sub(rf"(?s){_ENTRY.pattern}(?:\r\n|\r|\n)?", renewed, file.text)
    if waiting:
        file.append("".join(map(entry, reversed(waiting))))
    return file


def _fault(name: str, settings: dict[str, Any], modes: dict[str, Mode]) -> tuple[str, str] | None:
    mode, relevant = settings.get("mode"), settings.get("relevant", [])
    if re.search(r"[/\0]", name):
        return "has a / in its name", "rename it, since its files are named after it"
    for key in ("mode", "command", "input", "start-step"):
        if not isinstance(settings.get(key), str | None):
            return f'has a "{key}" that is not text', "put it in double quotes"
    if not isinstance(relevant, list) or not all(isinstance(each, str) for each in relevant):
        return 'has a "relevant" that is not a list of stages', 'write ["STAGE"]'
    if not mode and not settings.get("command"):
        return "says nothing to run", 'give it a "mode" or a "command"'
    if mode and mode not in modes:
        hint = did_you_mean(mode, modes) or "add the mode to modes.xml"
        return f'names the mode "{mode}", which does not exist', hint
    if mode and not settings.get("input"):
        return "has no input", 'give it an "input" file'
    return None


def _with_stages(corpus: Corpus, mode: Mode) -> Corpus:
    """Name the stages as apertium-regtest does now, unless the files have its former names."""
    current, former = (
        corpus._replace(stages=_stages(corpus, mode, renamed)) for renamed in ({}, _FORMER_NAMES)
    )

    def files(named: Corpus) -> int:
        return sum(named.file(stage, "expected").exists() for stage in named.stages)

    return former if files(former) > files(current) else current


def _stages(corpus: Corpus, mode: Mode, renamed: Mapping[str, str]) -> dict[str, Stage]:
    stages, start = {}, corpus.settings.get("start-step")
    seen: Counter[str] = Counter()
    for stage in mode.stages:
        name = stage.debug_suffix or renamed.get(stage.program) or _default_name(stage)
        seen[name] += 1
        stages[name + (str(seen[name]) if seen[name] > 1 else "")] = _runnable(stage, corpus.root)
    names = list(stages)
    return {name: stages[name] for name in names[names.index(start) if start in names else 0 :]}


def _runnable(stage: DeclaredStage, root: Path) -> Stage:
    words = (
        shlex.quote(str(root / each.text)) if each.is_file else each.text
        for each in stage.arguments
    )
    return Stage.of(" ".join([stage.command, *words]))


def _default_name(stage: DeclaredStage) -> str:
    if stage.program in _NAMED_BY_FLAG:
        return next((name for flag, name in _FLAG_NAMES.items() if flag in stage.words), "morph")
    if stage.program == "lsx-proc" and "-p" in stage.words:
        return "postgen"
    return _PROGRAM_NAMES.get(stage.program, "unknown")
