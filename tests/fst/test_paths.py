"""Asking an analyser what it holds."""

from itertools import islice

import pytest
from helpers.transducers import analyser, att

from apertium_build import fst

WORDS = [
    ("takes out", "take<v><p3># out"),
    ("takes", "take<v><p3>"),
    ("takes", "take<n><pl><:co:R>"),
    ("takem in", "take<v>+prpers<prn># in"),
    ("a/b", "a/b+c<n>"),
]


@pytest.fixture(scope="module")
def mono(tmp_path_factory):
    numbers = '<e><re>[0-9]+</re><p><l/><r><s n="num"/></r></p></e>'
    return fst.load(analyser(tmp_path_factory.mktemp("paths"), WORDS, regex=[numbers]))


def test_lookup(mono):
    assert sorted(fst.lookup(mono, "takes")) == ["take<n><pl>", "take<v><p3>"]
    assert fst.lookup(mono, "2024") == ["2024<num>"]
    assert fst.lookup(mono, "take") == fst.lookup(mono, "Takes") == fst.lookup(mono, "\udcff") == []


def test_paths_are_in_stream_form(mono):
    listed = set(fst.paths(mono, "main@standard"))
    assert {("a/b", "a\\/b+c<n>"), ("takes", "take<n><pl>")} < listed
    assert ("takes", "take<n><pl><compound-R>") in fst.paths(mono, hidden=True)


def test_counts(mono):
    assert fst.count_paths(mono) == {"main@standard": 5, "regex@standard": None}
    assert fst.count_paths(mono, thin=True) == {"main@standard": 5, "regex@standard": 1}
    assert len(list(fst.paths(mono, thin=True))) == 6


def test_lemmas_have_their_tails_and_leave_out_regular_expressions(mono):
    takes = [("take", "n"), ("take", "v"), ("take# in", "v"), ("take# out", "v")]
    assert fst.lemmas(mono) == [("a/b+c", "n"), *takes]


def test_samples_are_seeded_and_go_round_loops(mono):
    sample = fst.sample(mono, 50, section="regex@standard")
    assert len(sample) == 50 and any(len(surface) > 2 for surface, _ in sample)
    assert all(analysis in fst.lookup(mono, surface) for surface, analysis in sample)
    assert sample == fst.sample(mono, 50, 0, "regex@standard")
    assert sample != fst.sample(mono, 50, 1, "regex@standard")


def test_a_huge_analyser_is_listed_lazily(tmp_path):
    lines = [f"{n} {n + 1} {letter} {letter}" for n in range(50) for letter in "ab"]
    (tmp_path / "a.att").write_text(att(*lines, "50"))
    huge = fst.load(tmp_path / "a.att")
    assert fst.count_paths(huge) == {"main@standard": 2**50}
    assert len(set(islice(fst.paths(huge), 10_000))) == 10_000


def test_lookup_ends_though_epsilons_loop(tmp_path):
    (tmp_path / "a.att").write_text(att("0 1 a a", "1 1 @0@ <x>", "1 1 @0@ <y>", "1"))
    assert fst.lookup(fst.load(tmp_path / "a.att"), "a")[:3] == ["a", "a<x>", "a<y>"]
