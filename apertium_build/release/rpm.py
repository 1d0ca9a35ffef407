"""A binary .rpm, and the .spec of a source package."""

from __future__ import annotations

import hashlib
import os
import re
from datetime import datetime, timezone
from email.utils import format_datetime
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.release import file_names, layout
from apertium_build.release.credits import Credits, credit_files
from apertium_build.release.licences import combined, lacking
from apertium_build.release.metadata import changes_of, metadata_of
from apertium_build.release.needs import Need, runtime_needs
from apertium_build.release.packer import pack, scratch_folder
from apertium_build.release.rendering import render
from apertium_build.release.tree import TreeFile, below, release_time, write_staging_tree
from apertium_build.support.errors import Problem

_MACROS = {
    "_rpmfilename": "built.rpm",
    "_buildhost": "localhost",
    "_binary_payload": "w6.xzdio",
    "use_source_date_epoch_as_buildtime": "1",
    "clamp_mtime_to_source_date_epoch": "1",
    "_build_id_links": "none",
}


def write_rpm(
    package: Package, credits: list[Credits], revision: str, target: Path
) -> list[Problem]:
    """Pack the built package with rpmbuild. The result holds warnings."""
    licences = {
        f"{each.name}/{name}": TreeFile.of_text(text)
        for each in credits
        for name, text in each.texts.items()
    }
    spec = _spec(package, credits, revision, build_needs=None)
    tree = layout.install_tree(package, "/usr") | below(f"share/licenses/{package.name}", licences)
    if readme := _readme(package):
        tree[f"share/doc/{package.name}/{readme}"] = TreeFile(package.root / readme)
    with scratch_folder() as scratch:
        write_staging_tree(below("usr", tree), scratch / "root")
        _link_copies(scratch / "root/usr", sorted(tree))
        (scratch / "package.spec").write_bytes(TreeFile.of_text(spec).read())
        folders = dict.fromkeys(("_topdir", "_rpmdir", "_tmppath", "_dbpath"), str(scratch))
        macros = [f"--define={name} {value}" for name, value in (_MACROS | folders).items()]
        command = ["rpmbuild", "-bb", "--quiet", "--target=noarch", f"--buildroot={scratch}/root"]
        pack([*command, *macros, "package.spec"], scratch, "built.rpm", target)
    return runtime_needs(package)[1] + lacking(package, credits)


def source_spec(
    package: Package, credits: list[Credits], build_needs: list[Need], revision: str
) -> TreeFile:
    """The .spec that builds the package from its source archive."""
    return TreeFile.of_text(_spec(package, credits, revision, build_needs))


def _spec(
    package: Package, credits: list[Credits], revision: str, build_needs: list[Need] | None
) -> str:
    data, copied = layout.data_folder(package), layout.copied_files(package)
    files = [data] if any(name.startswith(f"{data}/") for name in copied) else []
    files += [name for name in copied if not name.startswith(f"{data}/")]
    files += map(layout.mode_file, layout.installed_modes(package))
    if not package.is_pair:
        files.append(layout.pc_file(package))
    date = format_datetime(datetime.fromtimestamp(release_time(), timezone.utc))
    weekday, day, month, year, *_ = date.replace(",", "").split()
    return render(
        "package.spec",
        name=package.name,
        version=file_names.rpm_version(package),
        top=file_names.top_folder(package),
        metadata=metadata_of(package),
        requires=_relations(runtime_needs(package)[0]),
        from_source=build_needs is not None,
        build_requires=_relations(build_needs or []),
        # rpm's ways to quote differ by version, but all take `?` for any one character.
        files=[re.sub(r"[^\w/@.+-]", "?", name) for name in files],
        licences=any(each.texts for each in credits),
        license=combined(credits),
        languages=[each.name for each in package.dependencies],
        readme=_readme(package),
        revision=revision,
        changes=changes_of(package),
        credit_files=[path.name for path in credit_files(package.root)],
        date=f"{weekday} {month} {day} {year}",
    )


def _readme(package: Package) -> str | None:
    return next((name for name in ("README.md", "README") if (package.root / name).is_file()), None)


def _link_copies(root: Path, names: list[str]) -> None:
    """rpm keeps one copy of linked files. A hard link must stay in its folder."""
    first: dict[bytes, Path] = {}
    for path in (root / name for name in names):
        original = first.setdefault(hashlib.sha256(path.read_bytes()).digest(), path)
        is_beside = original.parent == path.parent
        if original != path and (is_beside or path.is_relative_to(root / "share/licenses")):
            path.unlink()
            if is_beside:
                os.link(original, path)
            else:
                path.symlink_to(os.path.relpath(original, path.parent))


def _relations(needs: list[Need]) -> list[str]:
    """Two debs may be one rpm."""
    return list(dict.fromkeys(relation for need in needs for relation in need.for_rpm))
