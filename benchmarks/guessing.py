"""How often the guesser is right about words that were taken out of a real dictionary.

usage: guessing.py [--seed N] PACKAGE:CODE[:TEXT] ...

PACKAGE is a built language or pair, and CODE one of its languages. For each, 200 words of open
classes are drawn at random and their entries are cut from a copy of the dictionary, so the guesser
learns nothing from them. A word is all the entries of one lemma, such as a verb and its participle.

1. Given the lemma and the part of speech, a guess is right if it generates the same set of forms.
2. The same, given two more of the word's forms, drawn at random from those that are not the lemma.
   Random forms often tell nothing, so another row answers two of `add`'s own questions instead.
   These rows also have a stricter figure, for which every form must have the same tags, gender too.
3. With a TEXT, 200 words are drawn from those that it holds, leaving out a word if any of its
   forms there is also another word's. Their forms become unknown words, beside the text's own. The
   guesser gets the most frequent form of each, and is right if it names the part of speech.

The model's constants were tuned with --seed 1.
"""

from __future__ import annotations

import argparse
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from measure import print_table

from apertium_build.pipeline.coverage import Coverage, coverage
from apertium_build.pipeline.direction import untrimmed
from apertium_build.plan.building import bring_up_to_date
from apertium_build.sources.stream import Form
from apertium_build.support.document import Document
from apertium_build.support.text import read_text
from apertium_build.words.dictionaries.monodix import Inflection, Monodix
from apertium_build.words.dictionaries.patterns import Lexeme
from apertium_build.words.guessing.candidates import Candidate, Guesser, ranked
from apertium_build.words.guessing.in_text import TextGuesser
from apertium_build.words.guessing.questions import best_question
from apertium_build.words.vocabulary import Vocabulary, monodix_of

TAKEN = 200


def without(language: Monodix, lexemes: Sequence[Lexeme], folder: Path) -> Monodix:
    source = language.source
    document = Document.open(source.path)
    spans = {entry.span for lexeme in lexemes for entry in lexeme.entries}
    copy = folder / source.path.name
    copy.write_bytes(document.spliced(document.edit(span, "") for span in spans))
    return monodix_of(language.code, replace(source, path=copy))


def spelt(table: Sequence[Inflection]) -> set[str]:
    return {each.form for each in table if each.generated}


def tagged(table: Sequence[Inflection]) -> set[tuple[str, str]]:
    return {(each.form, each.analysis) for each in table if each.generated}


def shares(hits: Sequence[Sequence[bool]]) -> list[str]:
    return [f"{sum(any(each[:most]) for each in hits) / len(hits):.1%}" for most in (1, 3)]


def from_lemmas(language: Monodix, chance: random.Random, folder: Path) -> Iterator[list[str]]:
    words = [each for each in language.lexemes if each.part_of_speech in language.open_classes]
    taken = chance.sample(words, TAKEN)
    # As new words: the built generator would add the forms of other entries with the same lemma.
    tables = language.tables([each._replace(entries=()) for each in taken])
    guesser = Guesser(without(language, taken, folder))
    for given, count in (("lemma and part of speech", 0), ("and two more forms", 2)):
        same_forms, same_tags = [], []
        for word, table in zip(taken, tables, strict=True):
            others = sorted(spelt(table) - {word.head + word.tail})
            forms = chance.sample(others, min(count, len(others)))
            guesses = guesser.guesses(word.head + word.tail, [(word.part_of_speech,)], forms)
            same_forms.append([spelt(each.forms) == spelt(table) for each in guesses])
            same_tags.append([tagged(each.forms) == tagged(table) for each in guesses])
        yield [given, *shares(same_forms), *shares(same_tags)]
    same_forms, same_tags = [], []
    for word, table in zip(taken, tables, strict=True):
        truth = Candidate("", language.shape(word.pattern).fixed, table, 0, word)
        guesses = guesser.guesses(word.head + word.tail, [(word.part_of_speech,)])
        for _ in range(2):
            guesses = after_answer(guesses, truth)
        same_forms.append([spelt(each.forms) == spelt(table) for each in guesses])
        same_tags.append([tagged(each.forms) == tagged(table) for each in guesses])
    yield ["or two answers to add's questions", *shares(same_forms), *shares(same_tags)]


def after_answer(guesses: list[Candidate], truth: Candidate) -> list[Candidate]:
    """The truth has no weight, so it gives its own answer without changing the question."""
    question = best_question(guesses)
    again = best_question([*guesses, truth]) if question else None
    if not again or again.text != question.text:
        return guesses
    keys = next((each.keys for each in again.answers if truth.key in each.keys), [])
    return ranked([each for each in guesses if each.key in keys]) or guesses


def from_text(language: Monodix, seen: Coverage, chance: random.Random, folder: Path) -> list[str]:
    owners = {
        word: {(form.lemma.lower(), form.part_of_speech) for form in map(Form.parse, readings)}
        for word, readings in seen.known.items()
    }
    forms = defaultdict(list)
    for word, names in owners.items():
        for name in names:
            forms[name].append(word)
    lexemes = defaultdict(list)
    for each in language.lexemes:
        if each.part_of_speech in language.open_classes and each.lemma.isalpha():
            lexemes[each.lemma.lower(), each.part_of_speech].append(each)
    names = sorted(n for n in lexemes if forms[n] and all(len(owners[w]) == 1 for w in forms[n]))
    taken = chance.sample(names, min(TAKEN, len(names)))
    counts = Counter()
    for (_, word), times in seen.neighbours.items():
        counts[word] += times
    lost = Counter({word: counts[word] for name in taken for word in forms[name]})
    known = {word: readings for word, readings in seen.known.items() if word not in lost}
    smaller = without(language, [each for name in taken for each in lexemes[name]], folder)
    guesser = TextGuesser(Guesser(smaller), seen._replace(unknown=seen.unknown + lost, known=known))
    words = [guesser.usual_spelling(max(forms[name], key=counts.__getitem__)) for name in taken]
    guesser.expect(words)
    hits = []
    for name, word in zip(taken, words, strict=True):
        hits.append([tag == name[1] for tag in guesser.parts_of_speech(word)])
    return ["only its forms in a text: the part of speech", *shares(hits), "", ""]


def rows(wanted: Sequence[str], seed: int) -> Iterator[list[str]]:
    for folder, code, *text in (each.split(":") for each in wanted):
        built = bring_up_to_date(Path(folder))
        vocabulary = Vocabulary.open(built.root, built.packages)
        number = [each.code for each in vocabulary.languages].index(code)
        language, chance = vocabulary.languages[number], random.Random(seed)
        with tempfile.TemporaryDirectory() as scratch:
            yield from ([code, *row] for row in from_lemmas(language, chance, Path(scratch)))
            if text:
                direction = vocabulary.directions[number]
                analyser = untrimmed(direction.pipeline, direction.analyser)
                seen = coverage(direction.pipeline, analyser, read_text(text[0]))
                yield [code, *from_text(language, seen, chance, Path(scratch))]


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("languages", nargs="+", metavar="PACKAGE:CODE[:TEXT]")
    args = parser.parse_args()
    heading = ["Language", "Given", "Right first", "In the first three"]
    print_table([*heading, "With tags: first", "in three"], rows(args.languages, args.seed))
