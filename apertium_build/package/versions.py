"""Requirements, and comparing Apertium's versions with them."""

from __future__ import annotations

import re
from typing import NamedTuple

from apertium_build.support.errors import BuildError


class Requirement(NamedTuple):
    """One PEP 508 string of `requires`."""

    name: str
    specifier: str = ""
    url: str | None = None

    def __str__(self) -> str:
        return self.name + self.specifier


def parse_requirement(text: str) -> Requirement | None:
    """The requirement, or None if its marker rules out this machine."""
    # Importing packaging's full grammar would be a tenth of a build with nothing to do.
    if plain := re.fullmatch(r"([A-Za-z0-9][\w-]*)\s*(?:(>=)\s*(\d+(?:\.\d+)*))?", text, re.ASCII):
        return Requirement(plain[1], (plain[2] or "") + (plain[3] or ""))
    # Before 23.2, packaging refuses a URL with no host, such as git+file:///folder.
    if pinned := re.fullmatch(r"([A-Za-z0-9][\w-]*)\s*@\s*(\S+)", text.strip(), re.ASCII):
        return Requirement(pinned[1], "", pinned[2])

    from packaging import requirements

    spelt = text if "@" in text else _without_commits(text)
    try:
        parsed = requirements.Requirement(spelt)
    except requirements.InvalidRequirement:
        raise BuildError(
            f'"{text}" is not a requirement',
            'write a name, or a name and a version: "apertium-afr>=0.2.0"',
        ) from None
    if parsed.marker and not parsed.marker.evaluate():
        return None
    clauses = re.findall(r"[<>=!~]=?=?\d[^,)]*", text.partition(";")[0].replace(" ", ""))
    specifier = str(parsed.specifier) if spelt == text else ",".join(clauses)
    return Requirement(parsed.name, specifier, parsed.url)


def _without_commits(text: str) -> str:
    """A constraint may be copied from a .pc file or from Debian, with the commit that it names."""
    return re.sub(r"(?<=[=<>])\s*(\d[\d.]*)[~+][\w.+~]*", r"\1", text)


def satisfies(version: str, specifier: str) -> bool:
    """Whether `version` meets `specifier`.

    In `0.1.0~r59158` and `1.2.0+g412~8f3a1c2d` the suffix names a commit of that release, and
    pkg-config does not count it as earlier. So a version outside PEP 440 counts as its numbers.
    """
    if not specifier:
        return True
    # As in `parse_requirement`, the usual case does without importing packaging.
    if re.fullmatch(r"\d+(\.\d+)* >=\d+(\.\d+)*", f"{version} {specifier}", re.ASCII):
        return _release(version) >= _release(specifier[2:])

    from packaging.specifiers import SpecifierSet
    from packaging.version import InvalidVersion, Version

    try:
        parsed = Version(version)
    except InvalidVersion:
        numbers = re.match(r"(?:\d+:)?v?(\d+(?:\.\d+)*)", version)
        if not numbers:
            return False
        parsed = Version(numbers[1])
    return SpecifierSet(_without_commits(specifier)).contains(parsed, prereleases=True)


def _release(version: str) -> list[int]:
    """Its numbers, less the zeros at the end, which do not count."""
    return list(map(int, re.sub(r"(\.0+)+$", "", version).split(".")))


def is_version(text: str) -> bool:
    """A version goes into file names and control files, so it is kept to their alphabet."""
    return re.fullmatch(r"[0-9][A-Za-z0-9.+~-]*", text) is not None
