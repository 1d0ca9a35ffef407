"""Our compilers of selection and transfer rules write the bytes of the installed tools."""

import os
import re
from pathlib import Path

import pytest
from helpers import tiny
from helpers.commands import run
from helpers.random_rules import RandomSelection, RandomTransfer, element

from apertium_build.fst import core
from apertium_build.sources.rules.compiling import (
    compile_selection,
    compile_transfer,
    newer_selection_names,
)
from apertium_build.sources.rules.dtd import dtd_of
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_clean

LRX_COMP, PREPROCESS = "lrx-comp", "apertium-preprocess-transfer"
COMPILERS = {LRX_COMP: compile_selection, PREPROCESS: compile_transfer}
CHOICE = '<match lemma="a"><select lemma="b"/></match>'
LRX_DTD = dtd_of("apertium-validate-lrx", None)


def real(tool, text, folder, **options):
    (folder / "rules.xml").write_text(text, encoding="utf-8")
    return run(tool, "rules.xml", "real.bin", cwd=folder, **options)


def ours(tool, text, **options):
    return COMPILERS[tool](text.encode(), Path("rules.xml"), **options)


def assert_same(tool, text, folder):
    said, compiled = real(tool, text, folder).stderr, ours(tool, text)
    assert compiled.data == (folder / "real.bin").read_bytes()
    assert len(compiled.warnings) == said.count("has no effect")


def refusal(tool, text):
    with pytest.raises(BuildError) as caught:
        ours(tool, text)
    (problem,) = caught.value.problems
    return problem


def transfer(categories, patterns):
    """Its first rule is on line 2, and each has one line."""
    defined = "".join(
        element("def-cat", [element("cat-item", tags=tags) for tags in items], n=name)
        for name, items in categories.items()
    ).replace("\n", "")
    items = ("".join(element("pattern-item", n=name) for name in each) for each in patterns)
    rules = "".join(f"\n<rule><pattern>{each}</pattern><action/></rule>" for each in items)
    sections = element("section-def-cats", [defined]) + element("section-rules", [rules])
    return element("transfer", [sections])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_random_selection_rules(tmp_path, seed):
    assert_same(LRX_COMP, RandomSelection(seed, sets=b"def-set" in LRX_DTD).text(), tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_random_transfer_rules(tmp_path, seed):
    assert_same(PREPROCESS, RandomTransfer(seed).text(), tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "<rules/>",
        '<rules><rule><match suffix="a"/></rule></rules>',
        '<rules><rule><match suffix="a"/></rule><rule><match suffix="b"/></rule></rules>',
        '<!DOCTYPE rules><?note?><rules><rule>\n<match lemma="a&#10;\n&#x62;"/></rule></rules>',
    ],
)
def test_corners_of_selection_rules(tmp_path, text):
    assert_same(LRX_COMP, text, tmp_path)


@pytest.mark.slow
def test_released_rules(corpus, tmp_path):
    selection, rules = list(corpus.glob("*/*.lrx")), list(corpus.glob("*/*.t[1-4]x"))
    assert selection and len(rules) > 10
    for tool, paths in ((LRX_COMP, selection), (PREPROCESS, rules)):
        for path in paths:
            text = read_clean(path).decode()
            # One macro for each variant is too many for the tool, until they are filtered.
            if not re.search(r"<def-macro[^>]*\sv=", text):
                assert_same(tool, text, tmp_path)


def test_a_set_is_a_choice_of_lemmas_even_where_lrx_comp_is_too_old_for_it(tmp_path):
    rule = f"<rules><rule>%s{CHOICE}</rule></rules>"
    lemmas = '<def-set n="s" tags="n.*"><lemma>x</lemma><lemma>xy</lemma></def-set>'
    with_set = element("lrx", [element("def-seqs", [lemmas]), rule % '<set n="s"/>'])
    (tmp_path / "ours.bin").write_bytes(ours(LRX_COMP, with_set).data)
    real(
        LRX_COMP,
        rule % '<or><match lemma="x" tags="n.*"/><match lemma="xy" tags="n.*"/></or>',
        tmp_path,
    )
    words = ("x<n><sg>", "xy<n><pl>", "x<v><inf>", "y<n><sg>")
    text = "".join(f"^{word}/z<n>$ ^a<n>/c<n>/b<n>$ ^.<sent>/.<sent>$\n" for word in words)
    first, second = (
        run("lrx-proc", "-m", tmp_path / name, stdin=text).stdout
        for name in ("ours.bin", "real.bin")
    )
    assert first == second and first.count("^a<n>/b<n>$") == 2


def in_macro(body, call='<with-param v="a"/>'):
    macro = f'<def-macros><def-macro n="m" npar="1">{body}</def-macro></def-macros>'
    return f'<lrx>{macro}<rules><macro n="m">{call}</macro></rules></lrx>'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<rules><rule>\n<match lemma="a" suffix="b"/></rule></rules>', "only one of"),
        ('<rules><rule>\n<match plemma="1"/></rule></rules>', "not in a macro"),
        ('<rules><rule>\n<repeat from="2" upto="1"/></rule></rules>', "larger than upto"),
        ('<rules><rule>\n<repeat from="2"/></rule></rules>', "number in upto"),
        ('<rules><rule>\n<seq n="x"/></rule><def-seq n="x"/></rules>', "not defined above"),
        ("<rules><rule><match>\n<match/></match></rule></rules>", "cannot stand inside <match>"),
        ('<rules>\n<macro n="m"/></rules>', 'macro "m" is not defined'),
        ('<lrx><def-macro n="m"/>\n<def-macro n="m"/></lrx>', "defined twice"),
        (in_macro('<rule>\n<match plemma="2"/></rule>'), "which takes 1"),
        (in_macro('<rule>\n<match lemma="a" plemma="1"/></rule>'), "both given"),
        (in_macro("\n", call=""), "but is given 0"),
        (in_macro('\n<macro n="m"><with-param v="a"/></macro>'), "leads back to itself"),
    ],
)
def test_what_lrx_comp_refuses_is_refused_at_its_line(tmp_path, text, words):
    real(LRX_COMP, text, tmp_path, ok=False)
    problem = refusal(LRX_COMP, text)
    assert (problem.path, problem.line) == (Path("rules.xml"), 2) and words in problem.message


def test_an_assignment_to_the_source_side_is_told_at_its_line():
    let = '\n<let><clip pos="1" side="sl" part="lem"/><lit v=""/></let>'
    text = transfer({"n": ["n"]}, ["n"]).replace("<action/>", f"<action>{let}</action>")
    (problem,) = ours(PREPROCESS, text).warnings
    assert problem.line == 3 and "no effect" in problem.message


@pytest.mark.parametrize(
    ("tool", "text"),
    [
        (LRX_COMP, '<rules><rule weight="inf"/></rules>'),
        (LRX_COMP, '<rules><rule><match case="Éé"/></rule></rules>'),
        (LRX_COMP, '<!DOCTYPE rules [<!ENTITY a "b">]><rules/>'),
        (PREPROCESS, transfer({"n": ["n"]}, ["n"]).replace("tags=", 'case="Aa" tags=')),
        (PREPROCESS, "<!DOCTYPE transfer>" + transfer({"n": ["n"]}, ["n"])),
        (PREPROCESS, RandomTransfer(1).text().replace('<attr-item tags="', '<attr-item tags="(')),
    ],
    ids=range(6),
)
def test_what_only_the_tool_can_judge_is_left_to_it(tool, text):
    with pytest.raises(core.NotCovered):
        ours(tool, text)


@pytest.mark.parametrize(("tool", "text"), [(LRX_COMP, "<rules/>"), (PREPROCESS, tiny.TRANSFER)])
def test_a_tool_that_writes_another_format_is_not_stood_in_for(tmp_path, tool, text):
    """No such release exists yet, so this is the installed tool with one more byte."""
    (tmp_path / tool).write_text(f'#!/bin/sh\nPATH=${{PATH#*:}} {tool} "$@" && echo >>"$2"\n')
    (tmp_path / tool).chmod(0o755)
    assert ours(tool, text).data
    with pytest.raises(core.NotCovered, match="format"):
        ours(tool, text, environment={**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"})


def test_names_that_a_newer_dtd_adds_are_noticed():
    assert newer_selection_names(LRX_DTD) == []
    more = b"<!ELEMENT end EMPTY> <!ATTLIST match prefix CDATA #IMPLIED\n not (yes|no) 'no'>"
    assert newer_selection_names(LRX_DTD + more) == ["end", "prefix", "not"]


def repeated(inside, least, most):
    return element("repeat", [inside], **{"from": least, "upto": most})


EITHER = '<or><match lemma="x" tags=""/><match lemma="y" tags=""/></or>'
X = '<match lemma="x" tags=""/>'


@pytest.mark.slow
@pytest.mark.parametrize(
    "rules",
    [
        [repeated(repeated(repeated("<match/>", 0, 999), 0, 999), 0, 999)],
        [repeated(EITHER, 0, 60) + X + repeated(EITHER, 30, 30)],
        [repeated(EITHER, n, n) + X + repeated(EITHER, 30 - n, 30 - n) for n in range(30)],
    ],
    ids=["copies", "subsets of one rule", "subsets of many"],
)
def test_selection_rules_that_explode_are_named(rules):
    harmless = f"<rule>{CHOICE}</rule>\n" * 50
    text = "".join(f"<rule>{each}</rule>\n" for each in rules)
    problem = refusal(LRX_COMP, f"<rules>{harmless}{text}{harmless}</rules>")
    assert re.search("grows? too large", problem.message) and 0 < problem.line - 50 <= len(rules)


@pytest.mark.slow
def test_transfer_rules_that_explode_are_named():
    patterns = ["e" * n + "x" + "e" * (30 - n) for n in range(30)]
    text = transfer({"e": ["x", "y"], "x": ["x"], "n": ["n"]}, ["n", "nn", *patterns, "nnn"])
    problem = refusal(PREPROCESS, text)
    assert "grow too large" in problem.message and 4 <= problem.line < 34
