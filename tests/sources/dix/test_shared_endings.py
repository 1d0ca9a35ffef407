"""Multiwords that inflect inside share copies of their paradigm, and still give lt-comp's bytes."""

import random

import pytest
from helpers.dix_compilers import compare, dictionary, is_built_in, pardef, saved

from apertium_build.sources import dix
from apertium_build.sources.dix import Settings

PARADIGMS = (
    pardef("plain", '<p><l/><r><s n="n"/></r></p>', '<p><l>s</l><r><s n="pl"/></r></p>')
    + pardef("loop", "<re>a+</re>")
    + '<pardef n="heavy"><e w="2"><i>b</i></e><e><i>c</i></e></pardef>'
)
STEMS = ("<i>a</i>", "<i>b</i>", "<i>ab</i>", "<re>(ab)*</re>", '<par n="loop"/>')
TAILS = (
    "<i>ab</i>",
    "<i>a</i><i>b</i>",
    "<p><l>a</l><r>b</r></p>",
    "<p><l>ab</l><r/></p>",
    "<p><l/><r>ab</r></p>",
    '<i>a</i><par n="plain"/>',
)


@pytest.mark.slow
def test_random_multiwords(tmp_path):
    same = 0
    for seed in range(25):
        rng = random.Random(seed)
        names, tails = rng.sample(["plain", "loop", "heavy"], 2), rng.sample(TAILS, 2)
        entries = [
            f'<e w="{rng.choice("0001")}">{rng.choice(STEMS)}<par n="{rng.choice(names)}"/>'
            f"{rng.choice(tails)}</e>"
            for _ in range(rng.choice([2, 4, 12]))
        ]
        loaded = dix.load(saved(tmp_path, dictionary(*entries, pardefs=PARADIGMS), f"{seed}.dix"))
        for direction in ("lr", "rl"):
            compiled = compare(loaded, Settings(direction), tmp_path)
            same += bool(compiled and is_built_in(compiled))
    assert same > 40
