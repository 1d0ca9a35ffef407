"""Languages required from git, with repositories on this machine."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import generated_packages, tiny
from helpers.commands import GIT_IDENTITY, cli, copy_sources, declare, run, scons, translate
from helpers.generated_packages import word

from apertium_build.locate import pinned
from apertium_build.package.versions import Requirement
from apertium_build.support.errors import BuildError


def git(folder, *arguments):
    return run("git", *arguments, cwd=folder, env=GIT_IDENTITY).stdout.strip()


def commit(folder):
    git(folder, "add", "--all")
    git(folder, "commit", "--allow-empty", "--message=Change")
    return git(folder, "rev-parse", "HEAD")


@pytest.fixture
def remote(tmp_path):
    folder = generated_packages.language(tmp_path / "the server", "qaa")
    git(folder, "init", "--initial-branch=main")
    commit(folder)
    return folder


def pin(pair, remote, revision="main"):
    source = f"apertium-qaa @ git+{remote.as_uri()}@{revision}"
    tiny.edit(pair / "SConstruct", "apertium-qaa>=0.2.0", source)
    return pair


@pytest.fixture
def pair(remote, tmp_path):
    generated_packages.language(tmp_path / "work", "qab")
    return pin(generated_packages.pair(tmp_path / "work", "qaa", "qab"), remote)


def locked(folder):
    return json.loads((folder / pinned.LOCK_FILE).read_text())["sources"]["apertium-qaa"]["commit"]


def fetch(remote, revision, folder):
    requirement = Requirement("apertium-qaa", "", f"git+{remote.as_uri()}@{revision}")
    return pinned.checkout(requirement, folder, folder, offline=False)


@pytest.mark.slow
def test_the_lock_holds_when_the_branch_moves(pair, remote):
    assert "cloning apertium-qaa" in scons(pair, "dist", ".").output
    first = git(remote, "rev-parse", "HEAD")
    assert locked(pair) == first
    listing = run("tar", "-tf", *pair.glob("dist/*.tar.gz")).stdout
    assert pinned.LOCK_FILE in listing
    assert ".deps" not in listing
    (remote / "apertium-qaa.qaa.dix").write_text("broken")
    commit(remote)
    other = copy_sources(pair, pair.with_name("other"))
    scons(other)
    assert locked(other) == first
    assert translate(other, "qaa-qab", word("qaa")) == word("qab")
    shutil.rmtree(remote)
    scons(other, "-c")
    assert "cloning" not in scons(other, "--offline").output
    assert translate(other, "qaa-qab", word("qaa")) == word("qab")


@pytest.mark.slow
def test_only_a_real_build_with_no_local_match_clones(pair):
    assert "cloning" in scons(pair, "--offline", ok=False).stderr
    scons(pair, "-n", ok=None)
    scons(pair, "-c")
    cli("deps", pair, ok=False)
    generated_packages.language(pair.parent, "qaa")
    assert "from ../apertium-qaa" in scons(pair).stdout
    assert not (pair / pinned.CLONES_FOLDER).exists()
    assert not (pair / pinned.LOCK_FILE).exists()


def test_the_pairs_of_a_workspace_share_one_clone(pair, remote):
    generated_packages.language(pair.parent, "qac")
    second = pin(generated_packages.pair(pair.parent, "qaa", "qac"), remote)
    declare(pair.parent, "env.Workspace()")
    output = scons(pair.parent).output
    assert output.count("cloning") == 1
    assert output.count("/qaa.automorf.bin\n") == 1
    assert locked(pair) == locked(second)


def test_tags_branches_and_commits_are_revisions(remote, tmp_path):
    first = git(remote, "rev-parse", "HEAD")
    git(remote, "tag", "--annotate", "--message=Release", "v1.0")
    git(remote, "checkout", "-b", "work/next")
    second = commit(remote)
    git(remote, "checkout", "--detach")
    third = commit(remote)
    git(remote, "update-ref", "refs/pull/1/head", third)
    git(remote, "checkout", "main")
    meanings = {"v1.0": first, "work/next": second, first[:8]: first, "refs/pull/1/head": third}
    for revision, meant in meanings.items():
        assert git(fetch(remote, revision, tmp_path), "rev-parse", "HEAD") == meant
        assert locked(tmp_path) == meant


def test_builds_that_start_together_get_the_same_clone(remote, tmp_path):
    with ThreadPoolExecutor() as pool:
        (folder,) = set(pool.map(lambda _: fetch(remote, "main", tmp_path), range(4)))
    assert git(folder, "status", "--porcelain") == ""


def test_a_failed_clone_is_explained_and_leaves_nothing(remote, tmp_path):
    with pytest.raises(BuildError, match='has no revision "v9"'):
        fetch(remote, "v9", tmp_path)
    with pytest.raises(BuildError, match="could not be cloned"):
        fetch(tmp_path / "nowhere", "main", tmp_path)
    assert generated_packages.names_below(tmp_path / pinned.CLONES_FOLDER) == []
    assert not (tmp_path / pinned.LOCK_FILE).exists()


@pytest.mark.parametrize(
    "url", ["file:///a@main", "git+file:///a", "git+file:///a@--help", "git+other::a/b@main"]
)
def test_anything_but_a_git_url_with_a_revision_is_refused(tmp_path, url):
    with pytest.raises(BuildError, match="is not a git source with a revision"):
        pinned.checkout(Requirement("apertium-qaa", "", url), tmp_path, tmp_path, offline=True)


def test_a_lock_file_is_read_as_saved_or_refused_with_the_reason(remote, tmp_path):
    folder, path = fetch(remote, "main", tmp_path), tmp_path / pinned.LOCK_FILE
    text, first = path.read_text(), locked(tmp_path)
    commit(remote)
    path.write_text(text, "utf-16", newline="\r\n")
    assert fetch(remote, "main", tmp_path) == folder
    for faulty, message in (
        (text.replace('"format": 1', '"format": 2'), "a newer apertium-build"),
        (text.replace(first, "../.."), "is damaged"),
        (text.replace(first, "0" * 40), "no longer has the locked commit"),
        (f"<<<<<<< ours\n{text}=======\n>>>>>>> theirs\n", "conflict markers"),
    ):
        path.write_text(faulty)
        with pytest.raises(BuildError, match=message):
            fetch(remote, "main", tmp_path)
