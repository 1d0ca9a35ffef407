import json

import pytest
from helpers import tiny
from helpers.commands import REPO, run, scons, translate

from apertium_build.sources.rtx_patterns import Element, read_patterns
from apertium_build.sources.rtx_weights import read_weights
from apertium_build.support.errors import BuildError

MODE = "spa-eng-recursive"
RULES, WEIGHTS = "apertium-eng-spa.spa-eng.rtx", "apertium-eng-spa.spa-eng.rtx.weights"
EL, UN = "encontré el pastel muy bueno", "encontré un pastel muy bueno"


@pytest.fixture
def learn(command):
    def run_it(pair, *flags, mode=MODE, ok=True):
        texts = ("--source", pair / "corpus/spa.txt", "--target", pair / "corpus/eng.txt")
        return command("learn", "transfer", mode, "-d", pair, "--no-build", *texts, *flags, ok=ok)

    return run_it


def test_learned_weights_tell_the_two_cakes_apart(example, learn):
    assert translate(example, MODE, EL) == "I found the very good cake"
    answer = json.loads(learn(example, "--json").out)
    assert [change["after"] for change in answer["changes"]] == [
        "the boy found the apple very good."
    ]
    assert "warning" not in scons(example).output
    assert translate(example, MODE, EL) == "I found the cake very good"
    assert translate(example, MODE, UN) == "I found a very good cake"

    committed = (REPO / "examples/pairs/apertium-eng-spa" / WEIGHTS).read_bytes()
    assert (example / WEIGHTS).read_bytes() == committed
    run("rtx-comp", "-l", WEIGHTS, RULES, "by-hand.bin", cwd=example, timeout=20)
    assert (example / "by-hand.bin").read_bytes() == (example / "spa-eng.rtx.bin").read_bytes()

    assert "add --force" in learn(example, ok=False).err
    learn(example, "--force")
    assert (example / WEIGHTS).read_bytes() == committed


def test_rules_that_bracket_differently_compete_in_sentences_with_several_places(example, learn):
    rules = (example / RULES).read_text(encoding="utf-8")
    start, end = rules.index('VP -> "description"'), rules.index("      %V { 1 } ;")
    rivals = 'VP -> "object" 2: %V NP { 1 _ 2 } | "verdict" %V NP AP { 1 _ 2 _ 3 } |\n'
    tiny.write(example / RULES, rules[:start] + rivals + rules[end:])
    nouns = ("el libro", "la casa", "el jardín", "el pastel")
    lines = [f"vi {a} muy grande, encontré {b} muy grande.\n" for a in nouns for b in nouns]
    tiny.write(example / "corpus/spa.txt", "".join(lines))
    learn(example)
    scons(example, MODE)
    assert translate(example, MODE, f"{EL}, vi el pastel muy bueno") == (
        "I found the cake very good, I saw the very good cake"
    )


def test_chunking_transfer_has_no_weights(built_example, learn):
    assert "the runtime has no weights there" in learn(built_example, mode="spa-eng", ok=False).err


def test_rules_need_names(example, learn):
    for name in ('"description"', '"opinion"'):
        tiny.edit(example / RULES, name, "")
    said = learn(example, ok=False).err
    assert f"{RULES}:37: error: a weight needs its rule's name" in said
    assert not (example / WEIGHTS).exists()


GRAMMAR = """\
n: _; ! NP -> "in a comment" n { 1 } ;
NP -> "a | b" 1.5: %det.def [nouns]@n.$number.[case] ?(1.lem = "x -> y") { 1 _ 2 } |
      "de"@pr NP [$number=2.number] { 1 _ 2 } |
      ! A remark.
      "plain" det n (if (1.a = b) { 1 } else { 2 }) ;
"""


def test_patterns_are_read_with_their_names(tmp_path):
    tiny.write(tmp_path / "g.rtx", GRAMMAR)
    assert read_patterns(tmp_path / "g.rtx") == [
        ("a | b", 1.5, (Element(False, ("det", "def")), Element(True, ("n", None))), True, 2),
        ("", 0, (Element(True, ("pr",)), Element(False, ("NP",))), False, 3),
        ("plain", 0, (Element(False, ("det",)), Element(False, ("n",))), False, 5),
    ]


def test_stale_and_malformed_weights_never_reach_rtx_comp(tmp_path):
    tiny.write(rules := tmp_path / "g.rtx", GRAMMAR)
    lines = ["# Mine", "", "plain\t2\tel@det.* ice cream@n.*", "plane\t1\t@det.* @n.*"]
    tiny.write(path := tmp_path / "w", "\r\n".join([*lines, "plain\t1\t@det.* @adj.*"]))
    weights, warnings = read_weights(path, rules, read_patterns(rules))
    assert list(map(str, weights)) == [lines[2] + "\n"]
    assert [(each.line, each.kind) for each in warnings] == [
        (4, "stale-weight"),
        (5, "stale-weight"),
    ]
    assert warnings[0].hint == 'did you mean "plain"?'
    for line in ("plain 2 el@det.* @n.*", "plain\t2\tdet n", "plain\tmuch\t@det.* @n.*"):
        tiny.write(path, line)
        with pytest.raises(BuildError, match="w:1: error: this is not a weight"):
            read_weights(path, rules, read_patterns(rules))
