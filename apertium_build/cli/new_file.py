"""The arguments of a command that writes one new source file."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from apertium_build.support.errors import BuildError


def add_output_arguments(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help=f"the file to write (default: {default})"
    )
    parser.add_argument("--force", action="store_true", help="replace OUT if it exists")


def check_free(output: Path, force: bool) -> None:
    """Refuse before the work starts, and not after it."""
    if output.is_dir():
        raise BuildError("this is a folder", "give -o the name of a file", output)
    if os.path.lexists(output) and not (force or output.is_char_device() or output.is_fifo()):
        hint = "name another with -o, or add --force to replace it"
        raise BuildError("this file exists already", hint, output)
    folder = next(parent for parent in output.absolute().parents if parent.exists())
    if not output.exists() and not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise BuildError("no file can be written here", "name another place with -o", folder)
