"""`impact` after a one-word edit, beside rebuilding and testing the pair after the same edit.

    python benchmarks/impact.py LANGUAGE PAIR OTHER_LANGUAGE [--pairs N]

The three are checkouts that scons builds. They are copied, and the language is committed. Every
timed run follows an edit that no run has seen: one more word is added, or one more is removed that
the bidix has. The old side is built in a first run, which is timed apart. For many pairs, the pair
is copied so many times, and the cost is held to that many times the cost of one.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import APERTIUM_BUILD, measure, print_table

SCONS = (sys.executable, "-m", "SCons", "-Q")
REPEATS = 3
# An entry on one line, of a .dix or of a .lexc.
ENTRY = re.compile(r'\s*(?:<e lm="(\w{6,})">\s*<i>\1</i>\s*<par n="[^"]*"/></e>|(\w{6,}):\2 \S+ ;)')


class Editor:
    def __init__(self, language, pair):
        paths = [*language.glob("*.dix"), *language.glob("*.lexc")]
        self.path = max(paths, key=lambda path: path.stat().st_size)
        self.lines = self.path.read_text("utf-8").split("\n")
        bidix = max(pair.glob("*.dix"), key=lambda path: path.stat().st_size).read_text("utf-8")
        known = set(re.findall(r'>(\w+)<s n="n"', bidix))
        found = ((at, ENTRY.match(line)) for at, line in enumerate(self.lines))
        self.words = ((at, m[1] or m[2]) for at, m in found if m and (m[1] or m[2]) in known)

    def add(self):
        at, word = next(self.words)
        self._write(at, f"{self.lines[at]}\n{self.lines[at].replace(word, word[0] + word)}")

    def remove(self):
        self._write(next(self.words)[0], "")

    def _write(self, at, text):
        self.path.write_text("\n".join([*self.lines[:at], text, *self.lines[at + 1 :]]), "utf-8")


def timed(command, folder, edit, repeats=REPEATS):
    """A verdict of "broken", or a failing test, is no failure of the benchmark."""
    shielded = ["sh", "-c", '"$@" 2>&1 | grep -Ec "pairs? broke|nothing broke|tests pass"', "sh"]
    return measure(*shielded, *command, cwd=folder, before=edit, repeats=repeats)


def row(name, ours, peer, times=1):
    cells = [name]
    for a, b in ((ours.seconds, peer.seconds), (ours.cpu_seconds, peer.cpu_seconds)):
        cells += [f"{a:.2f}", f"{b * times:.2f}", f"{a / (b * times):.2f}"]
    return cells


def rows(language, pair, count):
    editor, impact = Editor(language, pair), [*APERTIUM_BUILD, "impact"]
    timed([*SCONS, "test"], pair, None, 1)
    first = timed(impact, language, editor.add, 1)
    for name, edit in (("a word removed", editor.remove), ("a word added", editor.add)):
        peer, one = timed([*SCONS, "test"], pair, edit), timed(impact, language, edit)
        yield row(f"{name}, against scons test", one, peer)
    yield row("the first run, against scons test", first, peer)
    for number in range(1, count):
        shutil.copytree(pair, pair.with_name(f"copy{number}"), symlinks=True)
    if count > 1:
        timed(impact, language, editor.add, 1)
        many = timed(impact, language, editor.add, 1)
        yield row(f"{count} pairs, against {count} times one", many, one, count)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("checkouts", nargs=3, type=lambda text: Path(text).resolve())
    parser.add_argument("--pairs", type=int, default=10)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        language, pair, _ = copies = [Path(scratch, each.name) for each in args.checkouts]
        for checkout, copy in zip(args.checkouts, copies, strict=True):
            shutil.copytree(checkout, copy, symlinks=True, ignore=shutil.ignore_patterns("pairs"))
        if not (language / ".git").exists():
            git = ["git", "-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.org"]
            for arguments in (["init"], ["add", "."], ["commit", "-m", "Start"]):
                subprocess.run([*git, *arguments], cwd=language, capture_output=True, check=True)
        heading = [
            "Work",
            "impact (s)",
            "peer (s)",
            "ratio",
            "impact (CPU s)",
            "peer (CPU s)",
            "ratio",
        ]
        print_table(heading, rows(language, pair, args.pairs))


if __name__ == "__main__":
    main()
