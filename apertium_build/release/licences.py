"""The licence of each package that goes into a deb or an rpm, in SPDX's and in Debian's words."""

from __future__ import annotations

import re
from collections.abc import Sequence

from apertium_build.package.model import Package
from apertium_build.release.credits import Credits, title_of
from apertium_build.support.errors import Problem, warning

# Debian wants a reference to these in /usr/share/common-licenses, never a copy. Each is known by
# its short name (SPDX's or Debian's) or by the title of its text.
_COMMON = {
    "Apache-2.0": r"\bApache-2|^Apache License Version 2\.0",
    "CC0-1.0": r"\bCC0\b",
    "GFDL-1.2": r"\bGFDL-1\.2|^GNU Free Documentation License Version 1\.2",
    "GFDL-1.3": r"\bGFDL-1\.3|^GNU Free Documentation License Version 1\.3",
    "GPL-2": r"\bGPL[- v]*2|^GNU General Public License Version 2",
    "GPL-3": r"\bGPL[- v]*3|^GNU General Public License Version 3",
    "GPL": r"\bGPL\b(?![- v]*[23])",
    "LGPL-2": r"\bLGPL[- v]*2(?!\.1)|^GNU Library General Public License Version 2",
    "LGPL-2.1": r"\bLGPL[- v]*2\.1|^GNU Lesser General Public License Version 2\.1",
    "LGPL-3": r"\bLGPL[- v]*3|^GNU Lesser General Public License Version 3",
    "MPL-2.0": r"\bMPL-2|^Mozilla Public License Version 2\.0",
}
_GNU = r"\b((?:[AL]?GPL|GFDL))[- v]*(\d)(?:\.(\d))?(\+|-or-later|-only)?"
_OPERATOR = r"(?i)\s+(and|or)\s+"


def common_licences(text: str) -> list[str]:
    """The files of /usr/share/common-licenses that a name or a title stands for."""
    return [name for name, sign in _COMMON.items() if re.search(sign, text, re.IGNORECASE)]


def licence_of(credits: Credits) -> str | None:
    """What it declares, or else what its files say. A text alone grants no later version."""
    if credits.license:
        return credits.license
    for text in credits.licence_texts.values():
        if named := re.search(r"(?m)^Files: *\* *\n(?:.+\n)*?License: *(\S.*)", text):
            return as_spdx(named[1])
    titles = map(title_of, credits.licence_texts.values())
    names = dict.fromkeys(name for title in titles for name in common_licences(title))
    return as_spdx(" AND ".join(names)) or None


def combined(credits: Sequence[Credits]) -> str:
    """One SPDX expression for all that a package holds."""
    each = list(dict.fromkeys(filter(None, map(licence_of, credits))))
    if len(each) == 1:
        return each[0]
    terms = (
        term
        for text in each
        for term in ([f"({text})"] if re.search(r"(?i)\sor\s", text) else text.split(" AND "))
    )
    return " AND ".join(dict.fromkeys(terms))


def as_spdx(expression: str) -> str:
    def spelt(found: re.Match[str]) -> str:
        grant = "or-later" if found[4] in ("+", "-or-later") else "only"
        return f"{found[1]}-{found[2]}.{found[3] or 0}-{grant}"

    return re.sub(_OPERATOR, lambda found: found[0].upper(), re.sub(_GNU, spelt, expression))


def as_debian(expression: str) -> str:
    def spelt(found: re.Match[str]) -> str:
        minor = f".{found[3]}" if found[3] not in (None, "0") else ""
        return f"{found[1]}-{found[2]}{minor}{'+' if found[4] in ('+', '-or-later') else ''}"

    text = re.sub(r"\bMIT\b(?!-)", "Expat", re.sub(_GNU, spelt, expression))
    # Debian groups with a comma, not with brackets.
    text = re.sub(r"\)(?= AND )|(?= AND \()", ",", text).replace(",,", ",")
    parts = re.split(_OPERATOR, re.sub(r"[()]", "", text))
    names = ["-".join(name.split()) for name in parts[::2]]
    operators = [f" {each.lower()} " for each in parts[1::2]]
    return "".join(map(str.__add__, names, [*operators, ""]))


def debian_names(expression: str) -> list[str]:
    return [name.rstrip(",") for name in as_debian(expression).split()[::2]]


def lacking(package: Package, credits: Sequence[Credits]) -> list[Problem]:
    """A warning for each language whose credit the package cannot give."""
    known, place, found = {each.name: each for each in credits}, package.root / "SConstruct", []
    for name in (each.name for each in package.dependencies):
        if name not in known:
            message = f"the authors and the licence of {name} are left out: it was not found"
            found.append(warning(message, "install it, and run this again", place))
        elif not licence_of(known[name]):
            hint = 'add license="..." to its SConstruct, or a COPYING file to its folder'
            found.append(warning(f"the licence of {name} is not known", hint, place))
    return found
