"""Our verdicts against those of the real apertium-regtest, on test folders damaged at random."""

import random
import re
import shutil

import pytest
from helpers.commands import run
from helpers.sed_modes import corpus, sed_package, statuses
from helpers.tiny import write

from apertium_build.testing.accept import accept
from apertium_build.testing.regtest_files import key_of, read_expected
from apertium_build.testing.suite import run_tests

LINES = ["a cat", "the dog", "fish", "cat and dog", "bird"]
FIRST, LAST = (f"test/main-{name}-expected.txt" for name in ("unknown", "unknown2"))
INPUT = "test/main-input.txt"


def change(path, function):
    if path.exists():
        path.write_bytes(function(path.read_bytes().decode()).encode())


def without(line):
    key = re.escape(key_of(line))
    return lambda text: re.sub(rf"(?s)\[{key}#0\].*?\[/{key}\]\r?\n", "", text)


def gold_twice(root, line):
    """Releases differ in which block they read, so each block has the translation."""
    key, right = key_of(line), line.replace("cat", "gat").replace("dog", "goç")
    block = f"[{key}]\nother [/option]\n{right} [/option]\n[/{key}]\n"
    write(root / "test/main-unknown2-gold.txt", block * 2)
    change(root / LAST, lambda text: text.replace(f"] {right}", "] older"))


DAMAGE = [
    lambda root, line: write(root / LAST, ""),
    lambda root, line: write(root / FIRST, ""),
    lambda root, line: (root / FIRST).unlink(missing_ok=True),
    lambda root, line: change(root / LAST, without(line)),
    lambda root, line: [change(root / name, without(line)) for name in (FIRST, LAST)],
    lambda root, line: change(root / LAST, lambda text: text[: len(text) // 2]),
    lambda root, line: change(root / LAST, lambda text: text.replace("] fish", "] peix")),
    lambda root, line: change(root / LAST, lambda text: re.sub(r"\r?\n", "\r\n", text)),
    lambda root, line: change(root / INPUT, lambda text: text + "a new line\n"),
    lambda root, line: change(root / INPUT, lambda text: text.replace(line, f"{line} # a note")),
    lambda root, line: change(root / INPUT, lambda text: text.replace(f"\n{line}\n", "\n")),
    lambda root, line: write(root / "second.sed", "s/dog/ca/\n"),
    lambda root, line: write(root / "second.sed", "s/dog/goç/; /fish/s/\\[[^]]*\\]//\n"),
    gold_twice,
]


@pytest.fixture(scope="module", params=["", "\ufeff"], ids=["plain", "byte-order mark"])
def recorded(request, tmp_path_factory):
    root = sed_package(tmp_path_factory.mktemp("recorded"))
    corpus(root, request.param + "\n".join(LINES) + "\n")
    run("apertium-regtest", "test", cwd=root)
    return root


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_we_fail_when_apertium_regtest_does(recorded, tmp_path, seed):
    chance, root = random.Random(seed), shutil.copytree(recorded, tmp_path / "copy")
    for damage in [DAMAGE[seed % len(DAMAGE)], *chance.sample(DAMAGE, chance.randrange(3))]:
        damage(root, chance.choice(LINES[1:]))
    results = run_tests(root)
    # It ends in a traceback when it has compared nothing.
    real = run("sh", "-c", "apertium-regtest test 2>/dev/null", cwd=root, ok=None)
    # It passes over the lines that the first file with any entries lacks. We may judge those too.
    known = read_expected(root / FIRST) or read_expected(root / LAST)
    ours = [each.status for each in results if key_of(each.input) in known or not known]
    assert ("failed" in ours) == bool(real.returncode), (ours, real.output)
    assert real.returncode or f" {ours.count('passed')}/{len(ours)} " in real.output


def test_a_translation_in_either_of_two_gold_blocks_passes(tmp_path):
    root, key = sed_package(tmp_path), key_of("cat")
    corpus(root, "cat\n")
    accept(root, run_tests(root))
    blocks = (f"[{key}]\n{each} [/option]\n[/{key}]\n" for each in ("mix", "moix"))
    write(root / "test/main-unknown2-gold.txt", "".join(blocks))
    for output, status in [("mix", "passed"), ("moix", "passed"), ("gata", "failed")]:
        write(root / "first.sed", f"s/cat/{output}/\n")
        assert statuses(root) == [status]


def test_a_line_whose_marks_were_lost_is_never_recorded(tmp_path):
    root = sed_package(tmp_path)
    corpus(root, "cat\nfish\n")
    write(root / "second.sed", "/fish/s/\\[[^]]*\\]//\n")
    accepted = accept(root, run_tests(root))
    assert [each.line for each in accepted.refused] == [2]
    assert "unknown2 stage lost the marks" in accepted.refused[0].message
    assert statuses(root) == ["passed", "failed"]
