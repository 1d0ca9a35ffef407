"""The files of apertium-regtest: test/tests.json, inputs, and each stage's outputs."""

from __future__ import annotations

import base64
import codecs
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
from apertium_build.support.changes import Changes
from apertium_build.support.document import NUL, Document
from apertium_build.support.errors import BuildError, Problem, did_you_mean, warning
from apertium_build.support.spans import Span
from apertium_build.support.text import read_saved, read_text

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
_ENTRY_IN_FILE = re.compile(_ENTRY.pattern.encode() + rb"\n?", re.DOTALL)
LIST = "test/tests.json"


class Corpus(NamedTuple):
    """One entry of tests.json. `stages` are those that run, by the names of their files."""

    root: Path
    name: str
    settings: dict[str, Any]
    stages: dict[str, Stage]
    nested: bool
    # Its settings that name a stage which the mode lacks. apertium-regtest passes over them.
    typos: tuple[Problem, ...] = ()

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
        lines = list(map(_input_in, read_text(self.input_file, may_be_empty=True).splitlines()))
        inputs = {key_of(line): (number, line) for number, line in enumerate(lines, 1) if line}
        if not lines or not read_saved(self.input_file).startswith(codecs.BOM_UTF8):
            return inputs
        # apertium-regtest takes the mark for a letter of the first line.
        marked = _input_in("\ufeff" + read_text(self.input_file).splitlines()[0])
        recorded = {key for s in self.stages for key in read_expected(self.file(s, "expected"))}
        if key_of(marked) not in recorded and (not lines[0] or key_of(lines[0]) in recorded):
            return inputs
        others = {key: each for key, each in inputs.items() if each[0] != 1}
        return {key_of(marked): (1, marked), **others}


def _input_in(line: str) -> str:
    """A comment starts at #, and apertium-regtest drops an escaped one."""
    return re.split(r"(?<!\\)#", line)[0].replace("\\#", "").replace("\\n", "\n").strip()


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


def read_expected(path: Path) -> dict[str, str]:
    """The entries of an expected file. Two for one line are joined, unless they are the same."""
    return {key: "\n".join(dict.fromkeys(texts)) for key, texts in _blocks(path).items()}


def read_gold(path: Path) -> dict[str, list[str]]:
    """The options of each line, from all of its blocks."""
    return {
        key: [each.strip() for each in "[/option]".join(texts).split("[/option]") if each.strip()]
        for key, texts in _blocks(path).items()
    }


def edit_expected(
    path: Path, outputs: Mapping[str, str], dropped: Collection[str], changes: Changes
) -> None:
    """Put `outputs` in and take `dropped` out, and keep the file sorted by key."""
    document = _document(path)
    found = list(_ENTRY_IN_FILE.finditer(document.data))
    entries = {key: f"[{key}#0] {output}\n[/{key}]\n" for key, output in outputs.items()}
    waiting = sorted(outputs.keys() - {each[1].decode() for each in found}, reverse=True)
    for each in found:
        key = each[1].decode()
        while waiting and waiting[-1] < key:
            changes.insert(document, each.start(), entries.pop(waiting.pop()))
        if key in outputs or key in dropped:
            changes.replace(document, Span(*each.span()), entries.pop(key, ""))
    for key in reversed(waiting):
        changes.insert(document, len(document.data), entries[key])


def _document(path: Path) -> Document:
    """A missing file is empty. One that was copied from an output has NULs."""
    saved = read_saved(path) if path.exists() else b""
    return Document(path, saved, may_have_nuls=saved[:1] == b"[" and saved[1:2] != b"\0")


def _blocks(path: Path) -> dict[str, list[str]]:
    blocks: dict[str, list[str]] = {}
    for key, content in _ENTRY.findall(_document(path).data.replace(NUL, b"").decode()):
        blocks.setdefault(key, []).append(content.strip())
    return blocks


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

    corpus = former if files(former) > files(current) else current
    unstarted = corpus._replace(settings={})
    known = list(_stages(unstarted, mode, _FORMER_NAMES if corpus is former else {}))
    named = [("start-step", corpus.settings.get("start-step"))]
    named += [("relevant", name) for name in corpus.settings.get("relevant", [])]
    typos = (_typo(corpus, key, name, known) for key, name in named if name and name not in known)
    return corpus._replace(typos=tuple(typos))


def _typo(corpus: Corpus, setting: str, name: str, known: list[str]) -> Problem:
    path = corpus.root / LIST
    text = read_text(path)
    at = text.find(f'"{name}"', max(0, text.find(f'"{corpus.name}"')) + len(corpus.name) + 2)
    hint = did_you_mean(name, known) or f"its stages are: {', '.join(known)}"
    message = f'"{setting}" is "{name}", but the mode {corpus.settings["mode"]} has no such stage'
    return warning(message, hint, path, text.count("\n", 0, max(at, 0)) + 1)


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
