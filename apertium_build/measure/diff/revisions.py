"""A package's folder as git has it, read without changing the repository."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from apertium_build.locate.tools import require_programs
from apertium_build.support.errors import BuildError, did_you_mean
from apertium_build.support.version_control import git

# What a repository's own settings could otherwise add to reading a tree into a spare index.
_PLAIN = ("core.sparseCheckout=false", "core.splitIndex=false", "core.fsmonitor=false")


class Revision(NamedTuple):
    """A folder in one commit. `label` is how the commit was chosen, for the user to read."""

    folder: Path
    commit: str
    tree: str
    seconds: int
    label: str

    def is_working_tree(self) -> bool:
        """Whether the folder's tracked files are still as they were then."""
        # Asked for a patch, git also reads the files of which only the time has changed.
        done = git(self.folder, "diff-index", "--patch", "--no-ext-diff", self.commit, "--", ".")
        return not (done.returncode or done.stdout)

    def export(self, target: Path) -> None:
        """Write the files. A build asks git which are committed, so they get an index too."""
        target.mkdir(parents=True)
        settings = [
            word for each in (*_PLAIN, f"core.hooksPath={os.devnull}") for word in ("-c", each)
        ]
        top = self.folder / git(self.folder, "rev-parse", "--show-cdup").stdout.strip()
        for folder, arguments in (
            (target, ["init", "--quiet", "--template="]),
            (top, ["read-tree", self.tree]),
            (top, [f"--work-tree={target}", "checkout-index", "--all"]),
        ):
            done = git(folder, *settings, *arguments, GIT_INDEX_FILE=str(target / ".git/index"))
            if done.returncode:
                raise BuildError(f"git could not read {self.label}", done.stderr, self.folder)


def named(folder: Path, name: str) -> Revision:
    """The revision that the user asked for."""
    require_programs(["git"])
    if found := _find(folder, name):
        return found
    inside = git(folder, "rev-parse", "--git-dir")
    if inside.returncode and "safe.directory" in inside.stderr:
        raise BuildError("git will not read this repository", inside.stderr, folder)
    if not _find(folder, "HEAD"):
        start = "git init && " if inside.returncode else ""
        raise BuildError(
            "there is nothing to compare with, since git has no commit of this folder",
            f'record it as it is now: {start}git add . && git commit -m "Start"',
            folder,
        )
    if _commit(folder, name):
        raise BuildError(f'"{name}" is older than this folder', "name a later revision", folder)
    if git(folder, "rev-parse", "--is-shallow-repository").stdout.strip() == "true":
        message = f'this shallow clone does not have the revision "{name}"'
        raise BuildError(message, f"fetch it: {_how_to_fetch(name)}", folder)
    names = git(folder, "for-each-ref", "--format=%(refname:short)").stdout.split()
    hint = did_you_mean(name, ["HEAD", *names]) or "git log --oneline lists the revisions"
    raise BuildError(f'git knows no revision "{name}" here', hint, folder)


def _how_to_fetch(name: str) -> str:
    if found := re.fullmatch(r"HEAD((?:~\d*|\^\d*)+)", name):
        steps = re.findall(r"~(\d*)|\^", found[1])
        return f"git fetch --deepen={sum(int(each or 1) for each in steps)}"
    if re.fullmatch(r"[0-9a-f]{40}", name):
        return f"git fetch --depth=1 origin {name}"
    if re.fullmatch(r"origin/[\w./-]+", name):
        return f"git fetch --depth=1 origin {name.removeprefix('origin/')}:refs/remotes/{name}"
    if re.fullmatch(r"\w[\w./-]*", name) and not re.fullmatch(r"[0-9a-f]{4,}", name):
        return f"git fetch --depth=1 origin {name}:{name}"
    return "git fetch --unshallow"


def last_commit(folder: Path) -> Revision | None:
    """The folder at HEAD, if it is in git."""
    return _find(folder, "HEAD") if shutil.which("git") else None


def commits(folders: Iterable[Path], name: str) -> list[str]:
    """What `name` and HEAD mean in each folder. Once this changes, a comparison is out of date."""
    if not shutil.which("git"):
        return []
    return [_commit(folder, each) for folder in folders for each in dict.fromkeys([name, "HEAD"])]


def matching(folder: Path, name: str, asked: Revision) -> Revision | None:
    """Another package's revision of that name, or else its last before the one `asked` for."""
    if found := _find(folder, name):
        return found
    before = git(folder, "rev-list", "-1", "--first-parent", f"--before=@{asked.seconds}", "HEAD")
    first = git(folder, "rev-list", "--first-parent", "--max-parents=0", "HEAD")
    found = _find(folder, (before.stdout or first.stdout).strip() or "HEAD")
    choice = f"last commit by the time of {name}" if before.stdout else "first commit"
    return found and found._replace(label=f"its {choice} ({found.commit[:7]})")


def _commit(folder: Path, name: str) -> str:
    if name.startswith("-"):
        return ""
    return git(folder, "rev-parse", "--verify", "--quiet", f"{name}^{{commit}}").stdout.strip()


def _find(folder: Path, name: str) -> Revision | None:
    if not (commit := _commit(folder, name)):
        return None
    tree = git(folder, "rev-parse", "--verify", "--quiet", f"{commit}:./").stdout.strip()
    if not tree:
        return None
    seconds = git(folder, "rev-list", "-1", "--timestamp", commit).stdout.split()[0]
    label = commit[:7] if commit.startswith(name) else f"{name} ({commit[:7]})"
    return Revision(folder, commit, tree, int(seconds), label)
