"""Guesses and entries for a real dictionary, and the place of a new entry."""

from collections import Counter

import pytest

from apertium_build.pipeline.coverage import Coverage
from apertium_build.project.dictionaries import Source
from apertium_build.words.dictionaries.dix_words import DixWords
from apertium_build.words.dictionaries.placing import Order
from apertium_build.words.guessing.candidates import Guesser
from apertium_build.words.guessing.in_text import TextGuesser

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def dutch(corpus):
    return Guesser(DixWords("nld", Source(corpus / "apertium-nld/apertium-nld.nld.dix", "lr")))


def forms(candidate):
    return {each.form for each in candidate.forms}


@pytest.mark.parametrize(
    ("lemma", "typed", "expected"),
    [
        ("blurken", [], {"blurkt", "blurkte", "geblurkt"}),
        ("verblurken", [], {"verblurkt"}),
        ("opblurken", [], {"blurkt op", "opgeblurkt"}),
        ("blurken", ["geblorken"], {"geblorken"}),
        ("raarblurken", ["blurkt raar"], {"raargeblurkt"}),
    ],
)
def test_a_verb_gets_its_companion_entries(dutch, lemma, typed, expected):
    best = dutch.guesses(lemma, [("vblex",)], typed)[0]
    assert expected <= forms(best)
    assert not any(each.startswith("gever") for each in forms(best))


def test_a_model_lends_its_entries_to_a_verb_with_a_new_particle(dutch):
    (verb,) = dutch.like("blurknemen", dutch.monodix.lexemes_of("aannemen"), ())
    assert {"neemt blurk", "blurkgenomen"} <= forms(verb)


def test_no_closed_class_is_guessed_and_no_table_comes_twice(dutch):
    guesses = dutch.guesses("twaalfen")
    assert {each.tags[0] for each in guesses} <= {"n", "np", "adj", "adv", "vblex"}
    assert len({frozenset(each.forms) for each in guesses}) == len(guesses) > 3


def test_a_capital_in_mid_sentence_makes_a_name(dutch):
    def best(before):
        seen = Coverage(3, Counter(Blurkering=3), {}, {(before, "Blurkering"): 3})
        return TextGuesser(dutch, seen).guesses("Blurkering")[0].candidate

    assert (best(".").lemma, best(".").tags) == ("blurkering", ("n", "f"))
    assert best("zei").lemma == "Blurkering"


@pytest.mark.parametrize(
    ("lemmas", "new", "before"),
    [
        ("aap beer das eend fret geit", "cobra", "beer"),
        ("ат ауыл әке әпке бала бас дос ел", "әже", "ауыл"),
        ("ат ауыл әке әпке бала бас дос ел", "аю", "ауыл"),
        ("vos aap uil das beer geit", "cobra", "geit"),
    ],
)
def test_an_entry_goes_in_the_order_of_the_file(lemmas, new, before):
    lemmas = lemmas.split()
    assert lemmas[Order(lemmas, range(len(lemmas))).place_of(new) - 1] == before
