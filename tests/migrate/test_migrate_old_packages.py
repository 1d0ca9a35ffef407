"""Model-written packages with the faults and habits that real ones have gathered over the years."""

import json

import pytest
from helpers import tiny
from helpers.commands import cli, run

from apertium_build.migrate import verify
from apertium_build.migrate.compare import Comparison, compare_files
from apertium_build.testing.suite import run_tests

LANGUAGE = {
    "configure.ac": """\
AC_INIT([apertium-aa], [0.1.0])
AM_INIT_AUTOMAKE([foreign -Wno-portability])
AC_PATH_PROG(SED, sed)
PKG_CHECK_MODULES(A, apertium-3.2, [], [PKG_CHECK_MODULES(A, apertium)])
AP_MKINCLUDE
AC_CONFIG_FILES([expand], [chmod +x expand])
AC_OUTPUT([Makefile apertium-aaa.pc])
""",
    "expand.in": "#!/bin/sh\n@SED@ 's/<own-dialect>/v@VERSION@/g' \"$1\"\n",
    "apertium-aaa.pc.in": "prefix=@prefix@\ndir=${prefix}/lib/apertium/nothing\n"
    "srcdir=${prefix}/share/apertium/apertium-aaa\nName: a\nDescription: a\nVersion: @VERSION@\n",
    "Makefile.am": """\
BASENAME=apertium-aaa
@ap_include@
aaa.automorf.bin: $(BASENAME).aaa.metadix
	if [ ! -d .deps ]; then mkdir .deps; fi
	./expand $< > .deps/expanded.dix
	lt-comp lr .deps/expanded.dix $@
aaa.rlx.bin: $(BASENAME).aaa.rlx
	cg-comp $< $@
	-no-such-java-compiler $< aaa.class
aaa.t1x.bin: $(BASENAME).aaa.t1x
	apertium-preprocess-transfer $< $@
notes.gz: $(BASENAME).aaa.rlx
	cat <(echo bash) $< > notes; gzip -c notes > $@
aaa.debug.bin: $(BASENAME).aaa.rlx
	./long-gone $< > $@
toydir=$(prefix)/share/apertium/$(BASENAME)/
toy_DATA=aaa.automorf.bin aaa.t1x.bin notes.gz
toylibdir=$(prefix)/lib/apertium/$(BASENAME)/
toylib_DATA=aaa.rlx.bin
pkgconfigdir=$(prefix)/lib/pkgconfig
pkgconfig_DATA=$(BASENAME).pc
noinst_DATA=modes/aaa-morph.mode
install-data-local: install-modes
""",
    "apertium-aaa.aaa.metadix": tiny.monodix(["cat", "<own-dialect>"]),
    "apertium-aaa.aaa.rlx": tiny.GRAMMAR,
    "apertium-aaa.aaa.t1x": tiny.TRANSFER.replace("<rule>", '<rule note="not in the DTD">'),
    "apertium-aaa.post-aaa.dix": "never compiled, and never finished",
}
PAIR = {
    "configure.ac": """\
AC_INIT([apertium-bbb-aaa], [0.1.0])
AM_INIT_AUTOMAKE([foreign -Wno-portability])
AP_CHECK_LING([1], [apertium-aaa])
AP_MKINCLUDE
AC_OUTPUT([Makefile])
""",
    "Makefile.am": """\
SUBDIRS=$(AP_SUBDIRS)
BASENAME=apertium-bbb-aaa
@ap_include@
bbb-aaa.prefs.rlx.bin: $(AP_SRC1)/aaa.prefs.rlx.bin
	cp $< $@
prefs/bbb-aaa.xml: $(AP_SRC1)/aaa.preferences.xml bbb-aaa.preferences.xml
	$(MKDIR_P) prefs
	echo '<preferences>' >$@.tmp
	for f in $^; do xmllint --xpath '/preferences/preference' "$$f"; done >>$@.tmp
	echo '</preferences>' >>$@.tmp
	mv $@.tmp $@
toydir=$(prefix)/share/apertium/$(BASENAME)/
toy_DATA=bbb-aaa.prefs.rlx.bin prefs/bbb-aaa.xml
""",
    "bbb-aaa.preferences.xml": '<preferences><preference id="pair"/></preferences>',
}
ITS_LANGUAGE = {
    "configure.ac": PAIR["configure.ac"].replace("bbb-", "").replace("AP_CHECK", "# AP_CHECK"),
    "Makefile.am": "BASENAME=apertium-aaa\n@ap_include@\n"
    "toydir=$(prefix)/share/apertium/$(BASENAME)/\ntoy_DATA=aaa.prefs.rlx.bin\n",
    "apertium-aaa.aaa.prefs.rlx": tiny.GRAMMAR,
    "aaa.preferences.xml": '<preferences>\n<preference id="language"/>\n'
    '<preference id="pair"><description/></preference></preferences>',
}


def write(folder, files):
    for name, text in files.items():
        tiny.write(folder / name, text)
    return folder


@pytest.fixture(scope="module")
def language(tmp_path_factory):
    folder = write(tmp_path_factory.mktemp("old") / "apertium-aaa", LANGUAGE)
    tiny.write_modes(
        folder,
        tiny.mode("aaa-morph", ("lt-proc", "aaa.automorf.bin")),
        tiny.mode("aaa-disam", ("cg-proc", "pasted-from-bbb.rlx.bin")),
        tiny.mode("aaa-debug", ("cat", "aaa.debug.bin"), attributes=""),
    )
    return json.loads(cli("migrate", folder, "--verify", "--json").stdout)


@pytest.mark.slow
def test_the_name_is_the_one_that_the_files_are_installed_under(language):
    assert 'env.Language("aaa", version="0.1.0"' in language["sconstruct"]


def test_what_configure_made_gets_a_rule_that_names_no_place_on_this_machine(language):
    assert 'env.Command("expand", "expand.in"' in language["sconstruct"]
    assert "`command -v sed`" in language["sconstruct"]
    assert "share/apertium/apertium-aaa/aaa.automorf.bin" in language["verify"]["identical"]


def test_a_preprocessed_dictionary_is_compiled_by_the_builder(language):
    assert 'env.LtComp("aaa.automorf.bin", ".deps/expanded.dix"' in language["sconstruct"]


def test_an_optional_extra_does_not_hide_a_convention(language):
    assert "aaa.rlx.bin" not in language["sconstruct"]


def test_rules_that_make_never_validated_stay_a_command(language):
    assert 'env.Command("aaa.t1x.bin"' in language["sconstruct"]


def test_a_recipe_that_needs_bash_gets_it(language):
    assert language["sconstruct"].count('SHELL="bash"') == 1


def test_a_tool_that_configure_only_tried_first_is_not_required(language):
    assert "apertium-3.2" not in language["sconstruct"]


def test_what_make_never_built_is_built_on_request_only(language):
    listed = language["sconstruct"].partition("on_request=")[2].partition("]")[0]
    expected = ["aaa.autogen.att.gz", "aaa.autogen.bin", "aaa.autopgen.bin", "aaa.debug.bin"]
    assert sorted(json.loads(listed + "]")) == expected


def test_a_mode_that_cannot_run_is_declared_and_not_installed(language):
    assert 'broken_modes=["aaa-disam"]' in language["sconstruct"]
    (excused,) = language["verify"]["excused"]
    assert excused["name"] == "share/apertium/modes/aaa-disam.mode"


def test_old_places_and_a_false_folder_in_the_pc_file_are_no_difference(language):
    assert "lib/pkgconfig/apertium-aaa.pc" in language["verify"]["equivalent"]
    assert "lib/apertium/apertium-aaa/aaa.rlx.bin" in language["verify"]["identical"]


@pytest.mark.slow
def test_a_pair_that_makes_its_language_and_joins_preferences_is_one_statement(tmp_path):
    write(tmp_path / "apertium-aaa", ITS_LANGUAGE)
    pair = write(tmp_path / "apertium-bbb-aaa", PAIR)
    tiny.write_modes(pair, tiny.mode("bbb-aaa", ("cg-proc", "bbb-aaa.prefs.rlx.bin")))
    report = json.loads(cli("migrate", pair, "--verify", "--json").stdout)
    assert report["sconstruct"].count("env.") == 1
    assert report["verify"]["equivalent"] == ["share/apertium/apertium-bbb-aaa/bbb-aaa.xml"]


@pytest.mark.parametrize(
    ("installed", "flag", "is_excused"),
    [("apertium-new", "", True), ("apertium-new", "-w ", False), ("apertium-old", "", False)],
)
def test_a_mode_that_reads_an_empty_folder_is_makes_fault(tmp_path, installed, flag, is_excused):
    old, new = (tmp_path / side / "share/apertium/modes/a.mode" for side in ("make", "scons"))
    tiny.write(old.parents[1] / installed / "a.bin", "")
    tiny.write(old, "lt-proc '/usr/share/apertium/apertium-old/a.bin'")
    tiny.write(new, f"lt-proc {flag}'/usr/share/apertium/apertium-new/a.bin'")
    assert bool(compare_files(old, new).excuse) == is_excused


@pytest.mark.parametrize(("last", "is_excused"), [("a", True), ("b", False)])
def test_a_lost_greek_epsilon_is_makes_fault_but_excuses_nothing_else(tmp_path, last, is_excused):
    def compiled(name, last, *flags):
        tiny.write(tmp_path / "words.att", f"0\t1\tn\tn\n1\t2\tε\te\n2\t3\t{last}\t{last}\n3\n")
        cli("compile", *flags, "lr", tmp_path / "words.att", tmp_path / name)
        return tmp_path / name

    difference = compare_files(compiled("old.bin", "a"), compiled("new.bin", last, "-H"))
    assert f"only with scons: nε{last} → ne{last}" in difference.examples
    assert ("Greek letter" in difference.excuse) == is_excused


@pytest.mark.parametrize(("word", "is_excused"), [("a", True), ("b", False)])
def test_flags_left_as_text_are_makes_fault_but_excuse_nothing_else(tmp_path, word, is_excused):
    def compiled(name, *words):
        entries = [(each, f'{each}<s n="n"/>') for each in words]
        tiny.write(tmp_path / "words.dix", tiny.dictionary(entries))
        run("lt-comp", "lr", tmp_path / "words.dix", tmp_path / name)
        return tmp_path / name

    old, new = compiled("old.bin", "a", "c@P.CASE.NOM@at"), compiled("new.bin", word, "cat")
    assert bool(compare_files(old, new).excuse) == is_excused


def test_a_test_that_follows_the_bytes_of_an_equivalent_file_is_put_down_to_order(tmp_path):
    def package(name, analyser):
        folder = write(tmp_path / name, {"aaa.bin": analyser, "test/aaa-morph.tsv": "a\ta/b\n"})
        tiny.write_modes(folder, tiny.mode("aaa-morph", ("sed -f", "aaa.bin")))
        run("apertium-gen-modes", "modes.xml", cwd=folder)
        return folder

    old, new = package("old", "s|a|a/b|\n"), package("new", "s|a|b/a|\n")
    before = verify._Build(old, run_tests(old))
    failures = verify._changed_tests(before.tests, run_tests(new))
    assert [each.is_regression for each in failures] == [True]
    assert not verify._effects_of_order(Comparison([], [], [], []), failures, before, new)
    equivalent = Comparison([], ["aaa.bin"], [], [])
    assert verify._effects_of_order(equivalent, failures, before, new) == failures
