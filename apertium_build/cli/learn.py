"""`apertium-build learn`: lexical selection or transfer weights, from plain text."""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from apertium_build.cli import mode_arguments
from apertium_build.cli.new_file import add_output_arguments, check_free
from apertium_build.learn import wording
from apertium_build.learn.language_check import check_languages, spelt_for
from apertium_build.learn.lesson import Lesson
from apertium_build.learn.proposals import Proposals
from apertium_build.learn.selection import learner as selection
from apertium_build.learn.selection.missing_stage import add_selection_stage
from apertium_build.learn.texts import read_texts
from apertium_build.learn.transfer import learner as transfer
from apertium_build.learn.trial import try_out
from apertium_build.pipeline.stages import Pipeline
from apertium_build.plan.description import describe
from apertium_build.support.atomic import write_text
from apertium_build.support.colour import on_terminal
from apertium_build.support.errors import BuildError, Problem, counted, shown, warning

_LEARNERS = {
    "selection": (selection, "learn which translation of an ambiguous word to choose"),
    "transfer": (transfer, "learn weights for recursive rules that compete for the same words"),
}
_OWN_FLAGS = {
    "selection": ("--edit-modes", "add lrx-proc to the mode in modes.xml, if it has none"),
    "transfer": ("--override", "let learned weights beat the weights and exceptions in the rules"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(title="what to learn", metavar="KIND", required=True)
    for name, (learner, summary) in _LEARNERS.items():
        kind = kinds.add_parser(name, help=summary, description=summary)
        kind.set_defaults(learner=learner, override=False, edit_modes=False)
        mode_arguments.add_mode_arguments(kind)
        for flag, about in (
            ("--source", "text in the mode's source language, a sentence on each line"),
            ("--target", "any text in its target language"),
            ("--reference", "a translation of the source text, line by line, to judge rules by"),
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
        kind.add_argument("-n", "--dry-run", action="store_true", help="report, but write nothing")
        flag, about = _OWN_FLAGS[name]
        kind.add_argument(flag, action="store_true", help=about)


def run(args: argparse.Namespace) -> int:
    if args.output:
        check_free(args.output, args.force or args.dry_run)
    built = mode_arguments.built_of(args, [args.mode])
    pipeline, packages = Pipeline.load(built.root, args.mode, args.time_limit), built.packages
    usual = args.learner.usual_path(pipeline, packages[0].name if packages else built.root.name)
    output = args.output or usual
    check_free(output, args.force or args.dry_run)
    texts = spelt_for(pipeline, read_texts(args.source, args.target, args.reference))
    with tempfile.TemporaryDirectory() as scratch, _Progress() as progress:
        lesson = Lesson(
            pipeline, packages, texts, Path(scratch), args.max_readings, progress, args.override
        )
        problems = check_languages(lesson)
        proposals: Proposals = args.learner.learn(lesson)
        trial = try_out(lesson, proposals)
    rules, lines = [effect.rule for effect in trial.kept], texts.training.total()
    is_written, is_in_place = bool(rules) and not args.dry_run, output.resolve() == usual.resolve()
    if is_written:
        write_text(output, proposals.text(rules))
    if args.json:
        facts = {"mode": args.mode, "output": output, "written": is_written, "rules": len(rules)}
        facts |= {"choices": proposals.choices, "training_lines": lines}
        mode_arguments.print_json(
            {**facts, "aside_lines": len(texts.aside), **wording.as_json(trial)}
        )
    else:
        origin = f"from {counted(proposals.choices, 'choice')} in {counted(lines, 'line')}"
        if rules:
            verb = "Wrote" if is_written else "Would write"
            print(f"{verb} {shown(output)}: {counted(len(rules), 'rule')}, {origin}")
        else:
            print(f"Wrote nothing: no rule {origin} is clearly better than what the pair does now")
            print("The pair may be right as it is. If not, try with more text in both languages")
        for line in wording.report(trial, texts):
            print(line)
        if is_written and packages and not is_in_place:
            print(f"To build with it, move it to {shown(usual)}")
    if not rules and output.is_file():
        hint = "nothing new was learned to replace it; to go without it, delete it"
        problems.append(warning("this earlier file is kept", hint, output))
    problems += [*proposals.warnings, *trial.warnings]
    for stage, count in Counter(lesson.skipped).items():
        message = f"{stage.program} died on {count} of the sentences, so they were left out"
        problems.append(warning(message))
    for problem in problems:
        print(problem, file=sys.stderr)
    may_build = is_written and is_in_place
    has_stage = bool(proposals.positions) or _offer_stage(args, pipeline, proposals, may_build)
    if has_stage and may_build and packages:
        for problem in _if_unused(output, built.root):
            print(problem, file=sys.stderr)
    return 0


def _offer_stage(
    args: argparse.Namespace, pipeline: Pipeline, proposals: Proposals, may_edit: bool
) -> bool:
    """Whether the stage was added. Without its rules in their place, it would stop the build."""
    message = f"{args.mode} has no stage that would run learned rules"
    try:
        changes = add_selection_stage(pipeline, proposals.positions.start)
    except (BuildError, OSError):
        hint = (
            "after the bidix it needs lrx-proc -m, and apertium-transfer -b must not read the bidix"
        )
        print(warning(message, hint), file=sys.stderr)
        return False
    if not (may_edit and args.edit_modes):
        advice = "make this whole change, or run again with --force --edit-modes:"
        if not may_edit:
            advice = "when the pair has learned rules, it will need this whole change:"
        hint = f"{advice}\n{changes.diff()}"
        print(warning(message, hint), file=sys.stderr)
        if not may_edit or args.json or not _agrees("Make this change to modes.xml?"):
            return False
    changes.apply()
    print(f"Added lrx-proc to {args.mode} in {shown(changes.paths[0])}", file=sys.stderr)
    return True


def _agrees(question: str) -> bool:
    if not (sys.stdin.isatty() and on_terminal(sys.stderr)):
        return False
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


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
