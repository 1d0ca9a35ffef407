"""Minimising automata with loops, judged by HFST."""

import random
import re
from itertools import product

import pytest
from helpers.commands import run
from helpers.transducers import att, bidix

from apertium_build import fst


@pytest.fixture(scope="module")
def anything(tmp_path_factory):
    return fst.load(bidix(tmp_path_factory.mktemp("bidix"), ["<e><re>[abc]+</re></e>"]))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_random_automata_have_as_few_states_as_hfst_finds(tmp_path, anything, seed):
    rng = random.Random(seed)
    size = rng.randint(3, 12)
    arcs = [
        (rng.randint(1, size), rng.randint(1, size), rng.choice([*"aabbc", "@0@"]))
        for _ in range(2 * size)
    ]
    # Two interwoven copies, so that there are always equal states inside loops.
    lines = [f"{a + n} {b + rng.choice([0, 50])} {x} {x}" for a, b, x in arcs for n in (0, 50)]
    finals = [str(state + n) for state in (1, rng.randint(1, size)) for n in (0, 50)]
    (tmp_path / "a.att").write_text(att("0 1 a a", *lines, *finals))

    whole = fst.load(tmp_path / "a.att")
    kept = fst.trim(whole, anything).transducer

    judge = "hfst-txt2fst a.att | hfst-minimize | hfst-summarize"
    summary = run("bash", "-c", judge, cwd=tmp_path).stdout
    sizes = tuple(int(re.search(rf"# of {what}: (\d+)", summary)[1]) for what in ("states", "arcs"))
    assert kept.sections == {"main@standard": sizes}
    for word in ("a" + "".join(rest) for n in range(5) for rest in product("abc", repeat=n)):
        assert fst.lookup(kept, word) == fst.lookup(whole, word)
