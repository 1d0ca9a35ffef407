"""The pairs that use a language: beside it, in its workspace, or named in its `used_by`."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from apertium_build.locate.search import holds_package, sconstruct_in
from apertium_build.locate.tools import require_programs
from apertium_build.package.configure_ac import package_code
from apertium_build.package.model import STATE_FOLDER, Package
from apertium_build.project.declared import read_declared
from apertium_build.project.members import is_workspace
from apertium_build.support.errors import BuildError, Problem, shown
from apertium_build.support.locks import exclusive
from apertium_build.support.version_control import git

Found = Literal["beside", "workspace", "used_by"]

_CLONES_FOLDER = f"{STATE_FOLDER}/used-by"
# An address with a scheme, or as scp writes it. The last `@` after the path starts a revision.
_ADDRESS = re.compile(
    r"(?:git\+)?(?P<url>(?:(?:https?|ssh|git|file)://(?!-)[^/\s]*/|\w[\w.-]*@\w[\w.-]*:)[^\s@]+)"
    r"(?:@(?P<revision>\w[\w./+~-]*))?"
)


class Dependant(NamedTuple):
    """A pair that requires the language. If it has a `problem`, it cannot be worked on."""

    name: str
    # Where it is, or where it would be if it were fetched.
    root: Path
    kind: Literal["scons", "autotools", "missing"]
    found: Found
    # The names of the packages that it requires.
    requires: tuple[str, ...] = ()
    # Set if `root` is a clone of ours, which is not the user's to edit.
    url: str = ""
    problem: Problem | None = None


def dependants(language: Package, *, fetch: bool = False) -> list[Dependant]:
    """The pairs by name. Only with `fetch` are the URLs of `used_by` cloned or updated.

    No build file is run.
    """
    pairs: dict[Path, Dependant] = {}
    for folder, found in _neighbours(language.root):
        if folder not in pairs and (pair := _read(folder, found, language)):
            pairs[folder] = pair
    for entry in language.used_by:
        # A checkout at hand is newer than its address, and is the one that the user edits.
        is_at_hand = any(each.name == _name_in(entry) and not each.url for each in pairs.values())
        if _ADDRESS.fullmatch(entry) and is_at_hand:
            continue
        if pair := _named(entry, language, fetch):
            pairs.setdefault(pair.root, pair)
    return sorted(pairs.values(), key=lambda each: (each.name, each.root))


def other_language(language: Package, name: str) -> Path | None:
    """Where the language's `used_by` or its workspace has the language `name`, if they do."""
    named = [_folder_of(entry, language) for entry in language.used_by]
    folders = [*named, *(folder for folder, _ in _neighbours(language.root))]
    return next((each for each in folders if _is_language(each, name)), None)


def _is_language(folder: Path, name: str) -> bool:
    is_pair = "-" in (package_code(folder.name) or "")
    return not is_pair and _has_build_file(folder) and holds_package(folder, name)


def _neighbours(root: Path) -> Iterator[tuple[Path, Found]]:
    homes = _subfolders(root.parent.parent) if root.parent.name == "languages" else [root.parent]
    for home in homes:
        yield from ((each, "beside") for each in _subfolders(home) if each != root)
    pending = [each for each in root.parents if is_workspace(each)][:1]
    seen = {root, *pending}
    while pending:
        for folder in set(_subfolders(pending.pop())) - seen:
            seen.add(folder)
            if _has_build_file(folder) and not is_workspace(folder):
                yield folder, "workspace"
            else:
                pending.append(folder)


def _subfolders(folder: Path) -> list[Path]:
    if not os.access(folder, os.R_OK | os.X_OK):
        return []
    children = (each for each in sorted(folder.iterdir()) if not each.name.startswith("."))
    return [each.resolve() for each in children if os.path.isdir(each) and os.access(each, os.X_OK)]


def _has_build_file(folder: Path) -> bool:
    return bool(sconstruct_in(folder)) or (folder / "configure.ac").is_file()


def _read(folder: Path, found: Found, language: Package) -> Dependant | None:
    """The pair in `folder`, if it requires the language, or may do so and cannot be read."""
    if not os.path.isfile(folder / "modes.xml") or not _has_build_file(folder):
        return None
    pair = Dependant(folder.name, folder, "scons" if sconstruct_in(folder) else "autotools", found)
    codes = (package_code(folder.name) or "").split("-")
    may_use_it = found == "used_by" or (language.code in codes and len(codes) == 2)
    try:
        declared = read_declared(folder)
    except (BuildError, OSError) as error:
        known = BuildError.from_os(error) if isinstance(error, OSError) else error
        return pair._replace(problem=known.problems[0]) if may_use_it else None
    requires = tuple(each.name for each in declared.requires)
    if not declared.package.is_pair or language.name not in requires:
        is_unsure = may_use_it and declared.problems
        return pair._replace(problem=declared.problems[0]) if is_unsure else None
    problem = next(iter(declared.problems), None)
    return pair._replace(name=declared.package.name, requires=requires, problem=problem)


def _named(entry: str, language: Package, fetch: bool) -> Dependant | None:
    """What an entry of `used_by` names. A language there is for its pairs, and is no dependant."""
    address, folder = _ADDRESS.fullmatch(entry), _folder_of(entry, language)
    url, sconstruct = address["url"] if address else "", sconstruct_in(language.root)

    def missing(message: str, hint: str) -> Dependant:
        problem = Problem(message, hint, sconstruct)
        return Dependant(_name_in(entry), folder, "missing", "used_by", (), url, problem)

    if address and fetch and (said := _fetch(url, address["revision"] or "HEAD", folder)):
        return missing(f"{entry} could not be fetched", f"{said}\ncheck the address in used_by")
    if address and not folder.is_dir():
        return missing(f"{entry} is not fetched yet", "run `apertium-build impact` to fetch it")
    if not folder.is_dir():
        hint = f"there is no folder {shown(folder)}; give a folder or a git URL"
        return missing(f'used_by names "{entry}", which was not found', hint)
    if pair := _read(folder, "used_by", language):
        return pair._replace(url=url)
    if "-" not in (package_code(folder.name) or "-"):
        return None
    message = f'used_by names "{entry}", which is not a pair that requires {language.name}'
    return missing(message, "check its SConstruct or configure.ac, or take it out of used_by")


def _name_in(entry: str) -> str:
    address = _ADDRESS.fullmatch(entry)
    last = re.split("[/:]", (address["url"] if address else entry).rstrip("/"))[-1]
    return last.removesuffix(".git").strip(".") or "pair"


def _folder_of(entry: str, language: Package) -> Path:
    if not _ADDRESS.fullmatch(entry):
        return (language.root / os.path.expanduser(entry)).resolve()
    unique = hashlib.sha256(entry.encode()).hexdigest()[:12]
    return language.root / _CLONES_FOLDER / unique / _name_in(entry)


def _fetch(url: str, revision: str, folder: Path) -> str:
    """Bring our clone to the one commit that `revision` now means. What git said, if it failed."""
    require_programs(["git"])
    folder.parent.mkdir(parents=True, exist_ok=True)
    (folder.parent / ".gitignore").write_text("*\n")
    with exclusive(folder.parent):
        is_new = not folder.is_dir()
        clone = folder.with_name(".partial") if is_new else folder
        if is_new:
            shutil.rmtree(clone, ignore_errors=True)
            clone.mkdir()
        for arguments in (
            ["init", "--quiet", "--template="],
            ["fetch", "--quiet", "--depth=1", "--", url, revision],
            ["checkout", "--quiet", "--force", "--detach", "FETCH_HEAD"],
        ):
            if (done := git(clone, *arguments)).returncode:
                return done.stderr.strip() or "git failed"
        clone.rename(folder)
    return ""
