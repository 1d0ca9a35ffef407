"""Trimming as a step of a pair's build."""

import pytest
from helpers import tiny
from helpers.commands import declare, run, scons
from helpers.transducers import analyse, dix, lsx

WORDS = [
    ("cat", "cat<n>"),
    ("fish", "fish<n>"),
    ("catcat", "cat<n>~cat<n>"),
    ("amok", "amok<adv>"),
    ("whats", "what<prn>+cat<n>"),
]
ENTRIES = ["cat<n>", "cat amok<n>", "what<prn><itg>"]
ANALYSER, PRETRANSFER = ("lt-proc", "aaa-bbb.automorf.bin"), ("apertium-pretransfer",)
BIDIX = ("lt-proc -b", "aaa-bbb.autobil.bin")


@pytest.fixture
def pair(tmp_path):
    folder = tiny.checkouts(tmp_path)
    tiny.write(tmp_path / "apertium-aaa/apertium-aaa.aaa.dix", dix(WORDS))
    tiny.write(folder / "apertium-aaa-bbb.aaa-bbb.dix", dix(ENTRIES))
    pipeline(folder, ANALYSER, PRETRANSFER, BIDIX)
    return folder


def pipeline(folder, *stages):
    tiny.write_modes(folder, tiny.mode("aaa-bbb", *stages))


def known(folder):
    """The words that the trimmed analyser knows."""
    words = [word for word, _ in WORDS]
    analysed = analyse(folder / "aaa-bbb.automorf.bin", " ".join(words)).split()
    return [word for word, result in zip(words, analysed, strict=True) if "*" not in result]


def test_the_default_is_exact_and_follows_the_pretransfer_flag(pair):
    lines = [line for line in scons(pair).output.splitlines() if line.startswith("Trim")]
    assert lines == [
        "Trimmed aaa-bbb.automorf.bin: kept 1 of 5 analyses (20.0%) against aaa-bbb.autobil.bin"
    ]
    assert known(pair) == ["cat"]
    pipeline(pair, ANALYSER, ("apertium-pretransfer -e",), BIDIX)
    scons(pair)
    assert known(pair) == ["cat", "catcat"]


def test_the_long_form_of_the_pretransfer_flag(pair):
    pipeline(pair, ANALYSER, ("apertium-pretransfer --compounds",), BIDIX)
    scons(pair)
    assert known(pair) == ["cat", "catcat"]


def test_lt_trim_can_be_chosen_but_keeps_no_lemmas(pair):
    declare(pair, tiny.PAIR[:-1] + ', trim="lttoolbox")')
    scons(pair)
    assert known(pair) == ["cat", "whats"]
    declare(pair, tiny.PAIR[:-1] + ', trim="lttoolbox", keep=["fish"])')
    assert "lt-trim cannot keep lemmas" in scons(pair, ok=False).output
    declare(pair, tiny.PAIR[:-1] + ', keep=["fish"])')
    scons(pair)
    assert known(pair) == ["cat", "fish"]


def test_only_multiwords_before_the_bidix_keep_their_parts(pair):
    tiny.write(pair / "apertium-aaa-bbb.aaa-bbb.lsx", lsx([("cat<n>$amok<adv>$", "cat amok<n>$")]))
    separable = ("lsx-proc", "aaa-bbb.autoseq.bin")
    pipeline(pair, ANALYSER, PRETRANSFER, BIDIX, separable)
    scons(pair)
    assert known(pair) == ["cat"]
    pipeline(pair, ANALYSER, PRETRANSFER, separable, BIDIX)
    scons(pair)
    assert known(pair) == ["cat", "amok"]


def test_flags_are_lt_trims(pair):
    declare(pair, 'env.Append(TRIMFLAGS=["-s", "mian@standard"])', tiny.PAIR)
    assert 'did you mean "main@standard"?' in scons(pair).output
    declare(pair, 'env.Append(TRIMFLAGS=["--fast"])', tiny.PAIR)
    assert 'cannot take TRIMFLAGS="--fast"' in scons(pair, ok=False).output


def test_an_lsx_dictionary_can_be_trimmed_by_a_rule(pair):
    entries = [("cat<n>$amok<adv>$", "cat amok<n>$"), ("fish<n>$amok<adv>$", "fish amok<n>$")]
    tiny.write(pair / "apertium-aaa-bbb.aaa-bbb.lsx", lsx(entries))
    pipeline(pair, ANALYSER, PRETRANSFER, ("lsx-proc", "aaa-bbb.autoseq.bin"), BIDIX)
    whole = 'env.LsxComp(".deps/whole.autoseq.bin", "apertium-aaa-bbb.aaa-bbb.lsx")'
    rule = 'env.Trim("aaa-bbb.autoseq.bin", [".deps/whole.autoseq.bin", "aaa-bbb.autobil.bin"]'
    declare(pair, whole, rule + ", keep=3)", tiny.PAIR)
    assert "write a list of lemmas" in scons(pair, ok=False).output
    declare(pair, whole, rule + ")", tiny.PAIR)
    scons(pair)
    text = "^cat<n>$ ^amok<adv>$ ^fish<n>$ ^amok<adv>$\n"
    joined = run("lsx-proc", pair / "aaa-bbb.autoseq.bin", stdin=text).stdout
    assert joined == "^cat amok<n>$ ^fish<n>$ ^amok<adv>$\n"


def test_a_trim_that_leaves_nothing_keeps_the_last_good_analyser(pair):
    scons(pair)
    tiny.write(pair / "apertium-aaa-bbb.aaa-bbb.dix", dix(["gat<nom>"]))
    said = scons(pair, ok=False).output
    assert "would leave no words" in said and "gat<nom>" in said
    assert known(pair) == ["cat"]


def test_an_hfst_language_is_trimmed_for_either_runtime(pair, tmp_path):
    language = tmp_path / "apertium-aaa"
    (language / "apertium-aaa.aaa.dix").unlink()
    text = "Multichar_Symbols %<n%>\nLEXICON Root\ncat N ;\nfish N ;\n"
    tiny.write(
        language / "apertium-aaa.aaa.lexc", text + "LEXICON N\n%<n%>:0 # ;\n%<n%>%+:0 Root ;\n"
    )
    rules = 'Alphabet a c f h i s t ;\nRules\n"None"\na:a => _ ;\n'
    tiny.write(language / "apertium-aaa.aaa.twol", rules)
    hfst = ("hfst-proc", "aaa-bbb.automorf.hfst")
    tiny.write_modes(
        pair,
        tiny.mode("aaa-bbb", ANALYSER, PRETRANSFER, BIDIX),
        tiny.mode("aaa-bbb_hfst", hfst, PRETRANSFER, BIDIX),
    )
    scons(pair)
    for command in (ANALYSER, hfst):
        analysed = run(*command, cwd=pair, stdin="catcat catfish\n").stdout
        assert analysed == "^catcat/cat<n>+cat<n>$ ^catfish/*catfish$\n"
