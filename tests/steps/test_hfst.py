"""Languages in lexc and lexd, and pairs that take HFST files from them or from GiellaLT."""

import gzip
import re
import shutil

import pytest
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
COMPILERS = ("builtin", "hfst")


def language(folder, compiler="builtin", **sources):
    declare(folder, f'env.Language("aaa", version="1", compiler="{compiler}")')
    for suffix, text in sources.items():
        tiny.write(folder / f"apertium-aaa.aaa.{suffix}", text)


@pytest.mark.parametrize("compiler", COMPILERS)
def test_directions_twoc_and_spellrelax(tmp_path, look_up, compiler):
    language(
        tmp_path,
        compiler,
        lexc=LEXC,
        twoc='Alphabet c a t d o g f i s h %<n%> %<sg%> %<pl%> ;\nRules\n"No fishes"\n'
        "%<pl%> /<= h %<n%> _ ;\n",
        spellrelax="a (->) á ;\n",
    )
    built = scons(tmp_path, "--verbose")
    assert built.stderr == ""
    assert ("\nhfst-lexc " in built.stdout) == (compiler == "hfst")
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
    for step in ("\nlexd ", "Compiling .deps/smj.twol.hfst", "Applying rules"):
        assert commands.count(step) == 1
    tiny.edit(folder / "apertium-smj.smj.lexd", "viesso  #", "viesso:vieso  # Dir/LR\nviesso  #")
    commands = scons(folder, "--verbose").stdout
    assert (commands.count("\nlexd "), commands.count("Compiling .deps/smj.twol.hfst")) == (2, 0)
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


@pytest.mark.slow
@pytest.mark.parametrize("compiler", COMPILERS)
def test_errors_name_the_users_line(tmp_path, compiler):
    def refusal(text, **others):
        language(tmp_path, compiler, lexc=text, **others)
        return scons(tmp_path, "aaa.automorf.bin", ok=False).stderr

    assert "aaa.lexc:7: error: this entry has too many" in refusal(LEXC.replace("h N", "h N N N"))
    assert "aaa.lexc: error: the lexicon has no words" in refusal("LEXICON Root\ncat Root ;\n")
    # Only the rules leave this word with no letters.
    error = refusal(
        LEXC.replace("fish N", "fish:%> N"), twol='Alphabet a %>:0 ;\nRules\n"x"\na => _ ;'
    )
    assert "aaa.lexc:7: error: this entry makes a word with no surface form" in error
    assert 'the word is "fish<n><sg>"' in error
    assert not (tmp_path / "aaa.automorf.bin").exists()


@pytest.mark.parametrize("compiler", COMPILERS)
def test_warnings_and_the_greek_epsilon(tmp_path, look_up, compiler):
    text = LEXC.replace("fish N ;", "νερο N ;\nbig%<adj%>:big # ;\nowl Numbr ;")
    rules = 'Alphabet a b c d g h i k l n o s t u w ν ε ρ ;\nRules\n"x"\na => _ ;'
    language(tmp_path, compiler, lexc=text, twol=rules)
    said = scons(tmp_path).stderr
    for line, kind in (
        (7, "letter-not-in-alphabet"),
        (8, "undeclared-symbol"),
        (9, "undefined-lexicon"),
    ):
        assert len(re.findall(rf"aaa.lexc:{line}: warning: .*\[{kind}\]", said)) == 1, said
    assert said.count("warning") == 3
    assert look_up(tmp_path / "aaa.automorf.bin", "νερο νρο") == "^νερο/νερο<n><sg>$ ^νρο/*νρο$"
    assert look_up(tmp_path / "aaa.autogen.bin", "^νερο<n><pl>$", "-g") == "νεροs"


def test_what_only_hfst_can_do_is_handed_over(tmp_path):
    tiny.write(tmp_path / "once.lexc", "LEXICON Root\n<[a|b]^2 & $.a> # ;\n")
    tiny.write(tmp_path / "plain.lexc", "LEXICON Root\nab:b # ;\n")
    declare(
        tmp_path,
        'env.HfstLexc("once.hfst", "once.lexc")',
        'env.HfstLexc("flags.hfst", "plain.lexc", HFSTLEXCFLAGS="-F")',
        'env.HfstLexc("aligned.hfst", "plain.lexc", HFSTLEXCFLAGS="-A -W --format foma")',
        'env.HfstLexc("own.hfst", "plain.lexc", HFSTLEXCCOM='
        '"sed s/b/c/g $SOURCE | hfst-lexc -qo $TARGET")',
    )
    notes = [line for line in scons(tmp_path, ".").output.splitlines() if "note:" in line]
    assert sorted(notes) == [
        "once.lexc: note: using hfst-lexc, as only it can take the operator $. (once.lexc:2)",
        "plain.lexc: note: using hfst-lexc, as only it can take -F",
    ]
    assert strings(tmp_path / "once.hfst") == {"ab", "ba"}
    assert strings(tmp_path / "own.hfst") == {"ac:c"}
    assert "\ta\t@0@" in run("hfst-fst2txt", tmp_path / "aligned.hfst").stdout


def strings(path):
    return set(run("hfst-fst2strings", path).stdout.split())


@pytest.mark.parametrize("compiler", COMPILERS)
def test_the_builders_of_a_recipe(tmp_path, compiler):
    for name, entries in ("one", "a:b # ; c:d # ;"), ("two", "c:d # ; b:e # ;"):
        tiny.write(tmp_path / f"{name}.lexc", f"LEXICON Root\n{entries}\n")
    both = '["one.hfst", "two.hfst"]'
    calls = {
        f"HfstUnion(T, {both}, minimise=True": {"a:b", "c:d", "b:e"},
        f"HfstSubtract(T, {both}": {"a:b"},
        f"HfstConcatenate(T, {both}": {"ac:bd", "ab:be", "cc:dd", "cb:de"},
        f"HfstCompose(T, {both}, invert=True": {"e:a"},
        'HfstProject(T, "one.hfst", side="output"': {"b", "d"},
        'HfstInvert(T, "one.hfst"': {"b:a", "d:c"},
        'HfstMinimise(T, "one.hfst"': {"a:b", "c:d"},
        'HfstInvert(T, "one.hfst.tmp2"': {"b:a", "d:c"},
        'HfstOptimise(T, "one.hfst", invert=True, minimise=True, weighted=False': {"b:a", "d:c"},
    }
    lines = [call.replace("(T", f'("{number}.hfst"') for number, call in enumerate(calls)]
    lines += [f'HfstLexc("{name}.hfst", "{name}.lexc"' for name in ("one", "two")]
    lines += ['HfstMinimise("one.hfst.tmp2", "one.hfst"']
    declare(tmp_path, *(f'env.{line}, compiler="{compiler}")' for line in lines))
    assert ("\nhfst-" in scons(tmp_path, "--verbose", ".").stdout) == (compiler == "hfst")
    for number, (call, expected) in enumerate(calls.items()):
        assert strings(tmp_path / f"{number}.hfst") == expected, call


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


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("LEXICON Noun\n", "LEXICON Nouns\n", ':5: error: lexicon or pattern "Noun" is not def'),
        ("LEXICON FirstPart", "LEXICO FirstPart", ":16: error: this entry has more parts"),
        ("girjje  # book", "girjje  book", ":22: error: this entry has more parts"),
    ],
)
def test_what_lexd_refuses_is_shown_at_its_line(example, old, new, said):
    folder = example("smj")
    tiny.edit(folder / "apertium-smj.smj.lexd", old, new)
    told = scons(folder, ok=False).stderr
    assert f"apertium-smj.smj.lexd{said}" in told
    assert ("did you mean" in told) == old.startswith("LEXICON")
