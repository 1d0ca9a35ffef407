"""`apertium-build lsp`: the language server, on standard input and output."""

from __future__ import annotations

import argparse
from importlib.util import find_spec
from pathlib import Path

from apertium_build.support.errors import BuildError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--trust",
        action="append",
        default=[],
        type=Path,
        metavar="DIR",
        help="build the packages in this folder on each save, and run their modes; may be repeated",
    )
    # Many editors add this.
    parser.add_argument("--stdio", action="store_true", help=argparse.SUPPRESS)


def run(args: argparse.Namespace) -> int:
    # This module came with pygls 2.
    if not (find_spec("pygls") and find_spec("pygls.lsp.server")):
        raise BuildError(
            "the language server needs the Python package pygls, version 2 or later",
            "install it with: pipx inject apertium-build 'pygls>=2'\n"
            "or, in the Python that runs apertium-build: pip install 'pygls>=2'",
        )
    from apertium_build.editor.server import serve

    return serve([each.expanduser().resolve() for each in args.trust])
