"""The outside programs: which project each belongs to, and how to get it."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.tool_locale import tool_locale


class Tool(NamedTuple):
    """A project that ships programs, under its pkg-config name."""

    name: str
    # The Debian package for each program name, or pattern like lt-*. The first match wins.
    programs: dict[str, str]
    # Prints the project's version. Where there is none, pkg-config is asked.
    probe: str = ""


def _debian(package: str, patterns: str) -> dict[str, str]:
    return dict.fromkeys(patterns.split(), package)


# Narrower patterns come before wider ones.
TOOLS = (
    Tool(
        "lttoolbox",
        _debian("lttoolbox", "lt-proc lt-merge lt-tmx*")
        | _debian("lttoolbox-dev", "lt-* lsx-comp"),
        "lt-comp --help",
    ),
    Tool("cg3", _debian("cg3", "cg-* vislcg3"), "cg-comp --version"),
    Tool("hfstospell", _debian("hfst-ospell", "hfst-ospell*"), "hfst-ospell --version"),
    Tool("hfst", _debian("hfst", "hfst-*"), "hfst-lexc --version"),
    Tool("lexd", _debian("lexd", "lexd"), "lexd --version"),
    Tool(
        "apertium-lex-tools",
        _debian(
            "apertium-lex-tools", "lrx-proc irstlm-ranker multitrans process-tagger-output yasmet"
        )
        | _debian("apertium-lex-tools-dev", "lrx-comp apertium-validate-lrx"),
        "lrx-comp --help",
    ),
    Tool("apertium-separable", _debian("apertium-separable", "lsx-*")),
    Tool(
        "apertium-recursive",
        _debian("apertium-recursive", "rtx-* trx-comp random-path apertium-validate-trx"),
    ),
    Tool(
        "apertium-anaphora",
        _debian("apertium-anaphora", "apertium-anaphora apertium-validate-anaphora"),
    ),
    Tool("apertium-regtest", _debian("apertium-regtest", "apertium-regtest")),
    Tool("apertium-eval-translator", _debian("apertium-eval-translator", "apertium-eval-*")),
    Tool(
        "apertium",
        _debian(
            "apertium-dev", "apertium-validate-* apertium-gen* apertium-filter-* apertium-meta*"
        )
        | _debian("apertium-dev", "apertium-compile-* apertium-editdist apertium-perceptron-trace")
        | _debian("apertium-dev", "apertium-tagger-* apertium-translate-to-default-equivalent")
        | _debian("apertium", "apertium apertium-*"),
        "apertium -V",
    ),
)

# Programs whose version does not change what is built.
_HELPERS = {
    "xmllint": "libxml2-utils",
    "autoreconf": "autoconf automake",
    "awk": "gawk",
    "dpkg-deb": "dpkg",
    "rpmbuild": "rpm",
    "xsltproc": "xsltproc",
    "make": "make",
    "pkg-config": "pkg-config",
    "git": "git",
    "gawk": "gawk",
    "gzip": "gzip",
    "zip": "zip",
    "foma": "foma",
    "irstlm": "irstlm",
}


def _matches(program: str, pattern: str) -> bool:
    return program.startswith(pattern[:-1]) if pattern.endswith("*") else program == pattern


@cache
def tool_of(program: str) -> Tool | None:
    """The Apertium, CG or HFST project that ships `program`."""
    for tool in TOOLS:
        if any(_matches(program, pattern) for pattern in tool.programs):
            return tool
    return None


def tool_named(name: str) -> Tool | None:
    """The project that a requirement names, by its pkg-config name or its Debian one."""
    name = {"vislcg3": "cg3", "hfst-ospell": "hfstospell"}.get(name, name)
    return next((tool for tool in TOOLS if tool.name == name), None)


def debian_package(program: str) -> str | None:
    """The Debian package to install for `program`."""
    if tool := tool_of(program):
        return next(deb for each, deb in tool.programs.items() if _matches(program, each))
    return _HELPERS.get(program)


def how_to_install(packages: Iterable[str]) -> str:
    return (
        f"on Debian or Ubuntu: sudo apt install {' '.join(dict.fromkeys(packages))}\n"
        "on other systems, see https://wiki.apertium.org/wiki/Installation"
    )


def missing_programs(programs: Iterable[str], path: str | None = None) -> list[Problem]:
    """One problem that names all of `programs` that are not on `path`, or none."""
    missing = [each for each in dict.fromkeys(programs) if not shutil.which(each, path=path)]
    if not missing:
        return []
    packages = [package for each in missing if (package := debian_package(each))]
    return [
        Problem(
            f"{', '.join(missing)} {'is' if len(missing) == 1 else 'are'} needed but not installed",
            f"looked in PATH: {os.environ.get('PATH', '') if path is None else path}\n"
            + (how_to_install(packages) if packages else "install it, or add its folder to PATH"),
        )
    ]


def require_programs(programs: Iterable[str]) -> None:
    """Stop unless all of `programs` are on PATH."""
    if problems := missing_programs(programs):
        raise BuildError.of(problems)


def tool_environment() -> dict[str, str]:
    """The user's environment, with a fixed locale and no LT_JOBS, so that results do not vary."""
    environment = {**os.environ, **tool_locale()}
    environment.pop("LT_JOBS", None)
    return environment
