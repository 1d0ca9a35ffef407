"""The rule for trimming, judged by the Apertium runtime."""

import csv
import random

import pytest
from helpers.commands import run
from helpers.transducers import CASES, analyse, analyser, analyses, bidix, translatable

from apertium_build import fst

with (CASES / "expected.tsv").open(encoding="utf-8") as file:
    EXPECTED = list(csv.DictReader(file, delimiter="\t"))


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    for name in ("mono", "bi"):
        run("lt-comp", "lr", CASES / f"{name}.dix", folder / f"{name}.bin")
    fst.trim_file(folder / "mono.bin", folder / "bi.bin", folder / "out.bin")
    return folder


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["case"])
def test_case(cases, case):
    before, after = (
        (case["surface"], case["analysis"]) in fst.paths(fst.load(cases / name), hidden=True)
        for name in ("mono.bin", "out.bin")
    )
    assert before
    assert after == (case["right"] == "keep")
    units = fst.Bidix(fst.load(cases / "bi.bin")).units(case["analysis"])
    assert all(passes for _, passes in units) == after


def test_lt_proc_runs_the_result(cases):
    assert analyse(cases / "out.bin", "csharp qna") == "^csharp/c#<np>$ ^qna/*qna$"


@pytest.mark.parametrize(
    ("analysis", "units"),
    [
        ("a<v># x+b<n>", ["a# x<v>", "b<n>"]),
        ("a<v>+b<n># y", ["a# y<v>", "b<n>"]),
        ("a<v># x+b<n># y", ["a# x# y<v>", "b<n>"]),
        ("a<v>+b<n># y+c<n>", ["a# y<v>", "b<n>", "c<n>"]),
        ("a+b<n>", ["a+b<n>"]),
        ("a<v># x<p>", ["a# x<v><p>"]),
        ("a<n>~b<n>", ["a<n>b<n>"]),
        ("a\\<b<:co:R><n>", ["a\\<b<n>"]),
    ],
)
def test_units(cases, analysis, units):
    assert [unit for unit, _ in fst.Bidix(fst.load(cases / "bi.bin")).units(analysis)] == units


LEMMAS = ["a", "b", "ab", "A", "a b", "a+b", "a#", "a~b"]
TAILS = ["# x", "# y", "# x y", "#~"]
HIDDEN = ["<compound-only-L>", "<compound-R>", "<:co:R>", "<@compound:only-L>"]


def tags(rng, most):
    return "".join(rng.choices(["<n>", "<v>", "<p>"], [3, 3, 1], k=rng.randint(1, most)))


def random_analysis(rng):
    text = ""
    for part in range(rng.choice([1, 1, 2, 2, 3, 4])):
        text += rng.choice(["+", "+", "+", "~", "+ "]) if part else ""
        text += rng.choice(LEMMAS[:3] if rng.random() < 0.7 else LEMMAS)
        text += rng.choice(HIDDEN) * (rng.random() < 0.05) + tags(rng, 3)
        text += rng.choice(HIDDEN) * (rng.random() < 0.2)
        if rng.random() < 0.3:
            text += rng.choice(TAILS) + tags(rng, 1) * (rng.random() < 0.1)
    return text


def random_entry(rng):
    unit = rng.choice(LEMMAS[:3] if rng.random() < 0.7 else LEMMAS)
    unit += "".join(rng.choices(TAILS, k=rng.choice([0, 0, 1, 1, 2]))) + tags(rng, 2)
    # A translation that is longer or shorter puts epsilons on one side or the other.
    return unit, "t" * rng.randint(1, 9) + "<n>"


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_random_dictionaries_agree_with_the_runtime(tmp_path, seed):
    rng = random.Random(seed)
    tilde_joins = seed % 2 == 1
    surfaces = ["".join(rng.choices("xyz", k=rng.randint(1, 20))) for _ in range(300)]
    whole = fst.load(analyser(tmp_path, [(each, random_analysis(rng)) for each in surfaces]))
    main, more = ([random_entry(rng) for _ in range(25)] for _ in range(2))
    if seed % 4 < 2:
        more.append('<e><re>[ab]+(# x)*</re><i><s n="v"/></i></e>')
    entries = bidix(tmp_path, main, more=more)

    kept = fst.trim(whole, fst.load(entries), tilde_joins=tilde_joins).transducer

    right = translatable(analyses(whole), entries, *["-e"] * tilde_joins)
    assert set() < right < analyses(whole)
    assert list(fst.paths(kept)) == [path for path in fst.paths(whole) if path[1] in right]
    explainer = fst.Bidix(fst.load(entries), tilde_joins)
    assert right == {a for a in analyses(whole) if all(ok for _, ok in explainer.units(a))}


@pytest.mark.parametrize("seed", range(8))
def test_regular_expressions_agree_with_the_runtime(tmp_path, seed):
    """Wide character classes on both sides, overlapping each other and the bidix's words."""
    rng = random.Random(seed)
    classes = ["[a-z]", "[a-y]", "[b-z0-9]", "[a-c]", "[a-z ]"]

    def expression(tag):
        text = "[a-z]" + "".join(rng.choice(classes) + rng.choice("*?+") for _ in range(2))
        return f'<e><re>{text}</re><p><l/><r><s n="{tag}"/></r></p></e>'

    mono = analyser(tmp_path, ["a<n>"], regex=[expression("n"), expression("v")])
    words = ["".join(rng.choices("abz", k=rng.randint(1, 4))) + tags(rng, 1) for _ in range(60)]
    regex = f'<e><re>[a-y]{rng.choice(classes[1:4])}*</re><i><s n="n"/></i></e>'
    entries = bidix(tmp_path, words, regex=[regex])
    whole = fst.load(mono)
    kept = fst.trim(whole, fst.load(entries)).transducer

    surfaces = {w.partition("<")[0] + end for w in words for end in ("", "a", "z", "q")}
    surfaces |= {surface for surface, _ in fst.sample(whole, 200) + fst.sample(kept, 200)}
    before, after = ({a for s in surfaces for a in fst.lookup(t, s)} for t in (whole, kept))
    assert set() < after < before
    assert after == translatable(before, entries)


def test_a_unit_may_not_start_with_a_space(tmp_path):
    """lt-proc 3.7 would skip it, and 3.8 would not."""
    listed = ["\u2009a<n>", "\xa0b<n>", "c<n>+ a<n>", "c<n>+a<n>", "c a<n>"]
    whole = fst.load(analyser(tmp_path, listed))
    entries = bidix(tmp_path, ["a<n>", "\xa0b<n>", "c<n>", "c a<n>"])
    kept = analyses(fst.trim(whole, fst.load(entries)).transducer)
    assert kept == translatable(listed, entries) == {"c<n>+a<n>", "c a<n>"}


def test_letters_may_not_trail_an_entry_without_tags(tmp_path):
    whole = fst.load(analyser(tmp_path, ["hm<ij>", "hm", "hmm<ij>"]))
    kept = fst.trim(whole, fst.load(bidix(tmp_path, ["hm"]))).transducer
    assert analyses(kept) == {"hm<ij>", "hm"}
