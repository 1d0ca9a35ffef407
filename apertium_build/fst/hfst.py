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

# What `gzipped_text` made lately, so that the next steps need not read the text back.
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
    data = packer.compress(b"--\n".join(each.text() for each in transducers))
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
        return _printed.get(file.read())


def word_list(path: StrPath, *, output: bool, silent: str) -> bytes:
    """The optimised acceptor of one side of gzipped AT&T text, without the symbol `silent`."""
    import gzip

    if printed := just_printed(path):
        whole = printed.for_lttoolbox(core.Split.NONE, _no_letters, False, True)
    else:
        with gzip.open(path) as file:
            whole = _read_text(file.read())
    words = core.hfst_of(whole).word_list(output, silent)
    return core.write_hfst(words, core.HfstFormat.WEIGHTED_LOOKUP)


def letters_only(data: bytes) -> bytes:
    """An optimised acceptor of any string of the letters that a file's transducer knows."""
    letters = [each for each in read_united(data).symbols if len(each) == 1 and not each.isspace()]
    text = "".join(f"0\t0\t{each}\t{each}\n" for each in sorted(letters)) + "0\n"
    return core.write_hfst(core.hfst_of(_read_text(text.encode())), core.HfstFormat.WEIGHTED_LOOKUP)


def _read_text(text: bytes) -> core.Transducer:
    return core.read_att(
        text, core.Split.NONE, _no_letters, inverted=False, greek_epsilon=True, whole_symbols=True
    )


def _no_letters(code_point: int) -> tuple[bool, list[int]]:
    return False, []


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
