"""The names of each kind of source, with their spans and sides."""

import pytest
from helpers.commands import REPO

from apertium_build.sources.kinds import Role
from apertium_build.sources.names import has_names, read_names

TRANSFER = """<transfer>
<def-cat n="ñ"><cat-item lemma="gat" tags="n.*.pl"/></def-cat>
<def-attr n="of_source"><attr-item tags="s1"/></def-attr>
<def-attr n="of_each"><attr-item tags="e1.e2"/></def-attr>
<def-attr n="copied"><attr-item tags="c1"/></def-attr>
<def-var n="v"/><def-list n="days"><list-item v="lunes"/></def-list>
<rule comment="one"><pattern><pattern-item n="ñ"/></pattern><action>
<equal><clip pos="1" side="sl" part="of_source"/><lit-tag v="tested"/></equal>
<equal><clip pos="1" side="sl" part="of_each"/><lit v=""/></equal>
<in><clip pos="1" side="sl" part="lem"/><list n="days"/></in>
<let><var n="v"/><lit-tag v="kept"/></let>
<let><var n="w"/><clip pos="1" side="sl" part="copied"/></let><let><var n="x"/><var n="w"/></let>
<out><lu><lit v="el"/><lit-tag v="det"/><var n="v"/><clip pos="1" side="tl" part="of_each"/>
<var n="x"/></lu></out></action></rule></transfer>"""

# After the text: kind:name for each use, with ! for a definition.
SAMPLES = {
    "a.rlx": (
        'LIST Nöun = n (np ant) "é" "<w>"; # adj\nSELECT:one Nöun IF (-1C (pl) OR $$Nöun) (p Far);',
        "set:Nöun! tag:n tag:np tag:ant lemma:é rule:one! set:Nöun tag:pl set:Nöun set:Far",
    ),
    "a.twol": (
        'Alphabet á %<n%>:0 ; ! %<v%>\nSets\nVow = á ;\nDefinitions\nTwo = Vow Vow ;\nRules\n"é"\n'
        "á:e <=> :Vow _ Two ;",
        "tag:n set:Vow! macro:Two! set:Vow set:Vow rule:é! set:Vow macro:Two",
    ),
    "a.lexd": (
        "PATTERNS\nStém(1)? [<n>:] End[x]  # Not\n\nLEXICON Stém(1)\náb<m>:ab\nALIAS Stém End",
        "section:PATTERNS! lexicon:Stém tag:n lexicon:End lexicon:Stém! lemma:áb! tag:m "
        "lexicon:Stém lexicon:End!",
    ),
    "a.lexc": (
        "Multichar_Symbols %<n%>\nLEXICON Root\náb%<n%>:ab N ; ! %<v%>\nLEXICON N\n%<n%>: # ;",
        "tag:n! lexicon:Root! lemma:áb! tag:n lexicon:N lexicon:N! tag:n",
    ),
    "a.rtx": (
        "nbr = sg pl; ! x\nNP -> él@det n.$nbr { 2[nbr=pl] _ $$last };",
        "attribute:nbr! tag:sg tag:pl rule:NP! tag:NP lemma:él tag:det tag:n attribute:nbr "
        "attribute:nbr tag:pl variable:last",
    ),
    "a.dix": (
        '<dictionary><sdefs><sdef n="n"/></sdefs><pardefs><pardef n="é"><e><i><s n="n"/></i></e>'
        '</pardef></pardefs><section id="m"><e lm="a"><i>a</i><par n="é"/></e>'
        "</section></dictionary>",
        "tag:n! paradigm:é! tag:n section:m! lemma:a! paradigm:é",
    ),
    "a.mtx": (
        '<!DOCTYPE m [<!ENTITY e SYSTEM "e.mtx">]><m>&e;<def-macro as="a"/><macro name="a"/></m>',
        "macro:a! macro:a",
    ),
    "a.tsx": (
        '<t><def-label name="N"><tags-item lemma="é" tags="n.*"/></def-label><i label="N"/></t>',
        "category:N! lemma:é tag:n category:N",
    ),
    "modes.xml": ('<modes><mode name="a-b"/></modes>', "mode:a-b!"),
}


def names_of(path, text, role=None):
    path.write_bytes(b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode())
    return read_names(path, role)


@pytest.mark.parametrize("file", SAMPLES)
def test_each_name_is_found_at_its_span(tmp_path, file):
    text, expected = SAMPLES[file]
    names = names_of(tmp_path / file, text)
    listed = [f"{each.kind}:{each.text}{'!' * each.is_definition}" for each in names.all]
    assert listed == expected.split()
    assert [names.document.text(each.span) for each in names.all] == [e.text for e in names.all]


def test_a_literal_is_on_the_side_of_what_it_meets(tmp_path):
    names = names_of(tmp_path / "a.t1x", TRANSFER).all
    assert {each.text: each.side for each in names if each.kind in ("tag", "lemma")} == {
        **dict.fromkeys(["gat", "n", "pl", "s1", "tested", "lunes"], "source"),
        **dict.fromkeys(["e1", "e2"], "both"),
        **dict.fromkeys(["kept", "el", "det"], "target"),
        "c1": "unknown",
    }
    apart = names_of(tmp_path / "a.t1x", TRANSFER.replace('<var n="x"/></lu>', "</lu>")).all
    sides = {each.text: each.side for each in apart}
    assert [sides[name] for name in ("c1", "kept", "el")] == ["source", "target", "target"]


def test_a_later_stage_has_only_the_target_side(tmp_path):
    names = names_of(tmp_path / "a.t2x", TRANSFER).all
    assert {each.side for each in names if each.kind == "tag"} == {"target"}


def test_a_definition_spans_its_members(tmp_path):
    names = names_of(tmp_path / "a.rlx", "LIST A = a ;\nLIST B = b\n  c ;\n")
    assert names.document.text(names.definitions("set")[1].node) == "LIST B = b\n  c ;"


def test_quick_answers_agree_with_the_full_list():
    for path in filter(has_names, REPO.glob("examples/*/*/apertium-*")):
        role = Role.BIDIX if path.parent.parent.name == "pairs" else None
        names = read_names(path, Role.POST_GENERATOR if ".post-" in path.name else role)
        defined = {
            each for kind in {each.kind for each in names.all} for each in names.definitions(kind)
        }
        assert defined == {each for each in names.all if each.is_definition}, path
        for name in names.all[::5]:
            assert name in names.named(name.kind, name.text), path
            assert names.at(name.span.start + 1).span == name.span, (path, name)
