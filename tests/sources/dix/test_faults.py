"""Faults are found as the real tools find them, and are reported together at the right lines."""

import random
import re
from collections import Counter

import pytest
from helpers.commands import run
from helpers.dix_compilers import (
    FIRST_ENTRY,
    WORD,
    compare,
    dictionary,
    is_built_in,
    lt_comp,
    pardef,
    problems_of,
    saved,
)

from apertium_build import fst
from apertium_build.sources import dix


def the_validator_accepts(path):
    return run("apertium-validate-dictionary", path, ok=None).returncode == 0


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ('<e><i>a<s n="vblx"/></i></e>', 'tag "vblx" is not defined\n  did you mean "vblex"?'),
        ('<e><i>a</i><par n="q"/></e>', 'paradigm "q" is not defined'),
        ("<e><i>a<s/></i></e>", '<s> lacks its "n" attribute'),
        ("<e>a<i>b</i></e>", 'the text "a" cannot stand directly inside <e>'),
        ("<e><p><r>a</r><l>b</l></p></e>", "one <l> and then one <r>"),
        ("<e><p><l>a</l></p></e>", "one <l> and then one <r>"),
        ("<e><i>a<b>x</b></i></e>", "<b> must be empty"),
        ("<e><i>a<b></b></i></e>", "<b> cannot have an end tag"),
        ("<e><i>a<!-- x --></i></e>", "cannot hold a comment"),
        ("<e><i><![CDATA[a]]></i></e>", "CDATA"),
        ("<e><i>a<t/></i></e>", "only for separable"),
        ("<e><i>a<f/></i></e>", "only for separable"),
        ("<e><i>a<l/></i></e>", "<l> cannot stand inside <i>"),
        ("<i>a</i>", "<i> cannot stand inside <section>"),
        ("<word/>", "not an element of dictionaries"),
        ("<![CDATA[ ]]>", "CDATA"),
        ("<?x y?>", "instruction"),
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
    assert lt_comp(path, tmp_path, "lr") is None


@pytest.mark.parametrize(
    ("old", "new", "line", "expected"),
    [
        (' type="standard"', "", 5, 'lacks its "type"'),
        ('id="main"', 'id=""', 5, 'lacks its "id"'),
        ("dictionary>", "transfer>", 2, "this is not a dictionary"),
    ],
)
def test_a_fault_in_the_outline(old, new, line, expected, tmp_path):
    path = saved(tmp_path, dictionary(WORD).replace(old, new))
    [problem] = problems_of(path)
    assert expected in str(problem) and problem.line == line
    assert lt_comp(path, tmp_path, "lr") is None


SECTION = '<section id="main" type="standard">'
PLURAL = '<e><p><l>s</l><r><s n="pl"/></r></p></e>'
ONE_WORD = dictionary('<e><i>cat</i><par n="p"/></e>', pardefs=f'<pardef n="p">{PLURAL}</pardef>')


@pytest.mark.parametrize(
    ("old", "new", "line", "kind"),
    [
        ('n="n"', 'n="vblex"', 3, "duplicate-name"),
        ('id="main"', 'id="pl"', 5, "duplicate-name"),
        (
            "</section>",
            f'</section>{SECTION}<e><i>b</i><par n="p"/></e></section>',
            7,
            "duplicate-name",
        ),
        ('n="n"', 'n="1sg"', 3, "bad-name"),
        ('<sdef n="n"/>', "<sdef/>", 3, "missing-attribute"),
        ('<sdef n="n"/>', '<sdef n="n">noun</sdef>', 3, "stray-text"),
        ('"standard"', '"normal"', 5, "unknown-value"),
        ("<pardefs>", '<pardefs><pardef n="x"/>', 4, "empty-element"),
        ("</pardefs>", "</pardefs><alphabet>xy</alphabet>", 4, "out-of-order"),
        ("</section>", "</section><sdefs><sdef n='x'/></sdefs>", 7, "out-of-order"),
        ("</section>", "></section>", 7, "stray-text"),
        ("</section>", '<e r="lr"><i>a</i></e></section>', 7, "unknown-value"),
        ("</section>", '<e i="yes"><i>a<s n="q"/></i></e></section>', 7, "undefined-tag"),
        ("</section>", '<e r="RL">a<i>b</i></e></section>', 7, "stray-text"),
        ("</section>", '<e alt="x"><word/></e></section>', 7, "unknown-element"),
        ('<par n="p"/>', '<par n="p" prm="t"/>', 6, "unknown-attribute"),
        ("<i>cat", "<i>c<m/>at", 6, "misplaced-element"),
        ("<r>", "<r><m/>", 4, "misplaced-element"),
        ("<i>cat</i>", "<ig>c<g>at</g></ig>", 6, "misplaced-element"),
        (PLURAL, PLURAL + "<e> </e>", 4, "empty-entry"),
    ],
)
def test_what_only_the_validator_refuses_is_a_warning(old, new, line, kind, tmp_path):
    path = saved(tmp_path, ONE_WORD.replace(old, new))
    assert not the_validator_accepts(path)
    for settings in (dix.Settings(), dix.Settings(keep_boundaries=True)):
        [problem] = compare(dix.load(path), settings, tmp_path).problems
        assert (problem.severity, problem.line, problem.kind) == ("warning", line, kind)


def test_a_dictionary_needs_no_tags_or_sections(tmp_path):
    for text in ("<sdefs/>", f"<sdefs>\n</sdefs>{SECTION}<e><i>a</i></e></section>"):
        path = saved(tmp_path, f"<dictionary><alphabet>a</alphabet>{text}</dictionary>")
        compiled = compare(dix.load(path), dix.Settings(), tmp_path)
        assert {problem.kind for problem in compiled.problems} == {"empty-element"}


def test_parts_out_of_place_are_left_to_lt_comp(tmp_path):
    text = ONE_WORD.replace("<sdefs>", "").replace("</sdefs>", "")
    notice, *warnings = compare(dix.load(saved(tmp_path, text)), dix.Settings(), tmp_path).problems
    assert "<sdef> out of its place" in notice.message
    assert {problem.kind for problem in warnings} == {"misplaced-element"}


@pytest.mark.parametrize("direction", ["lr", "u"])
def test_an_empty_entry_is_passed_over_whatever_the_version_of_lt_comp(direction, tmp_path):
    path = saved(tmp_path, dictionary("<e/>", WORD, '<e c="a>b"\n r="RL"/>'))
    compiled = dix.load(path).compile(dix.Settings(direction))
    assert compiled.data == lt_comp(saved(tmp_path, dictionary(WORD)), tmp_path, direction)
    assert [each.line for each in compiled.problems if each.kind == "empty-entry"] == [6, 8]


def test_a_separable_dictionary_may_have_a_reading_separator(tmp_path):
    text = dictionary('<e><i>a<f/>b<s n="n"/><d/></i></e>', prolog="<!-- <dictionary> -->")
    path = saved(tmp_path, text.replace("\n<dictionary>", '\n<dictionary type="separable">'))
    compiled = dix.load(path).compile(dix.Settings())
    assert [problem.severity for problem in compiled.problems] == ["note"]
    # lt-comp 3.8 reads the file as it stands, and 3.7 refuses it.
    assert lt_comp(path, tmp_path, "lr") in (None, compiled.data)
    (tmp_path / "x.bin").write_bytes(compiled.data)
    assert "a</>b<n><$>" in dict(fst.paths(fst.load(tmp_path / "x.bin")))


def test_a_fault_in_every_entry_is_not_listed_for_each(tmp_path):
    path = saved(tmp_path, dictionary(*['<e sense="x"><i>a</i></e>'] * 2000))
    compiled = dix.load(path).compile(dix.Settings())
    assert is_built_in(compiled) and len(compiled.problems) == 201
    assert compiled.problems[-1].message.startswith("1,800 more like the one on line 6")


def test_an_empty_pardef_tag_defines_nothing(tmp_path):
    pardefs = '<pardef n="x"/>' + pardef("y", "<i>a</i>")
    path = saved(tmp_path, dictionary('<e><i>a</i><par n="x"/></e>', pardefs=pardefs))
    assert [problem.message for problem in problems_of(path)] == ['paradigm "x" has no entries']
    assert lt_comp(path, tmp_path, "lr") is None


def test_all_faults_come_together_each_at_its_entry(tmp_path):
    text = dictionary(
        '<e>\n<i>hous</i>\n<par n="hous/e_n"/>\n</e>',
        *[WORD] * 70_000,
        '<e><i>a<s n="pll"/></i></e>',
        "<e><p><l/><r>a</r></p></e>",
        "<e><re>(</re></e>",
        "<e><x/></e>",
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


@pytest.mark.slow
def test_errors_are_lt_comps_and_warnings_the_validators(tmp_path):
    outcomes = Counter()
    for seed in range(150):
        text = mutated(seed)
        if re.search(r"<e( [^>]*)?/>", text):
            continue  # Versions of lt-comp differ on this.
        path = saved(tmp_path, text)
        if compiled := compare(dix.load(path), dix.Settings(), tmp_path):
            kinds = {each.kind for each in compiled.problems if each.severity == "warning"}
            invalid = kinds - {"duplicate-paradigm", "doubled-paradigm", "last-paradigm-empty"}
            # A space inside an element that should be empty is worth no warning of its own.
            is_exempt = re.search("> </(sdef|par)>", text)
            assert is_exempt or bool(invalid) != the_validator_accepts(path), seed
        outcomes[compiled and bool(compiled.problems)] += 1
    assert min(outcomes[each] for each in (None, False, True)) > 15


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
