"""What the real compilers refuse or let pass comes out in our form, at the user's own line."""

import json

import pytest
from helpers import tiny
from helpers.commands import declare, scons

SETS = 'DELIMITERS = "<.>" ;\nLIST Noun = n ;\nLIST Verb = vblex ;\n'
TAGS = "gender = m f;\nn: _.gender;\nNP: _.gender;\n"
LSX = '<dictionary type="sequential">\n<alphabet/><sdefs><sdef n="adv"/></sdefs>\n'
LSX += '<section id="main" type="standard">\n%s\n\n</section></dictionary>'
LRX = "<rules>\n<rule>\n%s\n</rule>\n</rules>"
CHOICE = '<match lemma="a"><select lemma="b"/></match>'
VARIANTS = tiny.TRANSFER.replace(
    "<section-rules>",
    '<section-rules><rule\n v="pt"><pattern><pattern-item n="ñ"/></pattern>\n<action/></rule>\n'
    '<rule\n\n v="br"><pattern><pattern-item n="ñ"/><pattern-item n="ñ"/></pattern>\n'
    '<action><out><lu><clip pos="1" side="tl" part="lemm"/></lu></out></action></rule>\n',
)
METALRX = """<metalrx>
<def-macros><def-macro name="choose">
<rule><match lemma="{{p1}}"><select lemma="{{p2}}"/></match></rule>
</def-macro></def-macros>
<!-- A comment, which
     is not copied. -->
<rules><macro name="choose" p1="cat" p2="peix"/>
<rule><match lemma="señal">
  <selct lemma="senyal" /></match></rule>
</rules>
</metalrx>
"""

# For each file: its text, and the line, the severity and some words of its one finding.
CASES = {
    "set.rlx": (SETS + "SELECT Noun\n  IF (1 Vreb) ;", 5, "error", 'did you mean "Verb"?'),
    "late.rlx": (SETS + "SELECT Adj ;\nLIST Adj = adj ;", 4, "error", "definition on line 5"),
    "list.rlx": (SETS + "LIST A = adj\n\nLIST B = adv ;\nSELECT B ;", 4, "error", "no closing ;"),
    "quiet.rlx": (SETS + "LIST A = adj\nSELECT Noun ;\nSELECT A ;", 4, "warning", "swallows"),
    "rule.rlx": (SETS + "SELECT Noun IF (1 Verb)\n\n# A\nREMOVE Verb ;", 4, "warning", "closing ;"),
    "last.rlx": (SETS + "SELECT Noun IF (1 Verb)\n\n", 4, "warning", "no closing ;"),
    "union.rlx": (SETS + "SET A = Noun OR Verb\n\nSELECT Noun ;", 4, "error", "no closing ;"),
    "bracket.rlx": (SETS + "SELECT Noun IF (1 Verb\n\nREMOVE Verb ;", 4, "error", "not closed"),
    "quote.rlx": (SETS + 'SELECT Noun IF (1 ("a)) ;\nREMOVE Verb ;', 4, "error", "quotation"),
    "keyword.rlx": (SETS + "\nSELCT Noun ;", 5, "error", 'did you mean "SELECT"?'),
    "position.rlx": (SETS + "SELECT Noun IF (Verb) ;", 4, "error", "start with a position"),
    "twice.rlx": (SETS + "LIST Noun = np ;", 4, "error", "already defined on line 2"),
    "cg/inner.cg3": ("\nSELECT Nuon ;", 2, "error", 'did you mean "Noun"?'),
    "end.rtx": (TAGS + "NP -> n {1}\n\nNP -> n n {1 _ 2};", 4, "error", "no closing ;"),
    "range.rtx": (TAGS + "NP -> n\n {2};", 5, "error", "only 1 elements"),
    "name.rtx": (TAGS + "NP -> %n\n ?(1.gendr = m)\n {1};", 5, "error", '"gender"?'),
    "lost.rtx": (TAGS + "NP -> n\n {1[gendr=m]};", 5, "error", '"gender"?'),
    "quiet.rtx": (TAGS + "NP -> %n\n {%1[gendr=m]};", 5, "warning", '"gender"?'),
    "chunk.rtx": (TAGS + "NPP -> %n {%1};", 4, "error", 'did you mean "NP"?'),
    "attribute.lrx": (LRX % CHOICE.replace("lemma", "lema", 1), 3, "warning", '"lemma"?'),
    "element.lrx": (LRX % CHOICE.replace("match", "mach"), 3, "error", '"match"?'),
    "outside.lrx": (LRX % '<select lemma="b"/>', 3, "error", "cannot stand inside <rule>"),
    "sequence.lrx": (LRX % f'<seq n="x"/>{CHOICE}', 3, "error", 'sequence "x" is not defined'),
    "repeat.lrx": (LRX % f"<repeat><match/></repeat>{CHOICE}", 3, "error", "from and upto"),
    "idle.lrx": (LRX % '<match lemma="a"/>', 2, "warning", "chooses nothing"),
    "weight.lrx": (f'<rules>\n<rule weight="0,5">{CHOICE}</rule></rules>', 2, "warning", "0.5"),
    "tag.lsx": (LSX % '<e><i>a<s n="avd"/><j/></i></e>', 4, "error", '"adv"?'),
    "paradigm.lsx": (LSX % '<e><par n="x"/></e>', 4, "error", 'paradigm "x" is not defined'),
    "pair.lsx": (LSX % "<e><p><l>a</l></p></e>", 4, "error", "one <l> and then one <r>"),
    "clip.t1x": (tiny.TRANSFER.replace('"whole"', '"hole"'), 5, "error", '"whole"?'),
    "item.t1x": (tiny.TRANSFER.replace('item n="ñ"', 'item n="n"'), 4, "error", "category"),
    "pos.t1x": (tiny.TRANSFER.replace('pos="1"', 'pos="2"'), 5, "warning", "outside the pattern"),
    "variant.t1x": (VARIANTS, 10, "error", '"lem"?'),
    "macros.metalrx": (METALRX, 9, "error", '"select"?'),
}
BUILDERS = {"rlx": "CgComp", "rtx": "RtxComp", "lrx": "LrxComp", "lsx": "LsxComp"}


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    folder = tiny.language(tmp_path_factory.mktemp("refusals"), "aaa")
    rules = [
        'env.CgComp("outer.bin", "outer.rlx")',
        'env.Transfer("v.bin", env.SelectVariant("br.t1x", "variant.t1x", marks="br"))',
        'env.LrxComp("m.bin", env.Metalrx("m.lrx", "macros.metalrx"))',
    ]
    tiny.write(folder / "outer.rlx", SETS + "INCLUDE cg/inner.cg3 ;")
    for name, (text, *_) in CASES.items():
        tiny.write(folder / name, text)
        if name not in ("cg/inner.cg3", "variant.t1x", "macros.metalrx"):
            rules.append(f'env.{BUILDERS.get(name[-3:], "Transfer")}("{name}.bin", "{name}")')
    declare(folder, *rules, 'env.Language("aaa", version="1")')
    return json.loads(scons(folder, "-Q", "-k", "lint", "--json", ok=False).stdout)["findings"]


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_one_finding_at_the_line_that_holds_the_fault(findings, name):
    _, line, severity, words = CASES[name]
    own = [each for each in findings if each["file"] == name]
    assert [(each["line"], each["severity"]) for each in own] == [(line, severity)], own
    assert words in f"{own[0]['message']} {own[0]['hint']}"


def test_no_built_file_is_blamed(findings):
    assert {each["file"] for each in findings} == set(CASES)
