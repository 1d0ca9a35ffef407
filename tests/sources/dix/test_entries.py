"""Finding entries, and lemmas that differ only in Unicode normal form."""

import unicodedata

import pytest
from helpers.dix_compilers import WORD, dictionary, pardef, saved

from apertium_build.sources import dix

VERB = (
    '<pardef n="tak/e"><e><p><l>e</l><r>e<s n="vblex"/></r></p></e>'
    '<e r="LR"><p><l>es</l><r>e<s n="vblex"/><s n="pl"/></r></p></e></pardef>'
)
TAKE_OUT = '<e v="x"><i>tak</i><par n="tak/e"/><p><l><b/>out</l><r><g><b/>out</g></r></p></e>'


def test_entries_are_found_by_lemma_beyond_line_65535(tmp_path):
    by_attribute = '<e lm="Ñu" i="yes"><re>a+</re></e>'
    path = saved(tmp_path, dictionary(*[WORD] * 66_000, TAKE_OUT, by_attribute, pardefs=VERB))
    take, other = dix.read_entries(path, {"Take# out", "ñu", "dog"}, expand=True)
    assert (take.line, take.section, take.v) == (66_006, "main@standard", "x")
    assert (take.left, take.right, take.paradigms) == ("tak out", "tak# out", ("tak/e",))
    assert take.forms == (
        ("take out", "take<vblex># out", ""),
        ("takes out", "take<vblex><pl># out", "LR"),
    )
    assert (other.line, other.ignored, other.regex, other.forms) == (66_007, True, True, ())
    assert dix.read_entries(path, "tak") == []


def test_forms_that_no_direction_has_are_left_out(tmp_path):
    text = dictionary('<e r="RL"><i>tak</i><par n="tak/e"/></e>', pardefs=VERB)
    [entry] = dix.read_entries(saved(tmp_path, text), expand=True)
    assert entry.forms == (("take", "take<vblex>", "RL"),)


def warnings(folder, in_monodix, *in_bidix, direction="lr"):
    pardefs = pardef("p", '<p><l>s</l><r>s<s n="n"/></r></p>')
    monodix = dictionary(f'<e><i>{in_monodix}</i><par n="p"/></e>', pardefs=pardefs)
    bidix = dictionary(*(f'<e><p><l>{word}s<s n="n"/></l><r>x</r></p></e>' for word in in_bidix))
    paths = saved(folder, monodix, "mono.dix"), saved(folder, bidix, "bi.dix")
    return dix.normal_form_warnings(*paths, direction, dix.load)


@pytest.mark.parametrize("word", ["café", "йод", "한", "ো"])
def test_a_lemma_in_two_normal_forms(word, tmp_path):
    apart = unicodedata.normalize("NFD", word)
    [problem] = warnings(tmp_path, word, "other", apart)
    assert problem.line == 7 and problem.path.name == "bi.dix"
    assert "NFD here but NFC in" in problem.message and "mono.dix:7" in problem.message
    assert "NFC here but NFD" in warnings(tmp_path, apart, word)[0].message
    assert warnings(tmp_path, apart, apart) == warnings(tmp_path, word, word, apart) == []
    assert warnings(tmp_path, word, apart, direction="rl") == []


def test_normal_forms_in_character_references_and_tails(tmp_path):
    assert len(warnings(tmp_path, "caf&#233;", "cafe&#x301;")) == 1
    monodix = saved(tmp_path, dictionary(TAKE_OUT.replace("out", "é"), pardefs=VERB))
    entry = '<e><i>take<g><b/>e\u0301</g><s n="vblex"/></i></e>'
    bidix = saved(tmp_path, dictionary(entry), "bi.dix")
    assert len(dix.normal_form_warnings(monodix, bidix, "lr", dix.load)) == 1
