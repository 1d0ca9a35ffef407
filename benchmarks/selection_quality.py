"""How often learned selection picks the word that a translator used.

usage: selection_quality.py PAIR MODE REVERSE_MODE CATALOGUES [dev]

PAIR is a built pair from English, and CATALOGUES a folder of .mo files for its other language.
Their messages are dealt into four parts that share none: the English of one is the source text,
the translations of another the target text, and the last two are for development and the test.
An ambiguous word of the test counts if its reference has the lemma of just one of its translations,
and a choice is right if it is that one. Messages of one program flatter learned defaults.
"""

from __future__ import annotations

import gettext
import re
import sys
import tempfile
import zlib
from pathlib import Path

from measure import APERTIUM_BUILD, measure, print_table

from apertium_build.pipeline.direction import Direction
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources import stream

PARTS = ["source"] * 4 + ["target"] * 4 + ["dev", "test"]
Messages = list[tuple[str, str]]


def dealt(catalogues: Path) -> dict[str, Messages]:
    parts: dict[str, Messages] = {name: [] for name in PARTS}
    seen = set()
    for path in sorted(catalogues.rglob("*.mo")):
        with open(path, "rb") as file:
            catalogue = gettext.GNUTranslations(file)._catalog
        for key, translation in catalogue.items():
            if not key or not isinstance(key, str):
                continue
            # Without the context, and the marks of keyboard shortcuts.
            sides = [
                " ".join(re.sub("[_~]", "", t).split()) for t in (key.split("\4")[-1], translation)
            ]
            names = {re.sub(r"\W", "", side).lower() for side in sides}
            if len(names) == 2 and all(names) and not names & seen:
                seen |= names
                parts[PARTS[zlib.crc32(sides[0].encode()) % len(PARTS)]].append(tuple(sides))
    return parts


def lemma(reading: str) -> str:
    return stream.Form.parse(reading).lemma.lower()


def after(pipeline: Pipeline, stages: list[Stage], texts: list[str]) -> list[str]:
    for stage in stages:
        texts = pipeline.run_batch(stage, texts)
    return texts


class Judge:
    """A word counts if the reference has the lemma of just one of its translations."""

    def __init__(self, pipeline: Pipeline, reverse: Pipeline, messages: Messages) -> None:
        self.pipeline = pipeline
        sources, references = ([stream.escape(m[i]) + ".[]" for m in messages] for i in (0, 1))
        at = pipeline.stages.index(Direction.of(pipeline).bidix)
        self.looked_up = after(pipeline, list(pipeline.stages[: at + 1]), sources)
        analysed = after(reverse, [Direction.of(reverse).analyser], references)
        self.answers = {}
        for line, (text, reference) in enumerate(zip(self.looked_up, analysed, strict=True)):
            used = {lemma(reading) for unit in stream.units(reference) for reading in unit[1:]}
            for place, unit in enumerate(stream.units(text)):
                options = set(map(lemma, unit[1:]))
                if len(options) > 1 and len(options & used) == 1:
                    self.answers[line, place] = (options & used).pop()

    def right(self, stages: list[Stage]) -> set[tuple[int, int]]:
        """Transfer takes the first translation that selection leaves."""
        lines = list(map(stream.units, after(self.pipeline, stages, self.looked_up)))
        return {at for at, word in self.answers.items() if lemma(lines[at[0]][at[1]][1]) == word}


def main(pair: str, mode: str, reverse: str, catalogues: str, part: str = "test") -> None:
    parts, pipeline = dealt(Path(catalogues)), Pipeline.load(Path(pair), mode)
    judge = Judge(pipeline, Pipeline.load(Path(pair), reverse), parts[part])
    own = [stage for stage in pipeline.stages if stage.program == "lrx-proc"]
    with tempfile.TemporaryDirectory() as scratch:
        texts = []
        for side, name in enumerate(("source", "target")):
            text = "".join(f"{message[side]}\n" for message in parts[name])
            Path(scratch, name).write_text(text, encoding="utf-8")
            texts += [f"--{name}", Path(scratch, name)]
        rules, compiled = Path(scratch, "learned.lrx"), Path(scratch, "learned.bin")
        measure(*APERTIUM_BUILD, "learn", "selection", mode, "-d", pair, *texts, "-o", rules)
        if not rules.exists():
            sys.exit("nothing was learned")
        measure("lrx-comp", rules, compiled)
        count = rules.read_text(encoding="utf-8").count("<rule ")
        learned = [Stage(("lrx-proc", "-m", str(compiled)))]
        methods = {
            "the bidix's first translation": [],
            "the pair's own rules": own,
            f"the pair's own, then the {count} learned": own + learned,
        }
        right = {name: len(judge.right(stages)) for name, stages in methods.items()}
    total = len(judge.answers)
    rows = [[name, found, f"{found / total:.1%}"] for name, found in right.items()]
    print_table(["Chosen by", f"Right, of {total}", "Share"], rows)
    print("\nMessages:", ", ".join(f"{len(found)} {name}" for name, found in parts.items()))


if __name__ == "__main__":
    if len(sys.argv) not in (5, 6):
        sys.exit(__doc__)
    main(*sys.argv[1:])
