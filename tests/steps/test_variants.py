"""Variants, declared once and applied to every kind of source."""

import pytest
from helpers import tiny
from helpers.commands import declare, scons, translate

RULE = (
    '<rule v="{}"><pattern><pattern-item n="ñ"/></pattern><action><out>\n'
    '<lu><clip pos="1" side="tl" part="whole"/></lu><b/><lu><lit v="{}"/><lit-tag v="n"/></lu>\n'
    "</out></action></rule>\n"
)
SELECT = '<rule v="{}"><match lemma="fish"><select lemma="{}"/></match></rule>'


def marked(dictionary, *entries):
    lines = "".join(f"<e {mark}><p><l>{l}</l><r>{r}</r></p></e>\n" for mark, l, r in entries)  # noqa: E741
    return dictionary.replace("</section>", lines + "</section>")


def noun(lemma):
    return f'{lemma}<s n="n"/>'


def modes(pair, *directions):
    tiny.write_modes(
        pair,
        *(
            tiny.mode(
                name,
                ("lt-proc", f"{name}.automorf.bin"),
                ("cg-proc -n -1", f"{name}.rlx.bin"),
                ("lt-proc -b", f"{name}.autobil.bin"),
                ("lrx-proc -m", f"{name}.autolex.bin"),
                ("apertium-transfer -b", f"{name}.t1x", f"{name}.t1x.bin"),
                ("lt-proc $1", f"{name}.autogen.bin"),
                ("lt-proc -p", f"{name}.autopgen.bin"),
            )
            for name in directions
        ),
    )


@pytest.mark.slow
@pytest.mark.parametrize("compiler", ["builtin", "lttoolbox"])
def test_each_source_gives_each_variant_its_own(tmp_path, compiler):
    pair, language = tiny.checkouts(tmp_path), tmp_path / "apertium-bbb"
    settings = f'variants={{"bbb_XX": ["xx", "rules_xx"]}}, compiler="{compiler}")'
    tiny.edit(language / "SConstruct", '"0.2.0")', f'"0.2.0", {settings}')
    tiny.edit(pair / "SConstruct", '"])', f'"], {settings}')
    tiny.write(
        language / "apertium-bbb.bbb.dix",
        marked(
            tiny.monodix(["peix", "pez", "senyal", "signe", "here"]),
            ('v="bbb"', "gat", noun("gat")),
            ('v="xx"', "gato", noun("gat")),
            ("", "<a/>there", noun("there")),
        ),
    )
    tiny.write(
        language / "apertium-bbb.post-bbb.dix",
        marked(tiny.dictionary([]), ('v="bbb"', "<a/>t", "t"), ('alt="xx"', "<a/>t", "w")),
    )
    tiny.write(
        pair / "apertium-aaa-bbb.aaa-bbb.dix",
        marked(
            tiny.bidix([("cat", "gat"), ("fish", "peix"), ("fish", "pez")]),
            ('vr="bbb"', noun("señal"), noun("senyal")),
            ('vr="xx"', noun("señal"), noun("signe")),
        ),
    )
    selection = SELECT.format("bbb", "peix") + SELECT.format("xx", "pez")
    tiny.write(pair / "apertium-aaa-bbb.aaa-bbb.lrx", f"<rules>{selection}</rules>")
    head = tiny.TRANSFER.partition("<rule>")[0]
    rules = RULE.format("bbb", "here") + RULE.format("rules_xx", "there")
    tiny.write(pair / "apertium-aaa-bbb.aaa-bbb.t1x", f"{head}{rules}</section-rules></transfer>")
    modes(pair, "aaa-bbb", "aaa-bbb_XX")
    scons(pair)
    assert translate(pair, "aaa-bbb", "cat fish señal") == "gat here peix here senyal here"
    assert translate(pair, "aaa-bbb_XX", "cat fish señal") == "gato where pez where signe where"
    scons(language)
    assert translate(language, "bbb-morph", "gat gato").startswith("^gat/gat<n>$ ^gato/gat<n>$")


def test_a_variant_that_nobody_declared(tmp_path):
    pair = tiny.checkouts(tmp_path)
    tiny.write_modes(pair, tiny.mode("m", ("lt-proc -g", "aaa-bbb_XX.autogen.bin")))
    assert 'add variants=["bbb_XX"] in SConstruct' in scons(pair, ok=False).stderr
    tiny.edit(pair / "SConstruct", '"])', '"], variants=["bbb_XX"])')
    assert 'variants=["bbb_XX"] in apertium-bbb' in scons(pair, ok=False).stderr


def test_marked_rules_need_a_declaration(tmp_path):
    pair = tiny.checkouts(tmp_path)
    tiny.edit(pair / "apertium-aaa-bbb.aaa-bbb.t1x", "<rule>", '<rule v="xx">')
    assert 'name "aaa-bbb.t1x" in place of this file' in scons(pair, ok=False).stderr
    tiny.write_modes(
        pair, tiny.mode("m", ("apertium-transfer -b", "aaa-bbb.t1x", "aaa-bbb.t1x.bin"))
    )
    error = scons(pair, ok=False).stderr
    assert 'apertium-aaa-bbb.aaa-bbb.t1x:4: error: this is for the variant marked "xx"' in error


@pytest.mark.parametrize(
    ("variants", "message"),
    [
        (["ccc_XX"], "'ccc_XX' is not a variant of aaa"),
        (["aaa_/../x"], "is not a variant of aaa"),
        ({"aaa_XX": "two words"}, 'cannot mark the variant "aaa_XX"'),
        ({"aaa_XX": []}, 'cannot mark the variant "aaa_XX"'),
        (3, "variants must be a list"),
    ],
)
def test_faulty_declarations(tmp_path, variants, message):
    declare(tmp_path, f'env.Language("aaa", version="1", variants={variants!r})')
    error = scons(tmp_path, ok=False).stderr
    assert "SConstruct:3: error" in error
    assert message in error
