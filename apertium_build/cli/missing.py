"""`apertium-build missing`: the words of a text to add next, as a table for `add --from`."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from apertium_build.cli import mode_arguments
from apertium_build.cli.word_tables import in_a_line, print_rows
from apertium_build.pipeline.coverage import decomposed_letters
from apertium_build.pipeline.stages import Pipeline
from apertium_build.support.atomic import write_bytes
from apertium_build.support.colour import on_terminal, paint
from apertium_build.support.errors import BuildError, counted, shown
from apertium_build.support.text import read_text
from apertium_build.words.missing_words.to_add import Missing, missing, word_cell
from apertium_build.words.table import table_text

_HEADING = ("word", "translation", "pos", "like", "translation like", "language")
_ABOUT = ("count", "status", "forms", "example")


def configure(parser: argparse.ArgumentParser) -> None:
    mode_arguments.add_mode_arguments(parser)
    parser.add_argument("file", metavar="FILE", type=Path, help="plain text in the source language")
    parser.add_argument(
        "--reference", type=Path, metavar="FILE", help="its translation, line by line"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="TABLE", help="write the table here (.tsv or .csv)"
    )
    parser.add_argument("--force", action="store_true", help="replace the table if it exists")
    parser.add_argument(
        "-n", "--most", type=_count, default=100, metavar="N", help="list N words (default: 100)"
    )


def run(args: argparse.Namespace) -> int:
    if args.output and args.output.is_file() and args.output.stat().st_size and not args.force:
        hint = "it may hold your translations; name another file, or add --force to replace it"
        raise BuildError("this file exists already", hint, args.output)
    text = read_text(args.file)
    reference = read_text(args.reference) if args.reference else None
    vocabulary = mode_arguments.vocabulary_of(args)
    pipeline = Pipeline.load(vocabulary.project.root, args.mode, args.time_limit)
    for problem in decomposed_letters(text, args.file):
        print(problem, file=sys.stderr)
    found = missing(vocabulary, pipeline, text, args.most, reference)
    table = table_text((*_HEADING, *_ABOUT), _rows(found), args.output)
    if args.output:
        write_bytes(args.output, table.encode())
    if args.json:
        words = [each.as_json() for each in found.to_add]
        mode_arguments.print_json({"mode": args.mode, **found._asdict(), "to_add": words})
    elif args.output or on_terminal():
        _print(found, args.output, is_pair=bool(vocabulary.bidix))
    else:
        print(table, end="")
    return 0


def _count(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def _rows(found: Missing) -> list[tuple[object, ...]]:
    return [
        (
            *(word_cell(word), word.translation, ".".join(word.tags), "", "", found.language),
            *(word.words, word.status),
            in_a_line(word.guesses[0].forms, 6) if word.guesses else ", ".join(word.seen[:6]),
            word.example,
        )
        for word in found.to_add
    ]


def _print(found: Missing, output: Path | None, *, is_pair: bool) -> None:
    gain = sum(each.words for each in found.to_add)
    print(f"Of {counted(found.words, 'word')} in the text, {found.unknown:,} are not known.")
    if not found.to_add:
        return
    print(f"These {len(found.to_add)} would make {gain:,} of them known:\n")
    rows = [
        (
            f"{w.words:6}",
            w.lemma,
            ".".join(w.tags),
            w.status,
            w.translation,
            paint(w.example, "dim"),
        )
        for w in found.to_add[: 20 if output else None]
    ]
    print_rows(rows, 0)
    if not output:
        print("\nTo get a table for apertium-build add --from, add -o words.tsv")
        return
    task = "Fill in the translations" if is_pair else "Delete the rows that you do not want"
    print(f"\nWrote {shown(output)}. {task}, check the guessed lemmas, and run:")
    print(f"  apertium-build add --from {shown(output)} --yes")
