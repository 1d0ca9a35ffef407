"""The built-in compiler writes what lt-comp writes, and refuses what it refuses."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
from helpers.dix_compilers import WORD, compare, dictionary, is_built_in, pardef, problems_of, saved
from helpers.random_dix import RandomDix

from apertium_build.sources import dix
from apertium_build.sources.dix import Settings


@pytest.mark.slow
@pytest.mark.parametrize("first_seed", range(0, 300, 100))
def test_random_dictionaries(first_seed, tmp_path):
    outcomes = Counter()
    for seed in range(first_seed, first_seed + 100):
        made = RandomDix(seed)
        loaded = dix.load(saved(tmp_path, made.dictionary(), f"{seed}.dix"))
        acx = saved(tmp_path, made.acx(), f"{seed}.acx")
        for direction, letters in (("lr", None), ("lr", acx), ("rl", None)):
            compiled = compare(loaded, Settings(acx=letters, **made.settings(direction)), tmp_path)
            outcomes[compiled and is_built_in(compiled)] += 1
    assert outcomes[True] > 200 and outcomes[None] > 20 and outcomes[False] < 3


@pytest.mark.slow
def test_every_released_dictionary(corpus, tmp_path):
    paths = sorted(corpus.glob("*/*.dix"))
    assert paths
    for path in paths:
        loaded, acx = dix.load(path), path.with_suffix(".acx")
        every = [Settings("lr"), Settings("rl"), *[Settings("lr", acx)] * acx.exists()]
        for settings in every:
            compiled = compare(loaded, settings, tmp_path)
            assert is_built_in(compiled) if compiled else ".post-" in path.name


@pytest.mark.slow
def test_released_variants(corpus, tmp_path):
    for name, directions in (("pt", "lr rl"), ("es-pt", "lr rl"), ("post-pt", "lr")):
        loaded = dix.load(corpus / "apertium-es-pt" / f"apertium-es-pt.{name}.dix")
        for direction, variant in product(directions.split(), ("pt", "br")):
            assert is_built_in(compare(loaded, Settings(direction, var=variant), tmp_path))


ENDINGS = pardef("s", '<p><l/><r><s n="n"/></r></p>', '<p><l>s</l><r><s n="pl"/></r></p>')
ODDITIES = {
    "loop at the start": dictionary("<e><re>a*b</re></e>"),
    "class loops to the start": dictionary("<e><re>[0-9](,[0-9])*</re></e>"),
    "letter loops to the start": dictionary("<e><re>a(,a)*</re></e>"),
    "text after a looping paradigm": dictionary(
        '<e><par n="p"/><i>ab</i></e>', pardefs=pardef("p", "<re>a+</re>")
    ),
    "negated class": dictionary("<e><i>x</i><re>[^a-z]b</re></e>"),
    "unopened bracket": dictionary("<e><re>a)b</re></e>"),
    "weight on a shared arc": dictionary('<e w="1"><i>ab</i></e>', '<e w="2"><i>a</i></e>'),
    "comment for an alphabet": dictionary(WORD, alphabet="<alphabet><!--ab-->c</alphabet>"),
    "comment in an alphabet": dictionary(WORD, alphabet="<alphabet>a<!--b-->c</alphabet>"),
    "spaces for an alphabet": dictionary(WORD, alphabet="<alphabet>\u00a0\n</alphabet>"),
    "doctype": dictionary(WORD, prolog='<!DOCTYPE dictionary SYSTEM "no>where.dtd">'),
    "line break in a word": dictionary("<e><i>a\n\tb</i></e>"),
    "odd quoting": dictionary(
        "<e c = '>\"/'\n><i>a</i ><par n='a&#32;b' /></e>", pardefs=pardef("a\tb", "<i>b</i>")
    ),
    "faults in skipped entries": dictionary(
        WORD, '<e i="yes"><par n="x"/></e>', '<e alt="x"><re>**</re><i><!-- --></i></e>'
    ),
}


@pytest.mark.parametrize("name", ODDITIES)
def test_oddities(name, tmp_path):
    loaded = dix.load(saved(tmp_path, ODDITIES[name]))
    for direction in ("lr", "rl"):
        assert compare(loaded, Settings(direction), tmp_path).problems == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (dictionary('<e><i>a</i><par n="s"></par></e>', pardefs=ENDINGS), "applied twice"),
        (dictionary('<e><i>a</i><par n="s"/></e>', pardefs=ENDINGS * 2), "defined on line 4"),
        (dictionary(WORD, pardefs=ENDINGS.replace("<e>", '<e r="RL">')), "knows no words"),
    ],
)
def test_surprises_of_lt_comp_are_kept_with_a_warning(text, expected, tmp_path):
    [problem] = compare(dix.load(saved(tmp_path, text)), Settings(), tmp_path).problems
    assert problem.severity == "warning" and expected in problem.message


def test_arcs_that_an_acx_file_tangles_are_left_to_lt_comp(tmp_path):
    entries = (f"<e><p><l>{letter}</l><r>x</r></p></e>" for letter in "bcda")
    chars = "".join(f'<char value="{letter}"><equiv-char value="a"/></char>' for letter in "bcd")
    acx = saved(tmp_path, f"<analysis-chars>{chars}</analysis-chars>", "x.acx")
    notice, failure = problems_of(saved(tmp_path, dictionary(*entries)), acx=acx)
    assert (notice.severity, notice.line) == ("note", 9) and failure.message == "lt-comp failed"


def test_threads_share_a_dictionary(tmp_path):
    words = [f'<e><i>w{number}</i><par n="s"/></e>' for number in range(3000)]
    loaded = dix.load(saved(tmp_path, dictionary(*words, pardefs=ENDINGS)))
    every = [Settings("lr"), Settings("rl")] * 4
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(loaded.compile, every))
    assert together == [compare(loaded, settings, tmp_path) for settings in every[:2]] * 4
