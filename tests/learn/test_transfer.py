import json

import pytest
from helpers import tiny
from helpers.commands import REPO, run, scons, translate

MODE = "spa-eng-recursive"
RULES, WEIGHTS = "apertium-eng-spa.spa-eng.rtx", "apertium-eng-spa.spa-eng.rtx.weights"
EL, UN = "encontré el pastel muy bueno", "encontré un pastel muy bueno"


@pytest.fixture
def learn(command):
    def run_it(pair, *flags, mode=MODE, ok=True):
        texts = ("--source", pair / "corpus/spa.txt", "--target", pair / "corpus/eng.txt")
        return command("learn", "transfer", mode, "-d", pair, "--no-build", *texts, *flags, ok=ok)

    return run_it


@pytest.mark.slow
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


@pytest.mark.slow
def test_rules_that_bracket_differently_compete_in_sentences_with_several_places(example, learn):
    rules = (example / RULES).read_text(encoding="utf-8")
    start, end = rules.index('VP -> "description"'), rules.index("      %V { 1 } ;")
    rivals = 'VP -> "object" 2: %V NP { 1 _ 2 } | "verdict" %V NP AP { 1 _ 2 _ 3 } |\n'
    tiny.write(example / RULES, rules[:start] + rivals + rules[end:])
    nouns = ("el libro", "la casa", "el jardín", "el pastel")
    lines = [f"vi {a} muy grande, encontré {b} muy grande.\n" for a in nouns for b in nouns]
    tiny.write(example / "corpus/spa.txt", "".join(lines))
    learn(example, "--override")
    scons(example, MODE)
    assert translate(example, MODE, f"{EL}, vi el pastel muy bueno") == (
        "I found the cake very good, I saw the very good cake"
    )


def test_chunking_transfer_has_no_weights(built_example, learn):
    assert "the runtime has no weights there" in learn(built_example, mode="spa-eng", ok=False).err


@pytest.mark.slow
def test_rules_need_no_names(example, learn):
    for name in ('"description"', '"opinion"'):
        tiny.edit(example / RULES, name, "")
    rules = (example / RULES).read_bytes()
    assert f'{RULES}:38: prefer "VP from V det n AP, ' in learn(example).out
    assert "warning" not in scons(example, MODE).output
    assert translate(example, MODE, EL) == "I found the cake very good"
    assert (example / RULES).read_bytes() == rules


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"description" %V', '"description" 1: %V'),
        ('"description" %V det', '"description" %V det.def'),
        ('"opinion" %V', '"opinion" %see@V'),
        ("{ 1 _ 2 _ 3 _ 4 }", "{ 1 _ 2 _ 3 }"),
    ],
    ids=["the author's weight", "the author's exception", "another lemma", "words left out"],
)
def test_nothing_is_written_where_a_weight_would_undo_the_authors_work(example, learn, old, new):
    tiny.edit(example / RULES, old, new)
    assert learn(example).out.startswith("Wrote nothing")
    assert not (example / WEIGHTS).exists()
