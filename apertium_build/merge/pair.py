"""A pair that holds a copy of the language, and the SConstruct that builds it from that copy."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from apertium_build.locate.search import sconstruct_in
from apertium_build.package.modes import read_modes
from apertium_build.package.variants import language_of
from apertium_build.sources import sconstruct
from apertium_build.support.errors import BuildError, Problem, warning
from apertium_build.support.text import read_text
from apertium_build.support.xml import read_xml

FIRST_VERSION = "0.1.0"


@dataclass
class Pair:
    """A pair's folder, as it is before the merge."""

    code: str
    root: Path
    monodix: Path
    acx: Path | None
    postgenerator: Path | None

    @property
    def name(self) -> str:
        return f"apertium-{self.code}"

    @property
    def sconstruct(self) -> Path:
        return sconstruct_in(self.root) or self.root / "SConstruct"

    @property
    def copies(self) -> list[Path]:
        """The files that the language takes over."""
        return [path for path in (self.monodix, self.acx, self.postgenerator) if path]


def find_pair(folder: Path, language: str) -> Pair:
    """The pair in `folder`, which must hold a monodix of `language`."""
    if not folder.is_dir():
        raise BuildError("there is no such folder", "name the folder of a pair", folder)
    held = {
        (path.name.split(".")[0], path.name.split(".")[1]): path
        for path in sorted(folder.resolve().glob("apertium-*-*.*.dix"))
        if path.name.count(".") == 2
        and path.name.split(".")[1] in path.name.split(".")[0].split("-")
    }
    found = [(package, path) for (package, code), path in held.items() if code == language]
    if len(found) > 1:
        names = " and ".join(path.name for _, path in found)
        raise BuildError(f"both {names} are here", "move away the one that is not used", folder)
    if not found:
        codes = " and ".join(f'"{code}"' for _, code in held)
        raise BuildError(
            f'there is no monodix of "{language}" here, named as apertium-xx-yy.{language}.dix is',
            f"this pair holds {codes}; give the code as its file names have it"
            if held
            else "name a pair that holds its own .dix; a .metadix must be expanded into one first",
            folder,
        )
    package, monodix = found[0]
    others = (monodix.with_suffix(".acx"), monodix.with_name(f"{package}.post-{language}.dix"))
    acx, postgenerator = (path if path.is_file() else None for path in others)
    return Pair(package.removeprefix("apertium-"), monodix.parent, monodix, acx, postgenerator)


def declaration(pair: Pair) -> tuple[str, list[Problem]]:
    """The pair's SConstruct: its own, else one migrated from Autotools, else a minimal one."""
    if pair.sconstruct.exists():
        return read_text(pair.sconstruct), []
    if (pair.root / "configure.ac").exists():
        from apertium_build.migrate.migration import migrating

        with migrating(pair.root) as migration:
            return migration.text, migration.warnings
    text = sconstruct.declaring("Pair", pair.code, FIRST_VERSION, _variants(pair))
    guess = warning(
        f"{pair.name} has no build files that tell its version, so it is called {FIRST_VERSION}",
        "put its real version in its SConstruct",
    )
    return text, [guess]


def switched_modes(pair: Pair, language: str, variants: Iterable[str]) -> str | None:
    """A modes.xml that gives each mode with a variant's bidix its own analyser, if one lacks it."""
    path, languages = pair.root / "modes.xml", pair.code.split("-")
    other = next((code for code in languages if code != language), language)
    shared = f"{language}-{other}.automorf.bin"
    own = {f"{language}-{name}.autobil.bin": f"{language}-{name}.automorf.bin" for name in variants}
    # For each <file> in the order of the text, the analyser that its mode should have.
    wanted = (
        next((own[name] for name in mode.files if name in own), shared)
        for mode in read_modes(path)
        for stage in mode.stages
        for _ in stage.files
    )

    def edited(found: re.Match[str]) -> str:
        return found[0].replace(shared, next(wanted, shared)) if found[1] else found[0]

    # The text is edited, not the tree, so that the file keeps its layout.
    text = read_text(path)
    switched = re.sub(r"<!--.*?-->|<(file)\b[^>]*>", edited, text, flags=re.DOTALL)
    return None if switched == text else switched


def _variants(pair: Pair) -> dict[str, list[str]]:
    """Each variant that the modes' files are named for, with the marks that stand for it."""
    languages = pair.code.split("-")
    files = (name for mode in read_modes(pair.root / "modes.xml") for name in mode.files)
    named = {part for name in files for part in name.partition(".")[0].split("-")}
    variants = {
        name: code for name in named - {*languages} if (code := language_of(name, languages))
    }
    if not variants:
        return {}
    marks: dict[str, None] = {}
    # A variant's first mark must be the one that the dictionaries use.
    for pattern in ("*.dix", "*.t[0-9]x"):
        for path in sorted(pair.root.glob(pair.name + pattern)):
            for element in read_xml(path).iter("*"):
                if element.tag not in ("lit", "lit-tag", "list-item"):
                    values = (element.get(name, "") for name in ("v", "alt", "vl", "vr"))
                    marks.update(dict.fromkeys(" ".join(values).split()))

    def region(name: str) -> str:
        return name.replace("@", "_").rpartition("_")[2].lower()

    names = sorted({*variants, *variants.values()})
    return {name: [m for m in marks if region(m) == region(name)] or [name] for name in names}
