"""Times `apertium-build compile` beside lt-comp, as whole processes, and checks what they write."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from large_pair import MONODIX_ENTRIES, Language
from measure import APERTIUM_BUILD, Cost, measure
from targets import Row, corpus, report

# lt-print turns a dictionary of this size into about 330,000 lines.
ATT_ENTRIES = 49_000


def generated(folder: Path, entries: int) -> Path:
    path = folder / f"{entries}.dix"
    path.write_text(Language("qaa", entries).monodix(), encoding="utf-8")
    return path


def ours(source: Path, output: Path, repeats: int = 3) -> Cost:
    return measure(*APERTIUM_BUILD, "compile", "lr", source, output, repeats=repeats)


def both(source: Path, folder: Path, repeats: int = 1) -> tuple[Cost, Cost]:
    """lt-comp's cost and ours. The results are left in peer.bin and ours.bin."""
    command = ("lt-comp", "lr", source, folder / "peer.bin")
    peer = measure(*command, env={"LT_JOBS": "no"}, repeats=repeats)
    return peer, ours(source, folder / "ours.bin", max(3, repeats))


def require_same_bytes(folder: Path) -> None:
    if (folder / "peer.bin").read_bytes() != (folder / "ours.bin").read_bytes():
        sys.exit("the two compilers wrote different bytes")


def require_same_analyses(folder: Path, entries: int) -> None:
    words = (word.entry.split('"')[1] for word in Language("qaa", entries).words)
    text = "\n".join(words).encode() + b"\n"
    peer, own = (
        subprocess.check_output(["lt-proc", folder / name], input=text)
        for name in ("peer.bin", "ours.bin")
    )
    if peer != own or b"<vblex>" not in own:
        sys.exit("the two binaries analyse differently")


def rows(folder: Path) -> Iterator[Row]:
    peer, own = both(corpus() / "apertium-nld" / "apertium-nld.nld.dix", folder, repeats=5)
    require_same_bytes(folder)
    yield Row("`compile lr`, Dutch", peer.seconds, own.seconds, 3)

    peer, large = both(generated(folder, MONODIX_ENTRIES), folder)
    require_same_bytes(folder)
    yield Row("`compile lr`, large monodix", peer.seconds, large.seconds, 6)
    yield Row("its peak memory", peer.megabytes, large.megabytes, 2, at_most=True, unit="MB")

    ours(generated(folder, ATT_ENTRIES), folder / "printed.bin", repeats=1)
    att = subprocess.check_output(["lt-print", "-H", folder / "printed.bin"])
    (folder / "printed.att").write_bytes(att)
    peer, own = both(folder / "printed.att", folder)
    require_same_analyses(folder, ATT_ENTRIES)
    lines = att.count(b"\n")
    yield Row(f"AT&T to binary, {lines:,} lines", peer.seconds, own.seconds, 15)

    small = ours(generated(folder, MONODIX_ENTRIES // 10), folder / "ours.bin")
    work = f"{MONODIX_ENTRIES:,} entries against our own {MONODIX_ENTRIES // 10:,}"
    yield Row(work, small.seconds, large.seconds, 13, at_most=True)
    yield Row("its peak memory", small.megabytes, large.megabytes, 13, at_most=True, unit="MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(report(rows(Path(scratch))))
