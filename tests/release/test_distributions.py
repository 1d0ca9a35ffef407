"""scons deb and rpm, and source packages, through the distributions' own tools."""

import os
import shutil
from pathlib import Path

import pytest
from helpers import generated_packages, tiny
from helpers.commands import cli, copy_sources, declare, run, scons
from helpers.generated_packages import METADATA

from apertium_build.locate.tools import debian_package
from apertium_build.release.needs import Need

AS_ROOT = [] if os.geteuid() == 0 else ["sudo", "-n"]


@pytest.fixture(scope="module")
def afr_nld(corpus, tmp_path_factory):
    """The built pair. It and its languages each have a .deb, an .rpm and a source archive."""
    home = tmp_path_factory.mktemp("packages") / "source"
    requires = ["apertium-afr>=0.2.0", "apertium-nld>=0.2.0", "cg3>=1.3.0"]
    for code, call in (
        ("afr", 'env.Language("afr", version="0.2.0"'),
        ("nld", 'env.Language("nld", version="0.2.0"'),
        ("afr-nld", f'env.Pair("afr-nld", version="0.3.0", requires={requires}'),
    ):
        folder = copy_sources(corpus / f"apertium-{code}", home / f"apertium-{code}")
        declare(folder, f"{call}, {METADATA})")
    declare(home, "env.Workspace()")
    scons(home, "deb", "rpm", "dist")
    return folder


def packed(folder, ending):
    (path,) = folder.glob(f"dist/*{ending}")
    return path


def deb_files(deb):
    listing = run("dpkg-deb", "-c", deb).stdout.splitlines()
    return sorted(line.split(None, 5)[5][1:] for line in listing if line[0] == "-")


def rpm_files(rpm):
    listing = run("rpm", "-qp", "--qf=[%{FILEMODES:perms} %{FILENAMES}\n]", rpm).stdout
    return sorted(line.split(" ", 1)[1] for line in listing.splitlines() if line[0] == "-")


def data(names):
    return [name for name in names if name.startswith(("/usr/share/apertium", "/usr/share/pkg"))]


@pytest.mark.slow
def test_lintian_finds_no_error_and_no_warning(afr_nld):
    debs = [packed(afr_nld, ".deb"), packed(afr_nld.with_name("apertium-afr"), ".deb")]
    # The bug that a first upload closes is for the uploader to file.
    run(
        "lintian", "--fail-on=error,warning", "--suppress-tags=initial-upload-closes-no-bugs", *debs
    )


def test_the_deb_installs_and_translates(afr_nld):
    status = run("dpkg-query", "-W", "-f=${Status}", "apertium-afr-nld", ok=None).stdout
    assert "ok installed" not in status, "this test would replace the installed apertium-afr-nld"
    try:
        run(*AS_ROOT, "dpkg", "-i", packed(afr_nld, ".deb"))
        result = run("apertium", "afr-nld", stdin="Ek het gister 'n huis gesien.")
    finally:
        run(*AS_ROOT, "dpkg", "--purge", "apertium-afr-nld")
    assert result.stdout == "Ik heb gisteren een huis gezien."


def test_deb_and_rpm_agree_and_need_only_the_runtime(afr_nld):
    for folder in afr_nld.parent.glob("apertium-*"):
        files = data(deb_files(packed(folder, ".deb")))
        assert len(files) > 10
        assert data(rpm_files(packed(folder, ".rpm"))) == files
    depends = run("dpkg-deb", "-f", packed(afr_nld, ".deb"), "Depends").stdout
    assert depends == "apertium, apertium-lex-tools, cg3 (>= 1.3.0), lttoolbox\n"
    assert run("dpkg-deb", "-f", packed(afr_nld, ".deb"), "Provides").stdout == "apertium-nld-afr\n"
    requires = run("rpm", "-qpR", packed(afr_nld, ".rpm")).stdout.partition("rpmlib")[0]
    assert requires == "apertium\napertium-lex-tools\ncg3 >= 1.3.0\nlttoolbox\n"


@pytest.mark.slow
def test_dpkg_buildpackage_builds_from_the_archive_and_the_languages_debs(afr_nld, tmp_path):
    """The languages go into a private copy of dpkg's database, where no other test finds them."""
    shutil.copy(packed(afr_nld, ".tar.gz"), tmp_path / "apertium-afr-nld_0.3.0.orig.tar.gz")
    run("tar", "-xf", packed(afr_nld, ".tar.gz"), cwd=tmp_path)
    source, database = tmp_path / "apertium-afr-nld-0.3.0", tmp_path / "dpkg"
    status = Path("/var/lib/dpkg/status").read_text("utf-8")
    for code in ("afr", "nld"):
        deb = packed(afr_nld.with_name(f"apertium-{code}"), ".deb")
        run("dpkg-deb", "-x", deb, tmp_path / "root")
        status += f"\n{run('dpkg-deb', '-f', deb).stdout}Status: install ok installed\n"
    tiny.write(database / "status", status)
    env = {"APERTIUM_LANGUAGE_PATH": tmp_path / "root/usr/share/apertium"}
    cli("packaging", cwd=source, env=env)
    control = (source / "debian/control").read_text()
    for relation in ("apertium-afr (>= 0.2.0)", "cg3 (>= 1.3.0)", "apertium-lex-tools-dev"):
        assert f" {relation},\n" in control
    assert (source / "debian/source/format").read_text() == "3.0 (quilt)\n"
    env["DPKG_ADMINDIR"] = database
    result = run("dpkg-buildpackage", "-us", "-uc", f"--admindir={database}", cwd=source, env=env)
    assert "142 of 142" in result.output
    built = deb_files(tmp_path / "apertium-afr-nld_0.3.0-1_all.deb")
    assert data(built) == data(deb_files(packed(afr_nld, ".deb")))
    for deb in (tmp_path / "apertium-afr-nld_0.3.0-1_all.deb", packed(afr_nld, ".deb")):
        used = run("dpkg-deb", "-f", deb, "Built-Using").stdout
        assert used == "apertium-afr (= 0.2.0-1), apertium-nld (= 0.2.0-1)\n"
    run("debian/rules", "clean", cwd=source, env=env)
    run("dpkg-source", "--build", ".", cwd=source)


@pytest.mark.slow
def test_the_spec_builds_from_the_source_archive(tmp_path):
    folder = generated_packages.language(tmp_path, "qaa")
    scons(folder, "dist", "rpm")
    cli("packaging", "--only=spec", folder)
    assert not (folder / "debian").exists()
    macros = [f"--define=_topdir {tmp_path}/top", f"--define=_sourcedir {folder}/dist"]
    run(
        "rpmbuild", "-ba", "--nodeps", *macros, folder / "apertium-qaa.spec", env={"HOME": tmp_path}
    )
    (built,) = tmp_path.glob("top/RPMS/noarch/*.rpm")
    assert data(rpm_files(built)) == data(rpm_files(packed(folder, ".rpm")))


def test_a_pairs_packages_carry_its_languages_credits_and_the_revision(tmp_path):
    for code, licence in (("qaa", "GPL-3.0-only"), ("qab", "MIT OR GPL-2.0-or-later")):
        language = generated_packages.language(tmp_path, code)
        declare(language, f'env.Language("{code}", version="0.2.0~r5", license="{licence}")')
        tiny.write(language / "AUTHORS", f"Author of {code}\n")
    folder = generated_packages.pair(tmp_path, "qaa", "qab")
    about = 'description="toy", maintainer="Doe, Jane <j@example.org>", license="GPL-3.0-only"'
    requires = ["apertium-qaa>=0.2.0", "apertium-qab>=0.2.0~r5"]
    declare(folder, f'env.Pair("qaa-qab", version="1.0rc1", requires={requires}, {about})')
    scons(folder, "deb", "rpm", "--revision=2")
    deb, rpm = packed(folder, "_1.0~rc1-2_all.deb"), packed(folder, "-1.0~rc1-2.noarch.rpm")
    assert run("dpkg-deb", "-f", deb, "Maintainer").stdout == '"Doe, Jane" <j@example.org>\n'
    licence = run("rpm", "-qp", "--qf=%{LICENSE}", rpm).stdout
    assert licence == "GPL-3.0-only AND (MIT OR GPL-2.0-or-later)"
    assert "Built with apertium-qab 0.2.0~r5." in run("rpm", "-qp", "--changelog", rpm).stdout
    cli("packaging", folder)
    assert (
        "apertium-qaa (>= 0.2.0~),\n apertium-qab (>= 0.2.0~),"
        in (folder / "debian/control").read_text()
    )
    head = (folder / "debian/copyright").read_text().partition("\n\n")[0]
    assert head.endswith(" Author of qaa\n Author of qab\nLicense: GPL-3, and Expat or GPL-2+")


def test_packaging_needs_no_languages_and_replaces_nothing_unasked(tmp_path):
    folder = generated_packages.pair(tmp_path, "qaa", "qab")
    result = cli("packaging", folder)
    assert "3.0 (native)" in result.stdout
    assert "the authors and the licence of apertium-qab are left out" in result.stderr
    spec = folder / "apertium-qaa-qab.spec"
    assert "BuildRequires:  apertium-qab >= 0.2.0\n" in spec.read_text()
    unmet = run("dpkg-checkbuilddeps", cwd=folder, ok=False).stderr
    assert unmet.endswith("dependencies: apertium-qaa (>= 0.2.0) apertium-qab (>= 0.2.0)\n")
    spec.write_text("mine")
    assert "--force" in cli("packaging", folder, ok=False).stderr
    assert spec.read_text() == "mine"
    cli("packaging", "--force", folder)
    assert spec.read_text().startswith("Name:")


def test_what_is_not_declared_is_not_invented(tmp_path):
    folder = generated_packages.language(tmp_path, "qaa")
    declare(folder, 'env.Language("qaa", version="1", description="toy")')
    for result in (scons(folder, "deb", ok=False), cli("packaging", folder, ok=False)):
        assert "does not declare: maintainer, license" in result.stderr
    assert not list(folder.glob("*.bin"))
    assert not (folder / "debian").exists()
    declare(folder, r'env.Language("qaa", version="1", maintainer="A <a@b.org>\nEssential: yes")')
    assert "maintainer" in scons(folder, "rpm", ok=False).stderr


def test_text_stays_text(tmp_path):
    folder = generated_packages.language(tmp_path, "qaa_X")
    mark = tmp_path / "expanded"
    summary = f"100% %(touch {mark}) %{{name}} ${{misc}} é"
    text = f"{summary}\n%post\n\n%files\n\n.\n\n# note\n\nEssential: yes"
    tiny.write(folder / "prefs/a b%{x}[1].xml", "<preferences/>\n")
    settings = METADATA.replace('"toy data for tests"', repr(text))
    declare(folder, f'env.Language("qaa_X", version="1.0-rc1+g4~8f", {settings})')
    scons(folder, "deb", "rpm")
    deb, rpm = packed(folder, ".deb"), packed(folder, ".rpm")
    assert deb.name == "apertium-qaa-x_1.0-rc1+g4~8f-1_all.deb"
    assert run("dpkg-deb", "-f", deb, "Description").stdout.startswith(f"{summary}\n %post\n")
    assert run("dpkg-deb", "-f", deb, "Essential").stdout.strip() in ("", "no")
    assert run("rpm", "-qp", "--qf=%{SUMMARY}|%{POSTIN}", rpm).stdout == f"{summary}|(none)"
    assert "# note" in run("rpm", "-qp", "--qf=%{DESCRIPTION}", rpm).stdout
    assert data(rpm_files(rpm)) == data(deb_files(deb))
    cli("packaging", folder)
    assert run("rpmspec", "-q", "--qf=%{SUMMARY}", *folder.glob("*.spec")).stdout == summary
    assert not mark.exists()


def test_programs_inside_a_stage_are_dependencies_too(tmp_path):
    folder = generated_packages.language(tmp_path, "qaa")
    stages = ("LC_ALL=C sed 's/a|b/c/' | hfst-fst2strings",), ("xz",), ("my-own-filter",)
    tiny.write_modes(folder, tiny.mode("qaa-odd", *stages))
    assert 'holds the program "my-own-filter"' in scons(folder, "deb").stderr
    depends = run("dpkg-deb", "-f", packed(folder, ".deb"), "Depends").stdout
    assert depends == "apertium, hfst, xz-utils\n"


@pytest.mark.parametrize(
    ("specifier", "fitting", "unfit"),
    [
        (">=0.2.0", ["0.2.0-1", "1.0-1"], ["0.1.9-9"]),
        ("==0.2.0", ["0.2.0-1", "0.2.0-7"], ["0.1.9-1", "0.2.1-1"]),
        ("==0.2.*", ["0.2-1", "0.2.9-1"], ["0.3-1"]),
        ("~=1.4.2", ["1.4.2-1", "1.4.9-1"], ["1.4.1-1", "1.5.0-1"]),
        ("<=1.2,>1.0", ["1.0.1-1", "1.2-4"], ["1.0-4", "1.2.1-1"]),
        ("<2", ["1.9-1"], ["2-1"]),
    ],
)
def test_dpkg_reads_a_relation_as_the_requirement_was_meant(specifier, fitting, unfit):
    def fits(version):
        bounds = [each[3:-1].split() for each in Need("x", specifier).for_debian]
        compared = (run("dpkg", "--compare-versions", version, *each, ok=None) for each in bounds)
        return not any(result.returncode for result in compared)

    assert [version for version in (*fitting, *unfit) if fits(version)] == fitting


def test_names_and_versions_are_those_of_apertiums_own_packages(tmp_path):
    folder = generated_packages.pair(tmp_path, "qaa", "qab")
    tiny.edit(folder / "SConstruct", "requires=[", 'requires=["lttoolbox>=3.5", ')
    stages = [(each,) for each in ("lt-merge", "lsx-proc -z --postgen", "apertium-restore-caps")]
    tiny.write(folder / "apertium-qaa-qab.qaa-qab.lrx", tiny.SELECTION)
    tiny.write_modes(folder, tiny.mode("qaa-qab", *stages, ("lrx-proc", "qaa-qab.autolex.bin")))
    cli("packaging", folder)
    spec = (folder / "apertium-qaa-qab.spec").read_text()
    assert run("rpmspec", "-q", "--requires", *folder.glob("*.spec")).stdout.splitlines() == [
        "apertium >= 3.9.0",
        "apertium-lex-tools",
        "apertium-separable >= 0.7.0",
        "lttoolbox >= 3.8.0",
    ]
    assert spec.count("BuildRequires:  apertium-lex-tools") == 1
    assert "apertium-lex-tools-devel" not in spec
    control = (folder / "debian/control").read_text()
    assert control.count(" lttoolbox (>= 3.8.0),\n") == 2
    assert " apertium-lex-tools-dev,\n" in control


def test_each_installed_program_is_put_in_the_package_that_debian_has_it_in():
    names = ["lttoolbox", "apertium", "apertium-lex-tools"]
    names += [*(f"{name}-dev" for name in names), "apertium-separable", "apertium-recursive"]
    for name in names:
        listed = run("dpkg-query", "--listfiles", name).stdout.split()
        programs = [Path(path).name for path in listed if path.startswith("/usr/bin/")]
        assert {debian_package(program) for program in programs} == {name}, programs
