"""What `learn` does to held-out text: chrF, and the lines that get better and worse.

The text is parallel, such as NTREX-128, with a file that gives each line's document. Documents are
dealt into five parts. The source side of two is the source text, the target side of two others is
the target text, and the fifth is the test, which `learn` never sees. Each run is made twice: with
no reference, and with the translation of the source text as the reference. --folds lets more of
the parts be the test in turn, and adds up their lines.
"""

from __future__ import annotations

import argparse
import json
import resource
import subprocess
import tempfile
from pathlib import Path

from measure import APERTIUM_BUILD, print_table

from apertium_build.learn.lesson import replacing
from apertium_build.measure.diff.translator import links, translate
from apertium_build.measure.metrics import improvement
from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources.rtx_patterns import read_patterns
from apertium_build.sources.rtx_weights import for_compiler, read_weights
from apertium_build.support.text import read_lines, read_text

PARTS = 5


def dealt(args: argparse.Namespace) -> list[list[tuple[str, str]]]:
    numbers: dict[str, int] = {}
    parts: list[list[tuple[str, str]]] = [[] for _ in range(PARTS)]
    files = map(read_lines, (args.documents, args.source, args.target))
    for document, source, target in zip(*files, strict=True):
        if source.strip():
            parts[numbers.setdefault(document, len(numbers)) % PARTS].append((source, target))
    return parts


def with_learned(pipeline: Pipeline, learned: Path, args: argparse.Namespace) -> Pipeline:
    stages, binary = pipeline.stages, learned.with_suffix(".bin")
    if args.kind == "selection":
        subprocess.run(["lrx-comp", learned, binary], check=True, capture_output=True)
        at = 1 + max(
            i for i, each in enumerate(stages) if each.role in ("bidix", "lexical selection")
        )
        return replacing(pipeline, at, at, [Stage(("lrx-proc", "-m", str(binary)))])
    at = [stage.program for stage in stages].index("rtx-proc")
    (path,) = args.pair.glob(f"*.{stages[at].file.stem}")
    rules, named = read_patterns(path), learned.with_suffix(".rtx")
    text, weights = for_compiler(read_text(path), rules, read_weights(learned, path, rules)[0])
    named.write_text(text, encoding="utf-8")
    learned.write_text(weights, encoding="utf-8")
    subprocess.run(["rtx-comp", "-l", learned, named, binary], check=True, capture_output=True)
    return replacing(pipeline, at, at + 1, [stages[at].reading(binary)])


def learn(folder: Path, flags: list[str], args: argparse.Namespace) -> tuple[int, float]:
    """The number of rules, and the processor seconds."""
    command = ["learn", args.kind, args.mode, "-d", args.pair.absolute(), "--no-build", "--json"]
    command += ["--source", "source", "--target", "target", "-o", "learned", "--force", *flags]
    start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run([*APERTIUM_BUILD, *command], cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stderr)
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - start
    return json.loads(done.stdout)["rules"], seconds


def row(flags: list[str], folder: Path, args: argparse.Namespace) -> list[object]:
    parts, pipeline = dealt(args), Pipeline.load(args.pair, args.mode)
    counts, seconds, before, after, wanted = [], 0.0, [], [], []
    for fold in range(args.folds):
        test, *others = parts[fold:] + parts[:fold]
        source, target = others[0] + others[1], others[2] + others[3]
        for name, lines, side in (
            ("source", source, 0),
            ("reference", source, 1),
            ("target", target, 1),
        ):
            (folder / name).write_text("".join(f"{each[side]}\n" for each in lines), "utf-8")
        count, spent = learn(folder, flags, args)
        counts, seconds = [*counts, count], seconds + spent
        given = [line for line, _ in test]
        before += (usual := translate(links(pipeline), given))
        if count:
            after += translate(links(with_learned(pipeline, folder / "learned", args)), given)
        else:
            after += usual
        wanted += [line for _, line in test]
    found = improvement(before, after, wanted)
    chrf = f"{found.chrf_before:.2f} to {found.chrf_after:.2f}"
    cost = f"{seconds / args.folds:.0f}"
    rules = ", ".join(map(str, counts))
    return ["yes" if flags else "no", rules, len(wanted), chrf, found.better, found.worse, cost]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=("selection", "transfer"))
    parser.add_argument("pair", type=Path, help="a built pair, with no learned files")
    parser.add_argument("mode")
    for each in ("source", "target", "documents"):
        parser.add_argument(each, type=Path)
    parser.add_argument("--folds", type=int, default=1, choices=range(1, PARTS + 1))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        rows = [row(each, Path(scratch), arguments) for each in ([], ["--reference", "reference"])]
    heads = ["Reference", "Rules", "Test lines", "chrF", "Better", "Worse", "Processor seconds"]
    print_table(heads, rows)
