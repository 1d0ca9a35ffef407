"""scons bundle, the scripts inside a bundle, and apertium-build verify."""

import gzip
import hashlib
import io
import json
import os
import shutil
import tarfile

import pytest
from helpers import generated_packages, tiny
from helpers.commands import cli, run, scons, translate
from helpers.generated_packages import names_below, word

from apertium_build import __version__
from apertium_build.package.model import Dependency, Package
from apertium_build.release import manifest
from apertium_build.release.credits import credits_of, title_of
from apertium_build.support.errors import BuildError

TOP = "apertium-qaa-qab-0.1.0"
LICENCE = "Toy Licence\nVersion 1\n\nDo as you please.\n"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A bundle and an installed prefix, whose checkouts are gone. One language was installed."""
    home = tmp_path_factory.mktemp("bundle")
    pair = generated_packages.checkouts(home / "source")
    installed = pair.parent / "apertium-qab"
    (installed / "COPYING").write_text(LICENCE, "utf-8-sig", newline="\r\n")
    scons(installed, "install", f"--prefix={home}/languages")
    shutil.rmtree(installed)
    env = {"PKG_CONFIG_PATH": home / "languages/share/pkgconfig"}
    scons(pair, "bundle", "install", "--prefix=/o'p t&\\", f"DESTDIR={home}/stage", env=env)
    (pair / f"dist/{TOP}.bundle.tar.gz").rename(home / "bundle.tar.gz")
    shutil.rmtree(home / "source")
    shutil.rmtree(home / "languages")
    return home


@pytest.fixture
def unpacked(built, tmp_path):
    folder = tmp_path / "mà d'obra | $HOME"
    folder.mkdir()
    run("tar", "-xf", built / "bundle.tar.gz", cwd=folder)
    assert os.listdir(folder) == [TOP]
    return folder / TOP


def test_it_translates_anywhere_without_python(unpacked, tmp_path):
    for name in ("python", "python3"):
        tiny.write(tmp_path / "bin" / name, "#!/bin/sh\nexit 1\n")
        (tmp_path / "bin" / name).chmod(0o755)
    (tmp_path / "link").symlink_to(unpacked / "translate")
    env = {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}", "LC_ALL": "C"}
    text = f"<b>{word('qaa')}</b> señal"
    result = run("./link", "-f", "html-noent", "-u", "qaa-qab", cwd=tmp_path, stdin=text, env=env)
    assert result.stdout == f"<b>{word('qab')}</b> señal"


def test_translate_says_what_is_wrong(unpacked):
    script = unpacked / "translate"
    assert "the modes are: qaa-qab qab-qaa" in run(script, "qaa-zzz", ok=False).stderr
    assert "no mode was named" in run(script, ok=False).stderr
    rules = unpacked / "share/apertium/apertium-qaa-qab/apertium-qaa-qab.qaa-qab.t1x"
    rules.write_text("<broken")
    run(script, "qaa-qab", stdin=word("qaa"), ok=False)
    rules.unlink()
    assert "qaa-qab.t1x is missing" in run(script, "qaa-qab", ok=False).stderr


def test_its_script_installs_what_scons_would_and_removes_it(built, unpacked, tmp_path):
    script, stage = unpacked / "install.sh", tmp_path / "stage"
    run(script, "--prefix=/o'p t&\\", env={"DESTDIR": stage})
    run("diff", "-r", built / "stage", stage)
    run(script, "--prefix", "my prefix", cwd=tmp_path)
    assert translate(tmp_path / "my prefix/share/apertium", "qaa-qab", word("qaa")) == word("qab")
    run(script, "--uninstall", "--prefix=my prefix", cwd=tmp_path)
    assert names_below(tmp_path / "my prefix") == []
    (tmp_path / "itself").symlink_to(unpacked)
    assert "own folder" in run(script, "--prefix=itself", cwd=tmp_path, ok=False).stderr


def test_the_manifest_says_what_went_in(unpacked):
    listed = json.loads((unpacked / "manifest.json").read_text("utf-8"))
    assert (listed["format"], listed["license"]) == (1, "GPL-3.0-or-later")
    assert listed["programs"] == ["apertium", "apertium-transfer", "cg-proc", "lt-proc"]
    assert listed["tools"]["apertium-build"] == __version__
    assert listed["tools"]["cg3"] in run("cg-comp", "--version", ok=None).output
    assert listed["languages"] == [
        {
            "name": f"apertium-{code}",
            "version": "0.2.0",
            "license": "GPL-3.0-or-later",
            "license_files": files,
            "authors": [f"A model wrote {code}"],
        }
        for code, files in (
            ("qaa", {}),
            ("qab", {"licenses/apertium-qab/COPYING": "Toy Licence Version 1"}),
        )
    ]
    assert (unpacked / "licenses/apertium-qab/COPYING").read_bytes() == LICENCE.encode()
    assert {name: each["sha256"] for name, each in listed["files"].items()} == {
        name: hashlib.sha256((unpacked / name).read_bytes()).hexdigest()
        for name in names_below(unpacked)
        if name != "manifest.json"
    }


def test_a_language_from_debian_keeps_its_credits(tmp_path):
    share = tmp_path / "usr/share"
    (share / "apertium/apertium-qaa").mkdir(parents=True)
    stanzas = "Format: 1.0\n\nFiles: *\nLicense: GPL-2+\n\nLicense: GPL-2+\n The text.\n"
    tiny.write(share / "doc/apertium-qaa/copyright", stanzas)
    (share / "doc/apertium-qaa/AUTHORS.gz").write_bytes(gzip.compress("A módel\n".encode()))
    found = Dependency("apertium-qaa", "", "installed", share / "apertium/apertium-qaa", "1")
    _, language = credits_of(Package("qaa-qab", "1", tmp_path, dependencies=[found]), [])
    assert language.authors == ["A módel"]
    assert title_of(language.licence_texts["copyright"]) == "GPL-2+"


def test_verify_names_every_difference(built, unpacked):
    assert "match the manifest" in cli("verify", built / "bundle.tar.gz").stdout
    (unpacked / "README").write_text("other")
    (unpacked / "translate").chmod(0o644)
    (unpacked / "install.sh").rename(unpacked / "setup.sh")
    (unpacked / "link").symlink_to("README")
    run("tar", "-czf", "repacked.tar.gz", f"./{TOP}", cwd=unpacked.parent)
    for bundle in (unpacked, unpacked.parent / "repacked.tar.gz"):
        report = json.loads(cli("verify", "--json", bundle, ok=False).stdout)
        assert sorted(report["errors"]) == [
            "'README' has been changed",
            "'install.sh' is missing",
            "'link' is a link or a device, not a file",
            "'setup.sh' is not in the manifest",
            "'translate' is no longer executable",
        ]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("../escaped", "outside the bundle's folder"),
        ("/escaped", "outside the bundle's folder"),
        ("second/top", "outside the bundle's folder"),
        (f"{TOP}/README", "in the archive twice"),
    ],
)
def test_verify_refuses_names_that_a_bundle_never_has(unpacked, tmp_path, name, message):
    with tarfile.open(tmp_path / "odd.tar.gz", "w:gz") as tar:
        tar.add(unpacked, TOP)
        tar.addfile(tarfile.TarInfo(name), io.BytesIO())
    assert message in cli("verify", tmp_path / "odd.tar.gz", ok=False).stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"format": 2}', "upgrade apertium-build"),
        ('{"format": 1, "files": []}', "damaged"),
        ("[" * 100_000, "damaged"),
    ],
    ids=["newer", "wrong shape", "deep"],
)
def test_verify_refuses_a_manifest_that_it_cannot_read(tmp_path, text, message):
    (tmp_path / "manifest.json").write_text(text)
    with pytest.raises(BuildError, match=message):
        manifest.verify(tmp_path)


def test_verify_notices_any_cut_or_changed_byte(built, tmp_path):
    whole, damaged = (built / "bundle.tar.gz").read_bytes(), tmp_path / "damaged.tar.gz"
    # The first ten bytes are gzip's header, and no checksum covers them.
    for at in (*range(10, len(whole) - 20, len(whole) // 40), len(whole) - 5):
        for data in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :]):
            damaged.write_bytes(data)
            with pytest.raises(BuildError):
                manifest.verify(damaged)


def test_verify_stops_at_the_size_limit(tmp_path):
    member = tarfile.TarInfo(f"{TOP}/huge")
    member.size = manifest.MAX_BYTES + 1
    with tarfile.open(tmp_path / "huge.tar.gz", "w:gz") as tar:
        tar.fileobj.write(member.tobuf())
    with pytest.raises(BuildError, match="more than the limit"):
        manifest.verify(tmp_path / "huge.tar.gz")
