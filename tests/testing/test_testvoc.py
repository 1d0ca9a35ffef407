"""`scons testvoc`, its sample and its baseline."""

import pytest
from helpers import tiny
from helpers.commands import REPO, cli, copy_sources, declare, scons
from helpers.tiny import edit, write

from apertium_build import fst
from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Pipeline
from apertium_build.support.errors import BuildError
from apertium_build.testing.testvoc.analyses import Sampling, Selection
from apertium_build.testing.testvoc.baseline import read_baseline
from apertium_build.testing.testvoc.run import run_testvoc

BIDIX = "apertium-eng-cat.eng-cat.dix"
NUMBERS = '<e><re>[0-9]+</re><p><l/><r><s n="n"/></r></p></e></section>'


@pytest.mark.slow
def test_the_examples_are_clean(tmp_path):
    output = scons(copy_sources(REPO / "examples", tmp_path / "examples"), "testvoc").output
    assert not list(tmp_path.rglob("testvoc-baseline.txt"))
    for mode in ("eng-cat", "cat-eng", "spa-cat", "cat-spa"):
        (line,) = (line for line in output.splitlines() if line.startswith(f"{mode}: "))
        assert line.endswith("analyses checked, none fails")
        assert int(line.split()[1].replace(",", "")) > 50


def test_a_planted_at_sign_is_found_without_trimming(pair):
    edit(pair / "SConstruct", "requires=", "trim=False, requires=")
    output = scons(pair, "testvoc", "eng-cat", ok=False).output
    assert "  @ fish<n>: " in output
    assert "fish<n><pl> -> @fish<n><pl>" in output
    assert "cat-eng: " not in output


def test_planted_hashes_are_grouped_and_unreached_entries_listed(faulty):
    output = scons(faulty, "testvoc", "eng-cat", ok=False).output
    assert "  # book<n>: 2 not generated\n      book<n><pl> -> #llibre<n><f><pl>\n" in output
    assert "  # boy<n>: 2 not generated" in output
    lines = (faulty / BIDIX).read_text("utf-8").split("\n")
    number = next(n for n, line in enumerate(lines, 1) if "<l>shall<" in line)
    unreached = output.partition("no analysis reaches")[2]
    assert f"{BIDIX}:{number}: shall<vaux>" in unreached
    assert "dog<adj>" in unreached
    assert "house<n>" not in unreached
    assert "her<det>" not in unreached


def test_the_first_part_of_a_compound_is_checked_in_a_compound(pair):
    edit(pair / BIDIX, "<r>gos<", "<r>ca<")
    scons(pair)
    outcome = run_testvoc(Direction.of(Pipeline.load(pair, "eng-cat")), None, Sampling())
    assert sorted(name for _, name in outcome.failures if name.startswith("dog")) == [
        "dog<n><pl>",
        "dog<n><sg>",
        "dog<n><sg><cmp>+…",
    ]


@pytest.mark.slow
def test_a_baseline_accepts_known_failures_only(pair):
    edit(pair / BIDIX, "<r>noi<", "<r>nen<")
    scons(pair, "testvoc", "--update-baseline")
    baseline = pair / "test/testvoc-baseline.txt"
    assert "eng-cat\t#\tboy<n><pl>\n" in baseline.read_text("utf-8")
    baseline.write_bytes(baseline.read_text("utf-8").replace("\n", "\r\n").encode("utf-16"))
    assert "none fails, besides 2 in the baseline" in scons(pair, "testvoc").output

    edit(pair / BIDIX, "<r>nen<", "<r>noi<")
    edit(pair / BIDIX, "<r>poma<", "<r>pera<")
    output = scons(pair, "testvoc", ok=False).output
    assert "# apple<n>: 2" in output
    assert "2 in the baseline no longer fail" in output


@pytest.mark.parametrize(
    ("text", "message"),
    [("# apertium-build testvoc-baseline 3\n", "upgrade"), ("\ndog\n", ":2: error: this line")],
)
def test_a_faulty_baseline_is_named(tmp_path, text, message):
    write(tmp_path / "baseline", text)
    with pytest.raises(BuildError, match=message):
        read_baseline(tmp_path / "baseline")


@pytest.fixture(scope="module")
def endless(tmp_path_factory):
    """Any number is a noun and translates, but the generator has only those of one digit."""
    pair = tiny.checkouts(tmp_path_factory.mktemp("endless"))
    edit(pair / "../apertium-aaa/apertium-aaa.aaa.dix", "</section>", NUMBERS)
    edit(pair / "../apertium-bbb/apertium-bbb.bbb.dix", "</section>", NUMBERS.replace("+", ""))
    edit(
        pair / "apertium-aaa-bbb.aaa-bbb.dix",
        "</section>",
        NUMBERS.replace("<l/>", '<l><s n="n"/></l>'),
    )
    declare(pair, tiny.PAIR)
    scons(pair)
    return pair


@pytest.mark.slow
def test_a_sample_goes_round_loops_and_its_baseline_outlives_the_seed(endless):
    output = scons(endless, "testvoc", "--sample=200", "--seed=7", ok=False).output
    assert "main@standard is endless" in output
    assert "a sample of up to 200 (seed 7)" in output
    assert "# …<n>" in output
    scons(endless, "testvoc", "--update-baseline")
    scons(endless, "testvoc", "--seed=8")


def test_a_sample_has_no_run_of_capitals_that_would_stall_the_bidix(tmp_path):
    entry = NUMBERS.replace("[0-9]", "[A-Z]")
    write(tmp_path / "a.dix", tiny.monodix([]).replace("</section>", entry))
    cli("compile", "lr", "a.dix", "a.bin", cwd=tmp_path)
    selection = Selection(fst.load(tmp_path / "a.bin"), Sampling())
    assert max(each.index("<") for _, some in selection.analyses() for each in some) == 8


def test_a_sample_depends_on_its_seed_alone(endless):
    analyser = fst.load(endless / "aaa-bbb.automorf.bin")

    def chosen(**settings):
        selection = Selection(analyser, Sampling(size=20, **settings))
        return [(origin, each) for origin, some in selection.analyses() for each in some]

    assert chosen(seed=1) == chosen(seed=1) != chosen(seed=2)
    assert {("listed", "cat<n>"), ("listed", "señal<n>")} <= set(chosen())
    assert {origin for origin, _ in chosen(most_listed=1)} == {"sampled"}
