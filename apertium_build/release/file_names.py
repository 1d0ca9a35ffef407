"""The names of the archives and packages in dist/. Every build asks, so this imports little."""

from __future__ import annotations

from apertium_build.package.model import Package


def top_folder(package: Package) -> str:
    return f"{package.name}-{package.version}"


def debian_name(name: str) -> str:
    """Debian's names have no capitals and no underscores."""
    return name.lower().replace("_", "-")


def rpm_version(package: Package) -> str:
    """To rpm, a hyphen starts the release number."""
    return package.version.replace("-", "_")


def by_target(package: Package) -> dict[str, str]:
    return {
        "dist": f"{top_folder(package)}.tar.gz",
        "bundle": f"{top_folder(package)}.bundle.tar.gz",
        "deb": f"{debian_name(package.name)}_{package.version}-1_all.deb",
        "rpm": f"{package.name}-{rpm_version(package)}-1.noarch.rpm",
    }
