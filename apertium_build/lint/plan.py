"""Which checks a package gets. This runs in every build, so it reads no file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from apertium_build.engine.invocation import Invocation
from apertium_build.engine.key import python_digest
from apertium_build.engine.step import Step
from apertium_build.package.model import STATE_FOLDER, Package, Rule
from apertium_build.package.modes import Stage
from apertium_build.steps import step_named
from apertium_build.steps.origins import in_users_files
from apertium_build.support.errors import BuildError, Problem

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

FOLDER = f"{STATE_FOLDER}/checked"

_ROLE_OF_BUILDER = {
    "CgComp": "grammar",
    "LsxComp": "separable",
    "LrxComp": "selection",
    "Transfer": "transfer",
    "RtxComp": "recursive",
}
_ROLE_OF_NAME = {".automorf": "analyser", ".autobil": "bidix", ".autogen": "generator"}


class Check(NamedTuple):
    """One use of a checking step, in the package at `root`. Its target is only a stamp."""

    step: Step
    root: Path
    name: str
    sources: list[Path]
    options: Mapping[str, Any]

    @property
    def target(self) -> Path:
        return self.root / FOLDER / self.name


class _Part(NamedTuple):
    """A file of a mode, as the checks read it: a dictionary compiled, and rules as text."""

    role: str
    path: Path


def checks_of(package: Package, invocations: Sequence[Invocation]) -> list[Check]:
    """`invocations` are the steps that build the package, with those of its languages."""
    files = _Files(package, invocations)
    pipelines = files.pipelines()
    return [
        *_dictionary_checks(invocations, pipelines, files.rules.get),
        *_rules_check(package, pipelines),
        *_tagger_check(package, files),
    ]


class _Files:
    def __init__(self, package: Package, invocations: Sequence[Invocation]) -> None:
        self._package = package
        self.rules = {target: each.rule for each in invocations for target in each.targets}
        self._parts: dict[str, _Part | None] = {}

    def pipelines(self) -> list[list[_Part]]:
        """Each once, and without those that are only the start of another."""
        found = {
            tuple(part for stage in mode.stages for part in self._of_stage(stage.files)): None
            for mode in self._package.modes
        }
        starts = {parts[:size] for parts in found for size in range(len(parts))}
        return [list(parts) for parts in found if parts and parts not in starts]

    def is_at_hand(self, name: str) -> bool:
        """A check must never be the reason why a file is built, or is missed."""
        path = self._package.root / name
        if path in self.rules:
            return True
        return path.is_file() and not any(path in rule.targets for rule in self._package.rules)

    def _of_stage(self, files: list[str]) -> list[_Part]:
        for name in files:
            if name not in self._parts:
                self._parts[name] = self._part(name)
        parts = filter(None, map(self._parts.get, files))
        # An older transfer stage looks words up by itself, before its rules apply.
        return sorted(parts, key=lambda part: part.role != "bidix")

    def _part(self, name: str) -> _Part | None:
        if not name.endswith((".bin", ".hfst", ".hfstol", ".arx")) or not self.is_at_hand(name):
            return None
        path = self._package.root / name
        while (rule := self.rules.get(path)) and rule.builder in ("CopyFile", "Trim"):
            path = rule.sources[0]
        if rule and rule.builder in _ROLE_OF_BUILDER:
            return _Part(_ROLE_OF_BUILDER[rule.builder], rule.sources[0])
        if name.endswith(".arx"):
            return _Part("anaphora", path)
        role = _role_by_name(name) or ("" if ".autopgen" in name else "compiled")
        return _Part(role, path) if role else None


def _role_by_name(name: str) -> str:
    return next((role for mark, role in _ROLE_OF_NAME.items() if mark in name), "")


def _dictionary_checks(
    invocations: Iterable[Invocation],
    pipelines: list[list[_Part]],
    rule_of: Callable[[Path], Rule | None],
) -> Iterator[Check]:
    compiled = {
        each.sources[0]: (each.root, role)
        for each in invocations
        if each.step.name == "LtComp" and each.sources[0].suffix in (".dix", ".metadix", ".xml")
        if (role := _role_by_name(each.targets[0].name))
    }
    for source, (root, role) in compiled.items():
        # Each compiled monodix, with whether it is an analyser and is of the bidix's left side.
        monodixes: dict[_Part, bool] = {}
        for parts in pipelines if role == "bidix" else ():
            for bidix in (rule_of(part.path) for part in parts if part.role == "bidix"):
                if bidix and bidix.builder == "LtComp" and bidix.sources[0] == source:
                    is_forward = bidix.options["direction"] != "rl"
                    for part in (each for each in parts if each.role in ("analyser", "generator")):
                        monodixes[part] = is_forward == (part.role == "analyser")
        options = {
            "is_monodix": role != "bidix",
            "monodixes": [(part.role == "analyser", left) for part, left in monodixes.items()],
        }
        name = (
            "-".join(source.relative_to(root).parts) if source.is_relative_to(root) else source.name
        )
        sources = [source, *(part.path for part in monodixes)]
        yield _check("dictionaries", root, f"{name}.checked", sources, options)


def _rules_check(package: Package, pipelines: list[list[_Part]]) -> Iterator[Check]:
    of_rules = (*_ROLE_OF_BUILDER.values(), "anaphora")
    wanted = [
        parts for parts in pipelines if package.keep or any(p.role in of_rules for p in parts)
    ]
    sources = list(dict.fromkeys(part.path for parts in wanted for part in parts))
    numbered = [[(part.role, sources.index(part.path)) for part in parts] for parts in wanted]
    # Its lines matter only to a finding about `keep`.
    sources += filter(Path.is_file, [package.root / "SConstruct"] if package.keep else [])
    if wanted:
        options = {"pipelines": numbered, "keep": list(package.keep)}
        yield _check("pipelines", package.root, "rules.checked", sources, options)


def _tagger_check(package: Package, files: _Files) -> Iterator[Check]:
    analysers: dict[str, str] = {}
    for mode in sorted(package.modes, key=lambda mode: not mode.install):
        analyser = next((name for name in mode.files if name.endswith(".automorf.bin")), "")
        for stage in (each for each in mode.stages if "apertium-tagger" in each.command):
            model = stage.files[0] if stage.files else ""
            if analyser and model and model not in analysers and _reads_hmm(stage):
                analysers[model] = analyser
    pairs = [names for names in analysers.items() if all(map(files.is_at_hand, names))]
    if sources := [package.root / name for names in pairs for name in names]:
        yield _check("tagger", package.root, "tagger.checked", sources, {})


def _reads_hmm(stage: Stage) -> bool:
    others = (("u", "unigram"), ("x", "perceptron"), ("w", "sliding-window"))
    return "--unigram" not in stage.command and not any(stage.has_flag(*each) for each in others)


def _check(module: str, root: Path, name: str, sources: list[Path], options: Any) -> Check:
    includes = _grammar_includes if module == "pipelines" else None
    step = Step(
        f"Check{module.title()}", "", run=partial(_run, module), includes=includes, is_hidden=True
    )
    return Check(step, root, name, sources, {**options, "code": python_digest("lint")})


def _grammar_includes(path: Path) -> list[Path]:
    includes = step_named("CgComp").includes
    return includes(path) if includes and path.suffix in (".rlx", ".cg3", ".lex", ".cg") else []


def _run(module: str, job: Job) -> None:
    """A check never fails a build. What cannot be read is for its compiler to refuse."""
    try:
        found = list(import_module(f"{__package__}.{module}").findings(job))
        job.report(in_users_files(found, job.rule_of))
    except (BuildError, OSError):
        pass
    except Exception as error:
        message = f"this was not checked, through a fault in apertium-build: {error!r}"
        hint = "the build is not affected; please report it"
        job.report([Problem(message, hint, job.sources[0], severity="note")])
    job.outputs[0].touch()
