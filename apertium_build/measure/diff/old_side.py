"""Building a package and its languages as they were, once, in a folder of their own."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from apertium_build import __version__
from apertium_build.engine.digests import content_digest
from apertium_build.locate import remembered
from apertium_build.locate.pinned import CLONES_FOLDER
from apertium_build.locate.search import sconstruct_in
from apertium_build.measure.diff import revisions, store
from apertium_build.measure.diff.copies import add_missing
from apertium_build.measure.diff.revisions import Revision
from apertium_build.package.model import STATE_FOLDER, Package
from apertium_build.plan.building import BuildFailed, bring_up_to_date
from apertium_build.support.errors import BuildError
from apertium_build.support.version_control import git

NOT_IN_GIT = "as it is now (not in git)"
_MOST_KEPT = 3


class Part(NamedTuple):
    """A package of the old side. With no `revision`, it is taken as it is now."""

    name: str
    root: Path
    revision: Revision | None
    label: str


class OldSide:
    """The package `packages[0]` at a revision; the other `packages` are those that it joins."""

    def __init__(self, packages: Sequence[Package], name: str, asked: Revision) -> None:
        self._packages, package = packages, packages[0]

        def versioned(part: str, root: Path) -> Part:
            found = asked if root == asked.folder else revisions.matching(root, name, asked)
            return Part(part, root, found, found.label if found else NOT_IN_GIT)

        self.parts = [versioned(package.name, package.root)]
        for language in package.dependencies:
            if language.kind == "installed":
                self.parts.append(Part(language.name, language.root, None, "as it is installed"))
            elif language.root.is_relative_to(package.root / CLONES_FOLDER):
                self.parts.append(Part(language.name, language.root, None, "as it was pinned"))
            else:
                self.parts.append(versioned(language.name, language.root))

    def copy(self, folder: Path) -> Path:
        """The package as it was, with its languages, not built yet. `folder` is the store."""
        key = [part.revision.tree if part.revision else self._stamp(part) for part in self.parts]
        side = store.claim(folder / "builds", (__version__, str(folder), key), _MOST_KEPT)
        if not (side / "copied").exists():
            shutil.rmtree(side)
            self._copy(side)
            (side / "copied").touch()
        return side / self.parts[0].name

    def build(self, folder: Path, mode: str, tell: Callable[[str], None]) -> Path:
        """The folder in which the old `mode` is built."""
        root = self.copy(folder)
        side = root.parent
        if (done := side / f"built {mode}").exists():
            return root
        tell(f"Building {mode} as it was. This is done once for a revision.")
        try:
            bring_up_to_date(root, [mode])
        except BuildFailed as failure:
            said = failure.output.replace(f"{side}/", "").strip()
            raise BuildError(
                f"{mode} could not be built as it was in {self.parts[0].label}",
                f"{said}\ncompare with a revision in which it builds: --against REV",
                self.parts[0].root,
            ) from None
        if not (root / f"modes/{mode}.mode").exists():
            message = f'there was no mode "{mode}" in {self.parts[0].label}'
            raise BuildError(message, "commit it, or name a later revision", self.parts[0].root)
        done.touch()
        return root

    def _copy(self, side: Path) -> None:
        own, folders = self.parts[0], {}
        for part in self.parts:
            copy = side / part.name
            is_built_by_make = not sconstruct_in(part.root)
            if part.revision and not (is_built_by_make and part.revision.is_working_tree()):
                part.revision.export(copy)
                self._complete(part.root, copy)
            elif part is own:
                add_missing(part.root, copy, self._sources(part.root))
                add_missing(part.root, copy, filter(Path.is_file, part.root.iterdir()))
                self._complete(part.root, copy)
            elif not part.root.is_relative_to(own.root / CLONES_FOLDER):
                copy = part.root
            else:
                continue  # The old lock file says which commit to take.
            if part is not own:
                folders[part.name] = str(copy)
        remembered.write_language_folders(side / own.name, folders)
        if (own.root / CLONES_FOLDER).is_dir():
            (side / own.name / STATE_FOLDER).mkdir(parents=True, exist_ok=True)
            (side / own.name / CLONES_FOLDER).symlink_to(own.root / CLONES_FOLDER)

    def _complete(self, root: Path, copy: Path) -> None:
        """Add what git lacks. With today's results and receipts, only what differs is built."""
        if not (sconstruct := sconstruct_in(root)):
            return
        if not sconstruct_in(copy):  # The revision is from before the move from Autotools.
            shutil.copyfile(sconstruct, copy / sconstruct.name)
        sources = [str(path) for path in self._sources(root)]
        listed = git(
            root, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", *sources
        )
        ignored = [root / name for name in listed.stdout.split("\0") if name and sources]
        receipts = (root / STATE_FOLDER / "receipts").glob("*")
        add_missing(root, copy, [*ignored, *self._targets(root), *receipts])

    def _stamp(self, part: Part) -> list[str]:
        if part is not self.parts[0] and part.root.is_relative_to(
            self.parts[0].root / CLONES_FOLDER
        ):
            return []
        own = [part.root / "modes.xml", sconstruct_in(part.root) or part.root / "SConstruct"]
        return [str(part.root), *map(content_digest, [*own, *self._sources(part.root)])]

    def _targets(self, root: Path) -> set[Path]:
        rules = (rule for each in self._packages for rule in each.rules)
        return {path for rule in rules for path in rule.targets if path.is_relative_to(root)}

    def _sources(self, root: Path) -> list[Path]:
        rules = (rule for each in self._packages for rule in each.rules)
        read = {path for rule in rules for path in rule.sources if path.is_relative_to(root)}
        return sorted(read - self._targets(root))
