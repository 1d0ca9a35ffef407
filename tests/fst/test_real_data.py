"""A released pair, trimmed and judged by the runtime."""

import pytest
from helpers.commands import run
from helpers.transducers import translatable

from apertium_build import fst


@pytest.mark.slow
@pytest.mark.parametrize(("language", "direction"), [("afr", "lr"), ("nld", "rl")])
def test_afr_nld_neither_leaks_nor_loses(corpus, tmp_path, language, direction):
    mono, bi = tmp_path / "mono.bin", tmp_path / "bi.bin"
    run("lt-comp", "lr", corpus / f"apertium-{language}/apertium-{language}.{language}.dix", mono)
    run("lt-comp", direction, corpus / "apertium-afr-nld/apertium-afr-nld.afr-nld.dix", bi)
    kept = fst.trim_file(mono, bi, tmp_path / "out.bin").transducer

    paths = fst.sample(fst.load(mono), 5000) + fst.sample(kept, 5000)
    paths = [path for path in paths if "<" not in path[0]]  # No text can match a tag.
    right = translatable({analysis for _, analysis in paths}, bi)
    assert 5000 < sum(analysis in right for _, analysis in paths) < len(paths)
    assert [p for p in paths if (p[1] in fst.lookup(kept, p[0])) != (p[1] in right)] == []
