"""Every kind of project that PyPI's apertium-init makes moves over, and is verified."""

import ast
import json
import sys

import pytest
from helpers.commands import GIT_IDENTITY, cli, run

KINDS = {
    "aaa": "",
    "bbb": "--analyser=hfst",
    "ccc": "--analyser=lexd",
    "ddd": "--analyser=hfst --with-twoc --with-spellrelax",
    "eee": "--analyser=lexd --with-spellrelax",
    "aaa-bbb": "--analyser2=hfst --with-lsx --with-anaphora",
    "ccc-aaa": "--analyser1=lexd --transfer=rtx --no-rlx1 --no-prob2 --no-pgen1",
}


@pytest.fixture(scope="module")
def projects(tmp_path_factory):
    parent = tmp_path_factory.mktemp("apertium-init")
    for code, flags in KINDS.items():
        command = [sys.executable, "-m", "apertium_init", code, *flags.split()]
        run(*command, cwd=parent, env=GIT_IDENTITY)
    return parent


@pytest.mark.slow
@pytest.mark.parametrize("code", KINDS)
def test_it_is_verified(projects, code):
    folder = projects / f"apertium-{code}"
    report = json.loads(cli("migrate", folder, "--verify", "--json").stdout)
    assert report["verify"]["passed"]
    assert len(report["verify"]["identical"]) >= 8
    rules = ast.parse((folder / "SConstruct").read_text()).body[2:-1]
    # Its revautoseq.bin comes from the lsx of the same direction, not from that of the other.
    expected = ["LsxComp"] * 2 * ("lsx" in KINDS[code])
    # With a .twoc it minimises the analyser, which the convention does not.
    expected += ["HfstIntersect"] * ("twoc" in KINDS[code])
    assert [rule.value.func.attr for rule in rules] == expected
    # Its lexd languages install a .lexc that they do not have.
    is_faulty = "--analyser=lexd" in KINDS[code]
    assert ("a step of make install fails" in report["warnings"]) == is_faulty
    assert run("git", "status", "--porcelain", cwd=folder).stdout == "?? SConstruct\n"
