"""`show`, and the answers that the page and the editor get, on the example pair."""

import json

import pytest
from helpers.commands import cli
from helpers.tiny import edit

from apertium_build.explain.why.answer import ask
from apertium_build.pipeline.stages import Pipeline
from apertium_build.pipeline.traces import trace_each
from apertium_build.plan.building import bring_up_to_date
from apertium_build.project import Project
from apertium_build.sources import dix
from apertium_build.sources.stream import Form
from apertium_build.words import in_file
from apertium_build.words.lookup import Edited, about_word, candidates_for
from apertium_build.words.showing import show
from apertium_build.words.vocabulary import Vocabulary

pytestmark = pytest.mark.slow
LANGUAGES = "../../languages"


@pytest.fixture(scope="module")
def changed(module_pair):
    """With a second translation, a wrong gender, and lemmas that start with a star."""
    noun, gender = '<s n="n"/>', '<s n="n"/><s n="m"/>'
    entries = [("cake", "mirall"), ("cake", "espill"), ("fish", "*peix"), ("*star", "home")]
    text = "".join(f"<e><p><l>{a}{noun}</l><r>{b}{gender}</r></p></e>\n" for a, b in entries)
    main = '<section id="main" type="standard">\n'
    edit(module_pair / "apertium-eng-cat.eng-cat.dix", main, main + text)
    edit(module_pair / "apertium-eng-cat.eng-cat.dix", f"llibre{gender}", f'llibre{noun}<s n="f"/>')
    star = '<e><p><l>star</l><r>*star</r></p><par n="signal__n"/></e>\n'
    edit(module_pair / LANGUAGES / "apertium-eng/apertium-eng.eng.dix", main, main + star)
    return bring_up_to_date(module_pair)


@pytest.fixture(scope="module")
def pipeline(changed):
    return Pipeline.load(changed.root, "eng-cat")


def line_at(place):
    return place.path.read_text("utf-8").split("\n")[place.line - 1]


def test_show_takes_any_form_of_either_language(changed):
    (word,) = json.loads(cli("show", "Cases", "--json", "--no-build", cwd=changed.root).stdout)[
        "words"
    ]
    assert (word["language"], word["lemma"], word["tags"]) == ("cat", "casa", ["n", "f"])
    assert [each["form"] for each in word["forms"]] == ["casa", "cases"]
    assert word["translations"][0]["target_entries"][0]["text"].startswith('<e lm="house">')
    assert (
        "apertium-build add blorp"
        in cli("show", "blorp", "--no-build", cwd=changed.root, ok=False).stderr
    )


def test_the_default_is_the_one_that_the_pipeline_gives(changed, pipeline):
    vocabulary = Vocabulary.open(changed.root, changed.packages)
    default, other = show(vocabulary, "cakes")[0].translations
    (word,) = ask(pipeline, "cake", lambda: changed.packages).words
    assert (default.is_default, other.is_default) == (True, False)
    assert default.lemma == trace_each(pipeline, ["cake"])[0].output
    assert word.other_translations == [f"{other.lemma}<n><m><sg>"]
    assert [each.lemma for each in show(vocabulary, "took out")] == ["take# out"]
    assert not show(vocabulary, "*peix")[0].entries


def test_show_names_the_rules_that_name_a_word(changed):
    words = show(Vocabulary.open(changed.root, changed.packages), "will")
    assert any(each.path.suffix == ".t1x" and "will" in line_at(each) for each in words[0].rules)


def test_a_capital_does_not_change_the_cause(changed, pipeline):
    answers = [ask(pipeline, text, lambda: changed.packages) for text in ("book", "Book", "BOOK")]
    found = [answer.words[0].findings for answer in answers]
    assert found[0] == found[1] == found[2] != []


@pytest.mark.parametrize(("text", "written"), [("fish", "<r>*peix<"), ("star", "<r>*star</r>")])
def test_a_lemma_that_starts_with_a_mark_is_blamed_on_its_entry(changed, pipeline, text, written):
    obstacle = ask(pipeline, text, lambda: changed.packages).words[0].findings[0]
    assert obstacle.cause == "stream-mark"
    assert written in line_at(obstacle.entries[0])


def test_a_word_is_taken_by_its_position(changed, pipeline):
    text = "the girl sees the boy. the boy sees the cat. the cat sees the red house. dog"
    (trace,) = trace_each(pipeline, [text])

    def at(*place):
        (word,) = about_word(pipeline, changed.packages, text, *place)
        return word

    def transfer_rules(word):
        return [each["place"] for each in word["entries"] if each["role"] == "transfer rule"]

    red, house = (at(trace.output.index(each), True) for each in ("vermella", "casa"))
    assert (red["word"], house["word"]) == ("red", "house")
    first, last = at(text.index("the")), at(text.rindex("the"))
    assert transfer_rules(last) == transfer_rules(house) != transfer_rules(first)

    stage = pipeline.find("pretransfer")
    edited = Edited(stage, trace.steps[stage].output.replace("house<", "apple<"))
    assert at(trace.output.index("casa"), True, edited)["translation"].startswith("poma")


def test_the_candidates_of_a_word_in_its_sentence(changed):
    vocabulary = Vocabulary.open(changed.root, changed.packages)
    guess = candidates_for(vocabulary, "eng-cat", "the trees, a tree", "trees")[0]
    assert (guess.lemma, guess.tags, guess.is_new) == ("tree", ("n",), True)
    (known,) = candidates_for(vocabulary, "cat-eng", "Finestres", "Finestres")
    assert (known.lemma, known.is_new) == ("finestra", False)


def test_an_editor_gets_answers_about_unsaved_text(changed):
    project = Project.open(changed.root)
    path = (changed.root / LANGUAGES / "apertium-cat/apertium-cat.cat.dix").resolve()
    text = path.read_text("utf-8").replace("<i>pom</i>", "<i>prun</i>")
    project.set_unsaved(path, text.encode())
    with project.editing():
        forms = in_file.entry_forms(project, path, text[: text.index("prun")].count("\n") + 1)
        use = in_file.paradigm_use(project, path, "cas/a__n")
        ((target, is_used, _),) = in_file.translations(project, "cat", Form("gos", ("n",)))
    assert [each.form for each in forms] == ["pruna", "prunes"]
    assert ([each.form for each in use.endings], use.users) == (["a", "es"], 4)
    assert (target.lemma, is_used) == ("dog", True)


def test_every_entry_is_found_by_its_line(changed):
    path = (changed.root / LANGUAGES / "apertium-eng/apertium-eng.eng.dix").resolve()
    project = Project.open(changed.root)
    for entry in dix.read(path).entries(expand=True):
        found = {each.form for each in in_file.entry_forms(project, path, entry.line)}
        assert {left.replace("~", "") for left, _, _ in entry.forms[:1]} <= found
