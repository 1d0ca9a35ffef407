"""Conventions for any stem and for the target language, and files that plain `scons` leaves out."""

import shutil

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons

from apertium_build.sources.rule_variants import undeclared_marks

LSX = """<dictionary type="separable"><alphabet/><sdefs><sdef n="n"/></sdefs>
<section id="main" type="standard">
<e v="bbb_north"><p><l>cat</l><r>north</r></p><i><s n="n"/><d/></i></e>
<e v="bbb_suoth"><p><l>dog</l><r>south</r></p><i><s n="n"/><d/></i></e>
<e><i>hut<s n="n"/><d/></i></e>
</section></dictionary>
"""
CRX = """<capitalization><rules>
<rule><match lemma="*" tags="np" select="Aa"/></rule>
</rules></capitalization>
"""


def grammar(word):
    return f'DELIMITERS = "<.>" ;\nLIST Marked = {word} ;\nSECTION\nREMOVE Marked ;\n'


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    pair = tiny.checkouts(tmp_path_factory.mktemp("conventions"))
    for code in ("aaa", "bbb"):
        for kind in ("prefs", "syn", "late"):
            source = pair.parent / f"apertium-{code}/apertium-{code}.{code}.{kind}.rlx"
            tiny.write(source, grammar(f"only_{code}"))
    tiny.edit(pair.parent / "apertium-bbb/SConstruct", '")', '", variants=["bbb_north"])')
    for name, text in {
        "apertium-aaa-bbb.names.rlx": tiny.GRAMMAR,
        "quotes.rlx": tiny.GRAMMAR,
        "apertium-aaa-bbb.late.lrx": tiny.SELECTION,
        "apertium-aaa-bbb.aaa-bbb.first.t1x": tiny.TRANSFER,
        "apertium-aaa-bbb.aaa-bbb.lsx": LSX,
        "apertium-aaa-bbb.bbb-aaa.lsx": LSX,
        "../apertium-bbb/apertium-bbb.bbb_north.dix": tiny.monodix(["northern"]),
    }.items():
        tiny.write(pair / name, text)
    tiny.write_modes(
        pair,
        tiny.mode(
            "aaa-bbb",
            ("cg-proc", "aaa-bbb.syn.rlx.bin"),
            ("lt-proc -b", "aaa-bbb.autogen.bin"),
            ("cg-proc", "aaa-bbb.late.rlx.bin"),
        ),
    )
    extra = [
        *("names.rlx.bin", "quotes.rlx.bin", "late.autolex.bin", "aaa-bbb.first.t1x.bin"),
        *("aaa-bbb.prefs.rlx.bin", "aaa-bbb_south.genprefs.rlx.bin", "bbb-aaa.autoseq.bin"),
        "bbb_north.automorf.bin",
        *(f"aaa-bbb_{v}.{kind}autoseq.bin" for v in ("north", "south") for kind in ("", "rev")),
    ]
    tiny.edit(
        pair / "SConstruct", '"])', f'"], variants=["bbb_north", "bbb_south"], extra={extra})'
    )
    return pair, scons(pair, "-j1").output


@pytest.mark.parametrize(
    ("name", "language"),
    [
        ("aaa-bbb.syn.rlx.bin", "aaa"),
        ("aaa-bbb.late.rlx.bin", "bbb"),
        ("aaa-bbb.prefs.rlx.bin", "bbb"),
        ("aaa-bbb_south.genprefs.rlx.bin", "bbb"),
    ],
)
def test_a_grammar_comes_from_the_language_whose_words_it_reads(built, name, language):
    assert f"only_{language}".encode() in (built[0] / name).read_bytes()


def test_a_variant_may_have_a_dictionary_of_its_own(built):
    result = run("lt-proc", built[0] / "bbb_north.automorf.bin", stdin="northern\n")
    assert result.stdout.strip() == "^northern/northern<n>$"


def test_rule_files_of_any_stem_are_compiled(built):
    for name in ("names.rlx.bin", "quotes.rlx.bin", "late.autolex.bin", "aaa-bbb.first.t1x.bin"):
        assert (built[0] / name).stat().st_size


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("aaa-bbb_north.autoseq.bin", "cat", "north"),
        ("aaa-bbb_south.autoseq.bin", "cat", "cat"),
        ("aaa-bbb_north.revautoseq.bin", "north", "cat"),
        ("aaa-bbb_south.revautoseq.bin", "north", "north"),
        ("bbb-aaa.autoseq.bin", "cat", "north"),
    ],
)
def test_multiwords_are_written_for_one_variant_and_read_for_all(built, name, given, expected):
    result = run("lsx-proc", built[0] / name, stdin=f"^{given}<n>$\n")
    assert result.stdout.strip() == f"^{expected}<n>$"


def test_a_mark_that_no_variant_has_is_reported_once_for_each_file(built):
    assert built[1].count('no declared variant has the mark "bbb_suoth"') == 2
    assert "aaa-bbb.aaa-bbb.lsx:4: warning" in built[1]
    assert 'did you mean "bbb_south"?' in built[1]


def test_only_attributes_that_are_marks_count(tmp_path):
    tiny.write(
        tmp_path / "rules",
        '<a><!-- <e v="gone"/>\n--><lit v="value"/><l>text v="words"</l>\n'
        "<e lm='a>b'\n vr='one, ok'/><e alt=\"two\"/><e v=\"two\"/></a>",
    )
    found = [
        (p.message.split("mark ")[1], p.line) for p in undeclared_marks(tmp_path / "rules", ["ok"])
    ]
    assert found == [('"one"', 4), ('"two" (used 2 times)', 4)]


def test_capitalisation_rules_are_the_target_languages(tmp_path):
    pair = tiny.checkouts(tmp_path)
    tiny.write(tmp_path / "apertium-bbb/apertium-bbb.bbb.crx", CRX)
    tiny.write_modes(pair, tiny.mode("aaa-bbb", ("cat", "aaa-bbb.crx.bin")))
    is_current = shutil.which("apertium-compile-caps") is not None  # It came with Apertium 3.9.
    output = scons(pair, "-j1", ok=is_current).output
    if is_current:
        compiled = (tmp_path / "apertium-bbb/bbb.crx.bin").read_bytes()
        assert (pair / "aaa-bbb.crx.bin").read_bytes() == compiled != b""
    else:
        assert "apertium-compile-caps is needed but not installed" in output


def test_a_broken_mode_and_files_on_request_do_not_stop_the_rest(tmp_path):
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(folder / "apertium-aaa.post-aaa.dix", "<not a dictionary")
    tiny.write_modes(
        folder,
        tiny.mode("aaa-morph", ("lt-proc", "aaa.automorf.bin")),
        tiny.mode("aaa-lost", ("cg-proc", "bbb.rlx.bin")),
        tiny.mode("aaa-rare", ("cat", "rare.txt"), attributes=""),
    )
    declare(
        folder,
        'env.Command("half.txt", "aaa.automorf.bin", "echo rare > $TARGET")',
        'env.Command("rare.txt", "half.txt", "cp $SOURCE $TARGET")',
        'env.Language("aaa", version="1", broken_modes=["aaa-lost", "aaa-morph", "aaa-lots"],',
        '             on_request=["rare.txt", "aaa.autopgen.bin"])',
    )
    output = scons(folder, "-j1", ".", "install", f"--prefix={tmp_path}/usr").output
    assert 'warning: mode "aaa-lost" needs "bbb.rlx.bin"' in output
    assert 'mode "aaa-morph" has all its files now' in output
    assert '"aaa-lots" in broken_modes is not a mode' in output
    assert [p.name for p in (tmp_path / "usr/share/apertium/modes").iterdir()] == ["aaa-morph.mode"]
    assert not (folder / "half.txt").exists()

    scons(folder, "-j1", "aaa-rare")
    assert (folder / "rare.txt").read_text() == "rare\n"
