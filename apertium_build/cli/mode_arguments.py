"""What the commands that run a mode have in common: their arguments."""

from __future__ import annotations

import argparse
import atexit
import gc
import json
import os
import sys
from collections.abc import Collection
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.pipeline.process import TIME_LIMIT, seconds
from apertium_build.plan.building import Built, bring_up_to_date
from apertium_build.support.errors import BuildError
from apertium_build.support.text import clean

if TYPE_CHECKING:
    from apertium_build.words.vocabulary import Vocabulary


def add_mode_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("mode", metavar="MODE", help="a mode of modes.xml, such as eng-cat")
    add_package_arguments(parser)


def add_folder_and_time_limit(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-d", "--directory", type=Path, default=Path(), metavar="DIR", help="the package's folder"
    )
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=TIME_LIMIT,
        metavar="SECONDS",
        help="stop a stage that hangs for this long (default: %(default)g)",
    )


def add_package_arguments(parser: argparse.ArgumentParser) -> None:
    add_folder_and_time_limit(parser)
    parser.add_argument(
        "--no-build", action="store_true", help="use the built files as they are, even if stale"
    )
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")


def add_text_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", metavar="TEXT", nargs="+", help="the text, or - to read it in")


def shield_text(arguments: list[str]) -> list[str]:
    """Keep argparse from taking a word such as -ish for options, by putting a space before it."""

    def is_option(word: str) -> bool:
        is_folder = word.startswith("-d") and Path(word[2:].removeprefix("=")).is_dir()
        return word in ("-", "-h") or word.startswith("--") or is_folder

    return [
        f" {word}" if word.startswith("-") and not is_option(word) and before != "-d" else word
        for before, word in zip(["", *arguments], arguments, strict=False)
    ]


def built_of(
    args: argparse.Namespace, modes: Collection[str] = (), *, is_quiet: bool = False
) -> Built:
    """The package, with `modes` or everything up to date. The build's warnings may be shown."""
    announce = partial(print, "Bringing the build up to date...", file=sys.stderr)
    built = bring_up_to_date(args.directory, modes, skip=args.no_build, if_slow=announce)
    if built.output and not is_quiet:
        print(built.output, file=sys.stderr)
    return built


def vocabulary_of(args: argparse.Namespace) -> Vocabulary:
    """Of the built package. The build's warnings would hide the answer, and are left out."""
    from apertium_build.words.vocabulary import Vocabulary

    gc.disable()  # A dictionary is a million objects, and the command soon ends.
    atexit.register(gc.freeze)
    built = built_of(args, is_quiet=True)
    return Vocabulary.open(built.root, built.packages if built.description else [], args.time_limit)


def text_of(args: argparse.Namespace) -> str:
    typed = os.fsencode(" ".join(word.removeprefix(" ") for word in args.text))
    data = sys.stdin.buffer.read() if args.text == ["-"] else typed
    if not (text := clean(data, "TEXT", may_be_empty=True).decode().strip()):
        raise BuildError("the text is empty", "give a word or a sentence after the mode")
    return text


def as_objects(value: object) -> object:
    """With each named tuple in it as a dictionary, so that JSON has its names."""
    if hasattr(value, "_asdict"):
        return {name: as_objects(each) for name, each in value._asdict().items()}
    return list(map(as_objects, value)) if isinstance(value, list | tuple) else value


def print_json(answer: object) -> None:
    print(json.dumps(answer, ensure_ascii=False, indent=2, default=os.fspath))
