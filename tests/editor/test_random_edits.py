"""Seeded typing in real files. benchmarks/editor_typing.py does more of it."""

import random

import pytest
from helpers.commands import copy_sources, declare
from helpers.random_typing import of_scons_lint, of_server, type_at_random

pytestmark = pytest.mark.slow

FILES = (
    "apertium-afr/apertium-afr.afr.dix",
    "apertium-afr-nld/apertium-afr-nld.afr-nld.dix",
    "apertium-afr-nld/apertium-afr-nld.afr-nld.t1x",
    "apertium-afr/apertium-afr.afr.rlx",
)


def test_after_random_edits_the_findings_are_those_of_scons_lint(editor, corpus, tmp_path):
    for code in ("afr", "nld"):
        folder = copy_sources(corpus / f"apertium-{code}", tmp_path / f"apertium-{code}")
        declare(folder, f'env.Language("{code}", version="1")')
    pair = copy_sources(corpus / "apertium-afr-nld", tmp_path / "apertium-afr-nld")
    declare(pair, 'env.Pair("afr-nld", version="1", requires=["apertium-afr", "apertium-nld"])')
    chance, paths = random.Random(1), [editor.open(tmp_path / name) for name in FILES]
    for path in paths:
        type_at_random(editor, path, chance, rounds=6)
        assert editor.texts[path].encode() != path.read_bytes()
        editor.save(path)
    expected = of_scons_lint(pair) | of_scons_lint(paths[0].parent)
    assert sum(len(expected.get(path, [])) for path in paths) > 100
    for path in paths:
        editor.splice(path, 0, 0, "")  # The text that the server has kept is checked again.
        assert of_server(editor, path) == expected.get(path, [])
