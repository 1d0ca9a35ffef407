"""The programs that a package needs, and the distribution packages that hold them."""

from __future__ import annotations

import importlib.util
import os
import re
import shutil
import subprocess
from collections.abc import Iterable
from typing import NamedTuple

from apertium_build.locate.tools import debian_package, tool_named, tool_of
from apertium_build.package.model import Package
from apertium_build.package.modes import Mode
from apertium_build.release.file_names import debian_name
from apertium_build.release.layout import installed_modes
from apertium_build.release.least_versions import least_versions
from apertium_build.release.version_order import bounds
from apertium_build.support import shell
from apertium_build.support.errors import Problem, warning

# Every system has these, and Debian forbids naming its essential packages.
_EVERYWHERE = (
    "bash|cat|cp|cut|echo|egrep|env|grep|gzip|head|ln|mkdir|mv|paste|printf|rev|rm|sed|sh|sort"
    "|tail|tee|touch|tr|uniq|wc|zcat"
)
_INTERPRETERS = {"perl": "perl", "python3": "python3"}
# Elsewhere, Apertium's rpms have Debian's names, with -devel for -dev. Systems differ in where
# they keep these programs, so those are required by their paths.
_RPM_NAMES = {
    "apertium-lex-tools-dev": "apertium-lex-tools",
    "pkg-config": "pkgconfig",
    "libxml2-utils": "/usr/bin/xmllint",
    "xsltproc": "/usr/bin/xsltproc",
}


class Need(NamedTuple):
    """A distribution package, under its Debian name, with a PEP 440 version specifier."""

    name: str
    specifier: str = ""
    # The version that this build uses.
    found: str | None = None

    @property
    def bounds(self) -> list[tuple[str, str]]:
        return bounds(self.specifier, self.found)

    @property
    def for_debian(self) -> list[str]:
        name = debian_name(self.name)
        spelt = [f"{name} ({'<<' if how == '<' else how} {to})" for how, to in self.bounds]
        return spelt or [name]

    @property
    def for_rpm(self) -> list[str]:
        name = _RPM_NAMES.get(self.name) or re.sub(r"-dev$", "-devel", self.name)
        limits = [] if name.startswith("/") else self.bounds
        return [f"{name} {how} {to}" for how, to in limits] or [name]


def programs_of(modes: Iterable[Mode]) -> list[str]:
    """Every program that running the modes with `apertium` starts."""
    named = {
        program
        for mode in modes
        for stage in mode.stages
        for program in shell.programs(
            " ".join([stage.command, *("_" if a.is_file else a.text for a in stage.arguments)])
        )
    }
    return sorted(named | {"apertium"}) if named else []


def runtime_needs(package: Package) -> tuple[list[Need], list[Problem]]:
    """The packages that the installed modes need, and a warning for each program without one."""
    modes = installed_modes(package)
    return _needs(package, programs_of(modes), modes)


def build_needs(package: Package) -> tuple[list[Need], list[Problem]]:
    """The languages and tools that building and testing need, at their declared versions."""
    programs = [*package.programs, "apertium-gen-modes", *programs_of(package.modes)]
    if package.dependencies:
        programs.append("pkg-config")
    tools, warnings = _needs(package, programs, package.modes)
    declared = [
        Need(name, specifier)
        for tool, specifier in package.tools.items()
        for name in _packages_of_tool(tool)
    ]
    languages = [Need(each.name, each.specifier, each.version) for each in package.dependencies]
    return _joined([*tools, *declared]) + languages, warnings


def build_system_needs() -> tuple[list[Need], list[Problem]]:
    """SCons and this tool, if packages hold them: a need that none can meet stops every build."""
    needs, warnings = [], []
    for module, name in (("SCons", "scons"), ("apertium_build", "apertium-build")):
        spec = importlib.util.find_spec(module)
        if owner := spec and spec.origin and _owning_package(spec.origin):
            needs.append(Need(owner))
        else:
            message = f"{name} is left out of the build dependencies: no system package holds it"
            hint = f"to build in a clean chroot, install the package {name}, and run this again"
            warnings.append(warning(message, hint))
    return needs, warnings


def _owning_package(path: str) -> str | None:
    """The package of this system that installed the file."""
    for query in (["dpkg-query", "-S"], ["rpm", "-q", "--queryformat=%{NAME}: ", "-f"]):
        if not shutil.which(query[0]):
            continue
        # With /usr merged, a package may know its file under either name.
        for spelt in dict.fromkeys([path, os.path.realpath(path), path.removeprefix("/usr")]):
            result = subprocess.run([*query, spelt], capture_output=True, check=False)
            found = re.match(rb"([A-Za-z0-9][\w.+-]*)(?::\w+)?: ", result.stdout)
            if found and not result.returncode:
                return found[1].decode()
        break
    return None


def _needs(
    package: Package, programs: Iterable[str], modes: list[Mode]
) -> tuple[list[Need], list[Problem]]:
    specifiers = {
        tool.name if (tool := tool_named(name)) else name: specifier
        for name, specifier in package.tools.items()
    }
    needs: list[Need] = []
    warnings = []
    for program in sorted(set(programs)):
        plain = re.sub(r"^(?:/usr)?/bin/", "", program)
        if re.fullmatch(_EVERYWHERE, plain):
            continue
        name = debian_package(plain) or _INTERPRETERS.get(plain)
        if not name and "/" not in plain and (path := shutil.which(plain)):
            name = _owning_package(path)
        if name:
            project = tool.name if (tool := tool_of(plain)) else plain
            floors = [f">={version}" for version in least_versions(plain, modes)]
            asked = [specifiers.get(project, ""), *floors]
            needs += [Need(each, specifier) for each in name.split() for specifier in asked]
        else:
            warnings.append(
                warning(
                    f'no known package holds the program "{program}", so none is required for it',
                    "see that it is installed wherever this package is;\n"
                    "a script of your own can be a <file> of its interpreter's <program>",
                    package.root / "modes.xml",
                )
            )
    return _joined(needs), warnings


def _packages_of_tool(name: str) -> Iterable[str]:
    tool = tool_named(name)
    if tool:
        return tool.programs.values()
    return [] if re.fullmatch(_EVERYWHERE, name) else (debian_package(name) or name).split()


def _joined(needs: Iterable[Need]) -> list[Need]:
    """One need for each package, with all that is asked of its version."""
    clauses: dict[str, dict[str, None]] = {}
    for need in needs:
        clauses.setdefault(need.name, {})[need.specifier] = None
    return sorted(Need(name, ",".join(filter(None, each))) for name, each in clauses.items())
