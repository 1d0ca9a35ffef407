"""Times selection and transfer rules beside lrx-comp and apertium-preprocess-transfer.

Usage: rules.py FOLDER, for every .lrx and .t1x below it. A file with rules for several variants
first goes through `apertium-filter-rules`, for the pair's first language, as in its own build.

Each side is one whole process, and the two must write the same bytes. Ours starts Python, checks
that the file is XML, has the real tool compile its sample, and compiles. The last row of each kind
is whole `scons` runs, which also validate and check the files, against the real compiler alone.
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from lxml import etree
from measure import Cost, measure
from targets import Row, report

# The tool, our builder and function, and how many times faster each file and all together must be.
KINDS = {
    ".lrx": ("lrx-comp", "LrxComp", "compile_selection", 10, 50),
    ".t1x": ("apertium-preprocess-transfer", "Transfer", "compile_transfer", 1, 20),
}
COMPILE = """
import pathlib, sys
from apertium_build.sources.rules import compiling
from apertium_build.support.text import read_clean
from apertium_build.support.xml import parse_xml
source = pathlib.Path(sys.argv[2])
xml = read_clean(source)
parse_xml(xml, source)
pathlib.Path("ours.bin").write_bytes(getattr(compiling, sys.argv[1])(xml, source).data)
"""
SCONSTRUCT = """import apertium_build
env = apertium_build.Environment()
env.{}("built.bin", "{}")
"""


def costs(source: Path, scratch: Path) -> tuple[Cost, Cost, Cost]:
    """Those of the real tool, of our compiler, and of scons."""
    tool, builder, function, _, _ = KINDS[source.suffix]
    folder, name = scratch / "package", f"rules{source.suffix}"
    text = source.read_bytes()
    if etree.fromstring(text).find(".//rule[@v]") is not None:
        command = ["apertium-filter-rules", source.name.split("-")[1], source]
        text = subprocess.run(command, capture_output=True, check=True).stdout

    def start_afresh() -> None:
        shutil.rmtree(scratch)
        folder.mkdir(parents=True)
        (folder / name).write_bytes(text)
        (folder / "SConstruct").write_text(SCONSTRUCT.format(builder, name))

    scons = (sys.executable, "-m", "SCons", "built.bin")
    step = measure(*scons, cwd=folder, repeats=3, before=start_afresh)
    ours = measure(sys.executable, "-c", COMPILE, function, name, cwd=folder, repeats=3)
    peer = measure(tool, name, "peer.bin", cwd=folder)
    if len({(folder / f"{each}.bin").read_bytes() for each in ("built", "ours", "peer")}) > 1:
        sys.exit(f"the two compilers wrote different bytes for {source}")
    return peer, ours, step


def rows(folder: Path, scratch: Path) -> Iterator[Row]:
    for suffix, (tool, _, _, each, in_all) in KINDS.items():
        seconds = []
        for source in sorted(folder.rglob(f"*{suffix}")):
            peer, ours, step = costs(source, scratch)
            seconds.append((peer.seconds, ours.seconds, step.seconds))
            yield Row(f"`{source.name}` against `{tool}`", peer.seconds, ours.seconds, each)
            yield Row("its peak memory", peer.megabytes, ours.megabytes, 1, at_most=True, unit="MB")
        if seconds:
            by_peer, by_us, by_scons = map(sum, zip(*seconds, strict=True))
            yield Row(f"all `{suffix}` files", by_peer, by_us, in_all)
            yield Row("the same as `scons` runs, with their checks", by_peer, by_scons, in_all)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(report(rows(Path(sys.argv[1]).resolve(), Path(scratch))))
