"""Mistakes that only the whole package shows, planted in the examples."""

import json
import re
import shutil

import pytest
from helpers import tiny
from helpers.commands import REPO, cli, copy_sources, declare, scons
from helpers.dix_text import dix, form, pardef

PAIR = "pairs/apertium-eng-spa/apertium-eng-spa"
ENG, SPA = "languages/apertium-eng/apertium-eng.eng", "languages/apertium-spa/apertium-spa.spa"
BIDIX, T1X, LRX = f"{PAIR}.eng-spa.dix", f"{PAIR}.spa-eng.t1x", f"{PAIR}.eng-spa.lrx"
MODES, SCONSTRUCT = "pairs/apertium-eng-spa/modes.xml", "pairs/apertium-eng-spa/SConstruct"
ADJECTIVE = '<e><p><l>big<s n="adj"/></l><r>grande<s n="adj"/></r></p></e>'
SUN = '<e><i>sol</i><par n="señal__n"/></e>'
TAKE = '"take"><select lemma="tomar"'
FINAL = '<section id="final" type="inconditional">'

# The file, the text and what it becomes, the finding's name, and some of its words.
MISTAKES = [
    (BIDIX, "<l>dog<", "<l>dog <", "stray-space", '"dog <n>" has a stray space'),
    (BIDIX, "<r>libro<", "<r>li\u200bbro<", "stray-space", "zero width space"),
    (BIDIX, "<g><b/>out", "<g>\u00a0out", "stray-space", "no-break space"),
    (BIDIX, "<e><p><l>sing<", f"{ADJECTIVE}\n<e><p><l>sing<", "repeated-entry", "repeats the one"),
    (BIDIX, "<l>garden<", "<l>gardne<", "not-in-monodix", '"garden<n>"?'),
    (BIDIX, "<r>señal<", "<r>senal<", "not-in-monodix", '"señal<n>"?'),
    (BIDIX, 'casa<s n="n"/><s n="f"', 'casa<s n="n"/><s n="m"', "not-in-monodix", '"casa<n><f>"?'),
    (BIDIX, 'of<s n="pr"/></l><r>de', 'de<s n="pr"/></l><r>of', "not-in-monodix", "swap"),
    (BIDIX, '<r>fuera<s n="adv"/>', "<r>fuera", "missing-tags", '"fuera" has no tag'),
    (f"{SPA}.dix", "<i>llev</i>", "<i>llevar</i>", "lemma-mismatch", 'give "llevarar"'),
    (f"{SPA}.dix", "<i>hombre</i>", "<i>hombre </i>", "stray-space", "before a tag"),
    (f"{SPA}.dix", '<i>ventana</i><par n="casa__n"/>', "<i>ventana</i>", "missing-tags", "<par"),
    (f"{SPA}.dix", FINAL, FINAL + SUN, "word-among-punctuation", "sol"),
    (f"{SPA}.rlx", "(-1 (n f))", "(-1 (n fem))", "unknown-tag", 'did you mean "f"?'),
    (f"{SPA}.rlx", "(adj m)", "(<adj> m)", "unknown-tag", 'did you mean "adj"?'),
    (f"{SPA}.rlx", '"<?>" ;', '"<?>" ; LIST Pet = perro ;', "unknown-tag", 'quotes: "perro"'),
    (f"{ENG}.rlx", "subj) n ;", "subj) n ; LIST Z = Subject ;", "unknown-tag", "it is a set"),
    (T1X, '"vaux.inf"', '"vaux.infinitive"', "unknown-tag", "declare this one there"),
    (T1X, '"vblex.fti.*"', '"vbelx.fti.*"', "unknown-tag", 'did you mean "vblex"?'),
    (T1X, '"vblex.past"', '"vblex.psat"', "unknown-tag", 'did you mean "past"?'),
    (T1X, 'tags="det.*"', 'tags="det*"', "unknown-tag", 'did you mean "det.*"?'),
    (T1X, 'tags="n.*"', 'tags="n"', "pattern-matches-nothing", 'write tags="n.*"'),
    (f"{PAIR}.spa-eng.t2x", 'tags="NP"', 'tags="Np"', "unknown-tag", 'did you mean "NP"?'),
    (f"{PAIR}.eng-spa.rtx", "sg pl sp", "sg pll sp", "unknown-tag", 'did you mean "pl"?'),
    (f"{PAIR}.eng-spa.rtx", "-> %vblex", "-> %vblex.pats", "unknown-tag", 'did you mean "past"?'),
    (LRX, 'lemma="llevar"', 'lemma="lleva"', "translation-not-offered", '"llevar"?'),
    (LRX, TAKE, TAKE.replace("take", "tak"), "translation-not-offered", '"take"?'),
    (LRX, 'tags="det.*"', 'tags="dett.*"', "unknown-tag", 'did you mean "det"?'),
    (LRX, '<match lemma="to"/>', 'match lemma="to"/>', "invalid-markup", "is a < missing?"),
    (MODES, '"rtx-proc"', '"rtx-prco"', "unknown-program", 'did you mean "rtx-proc"?'),
    (MODES, '"apertium-transfer -b"', '"apertium-transfer"', "wrong-arguments", "-b"),
    (SCONSTRUCT, "requires=", 'keep=["espejo", "espeho"], requires=', "unknown-keep", '"espejo"?'),
]  # fmt: skip


def listed(folder, *arguments, **options):
    return json.loads(scons(folder, "-Q", "lint", "--json", *arguments, **options).stdout)


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    top = copy_sources(REPO / "examples", tmp_path_factory.mktemp("lint") / "examples")
    return top, listed(top)


@pytest.fixture(scope="module")
def mistaken(examples, tmp_path_factory):
    """The findings of the examples with every mistake in them, and the line of each mistake."""
    top = shutil.copytree(examples[0], tmp_path_factory.mktemp("lint") / "mistaken")
    for name, old, new, *_ in MISTAKES:
        before, found, after = (top / name).read_text("utf-8").partition(old)
        assert found, old
        tiny.write(top / name, before + new + after)
    texts = {name: (top / name).read_text("utf-8") for name, *_ in MISTAKES}
    lines = [texts[name].partition(new)[0].count("\n") + 1 for name, _, new, *_ in MISTAKES]
    # A word that is both a noun and a preposition, in a language whose model stays as it was.
    shutil.rmtree(top / "languages/apertium-spa/corpus")
    shutil.rmtree(top / "languages/apertium-spa/.deps")
    noun = '<e r="LR"><p><l>con</l><r>gato</r></p><par n="gato__n"/></e>'
    tiny.edit(top / f"{SPA}.dix", '<e lm="en">', noun + '<e lm="en">')
    return listed(top)["findings"], lines


@pytest.mark.slow
def test_the_examples_have_no_findings(examples):
    assert examples[1] == {"errors": 0, "warnings": 0, "notes": 0, "findings": []}


@pytest.mark.slow
@pytest.mark.parametrize("number", range(len(MISTAKES)))
def test_a_mistake_is_found_at_its_line(mistaken, number):
    (name, _, _, kind, words), (findings, lines) = MISTAKES[number], mistaken
    there = [each for each in findings if (each["file"], each["line"]) == (name, lines[number])]
    assert [each["name"] for each in there] == [kind]
    assert words in f"{there[0]['message']} {there[0]['hint']}"


def test_a_tagger_that_lacks_an_ambiguity_class(mistaken):
    untrained = (each for each in mistaken[0] if each["name"] == "untrained-ambiguity")
    (finding,) = [each for each in untrained if "spa-eng.automorf.bin" in each["message"]]
    assert finding["file"] == "languages/apertium-spa/spa.prob"
    assert re.search(r'"con" \((NOUN or PREP|PREP or NOUN)\)', finding["hint"])


def test_lm_may_name_the_word_that_follows_a_joined_prefix(tmp_path):
    prefix = pardef("not", form("un", "un<adv>+"))
    entry = '<e lm="cat"><par n="not"/><i>cat</i><par n="plural"/></e>'
    folder = tiny.language(tmp_path, "aaa")
    plural = pardef("plural", form("s", "<n><pl>"))
    tiny.write(folder / "apertium-aaa.aaa.dix", dix([prefix, plural], [entry]))
    assert listed(folder)["findings"] == []


@pytest.mark.slow
def test_the_templates_have_no_findings(tmp_path):
    cli("init", "aaa", cwd=tmp_path)
    cli("init", "bbb", "--analyser=lexc", cwd=tmp_path)
    cli("init", "aaa-bbb", cwd=tmp_path)
    cli("init", "bbb-aaa", "--transfer=rtx", "--with-lsx", "--with-anaphora", cwd=tmp_path)
    declare(tmp_path, "env.Workspace()")
    assert listed(tmp_path)["findings"] == []
