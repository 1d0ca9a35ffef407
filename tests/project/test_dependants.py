"""Finding the pairs that use a language."""

import json

from helpers.commands import cli, declare
from helpers.daily import commit
from helpers.tiny import write

from apertium_build.package.model import Package
from apertium_build.project.dependants import dependants, other_language


def pair(folder, code, requires, *more):
    write(folder / "modes.xml", "<modes/>")
    declare(folder, *more, f'env.Pair("{code}", version="1", requires={requires})')
    return folder


def listed(root, *used_by, fetch=False):
    found = dependants(Package("aaa", "1", root, used_by=used_by), fetch=fetch)
    return [(each.name, each.kind, each.found, bool(each.problem)) for each in found]


def test_pairs_are_found_beside_and_in_the_workspace_without_running_them(tmp_path):
    root = tmp_path / "a/apertium-aaa"
    write(root / "modes.xml", "<modes/>")
    pair(tmp_path / "a/any name", "aaa-bbb", ["apertium-aaa>=1"], "raise SystemExit('was run')")
    pair(tmp_path / "a/apertium-aaa-own", "aaa-own", [], "# apertium-aaa is copied")
    pair(tmp_path / "a/apertium-aaab-ccc", "aaab-ccc", ["apertium-aaab"])
    pair(tmp_path / "a/apertium-aaa-bad", "aaa-bad", "[")
    write(tmp_path / "a/old/modes.xml", "<modes/>")
    configure = "AC_INIT([apertium-aaa-old], [1])\nAP_CHECK_LING([1], [apertium-aaa])\n"
    write(tmp_path / "a/old/configure.ac", configure)
    pair(tmp_path / "b/c/far", "aaa-far", ["apertium-aaa"])
    beside = [
        ("apertium-aaa-bad", "scons", "beside", True),
        ("apertium-aaa-bbb", "scons", "beside", False),
        ("apertium-aaa-old", "autotools", "beside", False),
    ]
    assert listed(root) == beside
    declare(tmp_path, "env.Workspace()")
    assert listed(root) == sorted([*beside, ("apertium-aaa-far", "scons", "workspace", False)])


def test_used_by_names_folders_and_addresses_and_fetches_only_when_asked(tmp_path):
    root = tmp_path / "here/apertium-aaa"
    write(root / "modes.xml", "<modes/>")
    pair(tmp_path / "there/one", "aaa-one", ["apertium-aaa"])
    commit(remote := pair(tmp_path / "there/apertium-aaa-two", "aaa-two", ["apertium-aaa"]))
    write(tmp_path / "there/apertium-two/SConstruct", "")
    commit(tmp_path / "there/apertium-two")
    used_by = ("../../there/one", remote.as_uri(), remote.with_name("apertium-two").as_uri())
    assert [kind for _, kind, *_ in listed(root, *used_by)] == ["scons", "missing", "missing"]
    assert not (root / ".deps").exists()
    fetched = [(f"apertium-aaa-{name}", "scons", "used_by", False) for name in ("one", "two")]
    assert listed(root, *used_by, fetch=True) == listed(root, *used_by) == fetched
    clone = other_language(Package("aaa", "1", root, used_by=used_by), "apertium-two")
    assert (clone / "SConstruct").exists() and clone.is_relative_to(root)
    commit(pair(remote, "aaa-two", []))
    wrong = listed(root, used_by[1], "../nowhere", f"{remote.as_uri()}@none", fetch=True)
    assert [has_problem for *_, has_problem in wrong] == [True] * 3


def test_deps_lists_the_dependants(built):
    said = cli("deps", "--json", cwd=built.parent.parent / "languages/apertium-cat").stdout
    ((user,),) = (each["used_by"] for each in json.loads(said)["packages"])
    assert (user["name"], user["path"]) == ("apertium-eng-cat", str(built))
