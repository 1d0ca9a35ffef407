"""A binary .deb, and the debian/ folder of a source package."""

from __future__ import annotations

import gzip
import hashlib
import io
import re
import shutil
import subprocess
from datetime import datetime, timezone
from email.utils import format_datetime
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.release.credits import Credits
from apertium_build.release.debian_copyright import copyright_text
from apertium_build.release.file_names import debian_name
from apertium_build.release.layout import install_tree, installed_modes
from apertium_build.release.licences import lacking
from apertium_build.release.metadata import changes_of, metadata_of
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
from apertium_build.release.version_order import ordered
from apertium_build.support.errors import Problem

_SOURCE_RELATION = "${source:Package} (= ${source:Version})"
# A bare tar-ignore keeps dpkg-source's own list.
_IGNORED_IN_SOURCE = """\
extend-diff-ignore = "^(dist/|report/|[^/]*\\.spec$|\\.apertium-build-options\\.json$)"
tar-ignore
tar-ignore = "dist"
tar-ignore = "report"
tar-ignore = ".apertium-build-options.json"
"""


def write_deb(
    package: Package, credits: list[Credits], revision: str, target: Path
) -> list[Problem]:
    """Pack the built package with dpkg-deb. The result holds warnings."""
    metadata, name = metadata_of(package), debian_name(package.name)
    needs, warnings = runtime_needs(package)
    tree = below("usr", install_tree(package, "/usr"))
    version = f"{ordered(package.version)}-{revision}"
    changelog = _changelog(package, version).read()
    tree[f"usr/share/doc/{name}/changelog.Debian.gz"] = TreeFile(_gzipped(changelog))
    tree[f"usr/share/doc/{name}/copyright"] = TreeFile.of_text(copyright_text(package, credits))
    sums, kibibytes = [], len(folders_of(tree))
    for path, entry in sorted(tree.items()):
        data = entry.read()
        sums.append(f"{hashlib.md5(data, usedforsecurity=False).hexdigest()}  {path}\n")
        kibibytes += -(-len(data) // 1024)
    control = render(
        "deb-control",
        name=name,
        version=version,
        built_using=_built_using(package),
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
    return warnings + lacking(package, credits)


def upstream_archive(package: Package) -> Path:
    """Where dpkg-source looks for the source archive."""
    return (
        package.root.parent / f"{debian_name(package.name)}_{ordered(package.version)}.orig.tar.gz"
    )


def is_native(package: Package) -> bool:
    """Without an upstream archive, dpkg-source can build only a native package."""
    archive = upstream_archive(package)
    return not any(archive.with_suffix(ending).exists() for ending in (".gz", ".xz", ".bz2"))


def debian_folder(
    package: Package, credits: list[Credits], build_needs: list[Need], revision: str
) -> Tree:
    """The files of debian/."""
    native = is_native(package)
    version = f"{ordered(package.version)}-{revision}"
    if native:  # Such a version has no hyphen, and so no revision of its own.
        version = ordered(package.version).replace("-", "+")
        version += "" if revision == "1" else f"+r{revision}"
    languages = [debian_name(each.name) for each in package.dependencies]
    control = render(
        "debian-control",
        name=debian_name(package.name),
        languages=languages,
        build_depends=_relations(build_needs),
        depends=_relations(runtime_needs(package)[0]),
        provides=_reverse_name(package),
        metadata=metadata_of(package),
    )
    rules = render(
        "debian-rules",
        name=debian_name(package.name),
        languages=languages,
        relation=_SOURCE_RELATION,
    )
    files = {
        "changelog": _changelog(package, version),
        "control": TreeFile.of_text(control),
        "copyright": TreeFile.of_text(copyright_text(package, credits)),
        "rules": TreeFile.of_text(rules, True),
        "source/format": TreeFile.of_text("3.0 (native)\n" if native else "3.0 (quilt)\n"),
        "source/options": TreeFile.of_text(_IGNORED_IN_SOURCE),
    }
    if package.homepage and not native:
        files["watch"] = _watch(metadata_of(package).homepage)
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
    changes = "".join(f"  * {line}\n" for line in changes_of(package))
    return TreeFile.of_text(
        f"{debian_name(package.name)} ({version}) unstable; urgency=medium\n\n"
        f"{changes}\n"
        f" -- {metadata_of(package).maintainer}  {date}\n"
    )


def _built_using(package: Package) -> list[str]:
    """Each language's source package, as dpkg knows it, or else as `scons deb` would make it."""
    relations = []
    for each in (each for each in package.dependencies if each.version):
        name, said = debian_name(each.name), ""
        if each.kind == "installed" and shutil.which("dpkg-query"):
            query = ["dpkg-query", "-W", f"-f={_SOURCE_RELATION}", name]
            said = subprocess.run(query, capture_output=True, text=True, check=False).stdout
        is_known = re.fullmatch(r"\S+ \(= \S+\)", said)
        relations.append(said if is_known else f"{name} (= {ordered(each.version or '')}-1)")
    return relations


def _watch(homepage: str) -> TreeFile:
    """Where uscan looks for a new release: among a forge's tags, or in the page's own links."""
    page, link = homepage, "(?:.*/)?@PACKAGE@@ANY_VERSION@@ARCHIVE_EXT@"
    if forge := re.match(r"https://(github\.com|gitlab\.[\w.]+|codeberg\.org)/[^/]+/[^/#?]+", page):
        options = 'opts="mode=git,uversionmangle=s/(\\d)[._-]?(a|b|rc)/$1~$2/"'
        page, link = f"{options} {forge[0].removesuffix('.git')}.git", "refs/tags/v?(\\d\\S*)"
    return TreeFile.of_text(f"version=4\n{page} \\\n  {link}\n")


def _gzipped(data: bytes) -> bytes:
    # gzip.compress writes a header that differs between versions of Python.
    packed = io.BytesIO()
    with gzip.GzipFile("", "wb", 9, packed, mtime=0) as file:
        file.write(data)
    return packed.getvalue()
