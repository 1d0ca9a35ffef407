"""`apertium-build serve`: as `watch`, with a page to translate and test in."""

from __future__ import annotations

import argparse
import threading
from contextlib import closing

from apertium_build.cli import watch
from apertium_build.live.answers import Answers
from apertium_build.live.server import USUAL_PORT, Server
from apertium_build.package.modes import read_modes
from apertium_build.support.colour import paint
from apertium_build.support.errors import BuildError, did_you_mean


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("mode", metavar="MODE", nargs="?", help="the mode that the page starts in")
    watch.configure(parser)
    parser.add_argument(
        "--port", type=port, metavar="N", help=f"0 for any free one (default: {USUAL_PORT} if free)"
    )


def run(args: argparse.Namespace) -> int:
    loop = watch.loop_of(args)
    if args.mode and (loop.root / "modes.xml").is_file():
        names = [mode.name for mode in read_modes(loop.root / "modes.xml")]
        if args.mode not in names:
            hint = did_you_mean(args.mode, names) or f"the modes are: {', '.join(names)}"
            raise BuildError(f'there is no mode "{args.mode}"', hint, loop.root / "modes.xml")
    with (
        closing(Answers(loop, args.mode)) as answers,
        Server.listening(answers, args.port) as server,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        print(f"Open {paint(server.url, 'bold')} in a browser. Press Ctrl-C to stop.", flush=True)
        return watch.until_stopped(loop)


def port(text: str) -> int:
    if not 0 <= int(text) < 2**16:
        raise ValueError(text)
    return int(text)
