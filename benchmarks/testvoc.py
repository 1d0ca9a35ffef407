"""`scons testvoc` on afr-nld, against a plain lt-expand pipeline: same failures, no slower.

Usage: python benchmarks/testvoc.py CORPUS

CORPUS is a folder that holds apertium-afr, apertium-nld and apertium-afr-nld.
"""

from __future__ import annotations

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import measure, print_table

SCONS = (sys.executable, "-m", "SCons", "-s")
DECLARATIONS = {
    "afr": 'env.Language("afr", version="0.2.0")',
    "nld": 'env.Language("nld", version="0.2.0")',
    "afr-nld": 'env.Pair("afr-nld", version="0.3.0", requires=["apertium-afr", "apertium-nld"])',
}

# As pairs' own scripts do it: expand the monodix, keep what the bidix knows, and send each
# analysis, with a full stop after it, through one running pipeline. It leaves out regular
# expressions and compounds, which testvoc checks too, and looks only for @ and #.
# NON_ANALYSIS marks Dutch's dummy entries, which are no words.
PLAIN = r"""
set -eo pipefail
m=$1 from=${1%-*} rules=apertium-afr-nld.$1
lt-expand ../apertium-$from/apertium-$from.$from.dix |
  grep -v -e __REGEXP__ -e ':<:' -e '<compound-only-L>' -e NON_ANALYSIS |
  sed -E 's/<compound-R>//; s/:>:/:/; s/^([^:\\]|\\.)*:/^/; s/$/$/' | sort -u > $m.all
apertium-pretransfer < $m.all | lt-proc -b $m.autobil.bin | paste $m.all - |
  grep -v /@ | cut -f1 > $m.kept
sed 's/$/ ^.<sent>$/' $m.kept | apertium-pretransfer | lt-proc -b $m.autobil.bin |
  if [ -f $m.autolex.bin ]; then lrx-proc -m $m.autolex.bin; else cat; fi |
  apertium-transfer -b $rules.t1x $m.t1x.bin | apertium-interchunk $rules.t2x $m.t2x.bin |
  apertium-postchunk $rules.t3x $m.t3x.bin | lt-proc -d $m.autogen.bin | paste $m.kept - |
  grep -P '\t.*[#@]' | cut -f1 > $m.failed
"""
MODES = ("afr-nld", "nld-afr")


def build(corpus: Path, folder: Path) -> Path:
    for code, declaration in DECLARATIONS.items():
        package = folder / f"apertium-{code}"
        package.mkdir()
        for source in (corpus / package.name).iterdir():
            if source.is_file():
                shutil.copyfile(source, package / source.name)
        head = "import apertium_build\nenv = apertium_build.Environment()\n"
        (package / "SConstruct").write_text(f"{head}{declaration}\n")
    subprocess.run(SCONS, cwd=package, check=True, capture_output=True)
    return package


def plain_command() -> list[str]:
    return ["bash", "-c", 'for mode; do bash -c "$0" plain $mode || exit; done', PLAIN, *MODES]


def plain_failures(pair: Path) -> set[tuple[str, str]]:
    return {
        (mode, line[1:-1])
        for mode in MODES
        for line in (pair / f"{mode}.failed").read_text("utf-8").splitlines()
    }


def listed_failures(pair: Path) -> set[tuple[str, str]]:
    """The @ and # in testvoc's baseline, but for compounds and sampled analyses."""
    lines = (pair / "test/testvoc-baseline.txt").read_text("utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    return {(mode, name) for mode, mark, name in rows if mark in "@#" and not name.endswith("…")}


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        pair = build(Path(sys.argv[1]), Path(scratch))
        plain = measure(*plain_command(), cwd=pair, repeats=3)
        ours = measure(*SCONS, "testvoc", "--update-baseline", cwd=pair, repeats=3)
        theirs, found = plain_failures(pair), listed_failures(pair)
        sent = sum((pair / f"{mode}.kept").read_bytes().count(b"\n") for mode in MODES)
        counts = re.findall(r"([\d,]+) analyses", (pair / "report/testvoc.txt").read_text("utf-8"))
    checked = sum(int(count.replace(",", "")) for count in counts)
    print_table(
        ["afr-nld, both ways", "Analyses", "Failing words", "Seconds", "CPU seconds", "Peak MB"],
        [
            [name, f"{n:,}", len(failed), *(f"{x:.1f}" for x in cost[:2]), f"{cost.megabytes:.0f}"]
            for name, n, failed, cost in (
                ("`lt-expand` pipeline", sent, theirs, plain),
                ("`scons testvoc`", checked, found, ours),
            )
        ],
    )
    print(f"\nTime ratio: {ours.seconds / plain.seconds:.2f} (target: at most 1)")
    for mode, analysis in sorted(theirs ^ found):
        print(f"only {'testvoc' if (mode, analysis) in found else 'lt-expand'}: {mode} {analysis}")
    return int(ours.seconds > plain.seconds or theirs != found or not theirs)


if __name__ == "__main__":
    sys.exit(main())
