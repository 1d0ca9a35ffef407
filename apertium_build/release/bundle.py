"""An archive that translates wherever it is unpacked."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from apertium_build.locate.tools import debian_package
from apertium_build.package.model import Package
from apertium_build.release import layout, manifest
from apertium_build.release.credits import Credits, title_of
from apertium_build.release.file_names import top_folder
from apertium_build.release.needs import programs_of
from apertium_build.release.rendering import render
from apertium_build.release.tree import Tree, TreeFile, write_archive
from apertium_build.support.errors import Problem, warning

# Each path in a bundle's modes opens with this. `translate` sets the variable, and `install.sh`
# replaces the text with a quote and the prefix.
_RELOCATED = '"$APERTIUM_BUNDLE"\''
_STAND_IN = "/@prefix@"


def write_bundle(
    package: Package, credits: list[Credits], tools: Mapping[str, str | None], target: Path
) -> list[Problem]:
    """Pack the built package, which `tools` at those versions made. The result holds warnings."""
    modes = layout.installed_modes(package)
    programs = programs_of(modes)
    tree = _relocatable_tree(package)
    values = {
        "name": package.name,
        "version": package.version,
        "modes": {mode.name: programs_of([mode]) for mode in modes},
        "files": list(tree),
        "executables": [name for name, entry in tree.items() if entry.executable],
        "packages": {each: debian_package(each) for each in programs},
        "relocated": _RELOCATED,
    }
    tree["translate"] = TreeFile.of_text(render("bundle-translate", **values), executable=True)
    tree["install.sh"] = TreeFile.of_text(render("bundle-install", **values), executable=True)
    tree["README"] = TreeFile.of_text(render("bundle-readme", **values))
    for each in credits:
        tree |= {_credit_path(each, name): TreeFile.of_text(t) for name, t in each.texts.items()}
    described = {
        "format": manifest.FORMAT,
        **_credit_record(credits[0]),
        "description": package.description,
        "modes": [mode.name for mode in modes],
        "programs": programs,
        "languages": [_credit_record(each) for each in credits[1:]],
        "tools": dict(sorted(tools.items())),
        "files": {
            name: {"sha256": hashlib.sha256(e.read()).hexdigest(), "executable": e.executable}
            for name, e in sorted(tree.items())
        },
    }
    text = json.dumps(described, indent=2, ensure_ascii=False)
    tree[manifest.FILE_NAME] = TreeFile.of_text(text + "\n")
    write_archive(tree, top_folder(package), target)
    warnings = [
        warning(
            f"the bundle names no licence for {each.name}",
            'add a COPYING file to that package, or license="..." to its declaration',
            target,
        )
        for each in credits
        if not each.license and not each.licence_texts
    ]
    if not modes:
        hint = 'set install="yes" on the modes that users need'
        warnings.append(warning("the bundle has no mode to run", hint, package.root / "modes.xml"))
    return warnings


def _relocatable_tree(package: Package) -> Tree:
    tree = layout.install_tree(package, _STAND_IN)
    for name in map(layout.mode_file, layout.installed_modes(package)):
        tree[name] = TreeFile(
            tree[name].read().replace(f"'{_STAND_IN}".encode(), _RELOCATED.encode())
        )
    if not package.is_pair:
        tree[layout.pc_file(package)] = layout.pc_entry(package, "${pcfiledir}/../..")
    return tree


def _credit_path(credits: Credits, name: str) -> str:
    return f"licenses/{credits.name}/{name}"


def _credit_record(credits: Credits) -> dict[str, object]:
    return {
        "name": credits.name,
        "version": credits.version,
        "license": credits.license,
        "license_files": {
            _credit_path(credits, name): title_of(text)
            for name, text in credits.licence_texts.items()
        },
        "authors": credits.authors,
    }
