"""HFST analysers go through the same trimmer."""

import gzip
import random

import pytest
from helpers.commands import run
from helpers.transducers import analyse, analyses, att, bidix, lexc

from apertium_build import fst
from apertium_build.support.errors import BuildError

COMPOUNDS = """Multichar_Symbols %<n%> %<sent%> %<pl%> ch @P.head.toad@ @R.head.toad@ @D.head@
LEXICON Root
Nouns ;
%.%<sent%>:%. # ;
LEXICON Nouns
frog Noun ;
fish Noun ;
perch Noun ;
@P.head.toad@toad Noun ;
LEXICON Noun
%<n%>:0 # ;
%<n%>%+:0 Nouns ;
@R.head.toad@%<n%>%<pl%>:@R.head.toad@s # "weight: 2" ;
"""
TEXT = "frog frogfish fishfrog frogperchfrog frogfrogfish toads frogs ."
ANALYSED = (
    "^frog/frog<n>$ ^frogfish/*frogfish$ ^fishfrog/*fishfrog$ "
    "^frogperchfrog/frog<n>+perch<n>+frog<n>$ ^frogfrogfish/*frogfrogfish$ "
    "^toads/toad<n><pl>$ ^frogs/*frogs$ ^./.<sent>$"
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hfst")
    text = run("hfst-fst2txt", lexc(folder, COMPOUNDS)).stdout
    (folder / "analyser.att").write_text(text)
    (folder / "analyser.att.gz").write_bytes(gzip.compress(text.encode()))
    bidix(folder, ["frog<n>", "toad<n>"], more=["perch<n>", ".<sent>"])
    return folder


@pytest.mark.parametrize("source", ["analyser.hfst", "analyser.att", "analyser.att.gz"])
def test_compounds_and_flags_for_lt_proc(folder, source):
    result = fst.trim_file(folder / source, folder / "bi.bin", folder / "out.bin")
    assert analyse(folder / "out.bin", TEXT) == ANALYSED
    assert list(result.transducer.sections) == ["final@inconditional", "main@standard"]


@pytest.mark.parametrize("source", ["analyser.hfst", "analyser.att.gz"])
def test_compounds_and_flags_for_hfst_proc(folder, source):
    fst.trim_file(folder / source, folder / "bi.bin", folder / "out.hfst")
    assert run("hfst-proc", folder / "out.hfst", stdin=TEXT + "\n").stdout.strip() == ANALYSED
    assert "~2~" in run("hfst-proc", "-W", folder / "out.hfst", stdin="toads\n").stdout
    assert "@R.head.toad@" in run("hfst-fst2txt", folder / "out.hfst").stdout


def test_a_binary_with_two_sections_becomes_one_hfst_transducer(folder):
    fst.save(fst.load(folder / "analyser.hfst"), folder / "whole.bin")
    fst.trim_file(folder / "whole.bin", folder / "bi.bin", folder / "both.hfst")
    assert run("hfst-proc", folder / "both.hfst", stdin=TEXT + "\n").stdout.strip() == ANALYSED


@pytest.mark.parametrize("seed", range(5))
def test_random_flags_mean_what_they_do_to_hfst(tmp_path, seed):
    rng = random.Random(seed)
    flags = [f"@{op}.{f}.{v}@" for op in "PNRDU" for f in "FG" for v in "XY"]
    flags += [f"@{op}.{f}@" for op in "RDC" for f in "FG"]
    lines = []
    for place in range(4):
        for number, letter in enumerate("abcde"):
            flag, middle = rng.choice(flags), 10 + 5 * place + number
            lines += [f"{place} {middle} {flag} {flag}", f"{middle} {place + 1} {letter} {letter}"]
    (tmp_path / "a.att").write_text(att(*lines, "4"))
    run("hfst-txt2fst", "a.att", "-o", "a.hfst", cwd=tmp_path)
    allowed = set(run("hfst-fst2strings", "-X", "obey-flags", tmp_path / "a.hfst").stdout.split())
    assert 0 < len(allowed) < 5**4
    assert analyses(fst.load(tmp_path / "a.att")) == allowed


def test_a_damaged_file_and_a_missing_tool_are_explained(folder, tmp_path, monkeypatch):
    (tmp_path / "cut.hfst").write_bytes((folder / "analyser.hfst").read_bytes()[:40])
    with pytest.raises(BuildError, match="hfst: error: hfst-fst2txt could not convert"):
        fst.load(tmp_path / "cut.hfst")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BuildError, match="apt install hfst"):
        fst.load(folder / "analyser.hfst")
