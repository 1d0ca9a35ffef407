"""Spelling versions and requirements so that dpkg and rpm order them as the build does."""

from __future__ import annotations

import re

from apertium_build.package.versions import satisfies

_NUMBERS = r"\d+(?:\.\d+)*"


def ordered(version: str) -> str:
    """To both, ~ sorts before the end of a version, and letters after it: 1.0rc1 is 1.0~rc1."""
    if not re.match(rf"{_NUMBERS}[._-]?[A-Za-z]", version):
        return version
    from packaging.version import InvalidVersion, Version

    try:
        parsed = Version(version)
    except InvalidVersion:
        return version
    parts = [
        parsed.base_version,
        f"~{parsed.pre[0]}{parsed.pre[1]}" if parsed.pre else "",
        f"+post{parsed.post}" if parsed.post is not None else "",
        f"~~dev{parsed.dev}" if parsed.dev is not None else "",
        f"+{parsed.local}" if parsed.local else "",
    ]
    return "".join(parts)


def bounds(specifier: str, found: str | None = None) -> list[tuple[str, str]]:
    """The specifier in the terms that dpkg and rpm share: `>=` and `<`.

    An installed version has a revision, as in 0.2.0-3, so "up to and including" becomes
    "before the next". `!=` cannot be said, and is left out. `found` is the version that the
    build uses, which must meet the bounds if it meets the specifier.
    """
    clauses = filter(None, specifier.replace(" ", "").split(","))
    each = [bound for clause in clauses for bound in _of_clause(clause)]
    lower = max((to for how, to in each if how == ">="), key=_order, default=None)
    upper = min((to for how, to in each if how == "<"), key=_order, default=None)
    if lower and found and satisfies(found, specifier) and _order(ordered(found)) < _order(lower):
        lower = _numbers(found) + ("~" if "~" in ordered(found) else "")
    return [(how, to) for how, to in ((">=", lower), ("<", upper)) if to]


def _of_clause(clause: str) -> list[tuple[str, str]]:
    if not (found := re.fullmatch(rf"([<>=!~]+)v?({_NUMBERS})(.*)", clause)):
        return []
    relation, release, suffix = found.groups()
    if suffix == ".*":
        return [(">=", release), ("<", f"{_next(release)}~")] if relation == "==" else []
    # A suffix such as ~r5 or +g412 names a commit, and any commit of that release will do.
    is_commit = not suffix[:1].isalpha() and suffix[:1] != "."
    exact = release if is_commit else ordered(release + suffix)
    least = f"{release}~" if suffix.startswith("~") else exact
    following = _next(f"{release}.0") if is_commit else f"{exact}.1"
    return {
        ">=": [(">=", least)],
        ">": [(">=", following)],
        "<": [("<", f"{exact}~" if is_commit else exact)],
        "<=": [("<", following)],
        "==": [(">=", least), ("<", following)],
        "===": [(">=", least), ("<", following)],
        "~=": [(">=", least), ("<", f"{_next(release.rpartition('.')[0] or release)}~")],
    }.get(relation, [])


def _numbers(version: str) -> str:
    found = re.match(rf"(?:\d+:)?v?({_NUMBERS})", version)
    return found[1] if found else "0"


def _next(release: str) -> str:
    start, dot, last = release.rpartition(".")
    return f"{start}{dot}{int(last) + 1}"


def _order(version: str) -> tuple[list[int], int]:
    """Where the numbers are the same: a commit, then a pre-release, then the release."""
    suffix = version[len(_numbers(version)) :]
    is_early = re.match(r"~(a|b|rc|~dev)\d", suffix)
    stage = 1 if is_early else 0 if suffix.startswith("~") else 3 if "post" in suffix else 2
    return list(map(int, _numbers(version).split("."))), stage
