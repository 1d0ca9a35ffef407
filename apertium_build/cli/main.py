"""The `apertium-build` command: picks a subcommand and turns its failures into messages."""

from __future__ import annotations

import argparse
import io
import os
import sys
from importlib import import_module

from apertium_build import __version__
from apertium_build.support.errors import BuildError

# Each is a module here with `configure(parser)` and `run(args) -> int`, imported only if chosen.
COMMANDS = {
    "compile": "compile a dictionary, as lt-comp does",
    "trim": "trim an analyser against a bilingual dictionary",
    "show": "show a word's entries, forms, translations and rules",
    "add": "add a word to the dictionaries that lack it",
    "missing": "list the words of a text to add next",
    "rename": "rename a tag, paradigm or lemma in a language and the pairs that use it",
    "impact": "say what a language's edits break in the pairs that use it",
    "explain": "say what a finding means, with a wrong and a right example",
    "why": "say why a word does not translate",
    "trace": "show the text after each stage of a mode",
    "diff": "show the lines of a text whose translation changed since a git revision",
    "watch": "rebuild and test on each save",
    "serve": "do as watch does, with a page to translate and test in",
    "lsp": "run the language server, for an editor",
    "eval": "measure a mode against a reference translation",
    "init": "start a new language or pair",
    "cross": "draft a bidix from two pairs that share a language",
    "learn": "learn lexical selection or transfer weights from plain text",
    "migrate": "write the SConstruct of an Autotools package",
    "merge": "turn pairs' monodix copies into one language package",
    "deps": "print the dependency graph and a build order",
    "verify": "check a bundle against its manifest",
    "completion": "print what your shell needs to complete commands and modes",
    "packaging": "write a debian/ folder and a .spec for a source package",
}


def main(argv: list[str] | None = None) -> int:
    """Run one subcommand and return its exit status."""
    arguments = sys.argv[1:] if argv is None else argv
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        args = _parse(arguments)
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except BuildError as error:
        print(error, file=sys.stderr)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough; keep Python's last flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(BuildError.from_os(error), file=sys.stderr)
    except MemoryError:
        print(BuildError("out of memory", "close other programs and try again"), file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1


def _parse(arguments: list[str]) -> argparse.Namespace:
    if "_ARGCOMPLETE" in os.environ:
        typed = os.environ.get("COMP_LINE", "").split()[1:2]
        import_module("apertium_build.cli.completion").answer(*parser_for("".join(typed)))
    name = "".join(arguments[:1])
    parser, command = parser_for(name)
    # A command with `prepare` takes text that may look like an option.
    if command and (prepare := command.get_default("prepare")):
        arguments = [name, *prepare(arguments[1:])]
    return parser.parse_args(arguments)


def parser_for(
    chosen: str | None,
) -> tuple[argparse.ArgumentParser, argparse.ArgumentParser | None]:
    """The whole parser, and that of the `chosen` command, which alone gets its arguments."""
    parser = argparse.ArgumentParser(
        prog="apertium-build",
        description="Tools for Apertium languages and pairs. To build one, run scons in it.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    each = {
        name: commands.add_parser(name, help=text, description=text)
        for name, text in COMMANDS.items()
    }
    if command := each.get(chosen or ""):
        module = import_module(f"apertium_build.cli.{chosen}")
        module.configure(command)
        command.set_defaults(run=module.run, prepare=getattr(module, "prepare", None))
    return parser, command
