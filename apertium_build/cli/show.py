"""`apertium-build show`: a word's entries, forms, translations and rules."""

from __future__ import annotations

import argparse
import unicodedata
from collections.abc import Sequence

from apertium_build.cli import mode_arguments
from apertium_build.cli.word_tables import print_forms, print_rows
from apertium_build.project.dictionaries import Place
from apertium_build.sources.stream import tag_text
from apertium_build.support.colour import paint
from apertium_build.support.errors import BuildError
from apertium_build.words.dictionaries.monodix import without_tail_mark
from apertium_build.words.showing import ShownWord, Translation, show

_MOST_FORMS, _MOST_RULES = 24, 12

prepare = mode_arguments.shield_text


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", metavar="WORD", nargs="+", help="a lemma or any of its forms")
    parser.add_argument("--all", action="store_true", help="list every form and rule")
    mode_arguments.add_package_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if not "".join(args.text).strip():
        raise BuildError("the word is empty", "give a lemma or one of its forms")
    word = mode_arguments.text_of(args)
    vocabulary = mode_arguments.vocabulary_of(args)
    words = show(vocabulary, word) or show(vocabulary, unicodedata.normalize("NFC", word))
    if args.json:
        mode_arguments.print_json({"word": word, "words": mode_arguments.as_objects(words)})
    for at, each in enumerate(() if args.json else words):
        print("\n" if at else "", end="")
        _print(each, is_pair=bool(vocabulary.bidix), is_whole=args.all)
    if not words:
        codes = " or ".join(each.code for each in vocabulary.languages)
        command = f"apertium-build add {word}{' TRANSLATION' if vocabulary.bidix else ''}"
        raise BuildError(f'"{word}" is no lemma or form of {codes}', f"to add it: {command}")
    return 0


def _print(word: ShownWord, *, is_pair: bool, is_whole: bool) -> None:
    name = paint(without_tail_mark(word.lemma), "bold") + paint(tag_text(word.tags), "cyan")
    print(f"{word.language}: {name}")
    for reading in word.readings[: None if is_whole else 3]:
        print(f"  read as {reading}")
    _print_places("entries", word.entries, f"none: {word.language} lacks this word")
    if word.forms:
        print(f"  {paint('forms', 'bold')}")
        print_forms(word.forms, word.tags, 4, None if is_whole else _MOST_FORMS)
    for path in word.paths[: None if is_whole else 1]:
        print(f"  {paint('path', 'bold')} of {path.analysis}, underlying form {path.underlying}")
        print_rows([(name, str(place)) for name, place in path.steps], 4)
    if is_pair:
        print(f"  {paint('translations', 'bold')}")
        for translation in word.translations:
            _print_translation(translation)
        if not word.translations:
            print("    none: the bidix lacks this word")
    rules = word.rules[: None if is_whole else _MOST_RULES]
    _print_places("rules", rules, "none names it")
    if len(rules) < len(word.rules):
        print(f"    and {len(word.rules) - len(rules)} more; --all shows them")


def _print_translation(translation: Translation) -> None:
    remarks = [
        "default" if translation.is_default else "",
        "" if translation.is_used else "only in the other direction",
        translation.variant and f"variant {translation.variant}",
        "" if translation.target_entries else "its language lacks it",
    ]
    remark = ", ".join(filter(None, remarks))
    name = without_tail_mark(translation.lemma) + tag_text(translation.tags)
    print(
        f"    {name}  {paint(f'({remark})', 'green' if translation.is_default else 'dim')}"
        if remark
        else f"    {name}"
    )
    for place in (translation.entry, *translation.target_entries):
        print(f"      {place}")


def _print_places(title: str, places: Sequence[Place], otherwise: str) -> None:
    print(f"  {paint(title, 'bold')}")
    for line in list(map(str, places)) or [otherwise]:
        print(f"    {line}")
