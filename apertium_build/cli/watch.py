"""`apertium-build watch`: rebuild and test on each save."""

from __future__ import annotations

import argparse
import signal
from contextlib import suppress
from pathlib import Path

from apertium_build.cli.mode_arguments import add_folder_and_time_limit
from apertium_build.live.checking import Settings
from apertium_build.live.loop import Loop
from apertium_build.live.news import News
from apertium_build.locate.mirror import is_writable
from apertium_build.locate.search import sconstruct_in
from apertium_build.measure.corpora import read_corpus_options
from apertium_build.plan.building import package_folder
from apertium_build.plan.description import describe
from apertium_build.support.errors import BuildError


def configure(parser: argparse.ArgumentParser) -> None:
    add_folder_and_time_limit(parser)
    parser.add_argument(
        "--corpus",
        action="append",
        default=[],
        metavar="[LANG=]FILE",
        help="after each save, show how this text's translation differs from the last commit's",
    )
    parser.add_argument(
        "--against", default="HEAD", metavar="REV", help="compare with this git revision instead"
    )


def run(args: argparse.Namespace) -> int:
    loop = loop_of(args)
    print(f"Watching {loop.root.name}. Press Ctrl-C to stop.", flush=True)
    return until_stopped(loop)


def loop_of(args: argparse.Namespace) -> Loop:
    root = package_folder(args.directory).resolve()
    languages = None
    if args.corpus or not sconstruct_in(root):  # Without one, `describe` says what to do.
        packages = describe(root).packages
        languages = packages[0].languages if [each.root for each in packages] == [root] else None
    if not is_writable(root):
        hint = "copy the package to a folder of your own, or run: chmod -R u+w ."
        raise BuildError("this folder is read-only", hint, root)
    corpora = read_corpus_options(args.corpus, languages, lambda n: Path(n).expanduser().absolute())
    return Loop(root, Settings(args.time_limit, corpora, args.against), News())


def until_stopped(loop: Loop) -> int:
    """Being stopped is the usual way to end, so it is no failure."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        loop.run()
    return 0
