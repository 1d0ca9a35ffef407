"""Times HFST languages beside HFST's own tools and foma, as whole processes.

With a folder that holds apertium-kaz, apertium-tat and apertium-kaz-tat, each with an SConstruct
and nothing built, it also builds those, which takes HFST's tools several minutes.
"""

from __future__ import annotations

import argparse
import itertools
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Cost, measure
from targets import Row, corpus, report

SCONS = (sys.executable, "-m", "SCons", "-Q", "-j2")
# All that the HfstLexc builder does, in a process of its own.
COMPILE = """
import sys
from apertium_build.fst import core
from apertium_build.sources import lexc
lexicon = lexc.load(sys.argv[1])
lexc.findings(lexicon)
with open(sys.argv[2], "wb") as output:
    output.write(core.write_hfst(lexicon.compile()))
"""
PACKAGES = ("apertium-kaz", "apertium-tat", "apertium-kaz-tat")
TAT_LEXC = "apertium-tat.tat.lexc"
# Each build must do its own work, not take an earlier one's from the cache.
NO_CACHE = "--cache-disable"
_new_words = ("".join(letters) + "лама" for letters in itertools.product("бдкт", "аоу", "рсш"))


def ours(source: Path, output: Path) -> Cost:
    return measure(sys.executable, "-c", COMPILE, source, output, repeats=5)


def lexicon_rows(folder: Path) -> Iterator[Row]:
    source = corpus() / "apertium-tat" / TAT_LEXC
    own = ours(source, folder / "ours.hfst")
    peer = measure("hfst-lexc", source, "-o", folder / "peer.hfst")
    measure("hfst-compare", folder / "ours.hfst", folder / "peer.hfst")
    foma = measure(
        "foma", "-e", f"read lexc {source}", "-e", f"save stack {folder}/foma", "-s", repeats=3
    )
    yield Row("tat's lexicon, against `hfst-lexc`", peer.seconds, own.seconds, 25)
    yield Row("its peak memory", peer.megabytes, own.megabytes, 1, at_most=True, unit="MB")
    yield Row("tat's lexicon, against foma", foma.seconds, own.seconds, 2)
    yield Row("its peak memory", foma.megabytes, own.megabytes, 1, at_most=True, unit="MB")

    large = ours(tenfold(source, folder / "tenfold.lexc"), folder / "ours.hfst")
    yield Row("ten times its stems, against our own", own.seconds, large.seconds, 13, at_most=True)
    yield Row("its peak memory", own.megabytes, large.megabytes, 13, at_most=True, unit="MB")


def tenfold(source: Path, path: Path) -> Path:
    """Each stem ten times, with a letter of its own put in the middle, so that few states merge."""
    with path.open("w", encoding="utf-8") as output:
        for line in source.read_text("utf-8").splitlines(keepends=True):
            output.write(line)
            if stem := re.match(r"(\w\w)([^:!]*):(\w\w)(.*;.*)", line):
                for letter in "аәеиоөуүы":
                    output.write(stem.expand(rf"\1{letter}\2:\3{letter}\4\n"))
    return path


def writable_copy(source: Path, destination: Path, compiler: str) -> None:
    """`compiler` goes into the declaration, which is the SConstruct's last call."""
    shutil.copytree(source, destination, copy_function=shutil.copyfile)
    subprocess.run(["chmod", "-R", "u+w", destination], check=True)
    script = destination / "SConstruct"
    by_convention = (
        "import apertium_build\napertium_build.Environment().Language('tat', version='1')"
    )
    text = script.read_text("utf-8") if script.exists() else by_convention
    script.write_text(
        f"{text.rstrip().removesuffix(')').rstrip(',')}, compiler={compiler!r})\n", "utf-8"
    )


def after_new_word(tat: Path, *command: str, cwd: Path, repeats: int) -> Cost:
    words = []

    def add_word() -> None:
        words.append(next(_new_words))
        text, entry = (tat / TAT_LEXC).read_text("utf-8"), f"{words[-1]}:{words[-1]} N1 ;\n"
        text = re.sub(r"(?m)^(?=\w+:\w+ N1 ;)", entry, text, count=1)
        (tat / TAT_LEXC).write_text(text, "utf-8")

    cost = measure(*command, cwd=cwd, repeats=repeats, before=add_word)
    analysed = subprocess.check_output(
        ["lt-proc", tat / "tat.automorf.bin"], input=f"{words[-1]}лар\n".encode()
    )
    if b"<pl>" not in analysed:
        sys.exit(f"the new word is not analysed: {analysed.decode()}")
    return cost


def new_word_rows(folder: Path) -> Iterator[Row]:
    """tat by convention, with all that plain `scons` makes, its spell checker included."""
    costs = []
    for compiler, repeats in ("hfst", 1), ("builtin", 5):
        tat = folder / compiler / "apertium-tat"
        writable_copy(corpus() / tat.name, tat, compiler)
        command = (*SCONS, NO_CACHE)
        measure(*command, cwd=tat)
        costs.append(after_new_word(tat, *command, cwd=tat, repeats=repeats))
    peer, own = costs
    yield Row("`scons` after one new word in tat", peer.seconds, own.seconds, 8)
    yield Row("its peak memory", peer.megabytes, own.megabytes, 1, at_most=True, unit="MB")


def migrated_rows(migrated: Path, folder: Path) -> Iterator[Row]:
    clean, edited = [], []
    for compiler, repeats in ("hfst", 1), ("builtin", 3):
        top = folder / f"migrated-{compiler}"
        for name in PACKAGES:
            writable_copy(migrated / name, top / name, compiler)
        command = (
            "sh",
            "-ec",
            "; ".join(" ".join((*SCONS, NO_CACHE, "-C", name)) for name in PACKAGES),
        )
        clean.append(measure(*command, cwd=top))
        pair = top / PACKAGES[-1]
        edited.append(
            after_new_word(top / "apertium-tat", *SCONS, NO_CACHE, cwd=pair, repeats=repeats)
        )
    for work, (peer, own) in ("clean", clean), ("after one new word", edited):
        yield Row(f"kaz, tat and kaz-tat, {work}", peer.seconds, own.seconds, 4)
        yield Row("its peak memory", peer.megabytes, own.megabytes, 1, at_most=True, unit="MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("migrated", nargs="?", type=Path, help="the folder of the three packages")
    migrated = parser.parse_args().migrated
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        slow = migrated_rows(migrated, scratch) if migrated else ()
        sys.exit(report(itertools.chain(lexicon_rows(scratch), new_word_rows(scratch), slow)))
