"""scons dist, and the same bytes from every build."""

import json
import os
import sys
import tarfile

import pytest
from helpers import generated_packages, tiny
from helpers.commands import REPO, copy_sources, declare, run, scons
from helpers.generated_packages import names_below

RULES = """\
import local_names
SConscript("rules/SConscript", exports="env")
env.Command(local_names.GRAMMAR, "dev/grammar.in", "sed -f dev/fill.sed $SOURCE > $TARGET")
env.Language"""


@pytest.mark.slow
def test_the_source_archive_holds_what_is_read_and_builds(tmp_path):
    folder = generated_packages.language(tmp_path / "source", "qaa")
    (folder / "apertium-qaa.qaa.rlx").unlink()
    corpora = {"script": {"command": "dev/check.sh", "input": "../texts/input.txt"}}
    wanted = {
        "README.md": "About\n",
        "dev/check.sh": "#!/bin/sh\ncat\n",
        "dev/fill.sed": "s/@SETS@/sets.cg3/\n",
        "dev/grammar.in": tiny.GRAMMAR.replace("SECTION", "INCLUDE @SETS@ ;\nSECTION"),
        "local_names.py": 'GRAMMAR = "apertium-qaa.qaa.rlx"\n',
        "rules/SConscript": 'Import("env")\nenv.Command("a", "words", Copy("$TARGET", "$SOURCE"))',
        "rules/words": "one\n",
        "sets.cg3": "LIST Verb = v ;\n",
        "test/qaa-morph.tsv": "zz\t^zz/*zz$\n",
        "test/tests.json": json.dumps(corpora),
        "texts/input.txt": "zz\n",
    }
    unwanted = ["notes.txt", "apertium-qaa.qaa.dix~", "test/a-b-output.txt", "test/.x.tsv.swp"]
    for name, text in (wanted | dict.fromkeys(unwanted, "stray\n")).items():
        tiny.write(folder / name, text)
    (folder / "dev/check.sh").chmod(0o755)
    (folder / "AUTHORS").rename(tmp_path / "AUTHORS")
    (folder / "AUTHORS").symlink_to(tmp_path / "AUTHORS")
    (folder / "test/loop").symlink_to("..")
    tiny.edit(folder / "SConstruct", "env.Language", RULES)
    archive = folder / "dist/apertium-qaa-0.2.0.tar.gz"
    scons(folder, "dist")
    assert not list(folder.glob("*.bin"))
    before_building = archive.read_bytes()
    scons(folder, "-j1", ".", "dist")
    assert archive.read_bytes() == before_building

    run("tar", "-xf", archive, cwd=tmp_path)
    unpacked = tmp_path / "apertium-qaa-0.2.0"
    usual = ["AUTHORS", "SConstruct", "apertium-qaa.qaa.dix", "modes.xml"]
    assert names_below(unpacked) == sorted([*wanted, *usual])
    assert not (unpacked / "AUTHORS").is_symlink()
    scons(unpacked, "test", "dist")
    assert (unpacked / "dist" / archive.name).read_bytes() == before_building


def test_a_source_outside_the_package_is_warned_of(tmp_path):
    folder = generated_packages.language(tmp_path, "qaa")
    tiny.write(tmp_path / "shared.txt", "text\n")
    tiny.edit(folder / "SConstruct", "env.Lang", 'env.CopyFile("copy", "../shared.txt")\nenv.Lang')
    assert "the archive lacks ../shared.txt" in scons(folder, "dist").stderr


def example_workspace(folder):
    """An HFST language, an lttoolbox one with a trained tagger, and a pair."""
    languages = [f"languages/apertium-{code}" for code in ("sme", "spa", "eng")]
    for name in (*languages, "pairs/apertium-eng-spa"):
        package = copy_sources(REPO / "examples" / name, folder / name)
        generated_packages.add_settings(package, generated_packages.METADATA)
    declare(folder, "env.Workspace()")
    return folder


@pytest.mark.slow
def test_two_builds_give_the_same_bytes(tmp_path):
    first = example_workspace(tmp_path / "one")
    scons(first, "-j1", "dist", "bundle", "deb", "rpm")
    second = example_workspace(tmp_path / "otra carpeta ñ" / "two")
    for path in second.rglob("*"):
        path.chmod(0o700 if path.is_dir() else 0o600)
        os.utime(path, (10**9, 10**9))
    env = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "TMPDIR": second.parent, "XZ_OPT": "-0"}
    command = 'umask 077 && "$0" -m SCons -j4 rpm deb bundle dist'
    run("sh", "-c", command, sys.executable, cwd=second, env=env)
    packed = sorted(first.glob("*/*/dist/*"))
    assert len(packed) == 16
    for path in packed:
        assert path.read_bytes() == (second / path.relative_to(first)).read_bytes(), path.name


def test_source_date_epoch_dates_everything(tmp_path):
    epoch = 1700000000
    folder = generated_packages.language(tmp_path, "qaa")
    env = {"SOURCE_DATE_EPOCH": epoch, "DESTDIR": tmp_path / "stage", "TZ": "UTC"}
    scons(folder, "dist", "bundle", "deb", "rpm", "install", env=env)
    for path in folder.glob("dist/*.tar.gz"):
        with tarfile.open(path) as tar:
            assert {(each.mtime, each.uid, each.gid) for each in tar} == {(epoch, 0, 0)}
    listing = run("dpkg-deb", "-c", *folder.glob("dist/*.deb"), env=env).stdout.splitlines()
    assert {" ".join(line.split()[3:5]) for line in listing} == {"2023-11-14 22:13"}
    dates = run("rpm", "-qp", "--qf=%{BUILDTIME}[ %{FILEMTIMES}]", *folder.glob("dist/*.rpm"))
    assert set(dates.stdout.split()) == {str(epoch)}
    assert {path.stat().st_mtime for path in tiny.files(tmp_path / "stage")} == {epoch}
