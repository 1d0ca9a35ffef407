"""What one transfer file shows by itself, and that the translator agrees."""

import random

import pytest
from helpers.commands import run

from apertium_build.sources.rules.dtd import breaches, dtd_of
from apertium_build.sources.rules.markup import Markup
from apertium_build.sources.rules.transfer import transfer_faults
from apertium_build.support.errors import BuildError

RULES = """<?xml version="1.0" encoding="UTF-8"?>
<transfer>
<section-def-cats>
  <def-cat n="noun"><cat-item tags="n.*"/></def-cat>
  <def-cat n="house"><cat-item lemma="house" tags="n.sg"/></def-cat>
  <def-cat n="adj"><cat-item tags="adj"/></def-cat>
</section-def-cats>
<section-def-attrs>
  <def-attr n="number"><attr-item tags="sg"/><attr-item tags="pl"/></def-attr>
</section-def-attrs>
<section-def-vars><def-var n="seen"/></section-def-vars>
<section-def-lists><def-list n="days"><list-item v="monday"/></def-list></section-def-lists>
<section-def-macros>
  <def-macro n="singular" npar="1">
    <let><clip pos="1" side="tl" part="number"/><lit-tag v="sg"/></let>
  </def-macro>
</section-def-macros>
<section-rules>
  <rule><pattern><pattern-item n="house"/></pattern><action/></rule>
  <rule><pattern><pattern-item n="noun"/></pattern><action></action></rule>
  <rule>
    <pattern><pattern-item n="adj"/><pattern-item n="noun"/></pattern>
    <action>
      <call-macro n="singular"><with-param pos="2"/></call-macro>
      <choose><when>
        <test><in><var n="seen"/><list n="days"/></in></test>
      </when><when>
        <test><equal><clip pos="2" side="sl" part="number"/><lit-tag v="pl"/></equal></test>
      </when></choose>
      <out><lu><clip pos="2"
                     side="tl"
                     part="whole"
                     /></lu></out>
    </action>
  </rule>
</section-rules>
</transfer>
"""


def found(folder, text):
    (folder / "a.t1x").write_text(text, encoding="utf-8")
    markup = Markup(folder / "a.t1x")
    dtd = dtd_of(f"apertium-validate-{markup.root.tag}", None)
    return [*breaches(markup, dtd, are_refused=True), *transfer_faults(markup)]


def test_sound_rules_have_no_findings(tmp_path):
    assert found(tmp_path, RULES) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "kind", "words"),
    [
        ('tl" part="number"', 'tl" part="numbr"', 15, "undefined-attribute", '"number"?'),
        ('tl" part="number"', 'tl" part="numb\u0435r"', 15, "undefined-attribute", "Cyrillic"),
        ('part="whole"', 'part="hole"', 32, "undefined-attribute", '"whole"?'),
        ('-item n="adj"', '-item n="ajd"', 22, "undefined-category", '"adj"?'),
        ('<var n="seen"', '<var n="sen"', 26, "undefined-variable", '"seen"?'),
        ('<var n="seen"', '<var n="number"', 26, "undefined-variable", "it is a <def-attr>"),
        ('<list n="days"', '<list n="day"', 26, "undefined-list", '"days"?'),
        ('call-macro n="singular"', 'call-macro n="sing"', 24, "undefined-macro", '"singular"?'),
        ('<clip pos="1"', '<clip pos="2"', 15, "position-out-of-range", 'npar="1"'),
        ('<clip pos="2"\n', '<clip pos="3"\n', 30, "position-out-of-range", "has 2 items"),
        ('param pos="2"', 'param pos="0"', 24, "position-out-of-range", "first word is at 1"),
        ('<with-param pos="2"/>', "", 24, "wrong-parameter-count", "takes 1 parameter"),
        ('lemma="house" tags="n.sg"', 'tags="*"', 20, "hidden-rule", "the rule on line 19"),
        ('lemma="house"', 'lemma="House"', 5, "capital-in-pattern", 'lemma="house"'),
        ('<lit-tag v="sg"/>', '<lit v="sg"/>', 15, "text-for-tag", '<lit-tag v="sg"/>'),
        ('<lit-tag v="pl"/>', '<lit-tag v="pll"/>', 28, "tag-outside-attribute", '"pl"?'),
        ('   side="tl"', '   sid="tl"', 31, "invalid-markup", '"side"?'),
        ('side="sl"', 'side="source"', 28, "invalid-markup", "sl, tl, ref"),
        ('<clip pos="2" side="sl"', '<clip pos="2"', 28, "invalid-markup", 'lacks its "side"'),
        ('<lit-tag v="pl"/>', '<littag v="pl"/>', 28, "invalid-markup", '"lit-tag"?'),
        ('<lit-tag v="pl"/>', "", 28, "invalid-markup", "<equal> lacks something after"),
        ("<action/>", "<action/><action/>", 19, "invalid-markup", "cannot stand here"),
        ("<action/>", "<action><b/></action>", 19, "invalid-markup", "inside <action>"),
        ("</when></choose>", "</when></choose>\nagree", 30, "invalid-markup", 'text "agree"'),
        ('def-var n="seen"/>', 'def-var n="seen"/><def-var n="adj"/>', 11, "invalid-markup", "6"),
    ],
)
def test_a_mistake_is_found_at_its_line(tmp_path, old, new, line, kind, words):
    assert RULES.count(old) == 1
    problems = found(tmp_path, RULES.replace(old, new))
    assert {(each.line, each.kind) for each in problems} == {(line, kind)}
    assert words in str(problems[-1])


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ('<list n="days"/></in>', '<list n="days">\n</in>', 26),
        ("</when><when>", "<when>", 25),
        ("</choose>", "\n</chose>", 30),
        ("    <action>\n", "\n", 34),
    ],
)
def test_broken_xml_is_blamed_where_it_was_broken(tmp_path, old, new, line):
    with pytest.raises(BuildError, match=f"a.t1x:{line}: error: this is not well-formed XML"):
        found(tmp_path, RULES.replace(old, new))


def test_lines_are_exact_in_a_very_long_file(tmp_path):
    long = RULES.replace("<section-rules>", "\n" * 70000 + "<section-rules>")
    (problem,) = found(tmp_path, long.replace('<with-param pos="2"/>', ""))
    assert problem.line == 70024


def test_a_postchunk_rule_has_any_number_of_words(tmp_path):
    text = """<postchunk>
    <section-def-cats><def-cat n="c"><cat-item name="np"/></def-cat></section-def-cats>
    <section-def-attrs><def-attr n="a"><attr-item tags="sg"/></def-attr></section-def-attrs>
    <section-def-vars><def-var n="v"/></section-def-vars>
    <section-def-macros><def-macro n="m" npar="1"><let><clip pos="0" part="a"/>
    <clip pos="2" part="a"/></let></def-macro></section-def-macros>
    <section-rules><rule><pattern><pattern-item n="c"/></pattern><action><out><lu>
    <clip pos="7" part="whole"/><clip pos="0" part="a"/></lu></out></action></rule></section-rules>
    </postchunk>"""
    assert [(each.line, each.kind) for each in found(tmp_path, text)] == [
        (6, "position-out-of-range")
    ]


def test_a_rule_that_may_be_rejected_hides_nothing(tmp_path):
    text = RULES.replace('lemma="house" tags="n.sg"', 'tags="*"')
    rejecting = '<action><reject-current-rule shifting="no"/></action>'
    assert found(tmp_path, text.replace("<action/>", rejecting)) == []


@pytest.mark.parametrize("seed", range(4))
def test_a_hidden_rule_never_fires_in_the_translator(tmp_path, seed):
    chance = random.Random(seed)
    patterns = ["n", "n.*", "n.sg", "*.sg", "*", "v.*", "n.*.sg", "v.sg"]
    categories = "".join(
        f'<def-cat n="c{number}">'
        + "".join(
            f'<cat-item lemma="{chance.choice("**a")}" tags="{tags}"/>'
            for tags in chance.sample(patterns, chance.randint(1, 2))
        )
        + "</def-cat>"
        for number in range(8)
    )
    rules = "".join(
        "\n<rule><pattern>"
        + "".join(f'<pattern-item n="c{chance.randrange(8)}"/>' for _ in range(1 + line % 2))
        + f'</pattern><action><out><lu><lit v="{line}"/></lu></out></action></rule>'
        for line in range(2, 32)
    )
    text = f"<transfer><section-def-cats>{categories}</section-def-cats><section-rules>{rules}"
    hidden = {each.line for each in found(tmp_path, text + "</section-rules></transfer>")}
    tags = ["n", "n><sg", "n><x", "n><x><sg", "v><sg", "v><x", "v><x><sg", "x", "x><sg"]
    words = [f"^{lemma}<{each}>/t<t>$" for lemma in "ab" for each in tags]
    texts = [*words, *(f"{first} {second}" for first in words for second in words)]
    run("apertium-preprocess-transfer", "a.t1x", "a.bin", cwd=tmp_path)
    stream = "".join(f"{each} ^*x/*x$\n" for each in texts)
    said = run("apertium-transfer", "-b", "a.t1x", "a.bin", cwd=tmp_path, stdin=stream).stdout
    assert hidden == {line for line in range(2, 32) if f"^{line}$" not in said} != set()
