"""Times whole builds beside the Autotools build that apertium-init generates, on the same data.

Both sides build both languages and the pair in full, with two jobs. `configure` is not timed.
"""

from __future__ import annotations

import argparse
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from daily import Page
from large_pair import write_pair
from measure import APERTIUM_BUILD, measure
from targets import Row, corpus, report

from apertium_build.package.model import STATE_FOLDER

SCONS = (sys.executable, "-m", "SCons", "-j2")
AUTHOR = {"NAME": "Benchmark", "EMAIL": "benchmark@example.org"}
GIT = {f"GIT_{who}_{key}": AUTHOR[key] for who in ("AUTHOR", "COMMITTER") for key in AUTHOR}
DATA_SUFFIXES = (".dix", ".acx", ".rlx", ".lrx", ".t1x", ".t2x", ".t3x", ".prob", ".xml")


class Builds:
    """One pair and its languages, set up under `make` and under `scons`."""

    def __init__(self, folder: Path, data: Path, first: str, second: str) -> None:
        self.codes = (first, second, f"{first}-{second}")
        self.packages = [f"apertium-{code}" for code in self.codes]
        self.make, self.scons = folder / "make", folder / "scons"
        self.make.mkdir(parents=True)
        for code, package in zip(self.codes, self.packages, strict=True):
            measure(sys.executable, "-m", "apertium_init", code, cwd=self.make, env=GIT)
            copy_data(data / package, self.make / package)
            copy_data(self.make / package, self.scons / package)
        for package in self.packages[:2]:
            measure("./autogen.sh", cwd=self.make / package)
        languages = [f"--with-lang{n + 1}={self.make / self.packages[n]}" for n in (0, 1)]
        measure("./autogen.sh", *languages, cwd=self.make / self.packages[2])

        declare(self.scons, "Workspace()")
        for code, package in zip(self.codes[:2], self.packages, strict=False):
            declare(self.scons / package, f'Language("{code}", version="0.2.0")')
        pair = f'Pair("{self.codes[2]}", version="0.1.0", requires={self.packages[:2]})'
        declare(self.scons / self.packages[2], pair)

    def seconds(self) -> tuple[float, float]:
        """Bring both up to date."""
        make = [
            measure("make", "-j2", cwd=self.make / package, env={"LT_JOBS": "no"}).seconds
            for package in self.packages
        ]
        return sum(make), measure(*SCONS, cwd=self.scons).seconds

    def clean(self) -> None:
        """Remove what was built, and all that scons remembers."""
        for root in (self.make, self.scons):
            for pattern in ("*.bin", "*.att.gz", ".sconsign*", ".deps", "modes", STATE_FOLDER):
                for path in list(root.rglob(pattern)):
                    shutil.rmtree(path) if path.is_dir() else path.unlink()

    def add_entry(self, code: str, entry: str) -> None:
        for root in (self.make, self.scons):
            add_entry(root, code, entry)

    def require_same_binaries(self) -> None:
        """Only trimming may differ."""
        patterns = ("*.autobil.bin", "*.autogen.bin", "???.automorf.bin")
        for path in (found for each in patterns for found in self.make.glob(f"*/{each}")):
            if path.read_bytes() != (self.scons / path.relative_to(self.make)).read_bytes():
                sys.exit(f"the two builds differ in {path.name}")

    def idle_row(self, name: str) -> Row:
        empty = self.scons.with_name("empty")
        empty.mkdir()
        (empty / "SConstruct").touch()
        baseline, own = (
            measure(*SCONS, cwd=folder, repeats=10).seconds
            for folder in (empty, self.scons / self.packages[2])
        )
        return Row(
            f"nothing to do in {name}, against an empty SConstruct", baseline, own, 1.5, True
        )


def add_entry(root: Path, code: str, entry: str) -> None:
    path = root / f"apertium-{code}" / f"apertium-{code}.{code}.dix"
    before, end, after = path.read_bytes().rpartition(b"</section>")
    path.write_bytes(before + entry.encode() + b"\n" + end + after)


def copy_data(source: Path, destination: Path) -> None:
    destination.mkdir(parents=True, exist_ok=True)
    for path in source.iterdir():
        if path.suffix in DATA_SUFFIXES:
            shutil.copyfile(path, destination / path.name)
    for model in destination.glob("*.prob"):
        model.touch()  # Or make would train the tagger again.


def declare(folder: Path, call: str) -> None:
    text = f"import apertium_build\nenv = apertium_build.Environment()\nenv.{call}\n"
    (folder / "SConstruct").write_text(text, encoding="utf-8")


def real_rows(folder: Path) -> Iterator[Row]:
    builds = Builds(folder / "real", corpus(), "afr", "nld")
    runs = []
    for _ in range(3):
        builds.clean()
        runs.append(builds.seconds())
    builds.require_same_binaries()
    make, scons = map(min, zip(*runs, strict=True))
    yield Row("clean build of afr, nld and afr-nld", make, scons, 2.5)
    yield builds.idle_row("afr-nld")


def large_rows(folder: Path) -> Iterator[Row]:
    write_pair(folder / "data", "qaa", "qab")
    builds = Builds(folder / "large", folder / "data", "qaa", "qab")
    builds.clean()
    yield Row("clean build of the large pair", *builds.seconds(), 6)
    builds.add_entry("qaa-qab", '<e><p><l>nou<s n="n"/></l><r>new<s n="n"/></r></p></e>')
    yield Row("rebuild after one new bidix entry", *builds.seconds(), 6)
    builds.add_entry("qaa", '<e lm="nou"><p><l>nou</l><r>nou<s n="n"/></r></p></e>')
    make, scons = builds.seconds()
    yield Row("rebuild after one new monodix entry", make, scons, 50)
    builds.require_same_binaries()
    yield builds.idle_row("the large pair")
    served = served_seconds(builds.scons / builds.packages[2])
    yield Row(
        "a new word in both dictionaries, saved to translated under `serve`", make, served, 100
    )


def save_rows(folder: Path) -> Iterator[Row]:
    """The same two saves, with no make. The baseline is the time that is aimed at."""
    write_pair(folder / "data", "qaa", "qab")
    builds = Builds(folder / "large", folder / "data", "qaa", "qab")
    measure(*SCONS, cwd=builds.scons)
    entries = (f'<e><p><l>nou{end}</l><r>nou{end}<s n="n"/></r></p></e>' for end in "abc")
    cost = measure(
        *SCONS, cwd=builds.scons, repeats=3, before=lambda: builds.add_entry("qaa", next(entries))
    )
    yield Row("rebuild after one new monodix entry", 2, cost.seconds, 1, True)
    served = served_seconds(builds.scons / builds.packages[2])
    yield Row("a new word in both dictionaries, saved to translated", 1, served, 1, True)


def served_seconds(pair: Path) -> float:
    """The median time from saving a word in the monodix and the bidix to its translation."""
    command, times = [*APERTIUM_BUILD, "serve", "--port=0"], []
    with subprocess.Popen(command, cwd=pair, stdout=subprocess.PIPE, text=True) as server:
        try:
            page = Page(int(re.findall(r":(\d+)/", server.stdout.readline())[0]))
            page.settle()
            page.ask("/translate", mode="qaa-qab", text="word")
            for word in (f"served{end}" for end in "abcde"):
                time.sleep(2)  # A person reads the last answer.
                noun = '<s n="n"/>'
                add_entry(pair.parent, "qaa", f"<e><p><l>{word}</l><r>{word}{noun}</r></p></e>")
                add_entry(
                    pair.parent, "qaa-qab", f"<e><p><l>{word}{noun}</l><r>made{noun}</r></p></e>"
                )
                start, builds, stages = time.perf_counter(), page.status["builds"], []
                while not any("made<n>" in stage["output"] for stage in stages):
                    if page.status["builds"] > builds + 1:
                        sys.exit(f'the saved word "{word}" was not translated')
                    before = page.status["translator"]
                    page.wait(lambda status, before=before: status["translator"] > before)
                    stages = page.ask("/translate", mode="qaa-qab", text=word)["stages"]
                times.append(time.perf_counter() - start)
                page.settle()
        finally:
            server.terminate()
    return statistics.median(times)


def main() -> int:
    parts = {"real": real_rows, "large": large_rows, "saves": save_rows}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="make needs minutes for the large pair")
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as scratch:
        chosen = [parts[only]] if only else [real_rows, large_rows]
        return report(row for part in chosen for row in part(Path(scratch)))


if __name__ == "__main__":
    sys.exit(main())
