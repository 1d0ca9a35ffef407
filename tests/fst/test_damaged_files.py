"""A damaged, foreign or monstrous file is an error that names it, and never a crash."""

import gzip
import random
import sys
from contextlib import suppress

import pytest
from helpers.commands import run
from helpers.transducers import analyser, att, bidix

from apertium_build import fst
from apertium_build.support.errors import BuildError

HEADER = b"LTTB" + bytes(8)
HUGE = b"\xff\xff\xff\xff"
# No letters, no tags, the empty pair, and one section named "m".
UP_TO_A_SECTION = HEADER + b"\0\0\1\0\0\1\1\x40m"


@pytest.fixture(scope="module")
def binary(tmp_path_factory):
    entries = [("a", "a<n>+b<n># c", 1.5), ("ab", "b<n>")]
    return analyser(tmp_path_factory.mktemp("damaged"), entries, more=[("c", "c<v>")]).read_bytes()


def load(folder, data):
    (folder / "x.bin").write_bytes(data)
    return fst.load(folder / "x.bin")


def test_every_truncation_is_refused(binary, tmp_path):
    for length in range(len(binary)):
        with pytest.raises(BuildError, match=r"x.bin: error: .*(truncated|damaged|empty)"):
            load(tmp_path, binary[:length])


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"<dictionary></dictionary>\n", "not an lttoolbox binary"),
        (b"CG3B" + bytes(100), "not an lttoolbox binary"),
        (bytes(100), "not an lttoolbox binary"),
        (b"LTTB" + bytes(7) + b"\2", "newer lttoolbox"),
        (gzip.compress(b"0\t1\ta\ta\n" * 99, mtime=0)[:-9], "gzip file is truncated"),
        (HEADER + HUGE, "ends too soon"),
        (HEADER + b"\0" + HUGE, "ends too soon"),
        (HEADER + b"\0\0" + HUGE, "ends too soon"),
        (HEADER + b"\0\0\1" + HUGE + b"\0", "character is out of range"),
        (UP_TO_A_SECTION + b"\0" + HUGE, "ends too soon"),
        (UP_TO_A_SECTION + b"\0\0" + HUGE, "ends too soon"),
        (UP_TO_A_SECTION + b"\0\0\1" + HUGE, "ends too soon"),
        (UP_TO_A_SECTION + b"\0\0\0\0", "state is out of range"),
        (UP_TO_A_SECTION + b"\0\1\5\1\0", "state is out of range"),
        (UP_TO_A_SECTION + b"\0\0\1\1\7\0", "symbol is out of range"),
    ],
)
def test_foreign_and_lying_files(tmp_path, data, said):
    with pytest.raises(BuildError, match=said):
        load(tmp_path, data)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["binary", "text"])
def test_whatever_loads_after_random_damage_is_safe_to_use(binary, tmp_path, kind):
    rng, loaded = random.Random(0), 0
    text = att("0 1 a @P.f.x@ 1.5", "1 2 . <n>", "2 0 @R.f.x@ +", "2 3 b #", "3 2 d d", "2 -2")
    original = binary if kind == "binary" else text.encode()
    for _ in range(1500):
        data = bytearray(original)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data))
            data[at : at + rng.choice([0, 1, 1, 1])] = [rng.choice([*original, rng.randrange(256)])]
        with suppress(BuildError):
            transducer = load(tmp_path, data)
            loaded += 1
            fst.lemmas(transducer), fst.sample(transducer, 3), fst.count_paths(transducer)
            fst.save_att(transducer, tmp_path / "x.att")
            fst.trim(transducer, fst.load(tmp_path / "x.bin", "rl"))
    assert 30 < loaded < 1400


def test_an_analyser_that_explodes_is_refused_in_little_memory(tmp_path):
    """Remembering the 40th letter from the end takes 2^40 states."""
    lines = ["0 0 a a", "0 0 b b", "0 1 a a"]
    lines += [f"{n} {n + 1} {letter} {letter}" for n in range(1, 40) for letter in "ab"]
    (tmp_path / "a.att").write_text(att(*lines, "40"))
    bidix(tmp_path, ["a<n>"])
    limited = 'ulimit -v 500000 -t 20; exec "$0" -m apertium_build trim a.att bi.bin out.bin'
    said = run("bash", "-c", limited, sys.executable, cwd=tmp_path, ok=False).output
    assert said.startswith("a.att: error: the transducer grows past the limit")


def test_a_very_long_path_does_not_overflow_the_stack(tmp_path):
    length = 100_000
    text = att(*(f"{n} {n + 1} a a" for n in range(length)), str(length))
    transducer = load(tmp_path, text.encode())
    kept = fst.trim(transducer, transducer).transducer
    assert list(fst.paths(kept)) == [("a" * length, "a" * length)]
