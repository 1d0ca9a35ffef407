"""Constraint Grammar, lexical selection and transfer, beyond what the examples show."""

import re
import shutil

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons, translate

METALRX = """<metalrx>
<def-macros><def-macro name="choose">
<rule><match lemma="{{p1}}"><select lemma="{{p2}}"/></match></rule>
</def-macro></def-macros>
<rules><macro name="choose" p1="cat" p2="peix"/></rules>
</metalrx>
"""
SET = """<lrx><def-seqs><def-set n="s"><lemma>a</lemma></def-set></def-seqs>
<rules><rule><set n="s"/><match lemma="a"><select lemma="b"/></match></rule></rules></lrx>
"""


@pytest.mark.slow
def test_includes_are_dependencies(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(
        folder / "apertium-aaa.aaa.rlx",
        'DELIMITERS = "<.>" ;\n# INCLUDE gone.cg3 ;\nINCLUDE cg/sets.cg3 ;\nSECTION\nSELECT Best ;',
    )
    tiny.write(folder / "cg/sets.cg3", "INCLUDE deeper.cg3 ;\n")

    def chosen():
        scons(folder)
        return run("cg-proc", "-n", folder / "aaa.rlx.bin", stdin="^a/a<n>/a<v>$\n").stdout.strip()

    tiny.write(folder / "cg/deeper.cg3", "LIST Best = n ;\n")
    assert chosen() == "^a<n>$"
    (folder / "cg/deeper.cg3").write_text("LIST Best = v ;\r\n", encoding="utf-16")
    assert chosen() == "^a<v>$"
    tiny.write(folder / "cg/deeper.cg3", "INCLUDE sets.cg3 ;\n")
    assert "includes this file in turn" in scons(folder, ok=False).stderr
    (folder / "cg/deeper.cg3").unlink()
    assert 'sets.cg3:1: error: "deeper.cg3" is included here' in scons(folder, ok=False).stderr


@pytest.mark.slow
def test_metalrx(tmp_path):
    pair = tiny.checkouts(tmp_path)
    tiny.write(pair / "apertium-aaa-bbb.aaa-bbb.dix", tiny.bidix([("cat", "gat"), ("cat", "peix")]))
    (pair / "apertium-aaa-bbb.aaa-bbb.lrx").unlink()
    source = pair / "apertium-aaa-bbb.aaa-bbb.metalrx"
    for word in ("peix", "gat"):
        tiny.write(source, METALRX.replace("peix", word))
        scons(pair)
        assert translate(pair, "aaa-bbb", "cat") == word
    tiny.edit(source, '<macro name="choose"', '<macro name="chose"')
    assert 'metalrx:5: error: macro "chose" is not defined' in scons(pair, ok=False).stderr


def test_any_number_of_interchunk_steps_under_any_name(example):
    pair = example("eng", "spa", "eng-spa")
    stem = "apertium-eng-spa.spa-eng"
    (pair / f"{stem}.t3x").rename(pair / f"{stem}.t12x")
    for name in ("t3x", "again.t2x"):
        shutil.copy(pair / f"{stem}.t2x", pair / f"{stem}.{name}")
        tiny.edit(pair / f"{stem}.{name}", 'tags="NP"', 'tags="NP"/><cat-item tags="PRN.*"')
    tiny.edit(pair / "modes.xml", f"{stem}.t3x", f"{stem}.t12x")
    tiny.edit(pair / "modes.xml", "spa-eng.t3x.bin", "spa-eng.t12x.bin")
    more = "".join(
        f'<program name="apertium-interchunk"><file name="{stem}.{rules}"/><file name="{binary}"/>'
        "</program>"
        for rules, binary in (("t3x", "spa-eng.t3x.bin"), ("again.t2x", "again.bin"))
    )
    last = '<program name="apertium-postchunk">'
    tiny.edit(pair / "modes.xml", last, more + last)
    scons(pair, "spa-eng")
    assert translate(pair, "spa-eng", "vi una señal") == "I saw a signal"


def test_anaphora_rules_are_checked(example):
    pair = example("eng", "cat", "eng-cat")
    rules = pair / "apertium-eng-cat.cat-eng.arx"
    tiny.edit(rules, '<pattern-item n="pr"/>', '<pattern-item n="prep"/>')
    line = rules.read_text("utf-8").partition('n="prep"')[0].count("\n") + 1
    assert f'cat-eng.arx:{line}: warning: category "prep" is not defined' in scons(pair).stderr
    tiny.edit(rules, "</ref>", "")
    assert "error: this is not well-formed XML" in scons(pair, ok=False).stderr


@pytest.mark.parametrize("suffix", ["lsx", "lrx", "rtx"])
def test_a_rule_file_cut_short_fails(example, suffix):
    pair = example("eng", "spa", "eng-spa")
    source = pair / f"apertium-eng-spa.eng-spa.{suffix}"
    source.write_bytes(source.read_bytes()[:-22])
    target = {"lsx": "autoseq", "lrx": "autolex", "rtx": "rtx"}[suffix]
    assert source.name in scons(pair, f"eng-spa.{target}.bin", ok=False).stderr
    assert not (pair / f"eng-spa.{target}.bin").exists()


def test_the_real_compilers_run_when_asked_for_or_needed(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(folder / "a.t1x", tiny.TRANSFER)
    for name, weight in (("a", "2"), ("odd", "inf")):
        rule = f'<rule weight="{weight}"><match lemma="a"><select lemma="b"/></match></rule>'
        tiny.write(folder / f"{name}.lrx", f"<rules>{rule}</rules>")
    rules = [
        f'env.{builder}("{suffix}-{compiler}.bin", "a.{suffix}", compiler="{compiler}")'
        for builder, suffix in (("LrxComp", "lrx"), ("Transfer", "t1x"))
        for compiler in ("builtin", "apertium")
    ]
    tiny.write(folder / "set.lrx", SET)
    rules += [f'env.LrxComp("{name}.bin", "{name}.lrx")' for name in ("odd", "set")]
    declare(folder, *rules)
    said = scons(folder, "--verbose", ".").output
    assert "set.lrx:" not in said and (folder / "set.bin").exists()
    ran = re.findall(r"(?m)^(?:lrx-comp|apertium-preprocess-transfer) .*/(\S+)$", said)
    assert sorted(ran) == ["lrx-apertium.bin", "odd.bin", "t1x-apertium.bin"]
    assert re.findall(r"(\S+): note: using (\S+),", said) == [("odd.lrx", "lrx-comp")]
    for suffix in ("lrx", "t1x"):
        assert len({each.read_bytes() for each in folder.glob(f"{suffix}-*.bin")}) == 1
