"""Faults are found as the real tools find them, and are reported together at the right lines."""

import random
import re

import pytest
from helpers.commands import run
from helpers.dix_compilers import FIRST_ENTRY, WORD, dictionary, lt_comp, pardef, problems_of, saved

from apertium_build import fst
from apertium_build.sources import dix
from apertium_build.support.errors import BuildError


def the_real_tools_accept(path, folder):
    valid = run("apertium-validate-dictionary", path, ok=None).returncode == 0
    return valid and lt_comp(path, folder, "lr") is not None


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ('<e><i>a<s n="vblx"/></i></e>', 'tag "vblx" is not defined\n  did you mean "vblex"?'),
        ('<e i="yes"><i>a<s n="q"/></i></e>', 'tag "q" is not defined'),
        ('<e><i>a</i><par n="q"/></e>', 'paradigm "q" is not defined'),
        ("<e><i>a<s/></i></e>", '<s> lacks its "n" attribute'),
        ("<e/>", "<e> lacks an <i>"),
        ("<e>a<i>b</i></e>", 'the text "a" cannot stand directly inside <e>'),
        ("stray", 'the text "stray" cannot stand directly inside <section>'),
        ("<e><p><r>a</r><l>b</l></p></e>", "one <l> and then one <r>"),
        ("<e><p><l>a</l></p></e>", "one <l> and then one <r>"),
        ("<e><i>a<m/></i></e>", "<m> cannot stand inside <i>"),
        ("<e><i>a<b>x</b></i></e>", "<b> must be empty"),
        ("<e><i>a<b></b></i></e>", "<b> cannot have an end tag"),
        ("<e><i>a<!-- x --></i></e>", "cannot hold a comment"),
        ("<e><i><![CDATA[a]]></i></e>", "CDATA"),
        ("<e><i>a<t/></i></e>", "only for separable"),
        ("<?x y?>", "instruction"),
        ('<e r="lr"><i>a</i></e>', 'r="lr" is not allowed\n  use one of: LR RL'),
        ('<e lemma="a"><i>a</i></e>', '<e> has no attribute "lemma"'),
        ('<e><i>a</i><pra n="x"/></e>', 'not an element of dictionaries\n  did you mean "par"?'),
        ("<e><p><l/><r>a</r></p></e>", "left side of this entry can be empty"),
        ("<e><re>a*</re></e>", "left side of this entry can be empty"),
        ("<e><p><l/><r>a</r></p><i><b/>a</i></e>", "can start with a space"),
        ("<e><re>[z-a]</re></e>", "runs backwards"),
        ("<e><re>(a</re></e>", "never closed"),
        ("<e><re>a\\.</re></e>", '"." takes no backslash'),
        ("<e><re>a-b</re></e>", '"-" cannot stand here'),
        ("<e><re>a[]</re></e>", "holds no character"),
        ("<e><i>a</e>", "not well-formed"),
    ],
)
def test_a_fault_in_an_entry(entry, expected, tmp_path):
    path = saved(tmp_path, dictionary(WORD, entry, *[WORD] * 20))
    [problem] = problems_of(path)
    assert expected in str(problem) and problem.hint
    assert problem.line == FIRST_ENTRY + 1
    assert not the_real_tools_accept(path, tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "line", "expected"),
    [
        ('n="pl"', 'n="vblex"', 3, "already taken on line 3"),
        ('id="main"', 'id="pl"', 5, "already taken on line 3"),
        ('n="pl"', 'n="1sg"', 3, "cannot be the name"),
        ('"standard"', '"normal"', 5, "use one of: standard inconditional"),
        (' type="standard"', "", 5, 'lacks its "type"'),
        ("<pardefs>", '<pardefs><pardef n="x"/>', 4, "<pardef> lacks an <e>"),
        ("</pardefs>", "</pardefs><alphabet>a</alphabet>", 4, "cannot come after <pardefs>"),
        ("dictionary>", "transfer>", 2, "this is not a dictionary"),
    ],
)
def test_a_fault_in_the_outline(old, new, line, expected, tmp_path):
    path = saved(tmp_path, dictionary(WORD).replace(old, new))
    [problem] = problems_of(path)
    assert expected in str(problem) and problem.line == line
    assert not the_real_tools_accept(path, tmp_path)


def test_all_faults_come_together_each_at_its_entry(tmp_path):
    text = dictionary(
        '<e>\n<i>hous</i>\n<par n="hous/e_n"/>\n</e>',
        *[WORD] * 70_000,
        '<e><i>a<s n="pll"/></i></e>',
        "<e><p><l/><r>a</r></p></e>",
        "<e><re>(</re></e>",
        '<e x="y"><i>a</i></e>',
        pardefs=pardef("hous/e__n", "<i>e</i>"),
    )
    problems = problems_of(saved(tmp_path, text))
    assert [problem.line for problem in problems] == [7, 70_011, 70_012, 70_013, 70_014]
    assert problems[0].hint == 'did you mean "hous/e__n"?'


def test_a_faulty_paradigm_is_reported_once_and_hides_nothing(tmp_path):
    entries = ['<e><i>a</i><par n="p"/></e>', '<e><i>a</i><par n="p"/><par n="r"/></e>']
    text = dictionary(*entries, "<e><i/></e>", pardefs=pardef("p", '<par n="q"/>'))
    assert [problem.line for problem in problems_of(saved(tmp_path, text))] == [4, 8, 9]


def test_a_side_that_is_empty_through_its_paradigm(tmp_path):
    pardefs = pardef("p", "<i>a</i>", "<p><l>b</l><r/></p>")
    path = saved(tmp_path, dictionary(WORD, '<e><par n="p"/></e>', pardefs=pardefs))
    [problem] = problems_of(path, direction="rl")
    assert problem.line == 8 and "right side" in problem.message and 'r="LR"' in problem.hint


def test_faults_in_an_acx_file(tmp_path):
    text = '<analysis-chars>\n<char value="ab"/>\n<char value="a"><char/></char></analysis-chars>'
    acx = saved(tmp_path, text, "x.acx")
    problems = problems_of(saved(tmp_path, dictionary(WORD)), acx=acx)
    assert [(problem.path, problem.line) for problem in problems] == [(acx, 2), (acx, 3)]


SAMPLE = dictionary(
    '<e lm="a" r="LR"><i>a<b/>b</i><par n="p"/><p><l c="x">c<m/></l><r><g>d<j/></g></r></p></e>',
    '<e w="1"><re>[ab]</re><ig>x<a/></ig><i><s n="n"/></i></e>',
    pardefs=pardef("p", "<i>x</i>"),
)


def mutated(seed):
    """The sample with one element or attribute moved, copied, renamed or removed."""
    from lxml import etree

    chance = random.Random(seed)
    root = etree.fromstring(SAMPLE.encode())
    one, other = chance.sample(list(root.iter())[1:], 2)
    change = chance.randrange(6)
    if change == 0:
        one.getparent().remove(one)
    elif change == 1:
        one.tag = other.tag
    elif change == 2:
        one.text = chance.choice(("a", " ", ""))
    elif change == 3:
        one.set(chance.choice(("n", "c", "i", "r", "id", "type")), chance.choice(("n", "RL", "")))
    elif change == 4:
        one.append(etree.fromstring(etree.tostring(other, with_tail=False)))
    else:
        one.addnext(etree.fromstring(etree.tostring(one, with_tail=False)))
    return etree.tostring(root, encoding="unicode")


def test_validation_is_as_strict_as_the_real_tools(tmp_path):
    accepted = 0
    for seed in range(150):
        path = saved(tmp_path, mutated(seed))
        try:
            data = dix.load(path).compile(dix.Settings()).data
        except BuildError:
            assert not the_real_tools_accept(path, tmp_path), seed
        else:
            assert the_real_tools_accept(path, tmp_path), seed
            assert data == lt_comp(path, tmp_path, "lr"), seed
            accepted += 1
    assert 15 < accepted < 135


def test_the_core_survives_text_that_is_not_xml():
    chance = random.Random(0)
    pieces = re.findall(rb"\w+|.", SAMPLE.encode(), re.DOTALL)
    extras = [b"&#", b"&#xFFFFFFFFF;", b"<!--", b"<![CDATA[", b"<!DOCTYPE [", b"\xff", b"'"]
    faulty = 0
    for _ in range(3000):
        damaged = pieces[: chance.randrange(1, 2 * len(pieces))]
        for _ in range(3):
            damaged[chance.randrange(len(damaged))] = chance.choice(pieces + extras * 10)
        parsed = fst.parse_dix(b"".join(damaged).decode(errors="replace").encode())
        _, faults = parsed.compile(True, b"", b"", b"", False, {})
        assert len(parsed.entries(None, True)) <= 2
        faulty += bool(parsed.faults or faults)
    assert faulty > 2000
