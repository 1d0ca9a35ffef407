"""Reading .rtx rules and their weights, judged by rtx-comp and rtx-proc."""

import random
from itertools import product

import pytest
from helpers import tiny
from helpers.commands import run

from apertium_build.sources.rtx_patterns import read_patterns
from apertium_build.sources.rtx_weights import for_compiler, read_weights
from apertium_build.support.errors import BuildError

GRAMMAR = """\
n: _; ! NP -> "in a comment" n { 1 } ;
case = (CD nom) nom @acc "loc.attr"; nouns = cat dog; pets = [nouns] fish;
NP -> "a | b" 1.5: %det.def [pets]@n.$number/sl.[case] ?(1.lem = "x -> y" | 2.a = b) { 1 _ 2 } |
      "de"@pr NP.*.pl [$number=2.number] { 1 _ 2 } |
      ! A remark.
      "plain" det n (if (1.a = b) { 1 } else { 2 }) ;
"""


@pytest.fixture
def read(tmp_path):
    def weights_of(lines, grammar=GRAMMAR):
        tiny.write(rules := tmp_path / "g.rtx", grammar)
        tiny.write(tmp_path / "w", "\r\n".join(lines))
        return read_weights(tmp_path / "w", rules, read_patterns(rules))

    return weights_of


def test_patterns_are_read_with_their_lists(tmp_path):
    tiny.write(tmp_path / "g.rtx", GRAMMAR)
    first, second, third = read_patterns(tmp_path / "g.rtx")
    assert [(each.name, each.weight, each.line) for each in (first, second, third)] == [
        *(("a | b", 1.5, 3), ("", 0, 4), ("plain", 0, 6))
    ]
    assert first.condition and not third.condition
    assert first.elements[1].lemmas == ("cat", "dog", "fish")
    assert list(first.elements[1].tag_patterns()) == [
        *(("n", "nom", None), ("n", "acc", None), ("n", "loc", "attr", None))
    ]
    assert list(second.elements[1].tag_patterns()) == [("NP", None, "pl", None)]


def test_stale_and_malformed_weights_never_reach_rtx_comp(read):
    lines = ["# Mine", "", "plain\t2\tel@det.* ice cream@n.*", "plane\t1\t@det.* @n.*"]
    weights, warnings = read([*lines, "plain\t1\t@det.* @adj.*", "a | b\t1\t@det.def cow@n.nom"])
    assert list(map(str, weights)) == [lines[2] + "\n"]
    assert [(each.line, each.kind) for each in warnings] == [(n, "stale-weight") for n in (4, 5, 6)]
    assert warnings[0].hint == 'did you mean "plain"?'
    for line in ("plain 2 el@det.* @n.*", "plain\t2\tdet n", "plain\tmuch\t@det.* @n.*"):
        with pytest.raises(BuildError, match="w:1: error: this is not a weight"):
            read([line])


def test_any_number_that_rtx_comp_takes_is_passed_on_as_it_is(read):
    lines = [f"plain\t{number}\t@det.* @n.*" for number in ("-1", ".5", "1e3", "2.0000001")]
    assert "".join(map(str, read(lines)[0])).splitlines() == lines


def test_the_weight_of_an_unnamed_rule_lasts_until_the_rule_changes(read, tmp_path):
    read([])
    line = f"{read_patterns(tmp_path / 'g.rtx')[1].label}\t1\tde@pr @NP.m.pl"
    moved = GRAMMAR.replace('"de"@pr NP', 'pr NP { 2 } |\n"de"@pr ! Why.\n NP')
    assert read([line], moved)[0]
    (stale,) = read([line], GRAMMAR.replace("2.number]", "1.number]"))[1]
    assert "was changed or removed" in stale.message


LEMMAS, TAGS = ["ab", "b", "cb"], ["x", "y", "z"]
KINDS = [f"k{number}" for number in range(6)]
HEAD = 'some = ab cb; two = x "y.z"; NP: _;\n' + "".join(f"{kind}: _;\n" for kind in KINDS)


def random_rule(chance, kind):
    lemma = chance.choice(["", "", "ab@", "Ab@", "[some]@", "$some@", "*b@", "a*@"])
    tags = chance.choices([".x", ".y", ".*", ".[two]", ".$two"], k=chance.randrange(3))
    tags = dict.fromkeys(tags)
    condition = chance.choice(["", "", "?(1.lem/sl = ab)", "?(1.two/sl = x)"])
    name = chance.choice(["", f'"{kind}"', '"shared"'])
    return f"{name} {lemma}{kind}{''.join(tags)} {condition} {{ hit@{kind} }}"


def random_weight(chance, rule):
    kind = chance.choice([rule.elements[0].part_of_speech] * 9 + ["*"])
    tags = ".".join([kind, *chance.choices([*TAGS, "*", "*"], k=chance.randrange(4))])
    lemma = chance.choice([*LEMMAS, "", "Ab", "*b", "a*", "*"])
    return f"{chance.choice([rule.name or rule.label, rule.label])}\t5\t{lemma}@{tags}"


@pytest.mark.slow
def test_no_weights_file_makes_a_rule_match_what_it_did_not(read, tmp_path):
    """Each rule has a part of speech to itself, so only a wider match can change the output."""
    endings = ["".join(each) for n in range(4) for each in product(["<x>", "<y>", "<z>"], repeat=n)]
    words = [f"{a}<{b}>{c}" for a, b, c in product([*LEMMAS, "Ab"], KINDS, endings)]

    def output(rules, weights):
        tiny.write(tmp_path / "named.rtx", rules)
        (tmp_path / "named.weights").write_bytes(weights.encode())
        run("rtx-comp", "-l", "named.weights", "named.rtx", "g.bin", cwd=tmp_path, timeout=20)
        given = "".join(f"^{word}/{word}$\n" for word in words)
        return run("rtx-proc", "g.bin", cwd=tmp_path, stdin=given).stdout

    accepted = widened = 0
    for seed in range(25):
        chance = random.Random(seed)
        text = f"{HEAD}NP -> {' | '.join(random_rule(chance, kind) for kind in KINDS)} ;\n"
        read([], text)
        rules = read_patterns(tmp_path / "g.rtx")
        lines = [random_weight(chance, rule) for rule in rules for _ in range(30)]
        weights, _ = read(lines, text)
        usual = output(text, "")
        assert output(*for_compiler(text, rules, weights)) == usual, text
        accepted += len(weights)
        if seed < 3:
            named = for_compiler(text, rules, weights)[0]
            # With * for its part of speech, a pattern can even crash rtx-proc.
            unchecked = "".join(f"{line}\n" for line in lines if "@*" not in line)
            widened += output(named, unchecked) != usual
    assert accepted > 500 and widened == 3
