"""Released pairs that hold their own monodix copies."""

import pytest
from helpers.commands import copy_sources, declare, scons, translate

VARIANTS = '{"pt": ["pt", "pt_PT"], "pt_BR": ["br", "pt_BR"]}'


@pytest.mark.slow
def test_es_ro_needs_no_rule(corpus, tmp_path):
    pair = copy_sources(corpus / "apertium-es-ro", tmp_path / "apertium-es-ro")
    declare(pair, 'env.Pair("es-ro", version="0.7.5")')
    assert "12 of 12 tests pass" in scons(pair, "test").output


@pytest.mark.slow
def test_es_pt_needs_only_its_variants(corpus, tmp_path):
    pair = copy_sources(corpus / "apertium-es-pt", tmp_path / "apertium-es-pt")
    declare(pair, 'env.Pair("es-pt", version="1.1.6")')
    assert 'add variants=["pt_BR"] in SConstruct' in scons(pair, ok=False).stderr
    declare(pair, f'env.Pair("es-pt", version="1.1.6", variants={VARIANTS})')
    assert "10 of 10 tests pass" in scons(pair, "test").output
    assert translate(pair, "es-pt", "el tren") == "o comboio"
    assert translate(pair, "es-pt_BR", "el tren") == "o trem"
    assert translate(pair, "pt-es", "o trem e o comboio") == "el tren y el tren"
