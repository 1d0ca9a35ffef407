"""Finding the folder that holds a required language."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from apertium_build.locate import pkg_config
from apertium_build.locate.tools import tool_named
from apertium_build.package.model import Dependency
from apertium_build.package.versions import Requirement
from apertium_build.support.errors import BuildError, shown

_SCONSTRUCT_NAMES = ("SConstruct", "Sconstruct", "sconstruct", "SConstruct.py")


def is_language(requirement: Requirement) -> bool:
    """Whether a requirement names a package of data, not a tool."""
    name = requirement.name
    return name.startswith(("apertium-", "giella-")) and not tool_named(name)


def sconstruct_in(folder: Path) -> Path | None:
    return next((folder / name for name in _SCONSTRUCT_NAMES if (folder / name).is_file()), None)


def packages_below(folder: Path) -> list[Path]:
    """The nearest folders below `folder` that hold an SConstruct of an Apertium package."""
    found: list[Path] = []
    pending, seen = [folder], {folder.resolve()}
    while pending:
        parent = pending.pop()
        for child in sorted(parent.iterdir()) if os.access(parent, os.R_OK | os.X_OK) else ():
            if child.name.startswith(".") or not child.is_dir() or child.resolve() in seen:
                continue
            seen.add(child.resolve())
            if sconstruct := sconstruct_in(child):
                if b"apertium" in sconstruct.read_bytes():
                    found.append(child)
            else:
                pending.append(child)
    return sorted(found)


def inspect(requirement: Requirement, folder: Path) -> Dependency | None:
    """What kind of package `folder` holds. An SCons checkout's version is not known yet."""
    name, specifier, folder = requirement.name, requirement.specifier, folder.resolve()
    if sconstruct_in(folder):
        return Dependency(name, specifier, "scons", folder)
    if (folder / "configure.ac").is_file():
        return Dependency(name, specifier, "autotools", folder, _autotools_version(name, folder))
    if any(folder.glob("*.automorf.*")) or any(folder.glob("apertium-*.[LR][LR].att.gz")):
        version = pkg_config.version_in(folder.parent.parent / "pkgconfig" / f"{name}.pc")
        return Dependency(name, specifier, "installed", folder, version)
    return None


def holds_package(folder: Path, name: str) -> bool:
    """Whether the files in `folder` are named as that package's are."""
    code = name.partition("-")[2]
    patterns = (f"{name}.*", f"{code}.automorf.*", f"apertium-{code}.*.att.gz")
    return folder.name == name or any(any(folder.glob(pattern)) for pattern in patterns)


def files_looked_for(name: str, root: Path) -> list[Path]:
    """The files that, by coming or going, change what `search` finds beside or on the path."""
    marks = (_SCONSTRUCT_NAMES[0], "configure.ac")
    return [folder / mark for folder in _candidates(name, root) for mark in marks]


def search(requirement: Requirement, root: Path) -> Dependency:
    """The first match for the package at `root`: on the path, beside it, or installed."""
    name, looked = requirement.name, []
    for folder in dict.fromkeys(_candidates(name, root)):
        if found := inspect(requirement, folder):
            return found
        why = "has no SConstruct or configure.ac" if folder.is_dir() else "no such folder"
        looked.append(f"{shown(folder)} ({why})")
    if (version := pkg_config.version(name)) is not None:
        if installed := pkg_config.folder(name, "dir") or pkg_config.folder(name, "srcdir"):
            return Dependency(name, requirement.specifier, "installed", installed, version)
        looked.append("pkg-config (knows it, but its folder is gone)")
    elif pkg_config.is_available():
        looked.append("pkg-config (not installed)")
    else:
        looked.append("installed packages (pkg-config itself is missing)")
    places = "".join(f"\n  {place}" for place in looked)
    raise BuildError(
        f"{requirement} is needed but was not found",
        f"looked in:{places}\n{how_to_get(name, root)}",
    )


def how_to_get(name: str, root: Path) -> str:
    install = f"install the {name} package, or name its folder with --with-langN=DIR"
    if not name.startswith("apertium-"):
        return f"to get it: {install}"
    return (
        f"to get it: git clone https://github.com/apertium/{name} {shown(root.parent / name)}\n"
        f"or {install}"
    )


def _candidates(name: str, root: Path) -> Iterator[Path]:
    for entry in filter(None, os.environ.get("APERTIUM_LANGUAGE_PATH", "").split(os.pathsep)):
        folder = root / Path(entry).expanduser()
        is_checkout = not (folder / name).is_dir() and holds_package(folder, name)
        yield folder if is_checkout else folder / name
    # If the pair was entered through a symbolic link, look beside the link too.
    as_typed = Path(os.environ.get("PWD", root))
    for home in (as_typed, root) if as_typed.resolve() == root else (root,):
        yield home.parent / name
        yield home.parent.parent / "languages" / name


def _autotools_version(name: str, folder: Path) -> str | None:
    from apertium_build.package.configure_ac import read_version

    version = read_version(folder)
    return version if version[:1].isdigit() else pkg_config.version_in(folder / f"{name}.pc")
