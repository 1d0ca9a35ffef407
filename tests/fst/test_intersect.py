"""Applying rules gives what hfst-compose-intersect gives."""

import os
import random

import pytest
from helpers.commands import run
from helpers.random_twol import random_rules

from apertium_build.fst import core
from apertium_build.sources import twol

SEEDS = range(int(os.environ.get("TWOL_SEEDS", "20")))
UNKNOWN, IDENTITY = "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@"
SYMBOLS = [*"aabbcә>z", "{A}", "@0@", "@0@", "<n>", "d1"]


def random_att(chooser, *, is_rule):
    """Its loops have no weight, so that HFST can minimise it."""
    size = chooser.randint(1, 3) if is_rule else chooser.randint(3, 7)
    lines = []
    for source in range(size):
        for _ in range(chooser.randint(3, 8) if is_rule else chooser.randint(1, 4)):
            pair = [chooser.choice(SYMBOLS), chooser.choice(SYMBOLS)]
            special = [
                ["@P.x.y@"] * 2,
                ["@R.z@"] * 2,
                [IDENTITY] * 2,
                [UNKNOWN, "a"],
                ["b", UNKNOWN],
            ]
            pair = chooser.choice([pair] * 12 + special)
            if is_rule:
                lines.append([source, chooser.randrange(size), *pair, 0])
            else:
                lines.append(
                    [source, chooser.randint(source + 1, size), *pair, chooser.randint(0, 2)]
                )
        if is_rule:
            lines += [[source, 0, each, each, 0] for each in (*"abc", IDENTITY)]
        if is_rule or chooser.random() < 0.5:
            # HFST loses all words if just one of several rules has no path of weight 0.
            lines.append([source, chooser.randint(0, 2) * bool(source)])
    lines += [] if is_rule else [[size, 0]]
    return "".join("\t".join(map(str, line)) + "\n" for line in lines)


def from_att(path, text):
    run("hfst-txt2fst", "-o", path, stdin=text)
    return path


def applied(lexicon, rules):
    """The files that we and HFST make."""
    ours, theirs = lexicon.with_name("ours.hfst"), lexicon.with_name("theirs.hfst")
    [words], compiled = (core.read_hfst(path.read_bytes()) for path in (lexicon, rules))
    ours.write_bytes(core.write_hfst(core.compose_intersect(words, compiled)))
    run("hfst-compose-intersect", "-1", lexicon, "-2", rules, "-o", theirs)
    return ours, theirs


def assert_same_relation(lexicon, rules):
    ours, theirs = applied(lexicon, rules)
    [first], [second] = (core.read_hfst(path.read_bytes()) for path in (ours, theirs))
    assert set(first.symbols) == {each for each in second.symbols if not each.startswith("||_")}
    assert first.is_empty() == second.is_empty()
    if not first.is_empty():
        # hfst-compare minds where on a path a weight stands.
        ours.write_bytes(core.write_hfst(first.minimised()))
        theirs.write_bytes(core.write_hfst(second.minimised()))
        run("hfst-compare", "--do-not-harmonize", ours, theirs)


@pytest.mark.parametrize("seed", SEEDS)
def test_two_level_rules(seed, tmp_path):
    rules = twol.RuleFile(random_rules(seed).encode(), "rules")
    if rules.errors():
        rules = twol.RuleFile(b'Alphabet a b ; Rules "x" a:b <=> _ .#. ;\n', "rules")
    (tmp_path / "rules.hfst").write_bytes(rules.compile()[0])
    lexicon = from_att(tmp_path / "lexicon.hfst", random_att(random.Random(seed), is_rule=False))
    assert_same_relation(lexicon, tmp_path / "rules.hfst")


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_any_transducers_as_rules(seed, tmp_path):
    chooser = random.Random(seed)
    texts = [random_att(chooser, is_rule=True) for _ in range(1 + seed % 3)]
    lexicon = from_att(tmp_path / "lexicon.hfst", random_att(chooser, is_rule=False))
    assert_same_relation(lexicon, from_att(tmp_path / "rules.hfst", "--\n".join(texts)))


def test_weights_of_all_rules_add_up(tmp_path):
    rule = "0\t0\ta\ta\t0\n0\t0\ta\tb\t{}\n0\t{}\n"
    rules = from_att(tmp_path / "rules.hfst", f"{rule.format(1, 0.5)}--\n{rule.format(2, 0.25)}")
    for result in applied(from_att(tmp_path / "lexicon.hfst", "0\t1\tx\ta\t4\n1\t8\n"), rules):
        assert sorted(run("hfst-fst2strings", "-w", result).stdout.splitlines()) == [
            "x:a\t12.75",
            "x:b\t15.75",
        ]


def test_order_is_that_of_hfst_whoever_compiled_the_rules(tmp_path):
    """lt-proc lists a word's forms in the order in which their pairs first appear."""
    source, rules = tmp_path / "rules.twol", tmp_path / "rules.hfst"
    source.write_text(
        "Alphabet a b e o %{A%}:a %{A%}:o %{A%}:e 0:b ;\nSets\nV = o e ;\nRules\n"
        '"e" %{A%}:e => :V b _ ;\n"b" 0:b => a _ .#. ;\n'
    )
    words = ["ob{A}", "ab{A}", "e{A}ba", "zeb{A}{A}", "ba"]
    lexc = "Multichar_Symbols %{A%}\nLEXICON Root\n" + "".join(f"{each} # ;\n" for each in words)
    lexicon = tmp_path / "lexicon.hfst"
    run("hfst-lexc", "-o", lexicon, stdin=lexc)
    run("hfst-twolc", source, "-o", rules)
    printed = [run("hfst-fst2txt", path).stdout for path in applied(lexicon, rules)]
    rules.write_bytes(twol.load(source).compile()[0])
    printed += [run("hfst-fst2txt", path).stdout for path in applied(lexicon, rules)]
    assert len(set(printed)) == 1
    assert "{A}\te" in printed[0]
