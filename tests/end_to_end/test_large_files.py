"""Large files are not read again while they stay the same, and no change to one is missed."""

import os
import time

import pytest
from helpers.commands import declare, scons
from helpers.dix_compilers import WORD, dictionary, lt_comp, saved

SHOW_READS = """\
import sys
sys.addaudithook(lambda event, args: event == "open" and str(args[0]).endswith(".dix") and
    print("dictionary read"))"""


@pytest.mark.slow
def test_an_edit_that_keeps_the_size_and_the_date_is_noticed(tmp_path):
    path = saved(tmp_path, dictionary(*[WORD] * 10_000))
    declare(tmp_path, SHOW_READS, 'env.LtComp("x.bin", "x.dix")')
    time.sleep(0.1)
    assert "dictionary read" in scons(tmp_path).output
    assert "dictionary read" not in scons(tmp_path).output

    before = path.stat()
    saved(tmp_path, dictionary(WORD.replace("cat", "dog"), *[WORD] * 9_999))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    scons(tmp_path)
    assert (tmp_path / "x.bin").read_bytes() == lt_comp(path, tmp_path, "lr")

    (tmp_path / ".deps/apertium-build/digests.json").write_text("[1")
    assert "Compiling" not in scons(tmp_path).output
