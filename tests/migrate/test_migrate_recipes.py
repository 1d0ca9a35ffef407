"""One model-written Makefile.am, with each awkward shape of recipe that real packages have."""

import ast
import json
import re

import pytest
from helpers import tiny
from helpers.commands import cli, run, scons

CONFIGURE_AC = """\
m4_define([own_version], [1.2.3])
AC_INIT([Apertium Toy, a language], [own_version], [toy@example.org], [apertium-aaa])
AM_INIT_AUTOMAKE([foreign -Wno-portability])
AC_CONFIG_HEADERS([config])
AC_PATH_PROG(CGCOMP, cg-comp)
PKG_CHECK_MODULES(APERTIUM, apertium >= 3.6.0)
AP_MKINCLUDE
AC_OUTPUT([Makefile])
"""
MAKEFILE_AM = """\
BASENAME=apertium-aaa
@ap_include@

aaa.automorf.bin: $(BASENAME).aaa.dix .deps/.d
	apertium-validate-dictionary $<
	cp $< .deps/copy.dix
	lt-comp lr .deps/copy.dix $@
aaa.rlx.bin: $(BASENAME).aaa.rlx $(CGCOMP)
	$(CGCOMP) $< $@
aaa.autogen.bin: .deps/normal.dix
	lt-comp rl $< $@
.deps/normal.dix: $(BASENAME).aaa.dix .deps/.d
	grep -v fish $< > $@
aaa.autogen.att.gz: aaa.autogen.bin
	lt-print $< | gzip -9 -c -n > $@
aaa@Latn.autogen.bin: $(BASENAME).aaa.dix
	lt-comp -v Latn rl $< $@

folded.txt: words.txt stop.txt
# Only make reads this comment.
	grep -v -e "^#" -e "^$$" `echo $(word 1,$^)` \\
	| grep -v -F -f `echo $(word 2,$^)` > $@ # | sort -r
dollars.txt: words.txt
	@n=$$(wc -l < $<); awk -v n=$$n '{ print $$1 "  of  " n }' $< > $@
unlisted.txt: words.txt
	cat $< folded.txt stop.txt > $@
tolerant.txt: words.txt
	-grep absent $< > $@
	no-such-program | cat - $< >> $@
first.txt: words.txt .deps/.d
	head -n 2 $< > .deps/shared.tmp; sleep 0.2
	cat .deps/shared.tmp > $@
last.txt: words.txt .deps/.d
	tail -n 1 $< > .deps/shared.tmp; sleep 0.2
	cat .deps/shared.tmp > $@
sorted.txt: words.txt
	sort $< > count.txt
	sort -r count.txt > $@
counted.txt: sorted.txt
	wc -l < count.txt > $@
placed.txt: $(abs_srcdir)/words.txt
	/bin/cat $(abs_srcdir)/words.txt > ./placed.txt
.deps/hidden.txt: lists
	cat folded.txt > $@
lists: folded.txt .deps/.d
aaa.zhfst: words.txt folded.txt
	rm -f $@
	zip -q -j $@ $^
.deps/debug.bin: $(BASENAME).aaa.dix .deps/.d
	sed s/cat/bug/ $< > $@.dix
	lt-comp lr $@.dix $@
aaa.prob: words.txt
	exit 1

toydir=$(prefix)/share/apertium/$(BASENAME)/
toy_DATA=aaa.automorf.bin aaa.autogen.bin aaa.autogen.att.gz aaa@Latn.autogen.bin aaa.rlx.bin \\
	aaa.prob folded.txt dollars.txt unlisted.txt tolerant.txt first.txt last.txt sorted.txt \\
	counted.txt placed.txt .deps/hidden.txt aaa.zhfst stop.txt
noinst_DATA=modes/aaa-morph.mode
install-data-local: install-modes

.PHONY: lists
wiki:
	echo chore
"""


def write_package(folder):
    tiny.write(folder / "configure.ac", CONFIGURE_AC)
    tiny.write(folder / "Makefile.am", MAKEFILE_AM)
    tiny.write(folder / "apertium-aaa.aaa.dix", tiny.monodix(tiny.WORDS["aaa"]))
    tiny.write(folder / "apertium-aaa.aaa.rlx", tiny.GRAMMAR)
    tiny.write(folder / "aaa.prob", "a trained model")
    tiny.write(folder / "words.txt", "# nouns\ncat\n\nthe\nseñal\n")
    tiny.write(folder / "stop.txt", "the\n")
    tiny.write(folder / "test/tests.json", '{"gen": {"input": "gen.txt", "mode": "aaa-gener"}}')
    tiny.write(folder / "test/gen.txt", "^cat<n>$\n^fish<n>$\n")
    tiny.write_modes(
        folder,
        tiny.mode("aaa-morph", ("lt-proc", "aaa.automorf.bin")),
        tiny.mode("aaa-gener", ("lt-proc -g", "aaa.autogen.bin")),
        tiny.mode("aaa-debug", ("lt-proc", ".deps/debug.bin")),
        tiny.mode("aaa-lost", ("lt-proc", "dev/lost.bin"), attributes='install="no"'),
    )
    return folder


@pytest.fixture(scope="module")
def migrated(tmp_path_factory):
    """As someone saved it on Windows, in a folder that Autotools itself could not build in."""
    folder = write_package(tmp_path_factory.mktemp("recipes") / "l'an née $HOME")
    for name in ("configure.ac", "Makefile.am"):
        text = (folder / name).read_text()
        (folder / name).write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    before = tiny.stamps(folder)
    result = cli("migrate", "--verify", "--json", cwd=folder, env={"LC_ALL": "C"})
    assert tiny.rewritten(folder, before) == {"SConstruct"}
    return folder, json.loads(result.stdout)


@pytest.fixture(scope="module")
def rules(migrated):
    """Each rule of the SConstruct by its first target, as (builder, arguments...)."""
    calls = [node.value for node in ast.parse(migrated[1]["sconstruct"]).body[2:]]
    found = {}
    for call in calls:
        first, *rest = map(ast.literal_eval, call.args)
        options = {each.arg: ast.literal_eval(each.value) for each in call.keywords}
        name = first if isinstance(first, str) else first[0]
        found[name] = (call.func.attr, *rest, *[options] * bool(options))
    return found


@pytest.mark.slow
def test_both_builds_install_the_same(migrated):
    verdict = migrated[1]["verify"]
    assert verdict["passed"]
    assert len(verdict["identical"]) + len(verdict["equivalent"]) == 21


def test_it_reads_as_a_person_would_write_it(migrated):
    text = migrated[1]["sconstruct"]
    assert not re.search(r"""[\s"'](/bin|/usr|/tmp)""", text)
    assert max(map(len, text.splitlines())) <= 100
    assert 'env.Language("aaa", version="1.2.3",' in text


def test_what_a_convention_does_in_other_words_needs_no_line(rules):
    assert not {"aaa.automorf.bin", "aaa.rlx.bin"} & rules.keys()


def test_the_usual_treatment_of_an_unusual_file_needs_no_line(rules):
    assert "aaa.autogen.att.gz" not in rules


def test_a_known_tool_with_other_arguments_is_a_builder_call(rules):
    assert rules["aaa.autogen.bin"] == ("LtComp", ".deps/normal.dix", {"direction": "rl"})


def test_folds_comments_and_idle_echoes_go(rules):
    recipe = 'grep -v -e "^#" -e "^$$" ${SOURCES[0]} | grep -v -F -f ${SOURCES[1]} > $TARGET'
    assert rules["folded.txt"] == ("Command", ["words.txt", "stop.txt"], recipe)


def test_a_file_that_is_read_but_not_listed_becomes_a_source(rules):
    sources = ["words.txt", "folded.txt", "stop.txt"]
    assert rules["unlisted.txt"] == ("Command", sources, "cat $SOURCES > $TARGET")


def test_two_recipes_do_not_share_a_scratch_file(rules):
    assert ".deps/shared.tmp" not in str(rules)


def test_a_by_product_that_another_rule_reads_becomes_a_target(migrated, rules):
    assert 'env.Command(["sorted.txt", "count.txt"]' in migrated[1]["sconstruct"]
    assert "count.txt" in rules["counted.txt"][1]


def test_a_phony_prerequisite_stands_for_its_own(rules):
    assert rules[".deps/hidden.txt"][1] == "folded.txt"


def test_a_file_that_only_a_mode_asks_for_keeps_its_rule(rules):
    assert rules[".deps/debug.bin"] == ("LtComp", ".deps/debug.bin.dix", {"direction": "lr"})


def test_a_file_that_make_cannot_make_gets_no_rule(rules):
    assert "dev/lost.bin" not in rules


def test_what_is_left_behind_is_named(migrated, rules):
    assert "aaa.prob" not in rules
    model, chores = migrated[1]["warnings"]
    assert "aaa.prob is kept as a source" in model
    assert chores == "not carried over: `make wiki`"


@pytest.mark.slow
def test_any_other_difference_fails_and_is_shown(migrated, tmp_path):
    folder = write_package(tmp_path / "apertium-aaa")
    text = migrated[1]["sconstruct"].replace("grep -v fish", "grep -v cat").replace("-n 2", "-n 1")
    text = text.replace('"sorted.txt", "stop.txt",', '"sorted.txt",')
    tiny.write(folder / "SConstruct", text)
    output = cli("migrate", folder, "--verify", ok=False).stdout
    assert "only with make: cat<n> → cat" in output
    assert "only with scons: fish<n> → fish" in output
    assert "first.txt: the text differs\n    make:  cat" in output
    assert "stop.txt: make installs it, and scons does not" in output
    assert "test/gen.txt:1 (gen)" in output
    assert (folder / "SConstruct").read_text() == text


@pytest.mark.slow
def test_both_builds_go_on_working_in_a_checkout_that_make_has_built(migrated, tmp_path):
    folder = write_package(tmp_path / "apertium-aaa")
    run("sh", "-c", "autoreconf -fi && ./configure && touch aaa.prob && make", cwd=folder)
    assert cli("migrate", folder, "--dry-run").stdout == migrated[1]["sconstruct"]
    assert not (folder / "SConstruct").exists()

    run("sh", "-c", "git init -q && git add counted.txt", cwd=folder)
    cli("migrate", folder)
    scons(folder)
    scons(folder, "-c")
    assert [(folder / name).exists() for name in ("counted.txt", "first.txt")] == [True, False]
    assert (folder / "aaa.prob").read_text() == "a trained model"
    run("make", cwd=folder)
    assert (folder / "folded.txt").read_text() == "cat\nseñal\n"
