"""In these model-written texts, one takes (tomar) an apple and takes (llevar) anything else."""

import json
import operator
import re
import unicodedata
from collections import Counter
from functools import partial
from itertools import product

import pytest
from helpers import tiny
from helpers.commands import run, scons, translate

from apertium_build.learn.language_check import spelt_for
from apertium_build.learn.language_model import tokens
from apertium_build.learn.lesson import Lesson
from apertium_build.learn.proposals import Proposals
from apertium_build.learn.review import Review
from apertium_build.learn.selection.learner import _with_rules
from apertium_build.learn.selection.missing_stage import add_selection_stage
from apertium_build.learn.selection.readings import (
    Choice,
    Choices,
    Match,
    _groups,
    _is_ambiguous,
    _options,
    _word,
    without_other_uses,
)
from apertium_build.learn.selection.rules import Selection, proposals, rules_text
from apertium_build.learn.texts import Texts, read_texts
from apertium_build.learn.weighting import Weighting
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources.learned_lrx import join_learned
from apertium_build.sources.preprocessing import on_its_lines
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


@pytest.mark.slow
def test_learned_rules_choose_by_context_and_the_pairs_own_win(example, learn, texts):
    rule = '<match lemma="take"><select lemma="tomar"/></match><match/><match lemma="cake"/>'
    tiny.write(example / OWN, f'<rules><rule weight="0.01">{rule}</rule></rules>')
    scons(example, "eng-spa")
    answer = json.loads(learn(example, "--json", "--reference", texts / "reference").out)
    assert (answer["rules"], answer["training_lines"], answer["aside_lines"]) == (2, 44, 4)
    default, rule = answer["review"]
    assert default["rule"] == "take (vblex) -> llevar, by default"
    assert rule["rule"] == 'take (vblex) -> tomar, in "take _ apple"'
    assert (rule["better"], rule["worse"], answer["worse"]) == (12, 0, 0)
    assert rule["example"]["after"] == rule["example"]["before"].replace("llevó", "tomó")
    assert answer["after"]["chrf"] > answer["before"]["chrf"]
    assert answer["after"]["wer"] == 0 < answer["before"]["wer"]
    assert answer["after"]["bleu"] > answer["before"]["bleu"]
    first = (example / LEARNED).read_text(encoding="utf-8")
    assert re.search(r"take \(vblex\), seen 3\d times: llevar ", first)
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


@pytest.mark.slow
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
    assert not {read.references[line] for line in read.aside} & set(read.target)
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
        (4, "rare", 1),
        (5, "sure", 1),
        (40, "even", 0.5),
        (9, "same", 0),
    ):
        patterns = [[Selection(Match(lemma), ((1, context),))] for lemma in "ab"]
        for line in range(count):
            weighting.add_case(str(line), (1 - share, share), patterns)
    weighting.take_the_useful()
    assert list(weighting.rules) == [Selection(Match("b"), ((1, "sure"),))]


def test_words_keep_their_vowel_signs():
    assert tokens("किताब, *L’Été") == ["किताब", ",", "l", "'", "été"]


@pytest.mark.slow
def test_a_rule_that_does_harm_in_the_reference_is_left_out(example, learn, texts):
    (example / OWN).write_text("<rules/>")
    scons(example, "eng-spa")
    tiny.write(texts / "other", (texts / "reference").read_text("utf-8").replace("llevó", "tomó"))
    said = learn(example, "--reference", texts / "other").out
    assert said.startswith("Wrote nothing")
    assert "llevar, by default: changes 36 lines, 0 better and 36 worse" in said
    assert not (example / LEARNED).exists()


@pytest.mark.slow
def test_tests_that_will_fail_are_named_and_a_dry_run_writes_nothing(example, learn):
    (example / OWN).write_text("<rules/>")
    scons(example, "eng-spa")
    tests = "take the book\ttomar el libro\ntake the apple\ttomar la manzana\n"
    tiny.write(example / "test/eng-spa.tsv", tests)
    failing = json.loads(learn(example, "--json", "--dry-run").out)["failing_tests"]
    assert (1, "llevar el libro") in [(each["line"], each["after"]) for each in failing]
    assert "take the apple" not in [each["input"] for each in failing]
    assert not (example / LEARNED).exists()


def test_where_transfer_reads_the_bidix_the_look_up_becomes_a_stage(tmp_path):
    def modes(*programs):
        lines = ['<modes><mode name="a-b"><pipeline>', *programs, "</pipeline></mode></modes>"]
        return "\n".join(lines) + "\n"

    rules, bidix = '<file name="a.t1x"/><file name="a.bin"/>', '<file name="a-b.autobil.bin"/>'
    tiny.write(
        tmp_path / "modes.xml", modes(f'<program name="apertium-transfer">{rules}{bidix}</program>')
    )
    script = "lt-proc a | apertium-transfer a.t1x a.bin a-b.autobil.bin | lt-proc $1 b"
    tiny.write(tmp_path / "modes/a-b.mode", script)
    add_selection_stage(Pipeline.load(tmp_path, "a-b"), 2).apply()
    assert (tmp_path / "modes.xml").read_text() == modes(
        f'<program name="lt-proc -b">{bidix}</program>',
        '<program name="lrx-proc -m"><file name="a-b.lrx.bin"/></program>',
        f'<program name="apertium-transfer -b">{rules}</program>',
    )


@pytest.mark.slow
def test_a_mode_without_selection_is_offered_the_edit(example, learn):
    modes = example / "modes.xml"
    tiny.edit(modes, '<program name="lrx-proc -m"><file name="eng-spa.autolex.bin"/></program>', "")
    (example / OWN).unlink()
    scons(example, "eng-spa")
    before = modes.read_bytes()
    assert re.search(r'\+ *<program name="lrx-proc -m">', learn(example).err)
    assert modes.read_bytes() == before
    learn(example, "--force", "--edit-modes")
    scons(example, "eng-spa")
    translated = translate(example, "eng-spa", "take the apple, take the book")
    assert translated == "tomar la manzana, llevar el libro"


@pytest.mark.parametrize(
    ("unit", "can_fire"),
    [
        ("ΟΔΟΣ<n>/a<n>/ΔΡΟΜΟΣ<n>", True),
        ("x<n.a><sg>/a<n>/b<n>", True),
        ("x<n>/a<n>/b<n.a><sg>", True),
        ("x<n>/a<n>+c<pr>/b<n>", True),
        ("x<n>/a<n>/b<n>+c<pr>", False),
        ("x<n>/a<n>/b<v># up", False),
        ("x<v># up/a<n>/b<n>", False),
        ("𐐨<n>/a<n>/b<n>", None),
    ],
)
def test_every_rule_that_is_kept_fires_in_lrx_proc(tmp_path, unit, can_fire):
    lines = [f"line{number}" for number in range(9)]
    texts = Texts(tmp_path, tmp_path, Counter(lines), [], {}, [])
    tiny.write(tmp_path / "lookup", f"sed -z 's|.\\+|^{unit}$|'")
    pipeline = Pipeline(tmp_path, "mode", (Stage(("bash", "lookup")),))
    lesson = Lesson(pipeline, [], texts, tmp_path, 2, print)
    fields = unit.split("/")
    options, word = tuple(_options(fields)), _word(fields[0])
    cases = [Choice(word, options, (0, 1), ("",) * 7, line) for line in lines]
    rules = list(proposals(cases if _is_ambiguous(fields) else []))
    stages = partial(_with_rules, lesson, [])
    kept = Review(lesson, Proposals(rules, 9, range(1, 1), stages, rules_text, [])).kept
    assert can_fire in (bool(kept), None)
    given = [f"^{unit}$"]
    for effect in kept:
        assert lesson.through(stages([effect.rule]), given) == [f"^{fields[0]}/{fields[-1]}$"]


def test_accents_that_are_typed_apart_are_joined_for_the_analyser(built_example, texts):
    tiny.write(
        texts / "apart", unicodedata.normalize("NFD", (texts / "reference").read_text("utf-8"))
    )
    apart, usual = (read_texts(texts / name, texts / "source") for name in ("apart", "reference"))
    assert spelt_for(Pipeline.load(built_example, "spa-eng"), apart).training == usual.training


def test_a_translation_gets_no_credit_for_the_other_words_that_it_translates():
    word, options = Match("as"), (Match("som"), Match("til"))
    uses = Counter({(word, "som"): 10, (Match("to"), "til"): 90})
    (choice,) = without_other_uses([Choices([Choice(word, options, (0.2, 0.8), (), "")], 0, uses)])
    assert choice.shares == pytest.approx((5 / 7, 2 / 7))


def test_a_sentence_that_kills_a_stage_costs_only_itself(tmp_path):
    script = "input=$(tr '\\0' '|'); [[ $input != *fatal* ]] && tr '|' '\\0' <<<$input | head -c -1"
    tiny.write(tmp_path / "fragile", script)
    stage = Stage(("bash", "fragile"))
    lesson = Lesson(Pipeline(tmp_path, "mode", (stage,)), [], None, tmp_path, 2, print)
    assert lesson.through([stage], ["a", "b", "fatal", "c"]) == ["a", "b", "", "c"]
    assert lesson.skipped == [stage]
