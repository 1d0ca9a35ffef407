import sys

import pytest
from helpers import tiny
from helpers.commands import GIT_IDENTITY, OUTSIDE, cli, copy_sources, run, scons, translate
from helpers.daily import commit

KINDS = {
    "aaa": [],
    "bbb": ["--analyser", "lexc"],
    "ccc": ["--analyser", "lexd"],
    "aaa-bbb": [],
    "bbb-ccc": ["--transfer", "rtx"],
    "ccc-aaa": ["--with-lsx", "--with-anaphora"],
    "aaa-ccc": ["--transfer", "rtx", "--with-lsx", "--with-anaphora"],
}


@pytest.fixture(scope="module")
def started(wheel_bin, tmp_path_factory):
    parent = tmp_path_factory.mktemp("init") / "l'an née"
    parent.mkdir()
    for code, flags in KINDS.items():
        environment = {**OUTSIDE, "LC_ALL": "C"}
        run(wheel_bin / "apertium-build", "init", code, *flags, cwd=parent, env=environment)
    return parent


@pytest.mark.slow
@pytest.mark.parametrize("code", [*reversed(KINDS)])
def test_each_kind_builds_and_passes_its_test_from_a_wheel(started, wheel_bin, code):
    folder = started / f"apertium-{code}"
    run("git", "init", "-q", cwd=folder, env=GIT_IDENTITY)
    output = run(wheel_bin / "scons", "-Q", "test", cwd=folder, env=OUTSIDE).output
    count = 8 if "-" in code else 4
    assert f"{count} of {count} tests pass" in output
    assert "warning" not in output

    written = cli("init", code, *KINDS[code], "--dry-run", cwd=folder).stdout.split()[3:]
    unignored = run("git", "ls-files", "--others", "--exclude-standard", cwd=folder).stdout
    assert sorted(unignored.split()) == sorted(written)
    assert {"README.md", ".gitignore", "SConstruct"} < set(written)


def test_the_placeholders_show_each_stage_at_work(tmp_path):
    for code in ("aaa", "ccc", "ccc-aaa"):
        cli("init", code, *KINDS[code] * ("-" in code), cwd=tmp_path)
    pair = tmp_path / "apertium-ccc-aaa"
    run("scons", "-Q", cwd=pair)
    assert translate(pair, "ccc-aaa", "Houses, trees.") == "Houses, *trees."

    apart = "^take<vblex><past>$ ^house<n><sg>$ ^out<adv>$"
    joined = run("lsx-proc", "ccc-aaa.autoseq.bin", cwd=pair, stdin=apart).stdout
    assert joined.strip() == "^take# out<vblex><past>$ ^house<n><sg>$"
    assert run("lsx-proc", "aaa-ccc.revautoseq.bin", cwd=pair, stdin=joined).stdout.strip() == apart
    generated = run("lt-proc", "-p", "ccc-aaa.autopgen.bin", cwd=pair, stdin="~a apple\n").stdout
    assert generated == "an apple\n"


def test_a_dry_run_writes_nothing(tmp_path):
    assert "apertium-aaa.aaa.dix" in cli("init", "aaa", "--dry-run", cwd=tmp_path).stdout
    assert not list(tmp_path.iterdir())


def test_a_file_is_replaced_only_with_force(tmp_path):
    readme, notes = (tmp_path / "apertium-aaa" / name for name in ("README.md", "notes"))
    tiny.write(readme, "mine")
    tiny.write(notes, "mine")
    assert "--force" in cli("init", "aaa", cwd=tmp_path, ok=False).stderr
    assert tiny.files(tmp_path) == [readme, notes]
    assert readme.read_text() == "mine"

    cli("init", "aaa", "--force", cwd=tmp_path)
    assert readme.read_text().startswith("# apertium-aaa")
    assert notes.read_text() == "mine"


def test_a_pair_names_the_languages_that_are_still_to_start(tmp_path):
    cli("init", "aaa", cwd=tmp_path)
    output = cli("init", "apertium-aaa-bbb", cwd=tmp_path).stdout
    assert "apertium-build init bbb" in output
    assert "apertium-build init aaa" not in output


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["../up"], "not a language code"),
        (['aa"); import os; ("'], "not a language code"),
        (["aa-bb-cc"], "not a language code"),
        ([""], "not a language code"),
        (["aa-aa"], "two different languages"),
        (["aa", "--with-lsx"], "are for a pair"),
        (["aa-bb", "--analyser", "lexc"], "is for a language"),
    ],
)
def test_a_wrong_request_is_explained(tmp_path, arguments, complaint):
    assert complaint in cli("init", *arguments, cwd=tmp_path, ok=False).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_workflow_is_valid_has_no_secrets_and_checks_a_languages_pairs(tmp_path):
    for code in ("aaa", "aaa-bbb"):
        cli("init", code, cwd=tmp_path)
    paths = sorted(tmp_path.glob("*/.github/workflows/*.yml"), key=lambda path: len(str(path)))
    run(sys.executable, "-m", "check_jsonschema", "--builtin-schema=github-workflows", *paths)
    language, pair = (path.read_text() for path in paths)
    for text in (language, pair):
        assert "run: scons test" in text and "persist-credentials: false" in text
        assert "secrets." not in text and "pull_request_target" not in text
    assert "for name in apertium-aaa apertium-bbb;" in pair and "impact" not in pair

    # The first push of a repository has no commit before it.
    folder, summary = tmp_path / "apertium-aaa", tmp_path / "summary"
    commit(folder)
    variables = {"BEFORE_PUSH": "0" * 40, "GITHUB_STEP_SUMMARY": summary}
    script = language.rpartition("run: |\n")[2]
    done = run("bash", "-eo", "pipefail", "-c", script, cwd=folder, env=variables, ok=False)
    assert "| apertium-aaa-bbb | **not checked** |" in summary.read_text(), done.output


@pytest.mark.slow
def test_a_crossed_pair_builds_with_copies_of_its_parents_monodixes(corpus, tmp_path):
    parents = [
        copy_sources(corpus / f"apertium-es-{c}", tmp_path / f"apertium-es-{c}")
        for c in ("pt", "ro")
    ]
    said = cli("init", "pt-ro", "--cross", *parents, cwd=tmp_path).stdout
    assert "apertium-build merge pt apertium-es-pt apertium-pt-ro --into apertium-pt" in said
    scons(tmp_path / "apertium-pt-ro")
    assert "*" not in translate(tmp_path / "apertium-pt-ro", "pt-ro", "livro")
