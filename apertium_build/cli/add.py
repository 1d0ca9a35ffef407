"""`apertium-build add`: put a word into each dictionary that lacks it, build, and try it."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from shlex import quote

from apertium_build.cli import add_questions, mode_arguments
from apertium_build.cli.word_tables import in_a_line, print_rows
from apertium_build.plan.building import BuildFailed
from apertium_build.sources.stream import Form, tag_text
from apertium_build.support.colour import paint, painted
from apertium_build.support.errors import BuildError, counted, shown
from apertium_build.words.adding.checking import Checked, check
from apertium_build.words.adding.from_table import PlannedTable, plan_table
from apertium_build.words.adding.plan import Addition, Plan
from apertium_build.words.adding.proposal import Proposal, Wish, propose
from apertium_build.words.guessing.questions import in_words
from apertium_build.words.vocabulary import Vocabulary

_MOST_ROWS, _MOST_FAILURES = 12, 5

prepare = mode_arguments.shield_text


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "words",
        metavar="WORD",
        nargs="*",
        help="the lemma, and in a pair its translation; other forms may follow each after commas",
    )
    parser.add_argument("--pos", default="", metavar="TAG", help="the part of speech: n, or n.f")
    parser.add_argument(
        "--like",
        nargs="+",
        default=[],
        metavar="WORD",
        help="a word that inflects the same way, and in a pair perhaps one for the translation",
    )
    parser.add_argument(
        "--from", dest="table", type=Path, metavar="FILE", help="add each row of a table"
    )
    parser.add_argument("--yes", action="store_true", help="take the best guess without asking")
    parser.add_argument("--dry-run", action="store_true", help="show the changes, and make none")
    parser.add_argument("--all", action="store_true", help="list every form that was tried")
    mode_arguments.add_package_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.table and (args.words or args.like or args.pos):
        raise BuildError("--from takes no word, --pos or --like", "put them in the table")
    if not args.table and not args.words:
        raise BuildError(
            "no word was given", "give WORD, in a pair WORD TRANSLATION, or --from FILE"
        )
    vocabulary = mode_arguments.vocabulary_of(args)
    if args.table:
        planned = plan_table(vocabulary, args.table, guess=args.yes)
    else:
        proposal = _proposal(vocabulary, args)
        if proposal.doubtful and not args.yes:
            return _list_candidates(proposal, args)
        planned = PlannedTable(Plan(vocabulary), [], [], [])
        planned.plan.add(proposal.best, [wish.like for wish in proposal.wishes])
    return _carry_out(vocabulary, planned, args)


def _proposal(vocabulary: Vocabulary, args: argparse.Namespace) -> Proposal:
    codes = [each.code for each in vocabulary.languages]
    wanted = " and then ".join(f"one of {code}" for code in codes)
    if len(args.words) != len(codes):
        hint = f"give {wanted}; put quotation marks round a word that has spaces"
        raise BuildError(f"this takes {counted(len(codes), 'word')}, not {len(args.words)}", hint)
    if len(args.like) > len(codes):
        raise BuildError("--like has too many words", f"give {wanted}, after the new words")
    models = [*args.like, "", ""]
    # The tags after the part of speech, such as gender, are the first word's own.
    wishes = [Wish.typed(w, "" if at else args.pos, models[at]) for at, w in enumerate(args.words)]
    proposal = propose(vocabulary, wishes)
    for note in proposal.notes:
        print(f"note: {note}", file=sys.stderr)
    is_asking = sys.stdin.isatty() and sys.stdout.isatty() and not (args.yes or args.json)
    return add_questions.settled(proposal) if is_asking else proposal


def _list_candidates(proposal: Proposal, args: argparse.Namespace) -> int:
    if args.json:
        mode_arguments.print_json({"added": [], "written": False, "proposal": proposal.as_json()})
    for number, candidates in enumerate(() if args.json else proposal.candidates):
        if number not in proposal.doubtful:
            state = "would get" if candidates[0].is_new else "has"
            print(f'{candidates[0].language} {state} "{candidates[0].lemma}"\n')
        elif question := proposal.question(number):
            add_questions.print_candidates(candidates)
            add_questions.print_question(question)
            print()
    sys.stdout.flush()
    word = proposal.wishes[proposal.doubtful[0]].lemma
    hint = f"give more of its forms after commas ({quote(word + ',FORM')}), --pos or --like;\n"
    hint += "or take the first candidate with --yes"
    raise BuildError(f'"{word}" is not certain, so nothing was added', hint)


def _carry_out(vocabulary: Vocabulary, planned: PlannedTable, args: argparse.Namespace) -> int:
    additions, changes = planned.plan.additions, planned.plan.changes()
    is_written = bool(changes) and not args.dry_run
    checked: list[list[Checked]] = []
    if is_written:
        changes.apply()
    if is_written and not args.no_build:
        _build(args, changes.paths)
        checked = check(vocabulary, [each.words for each in additions])
    if args.json:
        added = [
            {
                **addition.as_json(),
                "line": planned.lines[at] if planned.lines else None,
                "checks": [each.as_json() for each in checked[at]] if checked else [],
            }
            for at, addition in enumerate(additions)
        ]
        problems = [
            {"line": p.line, "message": p.message, "hint": p.hint} for p in planned.problems
        ]
        answer = {"added": added, "written": is_written, "files": changes.paths}
        answer |= {"diff": changes.diff(), "problems": problems, "skipped": planned.untranslated}
        mode_arguments.print_json(answer)
    else:
        _print(planned, checked, args)
        if args.dry_run and changes:
            print(f"{changes.diff()}\nNothing was written.")
        elif changes:
            print(f"Changed {', '.join(map(shown, changes.paths))}")
        elif not planned.problems:
            print("Nothing to add.")
    sys.stdout.flush()
    for problem in planned.problems:
        print(painted(problem, sys.stderr), file=sys.stderr)
    return int(bool(planned.problems) or not all(one.is_usable for some in checked for one in some))


def _build(args: argparse.Namespace, changed: Sequence[Path]) -> None:
    try:
        mode_arguments.built_of(args, is_quiet=True)
    except BuildFailed as failure:
        print(failure.output, file=sys.stderr)
        hint = f"the new entries are in {', '.join(map(shown, changed))}"
        raise BuildError("the words were added, but the build then failed", hint) from None


def _print(
    planned: PlannedTable, checked: Sequence[list[Checked]], args: argparse.Namespace
) -> None:
    for at, addition in enumerate(planned.plan.additions):
        if args.table:
            _print_row(addition, planned.lines[at])
        else:
            _print_addition(addition, is_dry=args.dry_run)
        for each in checked[at] if checked else ():
            _print_checked(each, is_brief=bool(args.table), is_whole=args.all)
    print()
    if args.table:
        new = sum(each.is_new for each in planned.plan.additions)
        counts = [
            (new, "to add" if args.dry_run else "added"),
            (len(planned.plan.additions) - new, "there already"),
            (len(planned.untranslated), "left out for want of a translation"),
            (len({each.line for each in planned.problems}), "not added: see below"),
        ]
        print("Rows: " + ("; ".join(f"{n} {what}" for n, what in counts if n) or "none"))


def _print_addition(addition: Addition, *, is_dry: bool) -> None:
    for part, word in zip(addition.parts, [*addition.words, None], strict=False):
        verb = "has" if not part.gets else "would get" if is_dry else "gets"
        sort = f" ({in_words(word.tags)}): {in_a_line(word.forms, 8)}" if word else ""
        print(f"{part.dictionary} {verb} {paint(part.word, 'bold')}{sort}")
        for line in (*part.has, *(paint(each, "green") for each in part.gets), part.note):
            if line:
                print(f"  {line}")


def _print_row(addition: Addition, line: int) -> None:
    getting = ", ".join(part.dictionary for part in addition.parts if part.gets)
    state = f"added to {getting}" if getting else "there already"
    print(f"line {line}: {paint(addition.parts[-1].word, 'bold')}: {state}")
    for word, part in zip(addition.words, addition.parts, strict=False):
        if part.gets:
            print(f"  {word.language} ({in_words(word.tags)}): {in_a_line(word.forms, 6)}")
    if addition.is_new and addition.parts[-1].note:
        print(f"  {addition.parts[-1].note}")


def _print_checked(checked: Checked, *, is_brief: bool, is_whole: bool) -> None:
    failed, total = checked.failed, len(checked.outcomes)
    if is_brief and not failed and not is_whole:
        return
    marks = " or ".join(sorted({each.mark for each in failed}))
    verdict = f"{len(failed)} of {counted(total, 'form')} come out with {marks}"
    verdict = paint(verdict, "red") if failed else f"{counted(total, 'form')}, none fails"
    print(f"  {checked.mode}: {verdict}" if is_brief else f"\n{checked.mode}: {verdict}")
    listed = checked.outcomes
    if not is_whole:
        good = [] if is_brief else [each for each in listed if not each.mark][:_MOST_ROWS]
        listed = [each for each in listed if each in good or each in failed[:_MOST_FAILURES]]
    indent = 4 if is_brief else 2
    rows = [(e.form, tag_text(Form.of_entry(e.analysis).tags), f"-> {e.output}") for e in listed]
    print_rows(rows, indent)
    if len(listed) < total and not is_brief:
        print(f"  and {total - len(listed)} more; --all shows them")
    for line in (line for reason in checked.reasons for line in reason.split("\n")):
        print(" " * indent + line)
    if failed and not checked.reasons:
        print(" " * indent + f"apertium-build why {checked.mode} '{failed[0].analysis}' says why")
