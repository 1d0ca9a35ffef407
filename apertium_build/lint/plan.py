"""Which subjects a package has, in batches. This runs in every build, so it reads no file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from apertium_build.lint.subject import DICTIONARIES, Part, Pipeline, Subject, first
from apertium_build.package.model import Package, Rule
from apertium_build.package.modes import Mode, Stage
from apertium_build.package.roles import role_by_name
from apertium_build.steps.origins import original, rules_behind

_TOPIC_OF_BUILDER = {
    "CgComp": "cg",
    "LsxComp": "lsx",
    "LrxComp": "lrx",
    "LearnedLrxComp": "lrx",
    "Transfer": "transfer",
    "RtxComp": "rtx",
    "WeightedRtxComp": "rtx",
    "CheckAnaphora": "arx",
}
_TOPIC_OF_LEXICON = {"HfstLexc": "lexc", "Lexd": "lexd"}


class Batch(NamedTuple):
    """Subjects that one step of the package at `root` checks, since they read the same files."""

    root: Path
    name: str
    subjects: list[Subject]


def batches_of(package: Package, steps: Iterable[tuple[Path, Rule]]) -> list[Batch]:
    """`steps` are the rules that build the package and its languages, each after its folder."""
    planner = _Planner(package, list(steps))
    own = (
        Batch(package.root, "rules", [*planner.rule_files(), *planner.declarations()]),
        Batch(package.root, "tagger", list(planner.taggers())),
    )
    return [*planner.dictionaries(), *planner.lexicons(), *(each for each in own if each.subjects)]


class _Planner:
    def __init__(self, package: Package, steps: list[tuple[Path, Rule]]) -> None:
        self._package, self._steps = package, steps
        self._rules = {target: rule for _, rule in steps for target in rule.targets}
        self._parts: dict[str, list[Part]] = {}
        self._of_mode = {mode.name: self._pipeline(mode) for mode in package.modes}
        whole = dict.fromkeys(filter(None, self._of_mode.values()))
        starts = {parts[:size] for parts in whole for size in range(len(parts))}
        self._pipelines = [parts for parts in whole if parts not in starts]

    def dictionaries(self) -> Iterator[Batch]:
        compiled = {
            rule.sources[0]: (root, role)
            for root, rule in self._steps
            if rule.builder == "LtComp" and rule.sources[0].suffix in (".dix", ".metadix", ".xml")
            if (role := _dictionary_role(rule.targets[0].name))
        }
        for source, (root, role) in compiled.items():
            if role != "bidix":
                yield Batch(root, _name(source, root), [Subject("monodix", (source,))])
                continue
            using = [
                parts
                for parts in self._pipelines
                if (bidix := first(parts, "bidix")) and self._source_of(bidix.path) == source
            ]
            yield Batch(root, _name(source, root), [Subject("bidix", (source,), using)])

    def lexicons(self) -> Iterator[Batch]:
        """A language's batch must be the same whichever pair asks, so it has no mode's files."""
        made: dict[tuple[Path, ...], tuple[Path, str]] = {
            rule.sources: (root, _TOPIC_OF_LEXICON[rule.builder])
            for root, rule in self._steps
            if rule.builder in _TOPIC_OF_LEXICON
        }
        for sources, (root, topic) in made.items():
            subject = Subject(topic, sources)
            for generator in (path for path in self._rules if ".autogen." in path.name):
                behind = list(rules_behind(generator, self._rules.get))
                if generator.parent == root and behind and behind[-1].sources == sources:
                    omit = behind[-1].options.get("omit", ())
                    options = {"omit": [omit] if isinstance(omit, str) else list(omit)}
                    pipeline = (Part("generator", generator),)
                    subject = Subject(topic, sources, [pipeline], options)
                    if generator.suffix == ".bin":  # The quickest to read.
                        break
            lexicon = tuple(Part(topic, path) for path in sources)
            rules = [
                Subject("twol", rule.sources, [lexicon])
                for _, rule in self._steps
                if rule.builder == "HfstTwolc"
                and rule.sources == (sources[0].with_suffix(".twol"),)
            ]
            yield Batch(root, _name(sources[0], root), [subject, *rules[:1]])

    def rule_files(self) -> Iterator[Subject]:
        topics = {
            rule.sources[0]: _TOPIC_OF_BUILDER[rule.builder]
            for root, rule in self._steps
            if root == self._package.root and rule.builder in _TOPIC_OF_BUILDER
        }
        using: dict[Path, list[Pipeline]] = {path: [] for path in topics}
        for parts in self._pipelines:
            for part in dict.fromkeys(parts):
                if part.role in _TOPIC_OF_BUILDER.values():
                    topics[part.path] = part.role
                    using.setdefault(part.path, []).append(parts)
        options = {"keep": list(self._package.keep)}
        return (Subject(topic, (path,), using[path], options) for path, topic in topics.items())

    def declarations(self) -> Iterator[Subject]:
        """What SConstruct and modes.xml say of words, which only the dictionaries can confirm."""
        package = self._package
        if package.keep and (package.root / "SConstruct").is_file():
            analysers = [(part,) for parts in self._pipelines if (part := first(parts, "analyser"))]
            options = {"keep": list(package.keep)}
            yield Subject("keep", (package.root / "SConstruct",), analysers, options)
        for mode in package.modes:
            parts = self._of_mode[mode.name]
            is_last = mode.stages and any(".autogen" in name for name in mode.stages[-1].files)
            is_main = mode.install or f"{mode.name}.autobil.bin" in mode.files
            if is_main and is_last and first(parts, "bidix") and parts[-1].role == "generator":
                named = {"mode": mode.name, "line": mode.stages[-1].line}
                named["file"] = mode.stages[-1].files[0]
                yield Subject("last-generator", (package.root / "modes.xml",), [parts[-1:]], named)

    def taggers(self) -> Iterator[Subject]:
        analysers: dict[str, str] = {}
        for mode in sorted(self._package.modes, key=lambda mode: not mode.install):
            analyser = next((name for name in mode.files if name.endswith(".automorf.bin")), "")
            for stage in (each for each in mode.stages if "apertium-tagger" in each.command):
                model = stage.files[0] if stage.files else ""
                if analyser and model and model not in analysers and _reads_hmm(stage):
                    analysers[model] = analyser
        root = self._package.root
        for model, analyser in analysers.items():
            if self._is_at_hand(model) and self._is_at_hand(analyser):
                pipeline = (Part("analyser", root / analyser),)
                yield Subject("prob", (self._committed(root / model),), [pipeline])

    def _committed(self, model: Path) -> Path:
        """The model that this one is a copy of, short of the one that training writes."""
        copies = takewhile(
            lambda rule: rule.builder == "CopyFile" and ".deps" not in rule.sources[0].parts,
            rules_behind(model, self._rules.get),
        )
        return [model, *(rule.sources[0] for rule in copies)][-1]

    def _source_of(self, compiled: Path) -> Path | None:
        rule = self._rules.get(compiled)
        return rule.sources[0] if rule and rule.builder == "LtComp" else None

    def _is_at_hand(self, name: str) -> bool:
        """A check must never be the reason why a file is built, or is missed."""
        path, package = self._package.root / name, self._package
        if path in self._rules:
            return True
        return name in package.outputs and not any(path in rule.targets for rule in package.rules)

    def _pipeline(self, mode: Mode) -> Pipeline:
        return tuple(part for stage in mode.stages for part in self._of_stage(stage.files))

    def _of_stage(self, files: Sequence[str]) -> list[Part]:
        for name in files:
            if name not in self._parts:
                self._parts[name] = self._of_file(name)
        parts = (part for name in files for part in self._parts[name])
        # An older transfer stage looks words up by itself, before its rules apply.
        return sorted(parts, key=lambda part: part.role != "bidix")

    def _of_file(self, name: str) -> list[Part]:
        if not name.endswith((".bin", ".hfst", ".hfstol", ".arx")) or not self._is_at_hand(name):
            return []
        path = self._package.root / name
        whole = original(path, self._rules.get, ("CopyFile", "Trim"))
        is_trimmed, path = whole != original(path, self._rules.get), whole
        rule = self._rules.get(path)
        if rule and rule.builder in _TOPIC_OF_BUILDER:
            sources = rule.sources if rule.builder == "LearnedLrxComp" else rule.sources[:1]
            return [Part(_TOPIC_OF_BUILDER[rule.builder], source) for source in sources]
        if name.endswith(".arx"):
            return [Part("arx", path)]
        role = _dictionary_role(name) or ("" if ".autopgen" in name else "compiled")
        is_reversed = role == "bidix" and bool(rule and rule.options.get("direction") == "rl")
        return [Part(role, path, is_trimmed, is_reversed)] if role else []


def _name(source: Path, root: Path) -> str:
    return "-".join(source.relative_to(root).parts) if source.is_relative_to(root) else source.name


def _dictionary_role(name: str) -> str:
    role = role_by_name(name).value
    return role if role in DICTIONARIES else ""


def _reads_hmm(stage: Stage) -> bool:
    others = (("u", "unigram"), ("x", "perceptron"), ("w", "sliding-window"))
    return "--unigram" not in stage.command and not any(stage.has_flag(*each) for each in others)
