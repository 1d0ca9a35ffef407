"""One built copy of each of a pair's languages, for make and scons alike to take files from.

With the same files on both sides, whatever differs is the pair's own doing.
"""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from apertium_build.locate import search
from apertium_build.locate.languages import find_language
from apertium_build.migrate import scratch_copy
from apertium_build.migrate.migration import Migration
from apertium_build.package.configure_ac import CheckedLanguage
from apertium_build.package.model import Dependency
from apertium_build.package.versions import Requirement
from apertium_build.plan.description import scons_command
from apertium_build.support.errors import BuildError, shown

_NOTHING_TO_DO = "all: ;\n%:: ;\n"


def provide(migration: Migration, given: Mapping[int, Path], say: Callable[[str], None]) -> None:
    """Fill the folders that the copy was configured with. `given` has --with-langN."""
    required = migration.declaration.languages
    if spare := [number for number in given if not 0 < number <= len(required)]:
        names = ", ".join(each.name for each in required) or "no languages"
        hint = f"{migration.declaration.name} requires {names}"
        raise BuildError(f"there is no language {spare[0]} for --with-lang{spare[0]}", hint)
    found, problems = [], []
    for number, language in enumerate(required, 1):
        try:
            found.append(_find(language, migration.folder.resolve(), number, given.get(number)))
        except BuildError as error:
            problems += error.problems
    if problems:
        raise BuildError.of(problems)
    for each in found:
        say(f"Building a temporary copy of {each.name} from {shown(each.root)}")
        _build_copy(each, scratch_copy.language_folder(migration.copy) / each.name)


@contextmanager
def left_alone(migration: Migration) -> Iterator[None]:
    """Keep a pair's `make install` from installing its languages, which it may list in SUBDIRS."""
    folders = scratch_copy.language_folder(migration.copy).glob("*/")
    # make prefers a file of this name to the Makefile.
    stand_ins = [folder / "GNUmakefile" for folder in folders]
    for path in stand_ins:
        path.write_text(_NOTHING_TO_DO)
    yield
    for path in stand_ins:
        path.unlink()


def _find(language: CheckedLanguage, root: Path, number: int, given: Path | None) -> Dependency:
    requirement = Requirement(language.name, language.specifier)
    if given and not search.holds_package(given, language.name):
        hint = f"give --with-lang{language.option} the folder of {language.name}"
        raise BuildError(f"this folder does not hold {language.name}", hint, given)
    configured = _configured(language, root)
    return find_language(
        requirement,
        root,
        number,
        given=given,
        preferred=lambda: root / configured if configured else None,
    )


def _configured(language: CheckedLanguage, root: Path) -> str | None:
    """The folder that the user's own ./autogen.sh was given."""
    makefile = root / "Makefile"
    text = os.fsdecode(makefile.read_bytes()) if makefile.is_file() else ""
    found = re.search(rf"(?m)^AP_SRC{language.option} = (.+)$", text)
    return found[1] if found else None


def _build_copy(language: Dependency, copy: Path) -> None:
    shutil.rmtree(copy)
    scratch_copy.copy_package(language.root, copy)
    failure, advice = f"{language.name} cannot be built", "fix this first, in its own folder"
    if (copy / "configure.ac").is_file():
        while own := search.sconstruct_in(copy):
            own.unlink()
        scratch_copy.configure(copy, [])
        scratch_copy.must_run(["make"], copy, failure, advice)
        return
    if language.kind == "scons":
        scratch_copy.must_run(scons_command("-Q"), copy, failure, advice)
    # The pair was configured with this folder, so it may run make here, through SUBDIRS.
    (copy / "Makefile").write_text(_NOTHING_TO_DO)
