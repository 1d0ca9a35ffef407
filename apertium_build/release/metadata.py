"""What a .deb or .rpm says about itself, taken from the declaration and checked."""

from __future__ import annotations

import re
import textwrap
from typing import NamedTuple

from apertium_build.package.model import Package
from apertium_build.release.layout import installed_modes
from apertium_build.support.errors import BuildError, Problem

_EXAMPLES = {
    "maintainer": "Your Name <you@example.org>",
    "description": "one line that says what this is",
    "license": "GPL-3.0-or-later",
    "homepage": "https://example.org/",
}
# These become single fields of a control file, so none may hold a line break.
_SHAPES = {
    "maintainer": r"[^<>\x00-\x1f\x7f]+ <[^<>@\s]+@[^<>@\s]+>",
    "description": r"[^\x00-\x08\x0b-\x1f\x7f]+",
    "license": r"[^\x00-\x1f\x7f]+",
    "homepage": r"[a-z]+://[^\s\x00-\x1f\x7f]+",
}


class Metadata(NamedTuple):
    """Each field is one line of text, and `details` a list of them."""

    maintainer: str
    summary: str
    details: list[str]
    license: str
    homepage: str


def metadata_of(package: Package) -> Metadata:
    """The package's metadata, or one error with all that the declaration lacks."""
    values = {field: (getattr(package, field) or "").strip() for field in _SHAPES}
    values["description"] = values["description"].replace("\r\n", "\n")
    call, place = "env.Pair" if package.is_pair else "env.Language", package.root / "SConstruct"
    problems = [
        Problem(
            f"{field}={value!r} cannot go into a distribution package",
            f'write it like this: {field}="{_EXAMPLES[field]}"',
            place,
        )
        for field, value in values.items()
        if value and not re.fullmatch(_SHAPES[field], value)
    ]
    if missing := [field for field, value in values.items() if not value and field != "homepage"]:
        problems.append(
            Problem(
                f"a distribution package needs what {package.name} does not declare: "
                + ", ".join(missing),
                f"add to {call}(...):"
                + "".join(f'\n  {field}="{_EXAMPLES[field]}",' for field in missing),
                place,
            )
        )
    if problems:
        raise BuildError.of(problems)
    summary, _, rest = values["description"].partition("\n")
    details = [*_wrapped(rest), "", *_wrapped(_contents(package))]
    return Metadata(
        _address(values["maintainer"]),
        " ".join(summary.split()),
        details if details[0] else details[1:],
        values["license"],
        values["homepage"],
    )


def _address(maintainer: str) -> str:
    """A name with a comma would be read as two people, unless it is in quotes."""
    name, _, address = maintainer.rpartition(" <")
    if re.fullmatch(r'"[^"]*"', name) or not re.search(r'[,;:@"\[\]]', name):
        return maintainer
    return f'"{name.replace(chr(34), "")}" <{address}'


def checked_revision(text: str) -> str:
    """dpkg and rpm both take these signs."""
    if not re.fullmatch(r"[0-9][A-Za-z0-9.+~]*", text):
        hint = "start it with a digit, and use only letters, digits and . + ~ as in --revision=2"
        raise BuildError(f'"{text}" is not a revision', hint)
    return text


def changes_of(package: Package) -> list[str]:
    """The lines of a changelog entry, which tell one revision of a version from another."""
    languages = (each for each in package.dependencies if each.version)
    built_with = [f"Built with {each.name} {each.version}." for each in languages]
    return [f"Package version {package.version}.", *built_with]


def _contents(package: Package) -> str:
    kind = "pair" if package.is_pair else "language"
    text = f"This package holds the data of the {kind} {package.code} for Apertium."
    names = [mode.name for mode in installed_modes(package)]
    return f"{text} It provides the modes: {', '.join(names)}." if names else text


def _wrapped(text: str) -> list[str]:
    lines: list[str] = []
    for paragraph in filter(str.strip, re.split(r"\n\s*\n", text)):
        lines += ["", *textwrap.wrap(" ".join(paragraph.split()), 76, break_on_hyphens=False)]
    return lines[1:]
