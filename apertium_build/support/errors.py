"""What went wrong and what to do about it, worded as a compiler would."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable
from typing import NamedTuple

from apertium_build.support.spans import Edit, Span

StrPath = str | os.PathLike[str]


class Related(NamedTuple):
    """Another place that bears on a problem, such as the first of two definitions."""

    message: str
    path: StrPath
    line: int
    span: Span | None = None


class Problem(NamedTuple):
    """One thing that is wrong: where it is, what it is, and (`hint`) what to do next."""

    message: str
    hint: str = ""
    path: StrPath | None = None
    line: int | None = None
    severity: str = "error"
    # The stable name of a finding, such as "undefined-attribute", by which it can be silenced.
    kind: str = ""
    # The very text that is wrong, where more than its line is known.
    span: Span | None = None
    related: tuple[Related, ...] = ()
    # Edits that fix it.
    edits: tuple[Edit, ...] = ()

    def __str__(self) -> str:
        return "".join(self.parts())

    def parts(self) -> tuple[str, str, str, str, str]:
        """Its text in pieces: place, severity, message, name and hint."""
        place = ""
        if self.path is not None:
            place = shown(self.path) + (f":{self.line}: " if self.line else ": ")
        hint = "".join(f"\n  {line}" for line in self.hint.splitlines())
        name = f" [{self.kind}]" if self.kind and self.severity != "error" else ""
        return place, f"{self.severity}: ", self.message, name, hint


class BuildError(Exception):
    """Anything a user can cause and fix. It is shown without a traceback."""

    def __init__(
        self, message: str, hint: str = "", path: StrPath | None = None, line: int | None = None
    ) -> None:
        super().__init__(message)
        self.problems = [Problem(message, hint, path, line)]

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> BuildError:
        """Several problems, reported together."""
        listed = list(problems)
        error = cls(listed[0].message)
        error.problems = listed
        return error

    @classmethod
    def from_os(cls, error: OSError) -> BuildError:
        """A failed file operation, with the usual remedy."""
        path = error.filename2 or error.filename
        return cls(
            (error.strerror or str(error)).lower(),
            _OS_HINTS.get(error.errno or 0, ""),
            os.fsdecode(path) if isinstance(path, str | bytes | os.PathLike) else None,
        )

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


_OS_HINTS = {
    errno.ENOENT: "check the spelling of the name, and the folder that you are in",
    errno.ENOSPC: "free some disk space, then try again",
    errno.EDQUOT: "free some disk space, then try again",
    errno.EACCES: "check who owns it and its folder, or work in a copy of your own",
    errno.EROFS: "work in a copy that you can write to",
    errno.EISDIR: "name a file, not a folder",
}


def warning(
    message: str,
    hint: str = "",
    path: StrPath | None = None,
    line: int | None = None,
    kind: str = "",
) -> Problem:
    """A problem that does not stop the work."""
    return Problem(message, hint, path, line, "warning", kind)


def did_you_mean(name: str, known: Iterable[str], closeness: float = 0.6) -> str:
    """A hint naming the nearest of `known`, or nothing if none is near."""
    from difflib import get_close_matches

    near = get_close_matches(name, list(known), n=1, cutoff=closeness)
    return f'did you mean "{near[0]}"?{_other_script(name, near[0])}' if near else ""


def _other_script(typed: str, meant: str) -> str:
    """A Cyrillic letter in a Latin name looks just like the one that was meant."""
    from unicodedata import name

    for ours, theirs in zip(typed, meant, strict=True) if len(typed) == len(meant) else ():
        scripts = [name(each, "?").split()[0].title() for each in (ours, theirs)]
        if ours.isalpha() and theirs.isalpha() and scripts[0] != scripts[1]:
            return f' The "{ours}" here is {scripts[0]}, not {scripts[1]}'
    return ""


def counted(count: int, noun: str) -> str:
    """Such as "1 rule" and "2 rules"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


# SCons changes folder while it reads SConstructs, but messages are for where the user stands.
_START = os.getcwd()


def shown(path: StrPath) -> str:
    """`path` as the user would type it: relative to where they are, unless that is longer."""
    if not os.path.isabs(path):
        return os.fspath(path)
    return min(os.path.relpath(path, _START), os.fspath(path), key=len)
