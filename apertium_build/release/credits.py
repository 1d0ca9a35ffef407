"""Who wrote a package and under what licence, as far as it says so itself."""

from __future__ import annotations

import gzip
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from apertium_build.package.model import Dependency, Package
from apertium_build.support.text import clean

_AUTHORS = r"AUTHORS(?:\.(?:md|txt|rst))?"
_LICENCE = r"(?:COPYING|LICEN[CS]E)(?:[.-][\w.-]*\w)?"
_FIELD = r"(?m)^License: *(\S.*)"


class Credits(NamedTuple):
    """One package's credits. `texts` holds its AUTHORS and licence files, by name."""

    name: str
    version: str | None
    license: str | None
    texts: dict[str, str]

    @property
    def authors(self) -> list[str]:
        listed = (text for name, text in self.texts.items() if re.fullmatch(_AUTHORS, name))
        return [line.strip() for text in listed for line in text.split("\n") if line.strip()]

    @property
    def debian_holders(self) -> list[str]:
        """Those that a machine-readable Debian copyright file names, but for the packagers."""
        paragraphs = re.split(r"\n\s*\n", self.texts.get("copyright", ""))
        upstream = (each for each in paragraphs if re.search(r"(?m)^Files:(?!\s*debian/)", each))
        fields = (re.findall(r"(?m)^Copyright:(.*(?:\n[ \t].*)*)", each) for each in upstream)
        lines = (line.strip() for field in fields for text in field for line in text.split("\n"))
        return list(dict.fromkeys(filter(None, lines)))

    @property
    def licence_texts(self) -> dict[str, str]:
        return {name: text for name, text in self.texts.items() if not re.fullmatch(_AUTHORS, name)}


def title_of(licence_text: str) -> str:
    """The opening lines of a licence, which name it; or what a Debian copyright file names."""
    if licence_text.startswith("Format:") and (names := re.findall(_FIELD, licence_text)):
        return ", ".join(dict.fromkeys(names))
    return " ".join(re.split(r"\n\s*\n", licence_text.strip())[0].split())[:100]


def credit_files(folder: Path) -> list[Path]:
    return sorted(
        path
        for path in folder.iterdir()
        if re.fullmatch(f"{_AUTHORS}|{_LICENCE}", path.name) and path.is_file()
    )


def credits_of(package: Package, declared: Iterable[Package]) -> list[Credits]:
    """The credits of the package, then of each language that went into it.

    `declared` are the packages of the same build, whose SConstructs name their licences.
    """
    by_root = {each.root: each for each in declared}
    return [_of_declared(package)] + [
        _of_declared(by_root[each.root]) if each.root in by_root else _of_undeclared(each)
        for each in package.dependencies
        if each.kind != "missing"
    ]


def _of_declared(package: Package) -> Credits:
    texts = _read(credit_files(package.root))
    return Credits(package.name, package.version, package.license, texts)


def _of_undeclared(dependency: Dependency) -> Credits:
    files, licence = credit_files(dependency.root), None
    if dependency.kind == "installed":
        share = dependency.root.parent.parent
        # A distribution keeps the credits apart from the data.
        for folder in (share / "doc" / dependency.name, share / "licenses" / dependency.name):
            if not credit_files(dependency.root) and folder.is_dir():
                files += [*credit_files(folder), *folder.glob("AUTHORS.gz")]
                files += folder.glob("copyright")
        if (pc_file := share / "pkgconfig" / f"{dependency.name}.pc").is_file():
            named = re.search(r"(?m)^license=(.+)", pc_file.read_text("utf-8", "replace"))
            licence = named[1].replace("\\#", "#") if named else None
    return Credits(dependency.name, dependency.version, licence, _read(files))


def _read(files: list[Path]) -> dict[str, str]:
    texts = {}
    for path in files:
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        texts[path.name.removesuffix(".gz")] = clean(data, path, may_be_empty=True).decode()
    return {name: text for name, text in texts.items() if text.strip()}
