"""Binaries and AT&T text, read and written as lttoolbox does."""

import gzip
import random
import re
from itertools import product

import pytest
from helpers.commands import run
from helpers.transducers import CASES, analyse, analyser, att, compiled, lt_print

from apertium_build import fst
from apertium_build.support.errors import BuildError

SMALL = att("0 1 é é", "1 2 @0@ <n>", "1 3 @_SPACE_@ +", "3 1 b b 1.5", "2")


@pytest.fixture(scope="module")
def mono(tmp_path_factory):
    path = tmp_path_factory.mktemp("formats") / "mono.bin"
    run("lt-comp", "lr", CASES / "mono.dix", path)
    return path


def rewritten(transducer, folder):
    fst.save(transducer, folder / "again.bin")
    return (folder / "again.bin").read_bytes()


def test_a_binary_is_written_back_unchanged(mono, tmp_path):
    weighted = analyser(tmp_path, [("a", "𝛍<n>", 0.1), ("b", "b<n>", -1e-9), ("c", "c<n>", 12345)])
    for path in (mono, weighted):
        assert rewritten(fst.load(path), tmp_path) == path.read_bytes()


def test_an_old_binary_has_no_headers(mono, tmp_path):
    (tmp_path / "old.bin").write_bytes(re.sub(rb"LTT[BD]\0{8}", b"", mono.read_bytes()))
    assert analyse(tmp_path / "old.bin", "fishes") == "^fishes/fish<n><pl>$"
    assert rewritten(fst.load(tmp_path / "old.bin"), tmp_path) == mono.read_bytes()


def test_rl_swaps_the_sides(mono):
    forth, back = (fst.paths(fst.load(mono, direction)) for direction in ("lr", "rl"))
    assert ("fishes", "fish<n><pl>") in forth and ("fish<n><pl>", "fishes") in back


def test_att_is_what_lt_print_prints_and_is_reproducible(mono, tmp_path):
    weighted = analyser(tmp_path, [("a b", "a<n>", 0.5), ("a", "ε<v>", 2)])
    for path in (mono, weighted):
        fst.save_att(fst.load(path), tmp_path / "a.att.gz")
        packed = (tmp_path / "a.att.gz").read_bytes()
        assert gzip.decompress(packed).decode() == lt_print(path)
        assert packed[3:8] == bytes(5)  # No name and no date.
        assert set(fst.paths(fst.load(tmp_path / "a.att.gz"))) == set(fst.paths(fst.load(path)))


def test_hfst_reads_our_att_with_the_flag_that_old_recipes_pass(mono, tmp_path):
    fst.save_att(fst.load(analyser(tmp_path, [("a b", "a<n>")])), tmp_path / "a.att")
    run("hfst-txt2fst", "-e", "ε", "a.att", "-o", "a.hfst", cwd=tmp_path)
    assert run("hfst-fst2strings", tmp_path / "a.hfst").stdout == "a b:a<n>\n"


def random_att(rng):
    """Words and punctuation that share states, in one transducer or two."""
    inputs, outputs = ["a", "a", "B", ".", "-", "aB"], ["x", "yz", "<n>", "<v>", "@0@", "ε", "é"]
    parts = []
    for _ in range(rng.choice([1, 1, 2])):
        lines = []
        for source in range(6):
            for _ in range(rng.randint(1, 3)):
                weight = rng.choice(["", "", " 0.5", " 2"])
                symbol = rng.choice(inputs + ["@0@"] * (source > 0))
                target = rng.randint(source + 1, 6) if symbol == "@0@" else rng.randint(1, 6)
                lines.append(f"{source} {target} {symbol} {rng.choice(outputs)}{weight}")
        parts.append(att(*lines, "0 6 a x", "6", f"{rng.randint(1, 5)} 0.25"))
    return "--\n".join(parts)


@pytest.mark.parametrize("seed", range(30))
def test_att_analyses_as_with_lt_comp(tmp_path, seed):
    source = tmp_path / "a.att"
    source.write_text(random_att(random.Random(seed)), encoding="utf-8")
    options = {"hfst_symbols": seed % 3 == 0, "split": seed % 5 != 0}
    flags = ["-H"] * options["hfst_symbols"] + ["-S"] * (not options["split"])
    run("lt-comp", *flags, "lr", source, tmp_path / "theirs.bin")
    fst.save(fst.load_att(source, **options), tmp_path / "ours.bin")
    text = " ".join("".join(word) for n in range(1, 5) for word in product("aBb.-", repeat=n))
    ours, theirs = (analyse(tmp_path / name, text, "-W") for name in ("ours.bin", "theirs.bin"))
    assert ours == theirs
    assert "<W:" in ours


def test_a_space_may_be_written_as_itself(tmp_path):
    (tmp_path / "a.att").write_text("0\t1\ta\t \n1\t2\t \t \t0.0\t\n2\t3\t \t \n3\t4\tb\tb\n4\n")
    assert list(fst.paths(fst.load_att(tmp_path / "a.att"))) == [("a  b", "   b")]


def test_att_generates_as_with_lt_comp(tmp_path):
    (tmp_path / "a.att").write_text(SMALL, encoding="utf-8")
    fst.save(fst.load_att(tmp_path / "a.att", "rl"), tmp_path / "ours.bin")
    assert analyse(tmp_path / "ours.bin", "^é+b<n>$", "-g") == "é b"


def test_for_trimming_no_path_is_lost_where_words_and_punctuation_meet(tmp_path):
    text = att("0 1 a a", "0 3 . .", "1 2 b b", "2 3 c c", "3 4 @0@ <x>", "4 5 @0@ <y>", "5")
    assert analyse(compiled(tmp_path / "a.bin", text), "abc") == "^abc/*abc$"
    fst.save(fst.load(tmp_path / "a.source"), tmp_path / "ours.bin")
    assert analyse(tmp_path / "ours.bin", "abc.") == "^abc/abc<x><y>$^./.<x><y>$"


@pytest.mark.parametrize(
    "saved",
    [
        SMALL.encode("utf-8-sig"),
        SMALL.encode("utf-16"),
        SMALL.replace("\n", "\r\n").encode(),
        ("\n" + SMALL.replace("\n", "\n\n")).encode(),
        SMALL.rstrip().encode(),
        SMALL.replace("\n", "  \n").encode(),
        gzip.compress(SMALL.encode()),
    ],
    ids=["mark", "UTF-16", "CRLF", "blank lines", "no last newline", "trailing spaces", "gzip"],
)
def test_att_as_people_save_it(tmp_path, saved):
    (tmp_path / "clean").write_text(SMALL, encoding="utf-8")
    (tmp_path / "saved").write_bytes(saved)
    for load in (fst.load, fst.load_att):
        clean = rewritten(load(tmp_path / "clean"), tmp_path)
        assert rewritten(load(tmp_path / "saved"), tmp_path) == clean


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (att("0 1 a a", "1 2 b"), r"a.att:2: error: .* 3 columns"),
        (att("0 1 a a", "1 x b b"), r"a.att:2: error: .* state must be a number"),
        (att("0 1 a a", "-1 2 b b"), r"a.att:2: error: .* state must be a number"),
        (att("0 99999999999 a a"), r"a.att:1: error: .* state must be a number"),
        (att("0 1 a a 1,5", "1"), r"a.att:1: error: .* weight must be a number"),
        (att("0 1 a a nan", "1"), r"a.att:1: error: .* weight must be a number"),
        (att("0 1 a a 1 2"), r"a.att:1: error: .* more than 5 columns"),
        ("0 1 a a\n1\n", r"(?s)a.att:1: error: .* with tabs between"),
        (att("0 1 a a"), "knows no words"),
        (att("0 1 @0@ a", "1"), "accepts an empty word"),
        (att("0 0 @0@ a", "0 1 a a", "1"), "loop before it reads anything"),
        ("", "the file is empty"),
    ],
)
def test_faulty_att(tmp_path, text, said):
    (tmp_path / "a.att").write_text(text)
    with pytest.raises(BuildError, match=said):
        fst.load_att(tmp_path / "a.att")


def test_a_letter_beyond_16_bits_is_stored_as_lt_comp_stores_it(tmp_path):
    text = att("0 1 a a", "0 1 🂡 🂡", "0 1 𐐨 𐐨", "1 2 @0@ <n>", "2")
    theirs = compiled(tmp_path / "theirs.bin", text)
    fst.save(fst.load(theirs.with_suffix(".source")), tmp_path / "ours.bin")
    ours, words = tmp_path / "ours.bin", "a🂡 🂡 b\uf0a1 𐐀"
    assert analyse(ours, words) == analyse(theirs, words)
    assert "^b\uf0a1/*" in analyse(ours, words)
