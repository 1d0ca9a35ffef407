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
from apertium_build.project import Project
from apertium_build.project.dictionaries import project_of
from apertium_build.steps import step_named
from apertium_build.steps.origins import Origins
from apertium_build.support.errors import BuildError, shown
from apertium_build.support.text import read_lines
from apertium_build.support.xml import Element, read_xml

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


_Named = Iterator[tuple[FiredRule, rule_traces.Firing]]


def rules_fired(
    pipeline: Pipeline, trace: Trace, packages: Sequence[Package]
) -> list[list[FiredRule]]:
    """For each step of the trace, its rules. Such a stage is run once more, with tracing on."""
    project = project_of(pipeline.root, packages)
    return [list(each) for each in rules_on_units(pipeline, trace, project)]


def rules_on_units(
    pipeline: Pipeline, trace: Trace, project: Project | None
) -> list[dict[FiredRule, set[int]]]:
    """The same, each rule with the positions of the units of the step's input that it acted on."""
    origins = project.origins() if project else Origins(lambda path: None)

    def traced(position: int) -> list[rule_traces.Firing]:
        stage = pipeline.stages[position]
        given = trace.steps[position - 1].output if position else trace.text
        return rule_traces.firings(pipeline, stage, given) if stage.program in _NAMERS else []

    steps: list[dict[FiredRule, set[int]]] = []
    for stage, firings in zip(
        pipeline.stages, in_parallel(traced, range(len(trace.steps))), strict=False
    ):
        steps.append({})
        file = _rule_file(pipeline.root, stage, project) if firings else Path()
        for rule, firing in _NAMERS[stage.program](file, firings) if firings else ():
            path, line = origins.line(rule.path, rule.line or 1)
            typed = rule._replace(path=path, line=rule.line and line)
            steps[-1].setdefault(typed, set()).update(firing.positions)
    return steps


def _rule_file(root: Path, stage: Stage, project: Project | None) -> Path:
    """The text that the stage's tool or its compiler read, which may be generated."""
    if stage.program.startswith("apertium-"):  # These read the rules, and then their patterns.
        files = [root / word for word in stage.arguments if (root / word).is_file()]
        return next(path for path in files if path.suffix != ".bin")
    read = root / stage.file
    compilation = project.compilation(read) if project and read.suffix == ".bin" else None
    return compilation.read[0] if compilation else read


def _grammar_rules(file: Path, firings: list[rule_traces.Firing]) -> _Named:
    """The trace gives a line but no file, so look for its keyword on that line of each one."""
    lines: dict[Path, list[str]] = {}
    includes = step_named("CgComp").includes
    waiting = [] if file.suffix == ".bin" else [file]
    while waiting:
        if (path := waiting.pop(0)) not in lines and path.is_file():
            lines[path] = read_lines(path, may_be_empty=True)
            waiting += includes(path) if includes else []
    for firing in firings:
        number, name, words, _ = firing
        keyword = name.partition(":")[0]
        texts = {path: "".join(each[number - 1 : number]).strip() for path, each in lines.items()}
        holders = [path for path, text in texts.items() if keyword in text.upper().split("#")[0]]
        if not holders:
            yield FiredRule(file, number, name, words), firing
        for path in holders:
            doubt = "perhaps " if len(holders) > 1 else ""
            yield FiredRule(path, number, doubt + _shortened(texts[path]), words), firing


def _selection_rules(file: Path, firings: list[rule_traces.Firing]) -> _Named:
    rules = list(_numbered(root, root)) if (root := _xml(file)) is not None else []
    for firing in firings:
        number, action, words, _ = firing
        rule = rules[number - 1] if number <= len(rules) else None
        line = None if rule is None else rule.sourceline
        yield FiredRule(file, line, f"{_title(number, rule)} {action}", words), firing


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


def _transfer_rules(file: Path, firings: list[rule_traces.Firing]) -> _Named:
    rules = root.findall("section-rules/rule") if (root := _xml(file)) is not None else []
    for firing in firings:
        number, _, words, _ = firing
        rule = rules[number - 1] if number <= len(rules) else None
        title = _title(number, rule)
        if rule is not None and rule.find(".//reject-current-rule") is not None:
            title += ", unless it rejected itself,"
        yield FiredRule(file, None if rule is None else rule.sourceline, title, words), firing


def _recursive_rules(file: Path, firings: list[rule_traces.Firing]) -> _Named:
    return ((FiredRule(file, each.number, each.name, each.words), each) for each in firings)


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


_NAMERS: dict[str, Callable[[Path, list[rule_traces.Firing]], _Named]] = {
    "cg-proc": _grammar_rules,
    "vislcg3": _grammar_rules,
    "lrx-proc": _selection_rules,
    "apertium-transfer": _transfer_rules,
    "apertium-interchunk": _transfer_rules,
    "apertium-postchunk": _transfer_rules,
    "rtx-proc": _recursive_rules,
}
