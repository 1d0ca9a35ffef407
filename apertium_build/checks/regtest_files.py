"""The files of apertium-regtest: test/tests.json, inputs, and each stage's outputs."""

from __future__ import annotations

import base64
import hashlib
import json
import re
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from apertium_build.package.modes import Mode, Stage
from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.support.text import clean, read_text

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
_FLAG_NAMES = {"-g": "generator", "$1": "generator", "-p": "postgen", "-b": "biltrans"}
_ENTRY = re.compile(r"\[([\w-]+)(?:#\d+)?\](.*?)\[/\1\]", re.DOTALL)


class Corpus(NamedTuple):
    """One entry of tests.json. `stages` maps the name of each stage that runs to its command."""

    name: str
    settings: dict[str, Any]
    stages: dict[str, str]
    nested: bool

    @property
    def relevant(self) -> list[str]:
        """The stages whose output decides whether a line passes."""
        last = list(self.stages)[-1]
        named = self.settings.get("relevant") or [last]
        return [name if name in self.stages else last for name in named]

    def file(self, stage: str, kind: str) -> str:
        """Where a stage's "output", "expected" or "gold" is, from the package's folder."""
        if self.nested:
            return f"test/{kind}/{self.name}-{stage}.txt"
        return f"test/{self.name}-{stage}-{kind}.txt"


def read_corpora(path: Path, modes: dict[str, Mode]) -> list[Corpus]:
    try:
        listed = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        hint = "look for a missing quote, comma or brace on this line or just above it"
        raise BuildError(f"this is not JSON: {error.msg}", hint, path, error.lineno) from None
    if not isinstance(listed, dict) or not all(isinstance(v, dict) for v in listed.values()):
        hint = 'it should read {"NAME": {"input": "FILE", "mode": "MODE"}}'
        raise BuildError("this does not list test corpora", hint, path)
    nested = listed.pop("settings", {}).get("structure") == "nested"
    corpora = []
    for name, settings in listed.items():
        if fault := _fault(name, settings, modes):
            raise BuildError(f'the corpus "{name}" {fault[0]}', fault[1], path)
        mode = modes.get(settings.get("mode"))
        stages = _stages(mode, settings.get("start-step")) if mode else {"all": settings["command"]}
        corpora.append(Corpus(name, settings, stages, nested))
    return corpora


def read_inputs(text: str) -> dict[str, tuple[int, str]]:
    """Each input's line number and text, by the key that its outputs are filed under."""
    inputs = {}
    for number, line in enumerate(text.splitlines(), 1):
        # A comment starts at #, and apertium-regtest drops an escaped one.
        line = re.split(r"(?<!\\)#", line)[0].replace("\\#", "").replace("\\n", "\n").strip()
        if line:
            inputs[key_of(line)] = number, line
    return inputs


def key_of(text: str) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(text.encode()).digest()).decode()[:12]


def read_kept(path: Path) -> bytes:
    """An expected or gold file as clean UTF-8. One that was copied from an output has NULs."""
    data = path.read_bytes()
    return clean(data.replace(b"\0", b"") if data[:1] == b"[" else data, path, may_be_empty=True)


def read_entries(path: Path) -> dict[str, str]:
    """The entries of an output, expected or gold file, by key. A missing file has none."""
    if not path.is_file():
        return {}
    text = path.read_text("utf-8", "replace").replace("\0", "")
    return {key: content.strip() for key, content in _ENTRY.findall(text)}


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


def _stages(mode: Mode, start: str | None) -> dict[str, str]:
    stages = {}
    seen: Counter[str] = Counter()
    for stage in mode.stages:
        name = stage.debug_suffix or _default_name(stage)
        seen[name] += 1
        words = [word.replace("$1", "-g") for word in stage.words if word != "$2"]
        stages[name + (str(seen[name]) if seen[name] > 1 else "")] = " ".join(words + stage.files)
    names = list(stages)
    return {name: stages[name] for name in names[names.index(start) if start in names else 0 :]}


def _default_name(stage: Stage) -> str:
    if stage.program in ("lt-proc", "hfst-proc"):
        return next((name for flag, name in _FLAG_NAMES.items() if flag in stage.words), "morph")
    return _PROGRAM_NAMES.get(stage.program, "unknown")
