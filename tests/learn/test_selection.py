"""In these model-written texts, one takes (tomar) an apple and takes (llevar) anything else."""

import json
import operator
import re
from itertools import product

import pytest
from helpers import tiny
from helpers.commands import run, scons, translate

from apertium_build.learn.language_model import tokens
from apertium_build.learn.lesson import Lesson
from apertium_build.learn.selection.readings import Match, _groups, _options
from apertium_build.learn.selection.rules import Selection
from apertium_build.learn.texts import read_texts
from apertium_build.learn.weighting import Weighting
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources.learned_lrx import join_learned
from apertium_build.steps.preprocess import on_its_lines
from apertium_build.support.errors import BuildError

OWN, LEARNED = "apertium-eng-spa.eng-spa.lrx", "apertium-eng-spa.eng-spa.learned.lrx"
SUBJECTS = {"boy": "el chico", "girl": "la chica", "cat": "el gato", "dog": "el perro"}
OBJECTS = {
    "book": "llevó el libro",
    "apple": "tomó la manzana",
    "cake": "llevó el pastel",
    "signal": "llevó la señal",
}
# Recursive transfer garbles the object if the long ending is cut short.
ENDINGS = {"": "", " in the house": " en la casa", " with the dog" * 4: " con el perro" * 4}


@pytest.fixture
def texts(tmp_path):
    rows = list(product(ENDINGS, SUBJECTS, OBJECTS))
    others = product(("Ana", "mi tío", "ayer él", "nadie"), OBJECTS.values(), ("de la mesa", "hoy"))
    for name, lines in {
        "source": (f"the {who} took the {what}{end}" for end, who, what in rows),
        "reference": (f"{SUBJECTS[who]} {OBJECTS[what]}{ENDINGS[end]}" for end, who, what in rows),
        "target": map(" ".join, others),
    }.items():
        tiny.write(tmp_path / name, "\n".join(lines) + "\n")
    return tmp_path


@pytest.fixture
def learn(command, texts):
    def run_it(pair, *flags, source="source", target="target", mode="eng-spa", ok=True):
        given = ("--source", texts / source, "--target", texts / target, "--no-build")
        return command("learn", "selection", mode, "-d", pair, *given, *flags, ok=ok)

    return run_it


def test_learned_rules_choose_by_context_and_the_pairs_own_win(example, learn, texts):
    rule = '<match lemma="take"><select lemma="tomar"/></match><match/><match lemma="cake"/>'
    tiny.write(example / OWN, f'<rules><rule weight="0.01">{rule}</rule></rules>')
    scons(example, "eng-spa")
    answer = json.loads(learn(example, "--json", "--reference", texts / "reference").out)
    assert (answer["rules"], answer["training_lines"], answer["aside_lines"]) == (2, 44, 4)
    assert answer["after"]["wer"] == 0 < answer["before"]["wer"]
    assert answer["after"]["bleu"] > answer["before"]["bleu"]
    first = (example / LEARNED).read_text(encoding="utf-8")
    assert "take (vblex), seen 44 times: llevar " in first
    assert re.search(r'c="best in [\d.]+ of 1\d".*"tomar".*"apple"', first)
    run("apertium-validate-lrx", example / LEARNED)

    assert "warning" not in scons(example, "eng-spa").output
    given = "take the apple, take the trash, take the cake"
    assert (
        translate(example, "eng-spa", given)
        == "tomar la manzana, llevar la basura, tomar el pastel"
    )
    again = json.loads(learn(example, "--json", "--force", "--reference", texts / "reference").out)
    assert again == answer
    assert (example / LEARNED).read_text(encoding="utf-8") == first

    (example / OWN).unlink()
    scons(example, "eng-spa")
    assert (
        translate(example, "eng-spa", given)
        == "tomar la manzana, llevar la basura, llevar el pastel"
    )


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("target", "source", "swap --source and --target"),
        ("source", "source", "in the language that eng-spa reads, not the one that it writes"),
        ("other", "target", "knows only 0% of its words"),
        ("source", "other", "give --target a text in the language that eng-spa writes"),
        ("short", "target", "too little text to learn from: 1 different line,"),
        ("source", "short", "too little text"),
        ("plain", "target", "no word of this text has several translations"),
    ],
)
def test_unfit_texts_get_a_message(built_example, learn, texts, source, target, message):
    words = product(("mies", "nainen", "lapsi", "koira"), ("otti", "vei"), ("kirjan", "omenan"))
    tiny.write(texts / "other", "\n".join(map(" ".join, words)))
    tiny.write(texts / "short", "take the book\n" * 50)
    tiny.write(texts / "plain", (texts / "source").read_text().replace("took", "saw"))
    said = learn(built_example, "-o", texts / "out", source=source, target=target, ok=False).err
    assert message in said
    assert not (texts / "out").exists()


def test_nothing_that_is_kept_aside_is_learned_from(texts):
    tiny.write(texts / "twice", (texts / "source").read_text() * 2)
    tiny.write(texts / "both", (texts / "reference").read_text(encoding="utf-8") * 2)
    read = read_texts(texts / "twice", texts / "reference", texts / "both")
    assert len(read.aside) == 4 and set(read.training.values()) == {2}
    assert not set(read.aside) & set(read.training)
    assert not set(read.references) & set(read.target)
    with pytest.raises(BuildError, match=r"the reference has 48 lines, and .* has 96"):
        read_texts(texts / "twice", texts / "target", texts / "reference")


@pytest.mark.parametrize(
    ("own", "chosen"),
    [
        ("", "b"),
        ('<rule weight="0"><match lemma="x"><select lemma="a"/></match></rule>', "a"),
        ('<rule weight="0.001"><match lemma="x"><select lemma="a"/></match></rule>', "a"),
        ('<rule><match lemma="x"><remove lemma="b"/></match></rule>', "c"),
    ],
)
def test_any_rule_of_the_pairs_outweighs_all_learned_ones(tmp_path, own, chosen):
    learned = "".join(
        f'<rule weight="{weight}"><match lemma="x"><select lemma="{lemma}"/></match></rule>'
        for weight, lemma in ((500, "b"), (500, "b"), (999, "c"))
    )
    for name, rules in (("own", own), ("learned", learned)):
        tiny.write(tmp_path / name, f"<lrx><rules>{rules}</rules></lrx>")
    (tmp_path / "all").write_bytes(
        on_its_lines(join_learned(tmp_path / "own", tmp_path / "learned"))
    )
    run("lrx-comp", "all", "all.bin", cwd=tmp_path)
    output = run("lrx-proc", "-m", "all.bin", cwd=tmp_path, stdin="^x<n>/a<n>/b<n>/c<n>$\n").stdout
    assert output == f"^x<n>/{chosen}<n>$\n"


def test_readings_are_capped_for_a_sentence():
    unit, plain = ["x<n>", "a<n>", "b<n>", "c<n>"], ["y<n>", "y<n>"]
    assert list(_groups([unit, unit, plain, plain, unit], 64)) == [[0, 1], [4]]
    assert list(_groups([unit] * 500, 10)) == [[0], [1], [2]]


def test_translations_with_one_lemma_are_told_apart_by_tags():
    unit = ["x<n><sg>", "Mar<n><m><sg>", "Mar<n><f><sg>", "Océano<n><m><sg>"]
    assert list(_options(unit)) == [
        Match("mar", ("n", "m")),
        Match("mar", ("n", "f")),
        Match("océano"),
    ]


def test_a_rule_needs_more_than_luck_and_must_change_something():
    weighting = Weighting(operator.add)
    for count, context, share in (
        (2, "rare", 1),
        (5, "sure", 1),
        (40, "even", 0.5),
        (9, "same", 0),
    ):
        patterns = [[Selection(Match(lemma), ((1, context),))] for lemma in "ab"]
        weighting.add_case(count, (1 - share, share), patterns)
    weighting.take_the_useful()
    assert list(weighting.rules) == [Selection(Match("b"), ((1, "sure"),))]


def test_words_keep_their_vowel_signs():
    assert tokens("किताब, *L’Été") == ["किताब", ",", "l", "'", "été"]


def test_a_mode_without_selection_is_told_what_to_add(example, learn):
    stage = '<program name="lrx-proc -m"><file name="eng-spa.autolex.bin"/></program>'
    tiny.edit(example / "modes.xml", stage, "<!-- here -->")
    (example / OWN).unlink()
    scons(example, "eng-spa")
    said = learn(example).err
    assert "scons does not build with this file yet" in said
    tiny.edit(example / "modes.xml", "<!-- here -->", re.search("<program.*", said)[0])
    scons(example, "eng-spa")
    translated = translate(example, "eng-spa", "take the apple, take the book")
    assert translated == "tomar la manzana, llevar el libro"


def test_a_sentence_that_kills_a_stage_costs_only_itself(tmp_path):
    script = "input=$(tr '\\0' '|'); [[ $input != *fatal* ]] && tr '|' '\\0' <<<$input | head -c -1"
    tiny.write(tmp_path / "fragile", script)
    stage = Stage(("bash", "fragile"))
    lesson = Lesson(Pipeline(tmp_path, "mode", (stage,)), [], None, tmp_path, 2, print)
    assert lesson.through([stage], ["a", "b", "fatal", "c"]) == ["a", "b", "", "c"]
    assert lesson.skipped == [stage]
