"""A pair that has a Makefile.am: `make` against the SConstruct that `migrate` writes for it.

    python benchmarks/released_pair.py PAIR MODE RULES.lrx

Its languages must be installed, or be named by PKG_CONFIG_PATH, so that both sides time the pair
alone. Each side works in a copy. The clean builds have two jobs, and make's leaves out
./autogen.sh. The edit adds a rule to RULES.lrx, and is timed up to a translation in MODE.
"""

from __future__ import annotations

import argparse
import re
import shutil
import tempfile
from pathlib import Path

from measure import APERTIUM_BUILD, Cost, measure, print_table

RULE = '<rule><match lemma="new{0}"><select lemma="other{0}"/></match></rule>\n'


def add_rule(rules: Path) -> None:
    text = rules.read_text(encoding="utf-8")
    *_, end = re.finditer("</rules>", text)
    edited = text[: end.start()] + RULE.format(len(text)) + text[end.start() :]
    rules.write_text(edited, encoding="utf-8")


def timed(copy: Path, build: str, mode: str, rules: str, repeats: int) -> tuple[Cost, Cost]:
    clean = measure(*build.split(), cwd=copy)
    translate = f"{build} && echo word | apertium -d . {mode}"
    edit = measure(
        "sh", "-c", translate, cwd=copy, repeats=repeats, before=lambda: add_rule(copy / rules)
    )
    return clean, edit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pair", type=Path)
    parser.add_argument("mode")
    parser.add_argument("rules", help="the name of one of the pair's .lrx files")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        old, new = (Path(folder, side, args.pair.resolve().name) for side in ("make", "scons"))
        for copy in (old, new):
            shutil.copytree(args.pair, copy)
        measure("bash", "autogen.sh", cwd=old)
        measure(*APERTIUM_BUILD, "migrate", "--force", cwd=new)
        lines = (new / "SConstruct").read_text(encoding="utf-8").count("\n")
        print(f"The SConstruct has {lines} lines.\n")
        ours = timed(new, "scons -Q -j2", args.mode, args.rules, 3)
        theirs = timed(old, "make -j2", args.mode, args.rules, 1)
    print_table(
        ["Work", "make", "scons", "Times faster", "In processor time", "Memory: make, scons"],
        (
            [
                work,
                f"{make.seconds:.1f} s",
                f"{scons.seconds:.2f} s",
                f"{make.seconds / scons.seconds:.1f}",
                f"{make.cpu_seconds / scons.cpu_seconds:.1f}",
                f"{make.megabytes:.0f} MB, {scons.megabytes:.0f} MB",
            ]
            for work, make, scons in zip(("clean", "one new rule"), theirs, ours, strict=True)
        ),
    )


if __name__ == "__main__":
    main()
