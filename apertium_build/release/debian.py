"""A binary .deb, and the debian/ folder of a source package."""

from __future__ import annotations

import gzip
import hashlib
import io
import re
from datetime import datetime, timezone
from email.utils import format_datetime
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.release.credits import Credits, title_of
from apertium_build.release.file_names import debian_name
from apertium_build.release.layout import install_tree, installed_modes
from apertium_build.release.metadata import metadata_of
from apertium_build.release.needs import Need, runtime_needs
from apertium_build.release.packer import pack, scratch_folder
from apertium_build.release.rendering import render
from apertium_build.release.tree import (
    Tree,
    TreeFile,
    below,
    folders_of,
    release_time,
    write_staging_tree,
)
from apertium_build.support.errors import Problem

# Debian wants a reference to these in /usr/share/common-licenses, never a copy. Each is known by
# its short name (SPDX's or Debian's) or by the title of its text.
_COMMON_LICENCES = {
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
# A bare tar-ignore keeps dpkg-source's own list.
_IGNORED_IN_SOURCE = """\
extend-diff-ignore = "^(dist/|report/|[^/]*\\.spec$|\\.apertium-build-options\\.json$)"
tar-ignore
tar-ignore = "dist"
tar-ignore = "report"
tar-ignore = ".apertium-build-options.json"
"""


def write_deb(package: Package, credits: list[Credits], target: Path) -> list[Problem]:
    """Pack the built package with dpkg-deb. The result holds warnings."""
    metadata, name = metadata_of(package), debian_name(package.name)
    needs, warnings = runtime_needs(package)
    tree = below("usr", install_tree(package, "/usr"))
    changelog = _changelog(package, f"{package.version}-1").read()
    tree[f"usr/share/doc/{name}/changelog.Debian.gz"] = TreeFile(_gzipped(changelog))
    tree[f"usr/share/doc/{name}/copyright"] = _copyright(package, credits)
    sums, kibibytes = [], len(folders_of(tree))
    for path, entry in sorted(tree.items()):
        data = entry.read()
        sums.append(f"{hashlib.md5(data, usedforsecurity=False).hexdigest()}  {path}\n")
        kibibytes += -(-len(data) // 1024)
    control = render(
        "deb-control",
        name=name,
        version=f"{package.version}-1",
        size=kibibytes,
        depends=_relations(needs),
        provides=_reverse_name(package),
        metadata=metadata,
    )
    tree["DEBIAN/control"] = TreeFile.of_text(control)
    tree["DEBIAN/md5sums"] = TreeFile.of_text("".join(sums))
    with scratch_folder() as scratch:
        write_staging_tree(tree, scratch / "root")
        command = ["dpkg-deb", "--root-owner-group", "-Zxz", "--build", "root", "built.deb"]
        pack(command, scratch, "built.deb", target)
    return warnings


def upstream_archive(package: Package) -> Path:
    """Where dpkg-source looks for the source archive."""
    return package.root.parent / f"{debian_name(package.name)}_{package.version}.orig.tar.gz"


def is_native(package: Package) -> bool:
    """Without an upstream archive, dpkg-source can build only a native package."""
    archive = upstream_archive(package)
    return not any(archive.with_suffix(ending).exists() for ending in (".gz", ".xz", ".bz2"))


def debian_folder(package: Package, credits: list[Credits], build_needs: list[Need]) -> Tree:
    """The files of debian/."""
    native = is_native(package)
    version = package.version.replace("-", "+") if native else f"{package.version}-1"
    control = render(
        "debian-control",
        name=debian_name(package.name),
        build_depends=_relations(build_needs),
        depends=_relations(runtime_needs(package)[0]),
        provides=_reverse_name(package),
        metadata=metadata_of(package),
    )
    files = {
        "changelog": _changelog(package, version),
        "control": TreeFile.of_text(control),
        "copyright": _copyright(package, credits),
        "rules": TreeFile.of_text(render("debian-rules", name=debian_name(package.name)), True),
        "source/format": TreeFile.of_text("3.0 (native)\n" if native else "3.0 (quilt)\n"),
        "source/options": TreeFile.of_text(_IGNORED_IN_SOURCE),
    }
    return below("debian", files)


def _reverse_name(package: Package) -> str | None:
    """In Debian, a pair that translates both ways can be installed by either name."""
    reverse = "-".join(reversed(package.languages))
    is_offered = package.is_pair and any(mode.name == reverse for mode in installed_modes(package))
    return debian_name(f"apertium-{reverse}") if is_offered else None


def _relations(needs: list[Need]) -> list[str]:
    return [relation for need in needs for relation in need.for_debian]


def _changelog(package: Package, version: str) -> TreeFile:
    date = format_datetime(datetime.fromtimestamp(release_time(), timezone.utc))
    return TreeFile.of_text(
        f"{debian_name(package.name)} ({version}) unstable; urgency=medium\n\n"
        f"  * Package version {package.version}.\n\n"
        f" -- {metadata_of(package).maintainer}  {date}\n"
    )


def _copyright(package: Package, credits: list[Credits]) -> TreeFile:
    sections = []
    for each in credits:
        lines = [f"{each.name} {each.version or ''}".strip()]
        if each.authors:
            lines += ["", "Copyright:", *(f"  {author}" for author in each.authors)]
        if each.license:
            lines += ["", f"License: {each.license}"]
        common = _common_licences(each.license or "")
        for name, text in each.licence_texts.items():
            # A language's Debian copyright file names its holders, so it is passed on whole.
            if name != "copyright" and (known := _common_licences(title_of(text))):
                common += known
            else:
                lines += ["", text.rstrip()]
        for name in dict.fromkeys(common):
            lines += ["", f"The text of the licence is in /usr/share/common-licenses/{name}."]
        sections.append("\n".join(lines) + "\n")
    source = f"Source: {metadata_of(package).homepage}\n\n" if package.homepage else ""
    return TreeFile.of_text(source + "\n\nBuilt with the data of ".join(sections))


def _common_licences(text: str) -> list[str]:
    return [name for name, sign in _COMMON_LICENCES.items() if re.search(sign, text, re.IGNORECASE)]


def _gzipped(data: bytes) -> bytes:
    # gzip.compress writes a header that differs between versions of Python.
    packed = io.BytesIO()
    with gzip.GzipFile("", "wb", 9, packed, mtime=0) as file:
        file.write(data)
    return packed.getvalue()
