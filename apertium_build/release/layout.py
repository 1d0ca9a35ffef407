"""Which files a package installs, and where each goes below the prefix."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from apertium_build.package.model import Package
from apertium_build.package.modes import Mode, stays_inside
from apertium_build.release.credits import credit_files
from apertium_build.release.tree import Tree, TreeFile
from apertium_build.sources.kinds import kind_of
from apertium_build.support.errors import BuildError
from apertium_build.support.text import clean

MODES_FOLDER = "share/apertium/modes"
PREFS_FOLDER = "share/apertium/prefs"


def data_folder(package: Package) -> str:
    return f"share/apertium/{package.name}"


def installed_modes(package: Package) -> list[Mode]:
    return [mode for mode in package.modes if mode.install]


def mode_file(mode: Mode) -> str:
    return f"{MODES_FOLDER}/{mode.name}.mode"


def pc_file(package: Package) -> str:
    return f"share/pkgconfig/{package.name}.pc"


def copied_files(package: Package) -> dict[str, Path]:
    """The package's files that are installed, by their name below the prefix."""
    copied: dict[str, Path] = {}
    for destination, name in _placements(package):
        if not stays_inside(destination) or re.search(r"[\x00-\x1f]", destination):
            raise BuildError(
                f"{name!r} cannot be installed under that name",
                "copy the file into the package, under a plain name, and name the copy",
                package.root / "SConstruct",
            )
        destination, source = str(PurePosixPath(destination)), package.root / name
        if copied.setdefault(destination, source) != source:
            raise BuildError(
                f'"{name}" and "{os.path.relpath(copied[destination], package.root)}" '
                f"would both be installed as {destination}",
                "rename one of them",
                package.root / "SConstruct",
            )
    return dict(sorted(copied.items()))


def install_tree(package: Package, prefix: str) -> Tree:
    """Everything that the built package installs. A mode comes after the files that it reads."""
    tree = {name: _as_installed(path) for name, path in copied_files(package).items()}
    if modes := installed_modes(package):
        from apertium_build.steps.mode_scripts import mode_scripts

        scripts = mode_scripts(package.root / "modes.xml", Path(prefix, data_folder(package)))
        tree |= {mode_file(mode): TreeFile.of_text(scripts[mode.name]) for mode in modes}
    if not package.is_pair:
        tree[pc_file(package)] = pc_entry(package, _pc_text(prefix.rstrip("/")))
    return tree


def pc_entry(package: Package, prefix: str) -> TreeFile:
    """The .pc file. Autotools pairs ask it for `dir` and `srcdir`; bundles ask for `license`."""
    summary = (package.description or "").strip().partition("\n")[0]
    lines = [
        f"prefix={prefix}",
        "exec_prefix=${prefix}",
        f"dir=${{prefix}}/{data_folder(package)}",
        f"srcdir=${{prefix}}/{data_folder(package)}",
        *([f"license={_pc_text(' '.join(package.license.split()))}"] if package.license else []),
        "",
        f"Name: {package.name}",
        f"Description: {_pc_text(' '.join(summary.split())) or package.name}",
        f"Version: {package.version}",
    ]
    return TreeFile.of_text("\n".join(lines) + "\n")


def _pc_text(text: str) -> str:
    """pkg-config has no escape for `${`, and joins the next line to one that ends in `\\`."""
    return text.replace("${", "$ {").rstrip("\\").replace("#", "\\#")


def _placements(package: Package) -> Iterator[tuple[str, str]]:
    data, modes = data_folder(package), installed_modes(package)
    for mode in modes:
        yield from ((f"{data}/{name}", name) for name in mode.files)
        yield from ((f"{PREFS_FOLDER}/{Path(name).name}", name) for name in mode.preferences)
    # A pair's other outputs serve only its debugging modes; a language's may serve any pair.
    further = [*package.extra, *_listed(package, "prefs/*.xml")]
    if not package.is_pair:
        further += [*package.outputs, *_language_sources(package)]
    for name in further:
        if name.startswith("prefs/"):
            yield f"share/apertium/{name}", name
        elif stays_inside(name) and not PurePosixPath(name).parts[0].startswith("."):
            yield f"{data}/{name}", name


def _language_sources(package: Package) -> list[str]:
    """What pairs compile from, and the credits that their bundles must pass on."""
    compiled = [
        str(source.relative_to(package.root))
        for rule in package.rules
        for source in rule.sources
        if source.is_relative_to(package.root)
    ]
    candidates = [*compiled, *_listed(package, f"{package.name}.*")]
    return [
        *(name for name in candidates if (kind := kind_of(name)) and kind.is_installed),
        *_listed(package, "*.preferences.xml"),
        *(path.name for path in credit_files(package.root)),
    ]


def _listed(package: Package, pattern: str) -> list[str]:
    found = (path for path in package.root.glob(pattern) if path.is_file())
    return sorted(str(path.relative_to(package.root)) for path in found if path.name[0] != ".")


def _as_installed(path: Path) -> TreeFile:
    """Other tools read installed sources directly, so one saved in another form is made UTF-8."""
    if (kind := kind_of(path)) and kind.is_text:
        data = path.read_bytes()
        cleaned = clean(data, path, may_be_empty=True)
        return TreeFile(path if cleaned in (data, data + b"\n") else cleaned)
    return TreeFile.of_file(path)
