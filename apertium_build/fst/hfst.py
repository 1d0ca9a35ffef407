"""HFST's files, and their AT&T text."""

from __future__ import annotations

import os
import zlib
from collections.abc import Sequence
from functools import reduce

from apertium_build.fst import core
from apertium_build.fst.core import Hfst
from apertium_build.support.errors import BuildError, StrPath

MAGIC = b"HFST\0"

# What `gzipped_text` made lately, so that the next step need not read the text back.
_printed: dict[bytes, Hfst] = {}
_MOST_REMEMBERED = 4


def read_united(data: bytes) -> Hfst:
    """A file's transducers as one. HFST itself converts those of its rarer formats."""
    try:
        transducers = core.read_hfst(data)
    except core.NotCovered:
        transducers = core.read_hfst(_in_openfst_format(data))
    return reduce(Hfst.united, transducers)


def gzipped_text(transducers: Sequence[Hfst]) -> bytes:
    """What `hfst-fst2txt | gzip -n` gives, but packed more quickly."""
    packer = zlib.compressobj(level=1, wbits=16 + zlib.MAX_WBITS)
    data = packer.compress(b"--\n".join(each.text(True) for each in transducers))
    data += packer.flush()
    if len(transducers) == 1:
        _printed[data] = transducers[0]
        for old in list(_printed)[:-_MOST_REMEMBERED]:
            _printed.pop(old, None)
    return data


def just_printed(path: StrPath) -> Hfst | None:
    """The transducer that `gzipped_text` turned into this file, if this process still has it."""
    if not _printed or not os.path.isfile(path):  # A pipe can be read only once.
        return None
    with open(path, "rb") as file:
        return _printed.pop(file.read(), None)


def _in_openfst_format(data: bytes) -> bytes:
    import subprocess

    try:
        done = subprocess.run(["hfst-fst2fst", "-t"], input=data, capture_output=True, check=False)
    except FileNotFoundError:
        raise BuildError(
            "hfst-fst2fst is needed for this kind of HFST file, and is not installed",
            "install HFST; on Debian and Ubuntu: sudo apt install hfst",
        ) from None
    if done.returncode != 0 or not done.stdout:
        said = done.stderr.decode(errors="replace").strip()
        raise BuildError(
            "hfst-fst2fst could not convert this transducer",
            f"{said}\nif it is damaged, delete it, then build or install it again".lstrip(),
        )
    return done.stdout
