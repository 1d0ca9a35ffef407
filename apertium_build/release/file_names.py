"""The names of the archives and packages in dist/. Every build asks, so this imports little."""

from __future__ import annotations

from apertium_build.package.model import Package
from apertium_build.release.version_order import ordered


def top_folder(package: Package) -> str:
    return f"{package.name}-{package.version}"


def debian_name(name: str) -> str:
    """Debian's names have no capitals and no underscores."""
    return name.lower().replace("_", "-")


def rpm_version(package: Package) -> str:
    """To rpm, a hyphen starts the release number."""
    return ordered(package.version).replace("-", "_")


def by_target(package: Package, revision: str) -> dict[str, str]:
    return {
        "dist": f"{top_folder(package)}.tar.gz",
        "bundle": f"{top_folder(package)}.bundle.tar.gz",
        "deb": f"{debian_name(package.name)}_{ordered(package.version)}-{revision}_all.deb",
        "rpm": f"{package.name}-{rpm_version(package)}-{revision}.noarch.rpm",
    }
