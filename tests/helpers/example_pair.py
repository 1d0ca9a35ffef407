"""Fixtures of the example pair eng-cat, built once for all the tests that read it."""

import os
import shutil

import pytest

from helpers.commands import REPO, copy_sources, scons
from helpers.tiny import edit

PAIR = "pairs/apertium-eng-cat"
FAULTS = {
    '<l>dog<s n="n"/></l>': '<l>dog<s n="adj"/></l>',
    '<e r="LR"><p><l>her<': '<e r="RL"><p><l>her<',
    "<l>take<g><b/>out</g>": "<l>take",
    "<l>will<": "<l>shall<",
    "<e><p><l>garden<": '<e i="yes"><p><l>garden<',
    '<r>llibre<s n="n"/><s n="m"/>': '<r>llibre<s n="n"/><s n="f"/>',
    "<r>noi<": "<r>nen<",
}


def copy_built(pair, folder):
    """A copy of the built pair and its languages, whose modes run the copy's files."""
    old = pair.parent.parent
    shutil.copytree(old, folder)
    for script in folder.glob("*/*/modes/*.mode"):
        quoted = os.fsencode(folder).replace(b"'", b"'\\''")
        script.write_bytes(script.read_bytes().replace(os.fsencode(old), quoted))
    return folder / PAIR


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The example pair eng-cat. Tests share it, so they change nothing in it."""
    folder = tmp_path_factory.mktemp("built")
    for name in ("languages/apertium-eng", "languages/apertium-cat", PAIR):
        copy_sources(REPO / "examples" / name, folder / name)
    scons(folder / PAIR)
    return folder / PAIR


@pytest.fixture
def pair(built, tmp_path):
    """A built copy with no tests, in a folder whose name needs quoting."""
    copy = copy_built(built, tmp_path / "l'època $x")
    shutil.rmtree(copy / "test")
    (copy / "test").mkdir()
    return copy


@pytest.fixture(scope="session")
def faulty(built, tmp_path_factory):
    """The pair with one fault of each kind in its bidix."""
    copy = copy_built(built, tmp_path_factory.mktemp("faulty") / "l'època $x")
    for old, new in FAULTS.items():
        edit(copy / "apertium-eng-cat.eng-cat.dix", old, new)
    scons(copy)
    return copy


@pytest.fixture(scope="module")
def module_pair(built, tmp_path_factory):
    """A built copy for the tests of one file to change."""
    return copy_built(built, tmp_path_factory.mktemp("module") / "copy")
