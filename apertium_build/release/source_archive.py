"""The source archive: all that building and testing read, and nothing that a build wrote."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from apertium_build.locate.pinned import LOCK_FILE
from apertium_build.locate.search import sconstruct_in
from apertium_build.package.model import Package
from apertium_build.release.credits import credit_files
from apertium_build.release.file_names import top_folder
from apertium_build.release.layout import copied_files
from apertium_build.release.tree import TreeFile, write_archive
from apertium_build.support import shell
from apertium_build.support.errors import BuildError, Problem, shown, warning
from apertium_build.support.text import read_text

_DOCUMENTS = r"(?i:README|NEWS|ChangeLog|INSTALL|CITATION|CONTRIBUTING)(?:\.(?:md|txt|rst|cff))?"
_WHOLE_FOLDERS = ("test", "tests", "site_scons")
# Left by editors, merges, Python, configure and apertium-regtest, or written for distributions.
_LEFTOVERS = (
    r"(?:^|/)(?:[.#]|__pycache__/)|(?:~|\.(?:bak|orig|rej|swp|pyc|pc|spec|tar\.gz))$"
    r"|^test/(?:output/|error\.log$|.*-output\.txt$)"
)


def write_source_archive(
    package: Package, read: Iterable[Path], is_built: Callable[[Path], bool], target: Path
) -> list[Problem]:
    """Pack the files that the graph has `read`, the tests and the documents.

    The result holds a warning for each file that is read from outside the package.
    """
    root = package.root
    sconstruct = sconstruct_in(root) or root / "SConstruct"
    named = {sconstruct, *read, *copied_files(package).values(), *_read_by_tests(root)}
    named |= {root / "modes.xml", root / LOCK_FILE, *credit_files(root), *_found(package)}
    files = {
        file
        for path in map(Path, map(os.path.normpath, named))
        for file in (_files_below(path, root) if path.is_dir() else [path])
        if file.is_file() and not is_built(file)
    }
    # A language may lie inside the pair's folder, as a pinned one does.
    languages = [each.root for each in package.dependencies if not root.is_relative_to(each.root)]
    files = {file for file in files if not any(map(file.is_relative_to, languages))}
    inside = {file for file in files if file.is_relative_to(root)}
    tree = {str(file.relative_to(root)): TreeFile.of_file(file) for file in inside}
    write_archive(tree, top_folder(package), target)
    return [
        warning(
            f"the archive lacks {shown(file)}, which is outside the package",
            "copy it into the package, or the archive will not build elsewhere",
            target,
        )
        for file in sorted(files - inside)
        if not file.is_relative_to("/usr")
    ]


def files_named_in(command: str, root: Path) -> list[Path]:
    """The package's files that a line of shell names, such as a script that it runs."""
    paths = (os.path.normpath(root / word) for word in shell.words(command))
    return [Path(path) for path in paths if os.path.isfile(path) and root in Path(path).parents]


def _found(package: Package) -> Iterator[Path]:
    """Files known by their names. A language's may be read only by the pairs that require it."""
    root = package.root
    yield from (root / name for name in _WHOLE_FOLDERS)
    for path in root.iterdir():
        is_own = path.name.startswith(f"{package.name}.") and not re.search(_LEFTOVERS, path.name)
        if path.is_file() and (is_own or re.fullmatch(_DOCUMENTS, path.name)):
            yield path


def _read_by_tests(root: Path) -> Iterator[Path]:
    """apertium-regtest's inputs and commands may lie outside test/."""
    path = root / "test" / "tests.json"
    if not path.is_file():
        return
    try:
        for corpus in json.loads(read_text(path)).values():
            if corpus.get("input"):
                yield root / "test" / corpus["input"]
            yield from files_named_in(corpus.get("command") or "", root)
    except (ValueError, TypeError, AttributeError):
        hint = "run `scons test`, which says what is wrong with it"
        raise BuildError("this does not list test corpora", hint, path) from None


def _files_below(folder: Path, root: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """Links are followed, so that the archive stands alone; but not in a circle."""
    real = folder.resolve()
    if not folder.is_relative_to(root) or any(each.is_relative_to(real) for each in (root, *above)):
        return
    for path in folder.iterdir():
        if not re.search(_LEFTOVERS, f"{path.relative_to(root)}{'/' if path.is_dir() else ''}"):
            yield from _files_below(path, root, (*above, real)) if path.is_dir() else [path]
