"""Planning a rename: which packages it reaches, whether it may be done, and what it leaves."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from apertium_build.project import Project, SourceFile
from apertium_build.project.dependants import dependants
from apertium_build.project.names import Index
from apertium_build.sources.names import NameKind, has_names
from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.support.text import read_saved
from apertium_build.words.rename.analyses import TestRenaming
from apertium_build.words.rename.language import first_place, rename_in_language
from apertium_build.words.rename.pair import PairRenaming
from apertium_build.words.rename.renaming import Renaming, Subject, capitalised

# A pattern for the new name, and the same in words.
_WELL_FORMED = {
    "tag": (r"\w[\w-]*", "use only letters, digits, _ and -"),
    "paradigm": (r'[^\s<>&"!;:%#]+', 'use no spaces, and none of < > & " ! ; : % #'),
    "lemma": (r"[^\s<>^$/\\@*+][^\t\n<>^$/\\@*+]*(?<! )", "give the lemma alone, without tags"),
}
_SCRIPTS = ("SConstruct", "Makefile.am", "*.sh", "*.py", "*.xsl", "*.xslt", "*.awk", "*.sed")


def plan_rename(
    project: Project, subject: Subject, old: str, new: str, language: str | None = None
) -> Renaming:
    """Work out every edit, and write nothing. It sees unsaved text, and runs no build file.

    In a pair, `language` says whose name it is. A rename that must not be done raises its reason.
    """
    if subject == "tag":
        old, new = old.strip("<>"), new.strip("<>")
    pattern, rule = _WELL_FORMED[subject]
    if not re.fullmatch(pattern, new):
        raise BuildError(f'"{new}" cannot be the name of a {subject}', rule)
    if old == new:
        raise BuildError("the new name is the same as the old one", "give the old name first")
    with project.editing():
        plan = Renaming(subject, old, new, language or _language_with(project, subject, old))
        home = _home_of(project, plan.language)
        plan.root, plan.is_copy = home.package.root, home.package.is_pair
        is_finishing = _check_names(home, plan)
        _rename_in(home, plan)
        if not home.package.is_pair and subject != "paradigm":
            for pair in _pairs(home, project, plan):
                _rename_in(pair, plan)
    if is_finishing and not plan.changes:
        message = f'{plan.language} has no {subject} "{old}", and nothing else names it'
        raise BuildError(message, f'it seems to be "{new}" already')
    return plan


def _rename_in(project: Project, plan: Renaming) -> None:
    package, index = project.package, Index(project)
    own = [each for each in project.files if each.package.root == package.root]
    _check_readable(index, plan, [each for each in own if plan.language in each.sides])
    rename_in_language(index, plan, _of_language(own, plan.language))
    if plan.subject == "paradigm":
        return
    if package.is_pair:
        pair = PairRenaming(plan, project)
        pair.rename()
        plan.pairs.append(package.name)
        TestRenaming(plan, package, pair.is_shared, sorted(pair.converted)).rename()
    else:
        TestRenaming(plan, package).rename()
    if plan.subject == "tag":
        _list_scripts(project, plan)


def _of_language(files: Iterable[SourceFile], language: str) -> list[SourceFile]:
    return [each for each in files if not each.is_generated and set(each.sides) == {language}]


def _language_with(project: Project, subject: Subject, old: str) -> str:
    codes = project.package.languages
    if len(codes) == 1:
        return codes[0]
    index = Index(project)
    having = [
        code
        for code in codes
        if first_place(
            index, Renaming(subject, old, old, code), old, _of_language(project.files, code)
        )
    ]
    if len(having) != 1:
        which = "both languages have" if having else "neither language has"
        hint = f"say whose name to change: --language {' or --language '.join(codes)}"
        raise BuildError(f'{which} a {subject} "{old}"', hint)
    return having[0]


def _home_of(project: Project, language: str) -> Project:
    """The language's own package, or else the pair that holds a copy of it."""
    package = project.package
    if language not in package.languages:
        hint = f"name {' or '.join(package.languages)}"
        raise BuildError(f'{package.name} has no language "{language}"', hint)
    dependency = package.dependency(language)
    if not dependency:
        return project
    if dependency.kind in ("installed", "missing") or dependency.url:
        hint = f"put a checkout of {dependency.name} beside this pair, and rename there"
        raise BuildError(f"{dependency.name} is not a checkout that can be edited", hint)
    return Project.open(dependency.root)


def _check_names(home: Project, plan: Renaming) -> bool:
    """Says whether the language has the new name already, so that only the rest is left to do."""
    index, files = Index(home), _of_language(home.files, plan.language)
    _check_readable(index, plan, files)
    old, new = (first_place(index, plan, name, files) for name in (plan.old, plan.new))
    if old and new:
        message = f'{plan.language} has a {plan.subject} "{plan.new}" already'
        raise BuildError(message, "choose another name", *new)
    if not old and not new:
        kinds: list[NameKind] = (
            ["paradigm", "lexicon"] if plan.subject == "paradigm" else [plan.subject]
        )
        known = {each.name.text for kind in kinds for each in index.definitions(kind, files=files)}
        hint = did_you_mean(plan.old, known) or "check the spelling, and the folder that you are in"
        raise BuildError(f'{plan.language} has no {plan.subject} "{plan.old}"', hint)
    if plan.subject == "lemma" and (capital := capitalised(plan.old)) != plan.old:
        plan.covers_capital = not first_place(index, plan, capital, files)
    return not old


def _check_readable(index: Index, plan: Renaming, files: Sequence[SourceFile]) -> None:
    """A broken file stops the rename only if it may hold the name."""
    for file in files:
        problems = index.problems_of(file) if has_names(file.path) and not file.is_generated else []
        if problems and plan.old.encode() in read_saved(file.path).replace(b"\0", b""):
            raise BuildError.of(problems)


def _pairs(home: Project, start: Project, plan: Renaming) -> Iterator[Project]:
    if start.package.is_pair:
        yield start
    again = f"then run this command again there, with --language {plan.language}"
    for pair in dependants(home.package):
        if pair.root.resolve() == start.package.root.resolve():
            continue
        if pair.url or pair.kind == "missing":
            message = f"{pair.name} is not edited, since it is not checked out here"
            plan.leave_file(home.package.root, message, f"clone it beside this language, {again}")
        elif pair.problem:
            message = f"{pair.name} is not edited: {pair.problem.message}"
            plan.leave_file(pair.root, message, f"fix that, {again}")
        else:
            yield Project.open(pair.root)


def _list_scripts(project: Project, plan: Renaming) -> None:
    root = project.package.root
    for path in sorted(
        path for name in _SCRIPTS for each in ("", "*/") for path in root.glob(each + name)
    ):
        lines = path.read_bytes().split(b"\n") if path.is_file() else []
        marks = [f"<{plan.old}>".encode(), f'n="{plan.old}"'.encode(), f"'{plan.old}'".encode()]
        numbers = [at for at, line in enumerate(lines, 1) if any(mark in line for mark in marks)]
        if numbers:
            message = f"this script may name the tag <{plan.old}>, and is not edited"
            plan.leave_file(path, message, f'if it does, change it to "{plan.new}"', numbers[0])
