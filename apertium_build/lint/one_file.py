"""Checking one file of a project outside any build."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from apertium_build.lint.files import Files
from apertium_build.lint.listing import in_order
from apertium_build.lint.plan import batches_of
from apertium_build.lint.running import problems_of
from apertium_build.lint.silence import Silencer
from apertium_build.lint.subject import Subject
from apertium_build.lint.table import misspelt_names, ranked
from apertium_build.package.model import Package, Rule
from apertium_build.project import Project, SourceFile
from apertium_build.sources.kinds import Role, kind_of
from apertium_build.sources.places import line_content
from apertium_build.steps.preprocess import derive
from apertium_build.steps.rules import grammar_files
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.text import unsaved


def problems_in(project: Project, given: Path) -> list[Problem]:
    path = Path(os.path.realpath(given.absolute().parent), given.name)
    with project.editing():
        try:
            document = Document.open(path)
        except BuildError as error:
            return error.problems
        found = [ranked(each) for each in _found(project, path) if each.path == path]
        silencer = Silencer([project.package], project.packages[1:])
        return [_with_span(each, document) for each in in_order(filter(silencer.allows, found))]


def _found(project: Project, path: Path) -> Iterator[Problem]:
    file, files = project.file(path), Files(wants_edits=True)
    package = project.package
    owner = file.package if file else package
    yield from project.problems
    yield from misspelt_names(package)
    yield from problems_of(Subject("package", (path,), package=owner), files, as_compiler=True)
    subjects = list(_subjects_with(project, package, path))
    if not subjects and owner.root != package.root:
        subjects = list(_subjects_with(project, owner, path))
    if not subjects and file:
        subjects = [Subject(_topic_of(file), (path,))]
    for subject in subjects:
        texts: dict[Path, bytes] = {}
        try:
            for each in subject.paths:
                _make_anew(project, each, texts)
        except BuildError as error:
            yield from error.problems
            continue
        with unsaved(texts):
            yield from project.in_users_files(problems_of(subject, files, as_compiler=True))


def _subjects_with(project: Project, package: Package, path: Path) -> Iterator[Subject]:
    """Those that are the file, include it, or are made from it by our own preprocessors."""
    for batch in batches_of(package, _steps(project, package)):
        for subject in batch.subjects:
            if path in subject.paths or path in _included(subject):
                yield subject
            elif made := [each for each in subject.paths if path in _behind(project, each)]:
                if _is_ours(project, made[0]):
                    yield subject
                elif kind_of(path) == kind_of(made[0]) and subject.topic in ("monodix", "lexc"):
                    yield subject._replace(paths=(path,), pipelines=())


def _included(subject: Subject) -> list[Path]:
    with suppress(BuildError):
        return grammar_files(subject.path) if subject.topic == "cg" else []
    return []


def _steps(project: Project, package: Package) -> Iterator[tuple[Path, Rule]]:
    named = (name for mode in package.modes for name in mode.files)
    pending = [package.root / name for name in (*named, *package.outputs)]
    pending += [target for rule in package.rules for target in rule.targets]
    roots = sorted((each.root for each in project.packages), key=lambda root: -len(root.parts))
    seen = set[Path]()
    for path in pending:
        if path not in seen and (rule := project.rule_of(path)):
            seen.update(rule.targets)
            pending += rule.sources
            yield next(filter(path.is_relative_to, roots), package.root), rule
        seen.add(path)


def _behind(project: Project, made: Path) -> set[Path]:
    return {source for rule in project.rules_behind(made) for source in rule.sources}


def _is_ours(project: Project, made: Path) -> bool:
    builders = {rule.builder for rule in project.rules_behind(made)}
    return builders <= {"SelectVariant", "Metadix", "JoinDix"}


def _make_anew(project: Project, path: Path, texts: dict[Path, bytes]) -> None:
    for rule in reversed(list(project.rules_behind(path))):
        with unsaved(texts):
            if derived := derive(rule):
                texts[rule.targets[0]] = derived.data


def _topic_of(file: SourceFile) -> str:
    """For a file that nothing is built from, or only a script."""
    if file.kind.name != "dix":
        return file.kind.name
    if file.role == Role.POST_GENERATOR:
        return "dix"
    return "bidix" if file.role == Role.BIDIX else "monodix"


def _with_span(problem: Problem, document: Document) -> Problem:
    if problem.span or not problem.line:
        return problem
    return problem._replace(span=line_content(document, problem.line))
