"""Writing the man pages and the shells' completions: python -m apertium_build.cli.manual FOLDER."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from build_manpages.manpage import Manpage

from apertium_build.cli import completion
from apertium_build.cli.main import COMMANDS, parser_for
from apertium_build.support import atomic

_COMPLETIONS = {
    "bash": "bash-completion/completions/apertium-build",
    "zsh": "zsh/site-functions/_apertium-build",
    "fish": "fish/vendor_completions.d/apertium-build.fish",
}


def write(share: Path) -> None:
    """Write them where they belong below a `share` folder."""
    top, _ = parser_for(None)
    overview = argparse.ArgumentParser(top.prog, "%(prog)s COMMAND ...", top.description)
    listed = "\n".join(
        f".TP\n.BR apertium\\-build\\-{name} (1)\n{summary}" for name, summary in COMMANDS.items()
    )
    page = _page(overview, top.prog, "tools for Apertium languages and pairs")
    atomic.write_text(share / f"man/man1/{top.prog}.1", f"{page}.SH COMMANDS\n{listed}\n")
    for name, summary in COMMANDS.items():
        _, command = parser_for(name)
        assert command
        page = _page(command, f"{top.prog}-{name}", summary)
        atomic.write_text(share / f"man/man1/{top.prog}-{name}.1", page)
    for shell, path in _COMPLETIONS.items():
        atomic.write_text(share / path, completion.script_for(shell) + "\n")


def _page(parser: argparse.ArgumentParser, title: str, summary: str) -> str:
    """The library's heading has today's date, and a space in the name, which whatis refuses."""
    body = str(Manpage(parser)).partition(".SH SYNOPSIS\n")[2]
    heading = f'.TH {title.upper()} 1 "" apertium-build\n.SH NAME\n{title} \\- {summary}\n'
    return f"{heading}.SH SYNOPSIS\n{body}"


if __name__ == "__main__":
    write(Path(sys.argv[1]))
