"""Turning a build's required languages into folders that it can use."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.locate import remembered, search
from apertium_build.locate.languages import Pins, find_language
from apertium_build.locate.mirror import is_writable, mirror
from apertium_build.package.model import STATE_FOLDER, Dependency
from apertium_build.package.versions import Requirement, satisfies
from apertium_build.support.errors import BuildError, Problem, shown, warning

if TYPE_CHECKING:
    from apertium_build.locate.autotools import AutotoolsCheckout


class Locator:
    """Finds the languages of one build, whose SConstruct is in `top`.

    `given` holds the --with-langN options by N, as they were typed in the folder `typed_in`.
    """

    def __init__(
        self, top: Path, given: Mapping[int, str], typed_in: Path, *, offline: bool
    ) -> None:
        self._top, self._given, self._typed_in, self._offline = top, given, typed_in, offline
        self.checkouts: dict[Path, AutotoolsCheckout] = {}
        # The read-only folder behind each writable copy.
        self.originals: dict[Path, Path] = {}
        self._asked: list[tuple[str, Path]] = []

    def find(
        self,
        requirement: Requirement,
        root: Path,
        number: int,
        preferred: Callable[[], Path | None],
    ) -> Dependency:
        """The `number`th language of the package at `root`, in a folder where it can be built."""
        given = self._given_for(root)
        self._asked.append((requirement.name, root))
        found = find_language(
            requirement,
            root,
            number,
            given=self._typed(given[number]) if given.get(number) else None,
            forgets=number in given,
            preferred=preferred,
            pins=Pins(root, self._top, self._offline),
        )
        if found.kind == "installed" or is_writable(found.root):
            return found
        return self._writable_copy(found)

    def number_given(self, name: str, root: Path) -> int | None:
        """The N of the --with-langN option whose folder holds the language."""
        for number, text in self._given_for(root).items():
            if text and search.holds_package(self._typed(text), name):
                return number
        return None

    def files_looked_for(self) -> Iterator[Path]:
        """The files that decide where the languages are found."""
        for name, root in self._asked:
            yield root / remembered.FILE_NAME
            yield from search.files_looked_for(name, root)
            with suppress(BuildError):
                if stored := remembered.read_language_folders(root).get(name):
                    yield (root / stored / "SConstruct").resolve()

    def place_of(self, found: Dependency) -> Path:
        """Where the user has the language."""
        return self.originals.get(found.root, found.root)

    def prepare_make(self, found: Dependency) -> list[Problem]:
        """Add an Autotools language to `checkouts`. Gives what would stop make, once."""
        if found.kind != "autotools" or found.root in self.checkouts:
            return []
        from apertium_build.locate.autotools import AutotoolsCheckout

        self.checkouts[found.root] = AutotoolsCheckout(found)
        return self.checkouts[found.root].problems()

    def remember_given(
        self, root: Path, package: str, languages: Sequence[Dependency], *, may_write: bool
    ) -> None:
        """Check the --with-langN options against the order of `requires`, and store them."""
        given = self._given_for(root)
        if not given:
            return
        names = [each.name for each in languages]
        folders = remembered.read_language_folders(root)
        for number, text in given.items():
            if number > len(names):
                hint = f"{package} requires {', '.join(names) or 'no languages'}"
                raise BuildError(f"there is no language {number} for --with-lang{number}", hint)
            name = names[number - 1]
            folders.pop(name, None)
            if text:
                folder = self._typed(text)
                if folder.name != name and folder.name in names:
                    message = f"--with-lang{number} is for {name}, but it names {folder.name}"
                    raise BuildError(message, "the numbers follow the order of requires")
                is_relative = not os.path.isabs(os.path.expanduser(text))
                folders[name] = os.path.relpath(folder, root) if is_relative else str(folder)
        is_sound = all(each.kind != "missing" for each in languages)
        if may_write and (is_sound or not any(given.values())):
            remembered.write_language_folders(root, folders)

    def _given_for(self, root: Path) -> Mapping[int, str]:
        return self._given if root == self._top else {}

    def _typed(self, text: str) -> Path:
        return Path(os.path.normpath(self._typed_in / os.path.expanduser(text)))

    def _writable_copy(self, found: Dependency) -> Dependency:
        copy = self._top / STATE_FOLDER / "copies" / found.name
        mirror(found.root, copy)
        if not search.inspect(Requirement(found.name), copy):
            raise BuildError(f"{found.name} cannot be read", "ask its owner for access", found.root)
        self.originals[copy] = found.root
        return found._replace(root=copy)


def check_version(found: Dependency, root: Path) -> list[Problem]:
    """Refuse a version that the package at `root` cannot use. An unknown one is a warning."""
    wanted = f"{found.name}{found.specifier} is needed"
    if found.version is None:
        unsure = warning(f"{wanted}, but {shown(found.root)} does not tell its version")
        return [unsure] if found.specifier else []
    if not satisfies(found.version, found.specifier):
        update = f"update that checkout: git -C {shown(found.root)} pull"
        raise BuildError(
            f"{wanted}, but {shown(found.root)} has version {found.version}",
            search.how_to_get(found.name, root) if found.kind == "installed" else update,
        )
    return []
