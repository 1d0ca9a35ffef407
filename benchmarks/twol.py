"""Times two-level rules beside hfst-twolc, as whole `scons` runs, and checks what they write.

Usage: twol.py [MORE.twol ...]. It takes kaz's and tat's rules from the corpus; hfst-twolc needs
several minutes more for those of apertium-kir.
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import measure
from targets import Row, corpus, report

SCONSTRUCT = """import apertium_build
env = apertium_build.Environment()
env.HfstTwolc("ours.hfst", "rules.twol")
"""


def rows(source: Path, scratch: Path) -> Iterator[Row]:
    folder = scratch / "package"

    def start_afresh() -> None:
        shutil.rmtree(scratch)
        folder.mkdir(parents=True)
        shutil.copyfile(source, folder / "rules.twol")
        (folder / "SConstruct").write_text(SCONSTRUCT)

    scons = (sys.executable, "-m", "SCons", "ours.hfst")
    ours = measure(*scons, cwd=folder, repeats=3, before=start_afresh)
    peer = measure("hfst-twolc", "rules.twol", "-o", "peer.hfst", cwd=folder)
    compare = ["hfst-compare", "--quiet", "--do-not-harmonize", "ours.hfst", "peer.hfst"]
    if subprocess.run(compare, cwd=folder, check=False).returncode != 0:
        sys.exit(f"the two compilers made different rules of {source}")
    yield Row(f"`{source.name}` against `hfst-twolc`", peer.seconds, ours.seconds, 10)
    yield Row("its peak memory", peer.megabytes, ours.megabytes, 1, at_most=True, unit="MB")


if __name__ == "__main__":
    sources = [corpus() / f"apertium-{code}/apertium-{code}.{code}.twol" for code in ("kaz", "tat")]
    sources += [Path(argument).resolve() for argument in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(report(row for source in sources for row in rows(source, Path(scratch))))
