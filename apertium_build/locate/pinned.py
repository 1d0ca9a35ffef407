"""Languages required as `NAME @ git+URL@REV`: the only code that may use the network."""

from __future__ import annotations

import re
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate.tools import require_programs
from apertium_build.package.model import STATE_FOLDER
from apertium_build.package.versions import Requirement
from apertium_build.support.errors import BuildError, shown
from apertium_build.support.locks import exclusive
from apertium_build.support.stored_json import stored_json, write_stored_json
from apertium_build.support.text import read_text
from apertium_build.support.version_control import git

LOCK_FILE = "apertium-build.lock"
CLONES_FOLDER = f"{STATE_FOLDER}/pinned"
_FORMAT = 1
_COMMIT = r"[0-9a-f]{40}|[0-9a-f]{64}"
# An `@` before the path belongs to a user name; the last one after it starts the revision.
_SOURCE = r"git\+((?:https?|ssh|git|file)://(?!-)[^/\s#]*/[^\s#]*)@(\w[\w./+~-]*)"

# The commit that a URL and revision meant earlier in this run, so that pairs agree on it.
_resolved: dict[tuple[str, str], str] = {}


class Pin(NamedTuple):
    """What was asked for, and the commit that it meant when it was first fetched."""

    url: str
    revision: str
    commit: str


def checkout(requirement: Requirement, root: Path, top: Path, offline: bool) -> Path:
    """A checkout of the commit that the package at `root` has locked, or now locks.

    Clones lie below `top`, by commit, so the pairs of a workspace share them.
    """
    name = requirement.name
    url, revision = _split(requirement, root)
    clones = top / CLONES_FOLDER

    def locked_commit() -> str | None:
        pin = _read_lock(root).get(name)
        return pin.commit if pin and (pin.url, pin.revision) == (url, revision) else None

    commit = locked_commit()
    if commit and _clone_folder(clones, name, commit).is_dir():
        return _clone_folder(clones, name, commit)
    if offline:
        raise BuildError(
            f"{name} is not on this machine, and cloning {url} is switched off",
            f"run plain scons once, without --offline; or install {name},\n"
            f"or put a checkout at {shown(root.parent / name)}",
        )
    clones.mkdir(parents=True, exist_ok=True)
    with exclusive(clones):
        commit = locked_commit()
        wanted = commit or _resolved.get((url, revision), revision)
        if re.fullmatch(_COMMIT, wanted) and _clone_folder(clones, name, wanted).is_dir():
            found = wanted
        else:
            found = _clone(name, url, wanted, clones, root / LOCK_FILE if commit else None)
        if not commit:
            _resolved[url, revision] = found
            _write_lock(root, _read_lock(root) | {name: Pin(url, revision, found)})
    return _clone_folder(clones, name, found)


def _split(requirement: Requirement, root: Path) -> tuple[str, str]:
    found = re.fullmatch(_SOURCE, requirement.url or "")
    if not found:
        raise BuildError(
            f'"{requirement.url}" is not a git source with a revision',
            f'write "{requirement.name} @ git+https://HOST/PATH@REV", where REV is a tag, a branch '
            "or a commit;\nssh://, git:// and file:// work too, with %20 for a space",
            root / "SConstruct",
        )
    return found[1], found[2]


def _clone_folder(clones: Path, name: str, commit: str) -> Path:
    return clones / commit[:16] / name


def _clone(name: str, url: str, wanted: str, clones: Path, lock: Path | None) -> str:
    require_programs(["git"])
    print(f"cloning {name} from {url} at {wanted}", file=sys.stderr, flush=True)
    partial = clones / ".partial"
    shutil.rmtree(partial, ignore_errors=True)  # Left by a build that was killed.
    try:
        cloned = git(clones, "clone", "--quiet", "--no-checkout", "--", url, partial.name)
        if cloned.returncode:
            advice = "check the address and your connection"
            raise BuildError(f"{name} could not be cloned from {url}", f"{cloned.stderr}{advice}")
        commit = _resolve(partial, wanted)
        if not commit and lock:
            hint = f"to take what the revision means now, delete the entry for {name} here"
            raise BuildError(f"{url} no longer has the locked commit {wanted}", hint, lock)
        if not commit:
            hint = f"name one of its tags, branches or commits in the requirement for {name}"
            raise BuildError(f'{url} has no revision "{wanted}"', hint)
        checked_out = git(partial, "checkout", "--quiet", "--detach", commit)
        if checked_out.returncode:
            raise BuildError(f"{name} could not be checked out", checked_out.stderr)
        final = _clone_folder(clones, name, commit)
        if not final.is_dir():
            final.parent.mkdir(exist_ok=True)
            partial.rename(final)
        return commit
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def _resolve(clone: Path, revision: str) -> str | None:
    def commit_of(spelt: str) -> str:
        return git(clone, "rev-parse", "--verify", "--quiet", f"{spelt}^{{commit}}").stdout.strip()

    if commit := commit_of(revision) or commit_of(f"origin/{revision}"):
        return commit
    # A clone holds only what branches and tags lead to, which leaves out a pull request.
    if not git(clone, "fetch", "--quiet", "origin", revision).returncode:
        return commit_of("FETCH_HEAD")
    return None


def _read_lock(root: Path) -> dict[str, Pin]:
    path = root / LOCK_FILE
    if not path.exists():
        return {}
    hint = "restore it from version control, or delete it to lock the revisions afresh"
    damaged = BuildError("this lock file is damaged", hint, path)
    with stored_json(read_text(path), _FORMAT, path, damaged) as stored:
        pins = {name: Pin(**fields) for name, fields in stored["sources"].items()}
        if all(re.fullmatch(_COMMIT, pin.commit) for pin in pins.values()):
            return pins
    raise damaged


def _write_lock(root: Path, pins: dict[str, Pin]) -> None:
    sources = {name: pin._asdict() for name, pin in sorted(pins.items())}
    write_stored_json(root / LOCK_FILE, _FORMAT, sources=sources)
