"""The rules that acted on a text, from each stage's own trace."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import Package
from apertium_build.pipeline import rule_traces
from apertium_build.pipeline.process import in_parallel
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.pipeline.traces import Trace
from apertium_build.project.dictionaries import rules_behind
from apertium_build.steps import step_named
from apertium_build.support.errors import BuildError, shown
from apertium_build.support.text import read_lines
from apertium_build.support.xml import Element, read_xml

# These builders make a file with the same rules on the same lines as their source.
_KEEP_LINES = ("CopyFile", "SelectVariant")
_LONGEST_TEXT = 70


class FiredRule(NamedTuple):
    """Where a rule is, what it is called or says, and the words that it acted on."""

    path: Path
    line: int | None
    rule: str
    words: str

    def __str__(self) -> str:
        place = shown(self.path) + (f":{self.line}" if self.line else "")
        return f'{place}: {self.rule} on "{self.words}"'


class _RuleFile(NamedTuple):
    """The file that a tool read, and the one that a linguist edits. Their lines agree."""

    read: Path
    edited: Path


def rules_fired(
    pipeline: Pipeline, trace: Trace, packages: Sequence[Package]
) -> list[list[FiredRule]]:
    """For each step of the trace, its rules. Such a stage is run once more, with tracing on."""

    def fired(position: int) -> list[FiredRule]:
        stage = pipeline.stages[position]
        if stage.program not in _NAMERS:
            return []
        given = trace.steps[position - 1].output if position else trace.text
        if not (firings := rule_traces.firings(pipeline, stage, given)):
            return []
        file = _rule_file(pipeline.root, stage, packages)
        return list(dict.fromkeys(_NAMERS[stage.program](file, firings)))

    return list(in_parallel(fired, range(len(trace.steps))))


def _rule_file(root: Path, stage: Stage, packages: Sequence[Package]) -> _RuleFile:
    if stage.program.startswith("apertium-"):  # These read the rules, and then their patterns.
        files = [root / word for word in stage.arguments if (root / word).is_file()]
        read = next(path for path in files if path.suffix != ".bin")
    else:
        read = root / stage.file
        for rule in rules_behind(read, packages):
            if read.suffix == ".bin":
                read = rule.sources[0]
        read = _source_beside(read) if read.suffix == ".bin" else read
    edited = read
    for rule in rules_behind(read, packages):
        if rule.builder not in _KEEP_LINES:
            break
        edited = rule.sources[0]
    return _RuleFile(read, edited)


def _source_beside(compiled: Path) -> Path:
    """Where no rule makes the file, as in an installed language, go by its name."""
    name = compiled.stem.replace(".autolex", ".lrx")
    return next(iter(sorted(compiled.parent.glob(f"apertium-*.{name}"))), compiled)


def _grammar_rules(file: _RuleFile, firings: list[rule_traces.Firing]) -> Iterator[FiredRule]:
    """The trace gives a line but no file, so look for its keyword on that line of each one."""
    lines: dict[Path, list[str]] = {}
    includes = step_named("CgComp").includes
    waiting = [file.edited] * (file.edited.suffix != ".bin")
    while waiting:
        if (path := waiting.pop(0)) not in lines and path.is_file():
            lines[path] = read_lines(path, may_be_empty=True)
            waiting += includes(path) if includes else []
    for number, name, words in firings:
        keyword = name.partition(":")[0]
        texts = {path: "".join(each[number - 1 : number]).strip() for path, each in lines.items()}
        holders = [path for path, text in texts.items() if keyword in text.upper().split("#")[0]]
        if not holders:
            yield FiredRule(file.edited, number, name, words)
        for path in holders:
            doubt = "perhaps " * (len(holders) > 1)
            yield FiredRule(path, number, doubt + _shortened(texts[path]), words)


def _selection_rules(file: _RuleFile, firings: list[rule_traces.Firing]) -> Iterator[FiredRule]:
    rules = list(_numbered(root, root)) if (root := _xml(file.read)) is not None else []
    for number, action, words in firings:
        rule = rules[number - 1] if number <= len(rules) else None
        line = None if rule is None else rule.sourceline
        yield FiredRule(file.edited, line, f"{_title(number, rule)} {action}", words)


def _numbered(parent: Element, root: Element) -> Iterator[Element]:
    """The rules as lrx-comp counts them. A call of a macro stands for each rule that it makes."""
    for element in parent:
        if element.tag == "rule":
            yield element
        elif element.tag == "rules":
            yield from _numbered(element, root)
        elif element.tag == "macro":
            for macro in root.iter("def-macro"):
                if macro.get("n") == element.get("n"):
                    yield from (element for _ in _numbered(macro, root))


def _transfer_rules(file: _RuleFile, firings: list[rule_traces.Firing]) -> Iterator[FiredRule]:
    rules = root.findall("section-rules/rule") if (root := _xml(file.read)) is not None else []
    for number, _, words in firings:
        rule = rules[number - 1] if number <= len(rules) else None
        title = _title(number, rule)
        if rule is not None and rule.find(".//reject-current-rule") is not None:
            title += ", unless it rejected itself,"
        yield FiredRule(file.edited, None if rule is None else rule.sourceline, title, words)


def _recursive_rules(file: _RuleFile, firings: list[rule_traces.Firing]) -> Iterator[FiredRule]:
    return (FiredRule(file.edited, *firing) for firing in firings)


def _xml(path: Path) -> Element | None:
    with suppress(BuildError):  # Only the compiled rules may be at hand.
        return read_xml(path)
    return None


def _title(number: int, rule: Element | None) -> str:
    names = [] if rule is None else [rule.get(key) for key in ("comment", "c", "name", "id")]
    name = next(filter(None, names), "")
    return f"rule {number} ({_shortened(name)})" if name else f"rule {number}"


def _shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 1] + "…"


_NAMERS: dict[str, Callable[[_RuleFile, list[rule_traces.Firing]], Iterator[FiredRule]]] = {
    "cg-proc": _grammar_rules,
    "vislcg3": _grammar_rules,
    "lrx-proc": _selection_rules,
    "apertium-transfer": _transfer_rules,
    "apertium-interchunk": _transfer_rules,
    "apertium-postchunk": _transfer_rules,
    "rtx-proc": _recursive_rules,
}
