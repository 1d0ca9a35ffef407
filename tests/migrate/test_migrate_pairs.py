"""Pairs: their languages' files, and the differences that exact trimming causes."""

import json
import os
import signal
import subprocess
import time

import pytest
from helpers import tiny
from helpers.commands import cli, run, scons, translate

CONFIGURE_AC = """\
AC_INIT([apertium-aaa-bbb], [0.1.0])
AM_INIT_AUTOMAKE([foreign])
AP_CHECK_LING([1], [apertium-aaa], [0.2.0])
AP_CHECK_LING([2], [apertium-bbb])
AP_MKINCLUDE
AC_OUTPUT([Makefile])
"""
MAKEFILE_AM = """\
BASENAME=apertium-aaa-bbb
@ap_include@
aaa-bbb.autobil.bin: $(BASENAME).aaa-bbb.dix
	lt-comp lr $< $@
aaa-bbb.autogen.bin: $(AP_SRC2)/bbb.autogen.bin
	cp $< $@
aaa-bbb.rlx.bin: $(AP_SRC1)/apertium-aaa.aaa.rlx
	cg-comp $< $@
pairdir=$(prefix)/share/apertium/$(BASENAME)/
pair_DATA=aaa-bbb.automorf.bin aaa-bbb.autobil.bin aaa-bbb.autogen.bin aaa-bbb.rlx.bin \\
	aaa-bbb.autolex.bin aaa-bbb.t1x.bin $(BASENAME).aaa-bbb.t1x
noinst_DATA=modes/aaa-bbb.mode
install-data-local: install-modes
"""
LT_TRIM = """\
aaa-bbb.automorf.bin: $(AP_SRC1)/aaa.automorf.bin aaa-bbb.autobil.bin
	lt-trim $^ $@
"""
HFST_TRIM = """\
aaa-bbb.automorf.bin: $(AP_SRC1)/aaa.automorf.att.gz .deps/starts.hfst
	zcat $< | hfst-txt2fst | hfst-compose-intersect -2 .deps/starts.hfst | hfst-fst2txt > .deps/att
	lt-comp lr .deps/att $@
.deps/starts.hfst: aaa-bbb.autobil.bin .deps/.d
	echo '?*' | hfst-regexp2fst -o .deps/anything.hfst
	lt-print -H $< | hfst-txt2fst | hfst-project -p upper \\
	| hfst-concatenate -2 .deps/anything.hfst -o $@
"""
NO_TRIM = """\
aaa-bbb.automorf.bin: $(AP_SRC1)/aaa.automorf.bin
	cp $< $@
pair_DATA+=sizes.txt $(AP_SRC2)/apertium-bbb.bbb.rlx
sizes.txt: $(AP_SRC2)/apertium-bbb.bbb.dix
	cat $< "$(AP_SRC1)"/*.rlx | wc -c > $@
"""
# The bidix has only "cat" and "señal". The old ways to trim each keep one of these all the same.
JOINED = [
    ("cacat", 'ca<j/>cat<s n="n"/>'),
    ("catfish", 'cat<s n="n"/><j/>fish<s n="n"/>'),
    ("catcat", 'cat<s n="n"/><j/>cat<s n="n"/>'),
]


def write_pair(parent, trimming):
    pair = tiny.checkouts(parent)
    (pair / "SConstruct").unlink()
    words = [(word, f'{word}<s n="n"/>') for word in tiny.WORDS["aaa"]]
    tiny.write(parent / "apertium-aaa/apertium-aaa.aaa.dix", tiny.dictionary(words + JOINED))
    tiny.write(pair / "configure.ac", CONFIGURE_AC)
    tiny.write(pair / "Makefile.am", MAKEFILE_AM + trimming)
    tiny.write(pair / "test/tests.json", '{"all": {"input": "all.txt", "mode": "aaa-bbb"}}')
    tiny.write(pair / "test/all.txt", "cat\ncacat\ncatfish\n")
    return pair


@pytest.mark.slow
def test_lt_trim_gives_way_to_exact_trimming_and_one_setting_brings_it_back(tmp_path):
    # make also enters the languages, which have no Makefile of their own.
    pair = write_pair(tmp_path, LT_TRIM + "SUBDIRS = $(AP_SUBDIRS)\n")
    output = cli("migrate", pair, "--verify").stdout
    assert len((pair / "SConstruct").read_text().splitlines()) == 3
    assert "only with make: cacat → ca+cat<n>" in output
    assert "test/all.txt:2 (all)" in output
    assert 'add this to the arguments of env.Pair:\n  trim="lttoolbox"' in output
    assert "Verified: scons builds what make builds, apart from exact trimming" in output


@pytest.mark.slow
def test_the_hfst_recipe_gives_way_too_and_one_line_brings_it_back(tmp_path):
    pair = write_pair(tmp_path, HFST_TRIM)
    verdict = json.loads(cli("migrate", pair, "--verify", "--json").stdout)["verify"]
    assert "only with make: catfish → cat<n>+fish<n>" in verdict["trimming"][0]["examples"]
    (line,) = verdict["restoring"]

    scons(pair)
    assert translate(pair, "aaa-bbb", "catfish") == "*catfish"
    tiny.edit(pair / "SConstruct", "env.Pair", f"{line}\nenv.Pair")
    scons(pair)
    analysed = run("lt-proc", "aaa-bbb.automorf.bin", cwd=pair, stdin="catfish\n").stdout
    assert analysed == "^catfish/cat<n>+fish<n>$\n"


@pytest.mark.slow
def test_trimming_is_no_excuse_for_another_difference_in_the_analyser(tmp_path):
    pair = write_pair(tmp_path, LT_TRIM)
    tiny.write(pair / "more.dix", tiny.bidix([("cat", "gat"), ("fish", "peix")]))
    assert not (pair / ".github").exists()
    cli("migrate", pair, "--ci")
    assert "apertium-bbb" in (pair / ".github/workflows/apertium-build.yml").read_text()
    rule = 'env.LtComp("aaa-bbb.autobil.bin", "more.dix")'
    tiny.edit(pair / "SConstruct", "env.Pair", f"{rule}\nenv.Pair")
    verdict = json.loads(cli("migrate", pair, "--verify", "--json", ok=False).stdout)["verify"]
    assert any(each["name"].endswith("automorf.bin") for each in verdict["failures"])


@pytest.mark.slow
def test_a_pair_that_does_not_trim_and_reads_its_languages_folders(tmp_path):
    pair = write_pair(tmp_path, NO_TRIM)
    elsewhere = (tmp_path / "apertium-bbb").rename(tmp_path / "else where")
    assert "apertium-bbb is needed" in cli("migrate", pair, "--verify", "-n", ok=False).stderr

    cli("migrate", pair, "--verify", f"--with-lang2={elsewhere}")
    text = (pair / "SConstruct").read_text()
    assert 'aaa = env.Dependency("apertium-aaa>=0.2.0")' in text
    assert 'bbb.File("apertium-bbb.bbb.dix")' in text
    assert "trim=False" in text
    assert "requires=[aaa, bbb]" in text
    assert not list(elsewhere.glob("*.bin"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        ("SConstruct", "# mine\n", "--force to replace it"),
        ("configure.ac", "", "configure.ac:1: error: the file is empty"),
        ("Makefile.am", "a\n<<<<<<< a\nb\n=======\n", "Makefile.am:2: error: an unfinished merge"),
        ("Makefile.am", MAKEFILE_AM, 'make needs "aaa-bbb.automorf.bin"'),
        (
            "configure.ac",
            CONFIGURE_AC.replace("AP_MKINCLUDE", "AC_MSG_ERROR([no foma])"),
            "no foma",
        ),
    ],
)
def test_a_fault_is_explained_and_nothing_is_written(tmp_path, name, text, complaint):
    pair = write_pair(tmp_path, LT_TRIM)
    tiny.write(pair / name, text)
    before = tiny.stamps(pair)
    assert complaint in cli("migrate", pair, ok=False).stderr
    assert tiny.stamps(pair) == before


def test_a_folder_without_autotools_is_refused(tmp_path):
    assert "not an Autotools package" in cli("migrate", tmp_path, ok=False).stderr
    assert "no such folder" in cli("migrate", tmp_path / "absent", ok=False).stderr


@pytest.mark.slow
def test_a_signal_stops_the_commands_and_leaves_nothing_behind(tmp_path):
    pair, scratch, started = write_pair(tmp_path, LT_TRIM), tmp_path / "tmp", tmp_path / "started"
    tiny.write(pair / "autogen.sh", f"#!/bin/sh\necho $$ > x; mv x '{started}'; sleep 600; true\n")
    scratch.mkdir()
    environment = {**os.environ, "TMPDIR": str(scratch)}
    with subprocess.Popen(["apertium-build", "migrate", pair], env=environment) as migrate:
        while not started.exists() and migrate.poll() is None:
            time.sleep(0.05)
        assert list(scratch.iterdir())
        migrate.terminate()
        assert migrate.wait(60) == 128 + signal.SIGTERM
    assert not list(scratch.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)
