"""The built-in compiler makes the transducers that hfst-twolc makes, and refuses what it does."""

import os
import random
import re

import pytest
from helpers.commands import run
from helpers.random_twol import random_rules

from apertium_build.fst import core
from apertium_build.sources import twol

# A wider search: TWOL_SEEDS=1000 pytest tests/sources/twol/test_agreement.py
SEEDS = range(int(os.environ.get("TWOL_SEEDS", "30")))


def alphabets(path):
    return [
        {symbol for symbol in rule.symbols if "TWOLC" not in symbol}
        for rule in core.read_hfst(path.read_bytes())
    ]


def assert_same_rules(source, folder, flags=()):
    data, conflicts = twol.load(source).compile(
        resolve_left="-R" in flags, resolve_right="-D" not in flags
    )
    ours, theirs = folder / "ours.hfst", folder / "theirs.hfst"
    ours.write_bytes(data)
    said = run("hfst-twolc", *flags, source, "-o", theirs).stderr
    assert alphabets(ours) == alphabets(theirs)
    run("hfst-compare", "--do-not-harmonize", ours, theirs)
    return conflicts, said


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_random_rules(seed, tmp_path):
    source = tmp_path / "rules.twol"
    source.write_text(random_rules(seed), encoding="utf-8")
    flags = [[], ["-R"], ["-D"]][seed % 3]
    print(flags, source.read_text(encoding="utf-8"))
    if twol.load(source).errors():
        run("hfst-twolc", source, "-o", tmp_path / "theirs.hfst", ok=False)
        return
    try:
        conflicts, said = assert_same_rules(source, tmp_path, flags)
    except core.NotCovered:
        assert flags == ["-R"]
        conflicts, said = assert_same_rules(source, tmp_path)
    assert "conflict" in said or not conflicts


@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_rules_are_refused_alike(seed, tmp_path):
    chooser = random.Random(seed)
    words = re.split(r"( )", random_rules(seed))
    place = chooser.randrange(len(words))
    words[place] = chooser.choice(["", *';:_[)|*/=%?"-', "in", "except", "<=>", "V", "x:", "D1"])
    source = tmp_path / "rules.twol"
    source.write_text("".join(words), encoding="utf-8")
    print(source.read_text(encoding="utf-8"))
    rules = twol.load(source)
    if errors := rules.errors():
        assert all(1 <= error.line <= "".join(words).count("\n") + 1 for error in errors)
        # hfst-twolc may pass over these two.
        if not re.search("protects nothing|quotation mark", errors[0].message):
            run("hfst-twolc", source, "-o", tmp_path / "theirs.hfst", ok=False)
        return
    try:
        assert_same_rules(source, tmp_path)
    except core.NotCovered as uncovered:
        assert re.search("symbol|centre", str(uncovered))


HEAD = "Alphabet a b c a:b a:c # ;\nSets\nV = a ;\n%{S%} = b c ;\nV = V b ;\nRules\n"


@pytest.mark.parametrize(
    ("rules", "flags"),
    [
        ('"wide" a:b <= b _ ;\n"narrow" a:c <= c b _ ;\n"wider" a <= ? _ ;', ["-R"]),
        ('"narrow" a:c <= .#. b _ ;\n"wide" a:b <=> b _ ;\n"apart" a:0 <= _ c ;', ["-R"]),
        ('"no edge" <[ \\a ]> /<== _ ;', []),
        ('"one" a:b => b _ ;\n"two" a:b => c _ ;', []),
        ('"hash" a:b <=> _ # ;\n"escaped" a:c <=> %# _ ;\n"lost" #:0 <=> a _ ;', []),
        ('"any" ? /<= c c _ ;\n"zero" a:b <= V 0 _ ;\n"name" V:c => %V _ .#.:b ;', []),
        ('"escaped set" a:b <=> X X _ ; where X in %{S%} ;\n"none" a:c =>', []),
    ],
)
def test_corners(rules, flags, tmp_path):
    source = tmp_path / "rules.twol"
    source.write_text(f"{HEAD}{rules}\n", encoding="utf-8")
    assert_same_rules(source, tmp_path, flags)


@pytest.mark.parametrize("name", ["Cyrl-Arab", "looponce"])
def test_real_rules(corpus, name, tmp_path):
    assert_same_rules(corpus / f"apertium-kaz/apertium-kaz.{name}.twol", tmp_path)
