"""`apertium-build learn`: lexical selection or transfer weights, from plain text."""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from apertium_build.cli import mode_arguments
from apertium_build.cli.new_file import add_output_arguments, check_free
from apertium_build.learn.language_check import check_languages
from apertium_build.learn.lesson import Learned, Lesson
from apertium_build.learn.selection import learner as selection
from apertium_build.learn.texts import Texts, read_texts
from apertium_build.learn.transfer import learner as transfer
from apertium_build.learn.trial import Trial, try_out
from apertium_build.pipeline.stages import Pipeline
from apertium_build.plan.description import describe
from apertium_build.support.atomic import write_text
from apertium_build.support.colour import paint
from apertium_build.support.errors import BuildError, Problem, shown, warning

_LEARNERS = {
    "selection": (selection, "learn which translation of an ambiguous word to choose"),
    "transfer": (transfer, "learn weights for recursive rules that compete for the same words"),
}
_CHANGES_SHOWN = 5


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(title="what to learn", metavar="KIND", required=True)
    for name, (learner, summary) in _LEARNERS.items():
        kind = kinds.add_parser(name, help=summary, description=summary)
        kind.set_defaults(learner=learner)
        mode_arguments.add_mode_arguments(kind)
        for flag, about in (
            ("--source", "text in the mode's source language, a sentence on each line"),
            ("--target", "any text in its target language"),
            ("--reference", "a translation of the source text, line by line, for WER and BLEU"),
        ):
            required = flag != "--reference"
            kind.add_argument(flag, type=Path, metavar="FILE", required=required, help=about)
        add_output_arguments(kind, "where the pair's build looks for it")
        kind.add_argument(
            "--max-readings",
            type=_readings,
            default=64,
            metavar="N",
            help="the most readings to try for one sentence (default: %(default)s)",
        )


def run(args: argparse.Namespace) -> int:
    if args.output:
        check_free(args.output, args.force)
    built = mode_arguments.built_of(args, [args.mode])
    pipeline, packages = Pipeline.load(built.root, args.mode, args.time_limit), built.packages
    usual = args.learner.usual_path(pipeline, packages[0].name if packages else built.root.name)
    output = args.output or usual
    check_free(output, args.force)
    texts = read_texts(args.source, args.target, args.reference)
    with tempfile.TemporaryDirectory() as scratch, _Progress() as progress:
        lesson = Lesson(pipeline, packages, texts, Path(scratch), args.max_readings, progress)
        doubts = check_languages(lesson)
        learned: Learned = args.learner.learn(lesson)
        write_text(output, learned.text)
        try:
            trial = try_out(lesson, learned)
        except BuildError as error:
            note = warning("the file is written, but could not be tried out", path=output)
            raise BuildError.of([note, *error.problems]) from None
    if packages and output.resolve() == usual.resolve():
        doubts += _if_unused(output, built.root)
    if args.json:
        _print_json(args.mode, output, texts, learned, trial)
    else:
        _print_report(output, texts, learned, trial)
        if packages and output.resolve() != usual.resolve():
            print(f"To build with it, move it to {shown(usual)}")
    skips = [
        warning(f"{stage.program} died on {count} of the sentences, so they were left out")
        for stage, count in Counter(lesson.skipped).items()
    ]
    for problem in (*doubts, *learned.warnings, *trial.warnings, *skips):
        print(problem, file=sys.stderr)
    return 0


def _if_unused(output: Path, root: Path) -> list[Problem]:
    rules = (rule for package in describe(root).packages for rule in package.rules)
    if any(source.name == output.name for rule in rules for source in rule.sources):
        return []
    hint = "if SConstruct has its own rule for this stage's file, make it with\n"
    hint += "env.LearnedLrxComp or env.WeightedRtxComp, and give this as the second source"
    return [warning("scons does not build with this file yet", hint, output)]


def _readings(text: str) -> int:
    if not text.isdecimal() or int(text) < 2:
        raise argparse.ArgumentTypeError("give a whole number, 2 or more")
    return int(text)


class _Progress:
    """One line that is redrawn on a terminal; in a log, a line for each tenth."""

    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._last = ("", 0)

    def __enter__(self) -> _Progress:
        return self

    def __exit__(self, *failure: object) -> None:
        if self._is_live:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    def __call__(self, work: str, done: int, total: int) -> None:
        line = f"{work}: {done} of {total} lines" if total else f"{work}..."
        if self._is_live:
            print(f"\r\x1b[K{line}", end="", file=sys.stderr, flush=True)
        elif self._last != (now := (work, 10 * done // (total or 1))):
            self._last = now
            print(line, file=sys.stderr, flush=True)


def _print_report(output: Path, texts: Texts, learned: Learned, trial: Trial) -> None:
    rules = f"{learned.rules} rule{'s' * (learned.rules != 1)}"
    lines = texts.training.total()
    print(f"Wrote {shown(output)}: {rules}, from {learned.choices} choices in {lines} lines")
    print(f"It changes {len(trial.changes)} of the {len(texts.aside)} lines that were kept aside")
    for change in sorted(trial.changes, key=lambda each: len(each.source) > 80)[:_CHANGES_SHOWN]:
        print(f"  {change.source}")
        print(paint(f"  - {change.before}", "red"))
        print(paint(f"  + {change.after}", "green"))
    if len(trial.changes) > _CHANGES_SHOWN:
        print(f"  and {len(trial.changes) - _CHANGES_SHOWN} more, which --json lists")
    if trial.quality:
        before, after = trial.quality
        print(f"WER   {before.wer:6.2f} % before, {after.wer:6.2f} % after")
        if before.bleu is not None and after.bleu is not None:
            print(f"BLEU  {before.bleu:6.2f}   before, {after.bleu:6.2f}   after")


def _print_json(mode: str, output: Path, texts: Texts, learned: Learned, trial: Trial) -> None:
    before, after = (each._asdict() for each in trial.quality) if trial.quality else (None, None)
    mode_arguments.print_json(
        {
            "mode": mode,
            "output": output,
            "rules": learned.rules,
            "choices": learned.choices,
            "training_lines": texts.training.total(),
            "aside_lines": len(texts.aside),
            "changes": [change._asdict() for change in trial.changes],
            "before": before,
            "after": after,
        }
    )
