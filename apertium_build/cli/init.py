"""`apertium-build init`: start a new language or pair."""

from __future__ import annotations

import argparse
import shlex
from collections.abc import Collection
from pathlib import Path

from apertium_build.scaffold import new_package
from apertium_build.support.errors import BuildError, shown


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("code", metavar="CODE", help="a language, as in cat, or a pair: spa-cat")
    parser.add_argument(
        "-n", "--dry-run", action="store_true", help="list the files, and write nothing"
    )
    parser.add_argument("--force", action="store_true", help="replace files that exist already")
    language = parser.add_argument_group("for a language")
    language.add_argument(
        "--analyser",
        choices=list(new_package.ANALYSERS),
        help="how its words are written down (default: lttoolbox)",
    )
    pair = parser.add_argument_group("for a pair")
    pair.add_argument(
        "--transfer",
        choices=new_package.TRANSFERS,
        help="the kind of transfer rules (default: chunk)",
    )
    pair.add_argument("--with-lsx", action="store_true", help="add separable multiwords")
    pair.add_argument("--with-anaphora", action="store_true", help="add anaphora resolution")
    pair.add_argument(
        "--cross",
        nargs=2,
        type=Path,
        metavar=("FIRST", "SECOND"),
        help="draft its bidix from two pairs that share a language",
    )


def run(args: argparse.Namespace) -> int:
    """Write the package into ./apertium-CODE, and say what to do next."""
    code = args.code.removeprefix("apertium-")
    languages = new_package.languages_of(code)
    package = _language(code, args) if len(languages) == 1 else _pair(code, args)
    if not args.force:
        package.check_free()
    merges = {}
    if args.cross:
        from apertium_build.cli.cross import print_counts
        from apertium_build.learn.cross.draft import cross

        draft = cross((languages[0], languages[1]), args.cross, [package.folder.absolute()])
        package = new_package.with_bidix(_pair(code, args, draft.copies), draft.text)
        for language, copy in draft.copies.items():
            sources = filter(None, [copy.monodix, copy.post_generator, copy.acx])
            package = new_package.with_language(package, language, sources)
            pairs = shlex.join([shown(copy.pair), str(package.folder)])
            merges[language] = f"merge {language} {pairs} --into apertium-{language}"
        if not args.force:
            package.check_free()
        print_counts(draft)
    if not args.dry_run:
        package.write()
    print(f"{'Would write' if args.dry_run else 'Wrote'} {package.folder}/")
    for name in package.files:
        print(f"  {name}")
    if args.dry_run:
        return 0
    print("Next:")
    for language in languages:
        if language in merges:
            print(f"  apertium-build {merges[language]}   # to share one copy")
        elif not Path(f"apertium-{language}").exists():
            print(f"  apertium-build init {language}   # unless you have apertium-{language}")
    mode = code if len(languages) == 2 else f"{code}-morph"
    if args.cross:
        print(f"  cd {package.folder}\n  scons")
    else:
        print(f"  cd {package.folder}\n  scons test\n  echo houses | apertium -d . {mode}")
    print("Then put your own words in: README.md there says which file is for what.")
    return 0


def _language(code: str, args: argparse.Namespace) -> new_package.Scaffold:
    if args.transfer or args.with_lsx or args.with_anaphora or args.cross:
        raise BuildError(
            "--transfer, --cross, --with-lsx and --with-anaphora are for a pair, not a language",
            f'leave them out, or name a pair, as in "{code}-eng"',
        )
    return new_package.language(code, args.analyser or "lttoolbox")


def _pair(code: str, args: argparse.Namespace, own: Collection[str] = ()) -> new_package.Scaffold:
    if args.analyser:
        raise BuildError(
            f'--analyser is for a language, and "{code}" is a pair',
            "leave it out: a pair works with languages of any kind",
        )
    return new_package.pair(
        code, args.transfer or "chunk", lsx=args.with_lsx, anaphora=args.with_anaphora, own=own
    )
