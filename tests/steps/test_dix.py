"""env.LtComp and env.LtPrint, in real builds."""

import gzip
import os

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons
from helpers.dix_compilers import WORD, dictionary, lt_comp, saved
from helpers.transducers import lt_print

VARIED = dictionary(
    "<e><p><l>a<m/>s</l><r>a</r></p></e>",
    *(f'<e {name}="x y"><i>{name}</i></e>' for name in ("alt", "vl", "vr")),
    '<e v="z"><i>z</i></e>',
)
USES = {
    'direction="lr"': "lr",
    'direction="rl"': "rl",
    'var="x", alt="y", var_right="x"': "-v x -a y -r x lr",
    'direction="rl", var_left="y"': "-l y rl",
    'LTCOMPFLAGS="-m --alt=x"': "-m -a x lr",
    'direction="u"': "u",
}
COUNT_READS = """\
import sys
sys.addaudithook(lambda event, args: event == "open" and str(args[0]).endswith(".dix") and
    "read_saved" == sys._getframe(1).f_code.co_name and print("dictionary read"))"""


@pytest.mark.parametrize("compiler", ["builtin", "lttoolbox"])
def test_options_and_flags(compiler, tmp_path):
    path = saved(tmp_path, VARIED)
    rules = (
        f'env.LtComp("{n}.bin", "x.dix", compiler="{compiler}", {use})'
        for n, use in enumerate(USES)
    )
    declare(tmp_path, *rules)
    notices = scons(tmp_path).output.count("using lt-comp")
    assert notices == (compiler == "builtin")
    for n, arguments in enumerate(USES.values()):
        assert (tmp_path / f"{n}.bin").read_bytes() == lt_comp(path, tmp_path, *arguments.split())


def test_one_parse_serves_all_and_no_tool_is_run(tmp_path):
    saved(tmp_path, VARIED)
    rules = (f'env.LtComp("{n}.bin", "x.dix", {use})' for n, use in enumerate(list(USES)[:-1]))
    declare(tmp_path, COUNT_READS, *rules)
    output = scons(tmp_path, "-j4", env={"PATH": os.devnull}).output
    assert (output.count("dictionary read"), output.count("Compiling")) == (1, 5)


def test_a_fault_is_shown_once_and_the_last_good_files_stay(tmp_path):
    path = saved(tmp_path, dictionary(WORD))
    declare(
        tmp_path, *(f'env.LtComp("{way}.bin", "x.dix", direction="{way}")' for way in ("lr", "rl"))
    )
    scons(tmp_path)
    good = tiny.binaries(tmp_path)
    tiny.edit(path, 'cat<s n="n"/>', 'cat<s n="vblx"/>')
    output = scons(tmp_path, "-k", ok=False).output
    assert output.count('x.dix:6: error: tag "vblx" is not defined\n  did you mean "vblex"?') == 1
    assert tiny.binaries(tmp_path) == good


def test_a_command_of_ones_own_is_run_and_an_unknown_flag_is_refused(tmp_path):
    path = saved(tmp_path, VARIED)
    declare(
        tmp_path,
        'env.LtComp("own.bin", "x.dix", LTCOMPCOM="lt-comp -m lr $SOURCE $TARGET")',
        'env.LtComp("odd.bin", "x.dix", LTCOMPFLAGS="--odd")',
    )
    assert 'does not understand "--odd"' in scons(tmp_path, "-k", ok=False).output
    assert (tmp_path / "own.bin").read_bytes() == lt_comp(path, tmp_path, "-m", "lr")


@pytest.mark.parametrize("compiler", ["builtin", "lttoolbox"])
def test_what_only_the_validator_refuses_builds_with_a_finding(compiler, tmp_path):
    section = '<section id="a" type="standard"><e><i>a</i></e></section>'
    path = saved(tmp_path, f"<dictionary><sdefs/>{section}</dictionary>")
    declare(tmp_path, f'env.LtComp("x.bin", "x.dix", compiler="{compiler}")')
    said = scons(tmp_path, "--verbose").stderr
    assert ("note: " if compiler == "builtin" else "warning: ") in said and "sdefs" in said
    assert (tmp_path / "x.bin").read_bytes() == lt_comp(path, tmp_path, "lr")


def test_to_att_text_and_back(tmp_path):
    saved(tmp_path, dictionary(WORD, '<e><i>a<b/>ñ</i><p><l/><r><s n="pl"/></r></p></e>'))
    compilers = ("builtin", "lttoolbox")
    declare(
        tmp_path,
        'env.LtComp("x.bin", "x.dix")',
        'env.LtPrint("x.att.gz", "x.bin")',
        *(f'env.LtComp("{each}.bin", "x.att.gz", compiler="{each}")' for each in compilers),
    )
    scons(tmp_path)
    printed = gzip.decompress((tmp_path / "x.att.gz").read_bytes()).decode()
    assert printed == lt_print(tmp_path / "x.bin")
    assert {line.count("\t") for line in printed.splitlines()} == {1, 4}
    for each in compilers:
        analyses = run("lt-proc", tmp_path / f"{each}.bin", stdin="cat a ñ\n").stdout
        assert analyses == "^cat/cat<n>$ ^a ñ/a ñ<pl>$\n"


def test_a_pair_warns_of_a_lemma_in_two_normal_forms(tmp_path):
    pair = tiny.checkouts(tmp_path)
    tiny.edit(pair / "apertium-aaa-bbb.aaa-bbb.dix", "señal", "sen\u0303al")
    output = scons(pair, "aaa-bbb.automorf.bin").output
    assert "apertium-aaa-bbb.aaa-bbb.dix:7: warning:" in output
    assert "NFD here but NFC in ../apertium-aaa/apertium-aaa.aaa.dix:8" in output


def test_text_with_hfsts_empty_symbol_keeps_the_greek_letter(tmp_path):
    tiny.write(tmp_path / "x.att", "0\t1\tε\tε\n1\t2\t@0@\t<n>\n2\n")
    declare(tmp_path, 'env.LtComp("x.bin", "x.att")')
    scons(tmp_path)
    assert run("lt-proc", tmp_path / "x.bin", stdin="ε\n").stdout == "^ε/ε<n>$\n"
