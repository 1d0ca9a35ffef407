"""`apertium-build cross`: draft a bidix from two pairs that share a language."""

from __future__ import annotations

import argparse
import gc
import sys
from pathlib import Path

from apertium_build.cli.new_file import add_output_arguments, check_free
from apertium_build.learn.cross.draft import Draft, cross
from apertium_build.package.model import is_language_code
from apertium_build.support.atomic import write_text
from apertium_build.support.errors import BuildError, shown


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", metavar="A-C", help="the new pair, such as eng-cat")
    for name in ("first", "second"):
        parser.add_argument(name, metavar=name.upper(), type=Path, help="a pair's folder or bidix")
    add_output_arguments(parser, "apertium-A-C.A-C.dix")
    parser.add_argument(
        "--unchecked", action="store_true", help="keep words that the two languages do not have"
    )
    parser.add_argument("--json", action="store_true", help="print the answer as JSON")


def run(args: argparse.Namespace) -> int:
    code = args.code.removeprefix("apertium-")
    left, _, right = code.partition("-")
    if left == right or not (is_language_code(left) and is_language_code(right)):
        raise BuildError(f'"{code}" is not a pair', "name two languages, as in eng-cat")
    output = args.output or Path(f"apertium-{code}.{code}.dix")
    check_free(output, args.force)
    gc.disable()  # All that is made lives to the end, so collecting would only cost time.
    # The user may stand in the new pair, or in the folder above the packages.
    homes = [output.absolute().parent, Path.cwd(), Path.cwd() / f"apertium-{code}"]
    draft = cross((left, right), (args.first, args.second), [] if args.unchecked else homes)
    write_text(output, draft.text)
    if args.json:
        from apertium_build.cli.mode_arguments import print_json

        facts = {"pair": code, "pivot": draft.pivot, "output": output, "checked": draft.checked}
        print_json(facts | draft.counts._asdict())
        _print_warnings(draft)
    else:
        print(f"Wrote {shown(output)}")
        print_counts(draft)
    return 0


def print_counts(draft: Draft) -> None:
    counts = draft.counts
    print(f"Crossed {sum(counts)} pairs of words through {draft.pivot}:")
    print(f"{counts.enabled:8} enabled, each the default in one direction or both")
    print(f'{counts.alternatives:8} other translations, with i="yes"')
    print(f'{counts.doubtful:8} doubtful, with i="yes"')
    if draft.checked:
        languages = " or ".join(map(shown, draft.checked.values()))
        print(f"{counts.left_out:8} left out, for a word that is not in {languages}")
    _print_warnings(draft)


def _print_warnings(draft: Draft) -> None:
    for problem in draft.warnings:
        print(problem, file=sys.stderr)
