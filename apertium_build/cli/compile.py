"""`apertium-build compile`: what lt-comp does, with its flags."""

from __future__ import annotations

import argparse
import os
import sys

from apertium_build.sources import dix
from apertium_build.support.atomic import write_bytes
from apertium_build.support.errors import BuildError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "direction", choices=("lr", "rl", "u"), help="read the left side, or the right side"
    )
    parser.add_argument("input", metavar="IN", help="a .dix, or AT&T text, plain or gzipped")
    parser.add_argument("output", metavar="OUT", help="the binary to write")
    parser.add_argument("acx", metavar="ACX", nargs="?", help="equivalent letters, for lr")
    dix.add_flags(parser)


def run(args: argparse.Namespace) -> int:
    if os.path.isfile(args.output):
        for source in filter(None, (args.input, args.acx)):
            if os.path.samefile(source, args.output):
                raise BuildError("the output would replace a source", "name another file", source)
    settings = dix.Settings(args.direction, args.acx).with_flags(args)
    compiled = dix.compile_file(args.input, settings, dix.load)
    for problem in compiled.problems:
        print(problem, file=sys.stderr)
    if args.output == "-":
        sys.stdout.buffer.write(compiled.data)
        return 0
    write_bytes(args.output, compiled.data)
    if args.output != "/dev/stdout":
        for name, (states, arcs) in compiled.sections.items():
            print(name, states, arcs)
    return 0
