"""Renaming in a language and its pairs, judged by what the pairs then translate."""

import json
import shutil

import pytest
from helpers import tiny
from helpers.commands import REPO, cli, copy_sources, declare, run, scons
from helpers.example_pair import PAIR
from helpers.tiny import edit, write

from apertium_build.project import Project
from apertium_build.support.errors import BuildError
from apertium_build.words.rename import Renaming, plan_rename
from apertium_build.words.rename.tagger_model import rename_in_model

ENG = "languages/apertium-eng"
BIDIX = f"{PAIR}/apertium-eng-cat.eng-cat.dix"


@pytest.fixture
def examples(tmp_path):
    copy_sources(REPO / "examples", tmp_path / "examples")
    return tmp_path / "examples"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def rename(folder, *request):
    plan = plan_rename(Project.open(folder), *request)
    plan.changes.apply()
    return plan


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "subject", "old", "new"),
    [
        ("eng", "tag", "n", "noun"),
        ("eng", "tag", "pl", "plur"),
        ("eng", "lemma", "dog", "hound"),
        ("eng", "lemma", "take", "grab"),
        ("cat", "tag", "f", "fem"),
        ("cat", "lemma", "noi", "xic"),
        ("spa", "lemma", "cantar", "entono"),
        ("sme", "tag", "pl", "plur"),
        ("sme", "lemma", "guolli", "guolle-x"),
        ("smj", "lemma", "guolle", "big fish"),
        ("smj", "paradigm", "Noun", "Stem"),
    ],
)
def test_renaming_back_restores_every_byte(examples, code, subject, old, new):
    before, language = contents(examples), examples / f"languages/apertium-{code}"
    rename(language, subject, old, new)
    assert contents(examples) != before
    rename(language, subject, new, old)
    assert contents(examples) == before


@pytest.mark.slow
def test_every_pair_passes_its_tests_after_several_renames(examples):
    for code, *request in (
        ("eng", "tag", "n", "noun"),
        ("eng", "tag", "pl", "plur"),
        ("eng", "tag", "sg", "sing"),
        ("eng", "lemma", "dog", "hound"),
        ("eng", "lemma", "take", "grab"),
        ("spa", "tag", "f", "fem"),
        ("spa", "tag", "adj", "adjective"),
        ("spa", "lemma", "cantar", "entono"),
        ("sme", "tag", "pl", "plur"),
        ("sme", "lemma", "guolli", "fisk"),
        ("smj", "lemma", "guolle", "fish"),
    ):
        rename(examples / f"languages/apertium-{code}", *request)
    scons(examples, "test")


def test_the_other_language_keeps_its_tag(examples):
    cat = contents(examples / "languages/apertium-cat")
    plan = rename(examples / ENG, "tag", "n", "noun")
    assert contents(examples / "languages/apertium-cat") == cat
    assert '<l>dog<s n="noun"/></l>' in (examples / BIDIX).read_text("utf-8")
    assert '<r>gos<s n="n"/>' in (examples / BIDIX).read_text("utf-8")
    assert examples / PAIR / "modes.xml" not in plan.changes.paths


def test_the_stage_goes_when_both_languages_have_the_new_name(examples):
    modes = examples / PAIR / "modes.xml"
    before = modes.read_bytes()
    rename(examples / ENG, "tag", "pl", "plur")
    assert b"sed -uz" in modes.read_bytes()
    rename(examples / "languages/apertium-cat", "tag", "pl", "plur")
    assert modes.read_bytes() == before


@pytest.mark.parametrize("old", ["n", "pl"])
def test_a_second_run_finds_nothing_to_do(examples, old):
    rename(examples / ENG, "tag", old, "new")
    with pytest.raises(BuildError, match="nothing else names it"):
        rename(examples / ENG, "tag", old, "new")


def test_a_rename_by_hand_is_finished(examples, tmp_path):
    shutil.copytree(examples, tmp_path / "whole")
    rename(tmp_path / "whole" / ENG, "tag", "n", "noun")
    edit(examples / ENG / "apertium-eng.eng.dix", 'n="n"', 'n="noun"')
    rename(examples / ENG, "tag", "n", "noun")
    assert (examples / BIDIX).read_bytes() == (tmp_path / "whole" / BIDIX).read_bytes()


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (("tag", "n", "adj"), 'has a tag "adj" already'),
        (("lemma", "dog", "cat"), 'has a lemma "cat" already'),
        (("tag", "vblx", "verb"), 'did you mean "vblex"'),
        (("tag", "n", "a.b"), "cannot be the name of a tag"),
        (("tag", "pl", "m"), "would be mixed in transfer"),
    ],
)
def test_refusals(examples, request_, message):
    with pytest.raises(BuildError, match=message):
        rename(examples / ENG, *request_)


def test_rules_that_name_a_lemma_with_a_capital_follow(examples):
    grammar = examples / ENG / "apertium-eng.eng.rlx"
    grammar.write_text('LIST Dog = "dog" "Dog" "<dog>" ;\n')
    rename(examples / ENG, "lemma", "dog", "hound")
    assert grammar.read_text() == 'LIST Dog = "hound" "Hound" "<dog>" ;\n'


def test_a_broken_file_with_the_name_stops_it(examples):
    edit(examples / BIDIX, "</section>", "")
    with pytest.raises(BuildError, match=r"eng-cat\.dix"):
        rename(examples / ENG, "lemma", "dog", "hound")


@pytest.mark.slow
def test_a_trained_tagger_chooses_as_before(corpus, tmp_path):
    model = shutil.copyfile(corpus / "apertium-es-pt/pt-es.prob", tmp_path / "pt.prob")
    text = "^a/a<det><def><f><sg>/a<pr>$ ^casa/casa<n><f><sg>/casar<vblex><pri><p3><sg>$^./.<sent>$"
    text += "^ela/prpers<prn><tn><p3><f><sg>$ ^casa/casa<n><f><sg>/casar<vblex><pri><p3><sg>$\n"

    def tagged(text):
        return run("apertium-tagger", "-g", model, stdin=text).stdout

    before, plan = tagged(text), Renaming("tag", "n", "noun", "pt")
    assert tagged(text.replace("<n>", "<noun>")) != before.replace("<n>", "<noun>")
    rename_in_model(plan, model)
    plan.changes.apply()
    assert tagged(text.replace("<n>", "<noun>")) == before.replace("<n>", "<noun>")


@pytest.mark.slow
def test_a_dry_run_shows_the_edits_and_makes_none(examples):
    before = contents(examples)
    done = cli("rename", "lemma", "dog", "hound", "--dry-run", "--json", cwd=examples / ENG)
    answer = json.loads(done.stdout)
    assert answer["pairs"] == ["apertium-eng-cat", "apertium-eng-spa"]
    assert '+    <e><p><l>hound<s n="n"/>' in answer["diff"]
    assert contents(examples) == before


SPELLED_BY_PARADIGM = """<dictionary><alphabet/><sdefs><sdef n="v"/><sdef n="pl"/></sdefs><pardefs>
<pardef n="be"><e><p><l>is</l><r>be<s n="v"/></r></p></e>
  <e><p><l>am</l><r>me<s n="v"/><j/>be<s n="v"/></r></p></e></pardef>
<pardef n="tr/y"><e><p><l>ies</l><r>y<s n="v"/></r></p></e>
  <e><i>y</i><p><l/><r><s n="v"/></r></p></e>
</pardef></pardefs><section id="main" type="standard">
<e lm="be"><par n="be"/></e><e><i>tr</i><par n="tr/y"/></e><e><i>cr</i><par n="tr/y"/></e>
</section></dictionary>
"""


@pytest.mark.parametrize("old", ["be", "try"])
def test_a_lemma_that_a_paradigm_spells(examples, old):
    path = examples / ENG / "apertium-eng.eng.dix"
    path.write_text(SPELLED_BY_PARADIGM)
    before = run("lt-expand", path).stdout
    rename(examples / ENG, "lemma", old, "new")
    assert run("lt-expand", path).stdout == before.replace(f"{old}<v>", "new<v>") != before
    rename(examples / ENG, "lemma", "new", old)
    assert path.read_text() == SPELLED_BY_PARADIGM


def test_a_few_entries_that_pass_a_tag_on_come_to_translate_it(tmp_path):
    def word(lemma, *tags):
        return lemma + "".join(f'<s n="{tag}"/>' for tag in tags)

    for code, words in (("aaa", "ab"), ("bbb", "xy")):
        entries = [(each, word(each, "n", "sent")) for each in words]
        write(tmp_path / f"apertium-{code}/apertium-{code}.{code}.dix", tiny.dictionary(entries))
        declare(tmp_path / f"apertium-{code}", f'env.Language("{code}", version="1")')
    pair = tmp_path / "apertium-aaa-bbb"
    entries = [(word("a", "n"), word("x", "n")), (word("b", "n", "sent"), word("y", "n", "sent"))]
    write(bidix := pair / "apertium-aaa-bbb.aaa-bbb.dix", tiny.dictionary(entries))
    write(pair / "apertium-aaa-bbb.aaa-bbb.t1x", tiny.TRANSFER)
    transfer = ("apertium-transfer -b", "apertium-aaa-bbb.aaa-bbb.t1x", "aaa-bbb.t1x.bin")
    tiny.write_modes(pair, tiny.mode("aaa-bbb", ("lt-proc -b", "aaa-bbb.autobil.bin"), transfer))
    declare(pair, tiny.PAIR)
    before = contents(tmp_path)
    plan = rename(tmp_path / "apertium-aaa", "tag", "sent", "end")
    assert pair / "modes.xml" not in plan.changes.paths
    run("lt-comp", "lr", bidix, compiled := tmp_path / "bidix.bin")
    translated = run("lt-proc", "-b", compiled, stdin="^a<n><end>$^b<n><end>$").stdout
    assert translated == "^a<n><end>/x<n><sent>$^b<n><end>/y<n><sent>$"
    compiled.unlink()
    rename(tmp_path / "apertium-aaa", "tag", "end", "sent")
    assert contents(tmp_path) == before
