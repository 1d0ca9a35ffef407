"""Times crossing beside compiling, and learning at 10,000 lines beside 100,000."""

from __future__ import annotations

import argparse
import random
import shutil
import string
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from large_pair import Language, bidix
from measure import APERTIUM_BUILD, measure
from targets import Row, report

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
ENTRIES = 30_000

NOUNS = {
    "cat": "el gato",
    "dog": "el perro",
    "book": "el libro",
    "cake": "el pastel",
    "garden": "el jardín",
    "house": "la casa",
    "girl": "la chica",
    "apple": "la manzana",
}


def crossing(folder: Path) -> Iterator[Row]:
    a, pivot, c = (Language(code, ENTRIES) for code in ("qaa", "qab", "qac"))
    paths = [folder / f"apertium-{code}.{code}.dix" for code in ("qaa-qab", "qab-qac")]
    compiling = 0.0
    for path, languages in zip(paths, ((a, pivot), (pivot, c)), strict=True):
        path.write_text(bidix(*languages, ENTRIES), encoding="utf-8")
        command = ("compile", "lr", path, folder / "out.bin")
        compiling += measure(*APERTIUM_BUILD, *command, repeats=3).seconds
    draft = folder / "draft.dix"
    cost = measure(*APERTIUM_BUILD, "cross", "qaa-qac", *paths, "-o", draft, "--force", repeats=3)
    if draft.read_text(encoding="utf-8").count("<e") < ENTRIES // 2:
        sys.exit("the draft has too few entries")
    work = f"`cross` of two {ENTRIES:,}-entry bidixes, against `compile` of them"
    yield Row(work, compiling, cost.seconds, 10, at_most=True)


def sentence(chance: random.Random, kind: str) -> tuple[str, str]:
    """A sentence with one choice of that kind in it, in the source and the target language."""
    subject, thing = chance.choices(list(NOUNS), k=2)
    english, spanish = f"the {subject}", NOUNS[subject]
    if kind == "selection":
        english += f" took the {thing}"
        spanish += f" {'tomó' if thing == 'apple' else 'llevó'} {NOUNS[thing]}"
    elif chance.random() < 0.5:
        english += f" found the {thing} very big"
        spanish += f" encontró {NOUNS[thing]} muy grande"
    else:
        english += f" saw the very big {thing}"
        spanish += f" vio {NOUNS[thing]} muy grande"
    # An unknown name makes each line differ from the others, and the vocabulary grow.
    name = "".join(chance.choices(string.ascii_lowercase, k=6)).title()
    english, spanish = f"{english}, {name}", f"{spanish}, {name}"
    return (english, spanish) if kind == "selection" else (spanish, english)


def learning(pair: Path, kind: str, mode: str, lines: int) -> Iterator[Row]:
    costs = []
    for count in (lines // 10, lines):
        chance, texts = random.Random(count), []
        for side, name in enumerate(("source", "target")):
            text = "".join(f"{sentence(chance, kind)[side]}\n" for _ in range(count))
            (pair / name).write_text(text, encoding="utf-8")
            texts += [f"--{name}", name]
        command = ("learn", kind, mode, *texts, "-o", "learned", "--force")
        costs.append(measure(*APERTIUM_BUILD, *command, cwd=pair))
        expected = '"apple"' if kind == "selection" else "opinion\t"
        if expected not in (pair / "learned").read_text(encoding="utf-8"):
            sys.exit(f"learn {kind} missed the rule that the texts follow")
    small, large = costs
    work = f"`learn {kind}`, {lines:,} lines against our own {lines // 10:,}"
    yield Row(work, small.seconds, large.seconds, 10, at_most=True)
    yield Row("its peak memory", small.megabytes, large.megabytes, 10, at_most=True, unit="MB")


def rows(folder: Path, args: argparse.Namespace) -> Iterator[Row]:
    yield from crossing(folder)
    pair = shutil.copytree(EXAMPLES, folder / "examples") / "pairs/apertium-eng-spa"
    measure(sys.executable, "-m", "SCons", cwd=pair)
    yield from learning(pair, "selection", "eng-spa", args.lines)
    if args.transfer:
        yield from learning(pair, "transfer", "spa-eng-recursive", args.lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--transfer", action="store_true", help="time learn transfer too (slow)")
    parser.add_argument("--lines", type=int, default=100_000, help="the size of the larger text")
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(report(rows(Path(scratch), parser.parse_args())))
