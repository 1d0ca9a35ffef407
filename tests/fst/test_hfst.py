"""HFST's files and operations, judged by its tools; and its analysers in the trimmer."""

import gzip
import random

import pytest
from helpers.commands import run
from helpers.transducers import analyse, analyses, att, bidix, lexc
from helpers.weighted import IDENTITY, UNKNOWN, difference, hfst, printed

from apertium_build import fst
from apertium_build.fst import core
from apertium_build.fst import hfst as hfst_files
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


def test_a_damaged_file_is_explained_wherever_it_is_cut(folder, tmp_path):
    whole = (folder / "analyser.hfst").read_bytes()
    (tmp_path / "cut.hfst").write_bytes(whole[:40])
    with pytest.raises(BuildError, match=r"cut\.hfst: error: this HFST transducer is damaged"):
        fst.load(tmp_path / "cut.hfst")
    for data in (whole, hfst("hfst-fst2fst", "-t", data=whole)):
        for length in range(5, len(data)):
            with pytest.raises(BuildError, match="damaged"):
                core.read_hfst(data[:length])


def test_hfst_converts_its_rarer_formats(folder, tmp_path, monkeypatch):
    (tmp_path / "foma.hfst").write_bytes(
        hfst("hfst-lexc", "-f", "foma", data=b"LEXICON Root\na # ;")
    )
    assert analyses(fst.load(tmp_path / "foma.hfst")) == {"a"}
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BuildError, match="apt install hfst"):
        fst.load(tmp_path / "foma.hfst")


def random_transducer(rng, *, flags=False):
    """The file of a transducer with empty arcs, weights, and perhaps "any other symbol"."""
    symbols = [*rng.sample(["a", "b", "c", "ε", "<n>", "ch", "@_SPACE_@"], 3), "@0@"]
    pairs = [(rng.choice(symbols), rng.choice(symbols)) for _ in range(4)]
    pairs += [(each, each) for each in symbols]
    pairs += rng.sample(
        [(IDENTITY, IDENTITY), (UNKNOWN, "a"), ("b", UNKNOWN), (UNKNOWN, UNKNOWN)], 2
    )
    pairs += [("@P.f.x@", "@P.f.x@")] * 2 * flags
    lines = []
    for source in range(4):
        for left, right in rng.sample(pairs, 5):
            # Loops have no weights and no empty arcs, for on those HFST's tools may never end.
            target = rng.randint(source + (left == right == "@0@"), 4)
            weight = rng.choice([0, 0, 0.5, 2]) * (target > source)
            lines.append(f"{source} {target} {left} {right} {weight}")
    return hfst("hfst-txt2fst", data=att(*lines, "2 0.25", "4").encode())


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_operations_give_what_hfsts_tools_do(tmp_path, seed):
    rng = random.Random(seed)
    files = [random_transducer(rng, flags=seed % 3 == side) for side in (0, 1)]
    (first,), (second,) = map(core.read_hfst, files)
    (tmp_path / "second").write_bytes(files[1])
    other = ("-2", tmp_path / "second")
    results = {
        ("hfst-invert",): first.inverted(),
        ("hfst-minimize",): first.minimised(),
        ("hfst-project", "-p", "input"): first.projected(False),
        ("hfst-project", "-p", "output"): first.projected(True),
        ("hfst-compose", *other): first.composed(second, False),
        ("hfst-compose", "-F", *other): first.composed(second, True),
        ("hfst-union", *other): first.united(second),
        ("hfst-concatenate", *other): first.concatenated(second),
        ("hfst-subtract", *other): first.subtracted(second),
    }
    theirs = printed(hfst(*command, data=files[0]) for command in results)
    ours = printed(map(core.write_hfst, results.values()))
    for command, own, their in zip(results, ours, theirs, strict=True):
        assert difference(own, their, longest=6) is None, command


@pytest.mark.parametrize("seed", range(8))
def test_text_and_lookup_files_are_hfsts_own(tmp_path, seed):
    file = random_transducer(random.Random(seed), flags=True)
    (transducer,) = core.read_hfst(file)
    assert transducer.text() == hfst("hfst-fst2txt", data=file)
    for flag, kind in (("-w", core.HfstFormat.WEIGHTED_LOOKUP), ("-O", core.HfstFormat.LOOKUP)):
        ours, theirs = core.write_hfst(transducer, kind), hfst("hfst-fst2fst", flag, data=file)
        text = hfst("hfst-fst2txt", data=theirs)
        assert hfst("hfst-fst2txt", data=ours) == text
        assert [each.text() for each in core.read_hfst(ours + theirs)] == [text, text]


@pytest.mark.parametrize("direction", ["lr", "rl"])
def test_a_binary_is_the_same_with_or_without_reading_the_text(tmp_path, direction):
    source = COMPOUNDS.replace("fish N", "νερο:ch% x N").replace("%<n%>%+:0", "%<n%>%+:%-")
    transducer = core.parse_lexc([source.encode()]).compile(False).inverted()
    path = tmp_path / "a.att.gz"
    path.write_bytes(hfst_files.gzipped_text([transducer]))
    copy = tmp_path / "b.att.gz"
    copy.write_bytes(gzip.compress(transducer.text()))
    assert [hfst_files.just_printed(each) for each in (path, copy)] == [transducer, None]
    direct, reread = (fst.load_att(each, direction, hfst_symbols=True) for each in (path, copy))
    lists = {
        hfst_files.word_list(each, output=direction == "rl", silent="-") for each in (path, copy)
    }
    assert len(lists) == 1
    assert "-" not in core.read_hfst(lists.pop())[0].symbols
    assert fst.write_binary(direct) == fst.write_binary(reread)
    assert "ε" in map(chr, direct.letters)


@pytest.mark.parametrize("seed", range(8))
def test_minimising_orders_arcs_as_hfst_does(seed):
    """That order decides how lt-proc lists analyses, which users' regression tests record."""
    rng = random.Random(seed)
    lines = [
        f"{source} {rng.randint(source + 1, 9)} {rng.choice('ab')} {rng.choice('uvwxyz')}"
        for source in range(8)
        for _ in range(4)
    ]
    file = hfst("hfst-txt2fst", data=att(*dict.fromkeys(lines), "1 3 @0@ @0@", "8").encode())
    ours = core.write_hfst(core.read_hfst(file)[0].minimised(), core.HfstFormat.WEIGHTED_LOOKUP)
    own, theirs = printed([ours, hfst("hfst-fst2fst", "-w", data=hfst("hfst-minimize", data=file))])
    assert own == theirs
