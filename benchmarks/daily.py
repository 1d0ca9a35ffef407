"""The daily loop on afr-nld: a typed sentence, a saved word, and a repeated diff.

The text for diff is model-made filler: the pair's test sentences, with words swapped for others.
"""

from __future__ import annotations

import argparse
import http.client
import json
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from measure import APERTIUM_BUILD, measure
from targets import Row, corpus, report
from testvoc import build

MODE = "afr-nld"
SENTENCE = "Die stad se eeue-oue multikulturele samelewing geniet wêreldwye aansien."
SECTION = '<section id="main" type="standard">'
COMMIT = """
git init -q && git add SConstruct modes.xml apertium-* $(find . -name '???.prob') &&
git -c user.name=Benchmark -c user.email=benchmark@example.org commit -qm Start
"""
LINES, REPEATS = 10_000, 5


class Page:
    """What the page of `serve` asks, without the browser."""

    def __init__(self, port: int) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port)
        self.status = self.ask("/status", after=-1)

    def ask(self, path: str, **question: object) -> Any:
        headers = {"Content-Type": "application/json"}
        self._connection.request("POST", path, json.dumps(question).encode(), headers)
        return json.load(self._connection.getresponse())

    def translate(self, text: str) -> str:
        return str(self.ask("/translate", mode=MODE, text=text)["output"])

    def wait(self, condition: Callable[[Any], bool]) -> None:
        while not condition(self.status):
            self.status = self.ask("/status", after=self.status["version"])
            if self.status["failure"]:
                sys.exit(self.status["failure"])

    def settle(self) -> None:
        self.wait(lambda status: status["builds"] and status["phase"] == "idle")

    def translate_after_save(self, pair: Path, word: str) -> None:
        before = self.status["translator"]
        add_word(pair, word)
        self.wait(lambda status: status["translator"] > before)
        if self.translate(word) != "huis":
            sys.exit(f'the saved word "{word}" was not translated')


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def edit(path: Path, old: str, new: str) -> None:
    path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")


def add_word(pair: Path, word: str) -> None:
    """A new noun, saved in the language and in the bidix."""
    entry = f'<e><p><l>{word}</l><r>{word}<s n="n"/><s n="sg"/></r></p></e>'
    edit(pair / "../apertium-afr/apertium-afr.afr.dix", SECTION, SECTION + entry)
    entry = f'<e><p><l>{word}<s n="n"/></l><r>huis<s n="n"/><s n="nt"/></r></p></e>'
    edit(pair / "apertium-afr-nld.afr-nld.dix", SECTION, SECTION + entry)


def plain(pair: Path, text: Path) -> list[str | Path]:
    return ["apertium", "-d", pair, MODE, text]


def page_rows(pair: Path) -> Iterator[Row]:
    (text := pair.parent / "sentence").write_text(SENTENCE + "\n", "utf-8")
    wanted = subprocess.check_output(plain(pair, text), encoding="utf-8").strip()
    call = statistics.median(measure(*plain(pair, text)).seconds for _ in range(2 * REPEATS))
    words = (f"nuut{letter}" for letter in "abcdefghijklmnopqrstuvwxyz")
    rebuilds = [
        measure(sys.executable, "-m", "SCons", cwd=pair, before=lambda: add_word(pair, next(words)))
        for _ in range(REPEATS)
    ]
    command = [*APERTIUM_BUILD, "serve", "--port=0"]
    with subprocess.Popen(command, cwd=pair, stdout=subprocess.PIPE, text=True) as server:
        try:
            page = Page(int(re.findall(r":(\d+)/", server.stdout.readline())[0]))
            page.settle()
            if page.translate(SENTENCE) != wanted:
                sys.exit("the page and apertium disagree")
            for work, pause in (("a typed sentence", 0.3), ("the same, with no pause between", 0)):
                times = [
                    time.sleep(pause) or seconds(page.translate, f"{SENTENCE} {number}")
                    for number in range(4 * REPEATS)
                ]
                ours = 1000 * statistics.median(times)
                yield Row(f"{work}, beside one `apertium` call", 1000 * call, ours, 1, True, "ms")
            times = []
            for _ in range(REPEATS):
                times.append(seconds(page.translate_after_save, pair, next(words)))
                page.settle()
            bare = statistics.median(each.seconds for each in rebuilds)
            work = "a saved word translated, beside the bare rebuild"
            yield Row(work, bare, statistics.median(times), 1.3, at_most=True)
        finally:
            server.terminate()


def write_text(pair: Path, lines: int) -> Path:
    inputs = sorted(pair.glob(f"test/{MODE}-*-input.txt"))
    sentences = [line for path in inputs for line in path.read_text("utf-8").splitlines() if line]
    monodix = (pair / "../apertium-afr/apertium-afr.afr.dix").read_text("utf-8")
    lemmas, chance = re.findall(r'lm="(\w+)"', monodix), random.Random(0)
    with open(path := pair.parent / f"text-{lines}", "w", encoding="utf-8") as file:
        for _ in range(lines):
            words = " ".join(chance.sample(sentences, 2)).split()
            print(
                *(chance.choice(lemmas) if chance.random() < 0.2 else w for w in words), file=file
            )
    return path


def diff_rows(pair: Path, times_longer: int) -> Iterator[Row]:
    """Each diff follows a new edit, so only the old side can be remembered."""
    bidix, targets = pair / "apertium-afr-nld.afr-nld.dix", iter(["boek", "kind", "land", "water"])
    original = bidix.read_text("utf-8")

    def change() -> None:
        new = f'<l>werk<s n="n"/></l><r>{next(targets)}<'
        bidix.write_text(re.sub(r'<l>werk<s n="n"/></l><r>\w+<', new, original), "utf-8")

    def diff(text: Path) -> list[str | Path]:
        return [*APERTIUM_BUILD, "diff", MODE, text]

    def change_and_build() -> None:
        change()
        measure(sys.executable, "-m", "SCons", cwd=pair)

    text = write_text(pair, LINES)
    change()
    first = subprocess.check_output([*diff(text), "--json"], cwd=pair, stderr=subprocess.DEVNULL)
    if not (changed := json.loads(first)["modes"][0]["changed_lines"]):
        sys.exit("the edit changed no line")
    translation = measure(*plain(pair, text), repeats=2)
    again = measure(*diff(text), cwd=pair, repeats=2, before=change_and_build)
    work = f"a repeated diff of {LINES:,} lines ({changed:,} changed), beside one translation"
    yield Row(work, translation.seconds, again.seconds, 1.5, at_most=True)
    yield Row("the same, in processor time", translation.cpu_seconds, again.cpu_seconds, 1.5, True)
    longer = measure(*diff(write_text(pair, times_longer * LINES)), cwd=pair)
    work = f"peak memory of a diff of {times_longer * LINES:,} lines, beside that of {LINES:,}"
    yield Row(work, again.megabytes, longer.megabytes, 1.15, at_most=True, unit="MB")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["page", "diff"])
    parser.add_argument("--times-longer", type=int, default=3, help="the text for the memory row")
    args = parser.parse_args()

    def rows(pair: Path) -> Iterator[Row]:
        if args.only != "page":
            yield from diff_rows(pair, args.times_longer)
        if args.only != "diff":
            yield from page_rows(pair)

    with tempfile.TemporaryDirectory() as scratch:
        pair = build(corpus(), Path(scratch))
        (pair / "test").mkdir()
        for path in (corpus() / pair.name / "test").iterdir():
            shutil.copyfile(path, pair / "test" / path.name)
        for package in Path(scratch).iterdir():
            measure("sh", "-c", COMMIT, cwd=package)
        return report(rows(pair))


if __name__ == "__main__":
    sys.exit(main())
