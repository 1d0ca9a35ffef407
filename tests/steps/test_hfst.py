"""Languages in lexc and lexd, and pairs that take HFST files from them or from GiellaLT."""

import gzip
import shutil

from helpers import tiny
from helpers.commands import declare, run, scons, translate

LEXC = """Multichar_Symbols %<n%> %<pl%> %<sg%>
LEXICON Root
cat N ;
cat:kat N ; ! Dir/LR
cat:catt N ; ! Err/Orth
dog:hound N ; ! Dir/RL
fish N ;
LEXICON N
%<n%>%<sg%>: # ;
%<n%>%<pl%>:s # ;
"""


def language(folder, **sources):
    declare(folder, 'env.Language("aaa", version="1")')
    for suffix, text in sources.items():
        tiny.write(folder / f"apertium-aaa.aaa.{suffix}", text)


def test_directions_twoc_and_spellrelax(tmp_path, look_up):
    language(
        tmp_path,
        lexc=LEXC,
        twoc='Alphabet c a t d o g f i s h %<n%> %<sg%> %<pl%> ;\nRules\n"No fishes"\n'
        "%<pl%> /<= h %<n%> _ ;\n",
        spellrelax="a (->) á ;\n",
    )
    scons(tmp_path)
    assert look_up(tmp_path / "aaa.automorf.bin", "kat catt cáts hound fish fishs") == (
        "^kat/cat<n><sg>$ ^catt/cat<n><sg>$ ^cáts/cat<n><pl>$ ^hound/*hound$ "
        "^fish/fish<n><sg>$ ^fishs/*fishs$"
    )
    words = "^cat<n><sg>$ ^dog<n><pl>$ ^fish<n><pl>$"
    assert look_up(tmp_path / "aaa.autogen.bin", words, "-g") == "cat hounds #fish"
    assert "cat<n><pl>" in run("hfst-proc", tmp_path / "aaa.automorf.hfst", stdin="cats\n").stdout
    assert b"<pl>" in gzip.decompress((tmp_path / "aaa.autogen.att.gz").read_bytes())


def test_what_both_directions_share_runs_once(example, look_up):
    folder = example("smj")
    commands = scons(folder, "--verbose").stdout
    for program in ("\nlexd ", "\nhfst-twolc ", "\nhfst-compose-intersect "):
        assert commands.count(program) == 1
    tiny.edit(folder / "apertium-smj.smj.lexd", "viesso  #", "viesso:vieso  # Dir/LR\nviesso  #")
    commands = scons(folder, "--verbose").stdout
    assert (commands.count("\nlexd "), commands.count("hfst-twolc")) == (2, 0)
    assert "viesso<n><sg><nom>" in look_up(folder / "smj.automorf.bin", "vieso")
    assert look_up(folder / "smj.autogen.bin", "^viesso<n><sg><nom>$", "-g") == "viesso"


def test_a_lexicon_made_by_a_rule_keeps_its_directions(tmp_path, look_up):
    head, _, tail = LEXC.partition("LEXICON N")
    tiny.write(tmp_path / "stems.lexc", head)
    tiny.write(tmp_path / "affixes.lexc", "LEXICON N" + tail)
    declare(
        tmp_path,
        'parts = ["stems.lexc", "affixes.lexc"]',
        'env.Command("apertium-aaa.aaa.lexc", parts, "cat $SOURCES > $TARGET")',
        'env.Language("aaa", version="1")',
    )
    scons(tmp_path)
    assert look_up(tmp_path / "aaa.autogen.bin", "^cat<n><sg>$", "-g") == "cat"


def test_faults_name_the_users_file(tmp_path):
    language(tmp_path, lexc=LEXC.replace("fish N ;", "fish N N N ;"))
    error = scons(tmp_path, ok=False).stderr
    assert "apertium-aaa.aaa.lexc: error" in error
    assert "apertium-aaa.aaa.lexc:7" in error
    assert ".deps/apertium-build" not in error
    language(tmp_path, lexc="LEXICON Root\ncat Root ;\n")
    assert "aaa.lexc: error: the lexicon has no words" in scons(tmp_path, ok=False).stderr
    language(
        tmp_path, lexc="LEXICON Root\ncat # ;\n", twol='Alphabet c a t ;\nRules\n"x"\nc /<= _ ;'
    )
    assert "forbid every word" in scons(tmp_path, ok=False).stderr
    tiny.edit(tmp_path / "apertium-aaa.aaa.twol", "/<=", "/<= =")
    assert "on line 4:" in scons(tmp_path, ok=False).stderr
    assert not (tmp_path / "aaa.automorf.bin").exists()


def test_pair_of_installed_giella_languages(example, tmp_path):
    """GiellaLT installs AT&T text and compiled grammars, whose tags the pair relabels."""
    pair, share = example("sme", "smj", "sme-smj"), tmp_path / "share"
    for code, kind, name in (
        ("sme", "automorf", "apertium-und.sme-und.LR.att.gz"),
        ("smj", "autogen", "apertium-smj.smj.RL.att.gz"),
    ):
        checkout, installed = tmp_path / f"apertium-{code}", share / f"giella-{code}"
        scons(checkout, f"{code}.{kind}.att.gz")
        installed.mkdir(parents=True)
        shutil.copy(checkout / f"{code}.{kind}.att.gz", installed / name)
        shutil.rmtree(checkout)
        fields = f"Name: giella-{code}\nDescription: x\nVersion: 0.2.0\n"
        tiny.write(share / f"giella-{code}.pc", f"dir={installed}\nsrcdir={installed}\n{fields}")
    tiny.write(tmp_path / "mor.cg3", 'DELIMITERS = "<.>" ;\nLIST N = N ;\nSECTION\nMAP (@noun) N ;')
    run("cg-comp", tmp_path / "mor.cg3", share / "giella-sme/sme.mor.rlx.bin")
    tiny.write(pair / "gt2apertium.cg3r", "MAP (N) (n) ;\n")
    analyse = ("hfst-proc -w", "sme-smj.automorf.hfst")
    tiny.write_modes(
        pair,
        tiny.mode("grammar", analyse, ("cg-proc -w", "sme-smj.mor.rlx.bin")),
        tiny.mode("untrimmed", ("hfst-proc", "sme-smj.automorf-untrimmed.hfst")),
        tiny.mode("generate", ("hfst-proc -g", "sme-smj.autogen.hfst")),
        tiny.mode("lttoolbox", ("lt-proc", "sme-smj.automorf.bin")),
    )
    declare(pair, 'env.Pair("sme-smj", version="1", requires=["giella-sme>=0.2", "giella-smj"])')
    before = tiny.stamps(share)
    assert "(installed)" in scons(pair, env={"PKG_CONFIG_PATH": share}).stdout
    assert tiny.stamps(share) == before

    def output(mode, text):
        return translate(pair, mode, text, "-f", "none")

    assert output("grammar", "guolit") == "^guolit/guolli<n><pl><nom><@noun>$"
    assert output("grammar", "giellaskuvla") == "^giellaskuvla/*giellaskuvla$"
    assert output("lttoolbox", "giellaskuvla") == "^giellaskuvla/*giellaskuvla$"
    assert "+skuvla<n>" in output("untrimmed", "giellaskuvla")
    assert output("generate", "^guolle<n><pl><nom>$") == "guole"


def test_older_pair_holds_its_own_lexicons(example, tmp_path):
    pair = example("sme", "smj", "sme-smj")
    for source in tmp_path.glob("apertium-sm?/apertium-*"):
        source.rename(pair / f"apertium-sme-smj.{source.name.partition('.')[2]}")
    declare(pair, 'env.Pair("sme-smj", version="1")')
    scons(pair)
    assert translate(pair, "sme-smj", "boares guolit skuvla") == "vuoras guole @skuvla"
