"""A project is read from its files, with nothing run, and agrees with what scons says of it."""

import os
import subprocess

import pytest
from helpers.commands import REPO, copy_sources

from apertium_build.plan.description import describe
from apertium_build.project import Project
from apertium_build.sources.kinds import Role
from apertium_build.support.errors import BuildError, warning
from apertium_build.support.spans import Span

HEAD = "import apertium_build\nenv = apertium_build.Environment()\n"
PART = """<dictionary>
  <!-- a
       comment -->
  <sdefs><sdef n="n"/></sdefs>
  <section id="main" type="standard">
    <e><i>same</i></e>
    <e
      lm="{0}"><i>{0}</i></e>
    <e><i>same</i></e>
  </section>
</dictionary>
"""
METADIX = """<dictionary>
  <pardefs>
    <pardef n="p">
      <e><i>a<prm/></i></e>
      <e><i>b<prm/></i></e>
    </pardef>
  </pardefs>
  <section id="main" type="standard">
    <e><par n="p"
            prm="x"/></e>
    <e><i>last</i></e>
  </section>
</dictionary>
"""


@pytest.fixture
def pair(tmp_path):
    for name in ("languages/apertium-spa", "languages/apertium-cat", "pairs/apertium-spa-cat"):
        copy_sources(REPO / "examples" / name, tmp_path / name)
    return tmp_path / "pairs/apertium-spa-cat"


def language(folder, **files):
    (folder / "SConstruct").write_text(HEAD + 'env.Language("aaa", version="1")\n')
    for name, text in files.items():
        (folder / f"apertium-aaa.aaa.{name.replace('_', '.')}").write_text(text)
    return Project.open(folder)


def facts(files):
    return {each.path.name.partition(".")[2]: (each.role, *each.sides) for each in files}


def lines_with(document, text):
    return [at for at, line in enumerate(document.text().split("\n"), 1) if text in line]


def test_roles_and_sides_with_shared_languages(pair):
    project = Project.open(pair / "test" / "not-there-yet.tsv")
    assert project.root == pair and project.is_exact and not project.problems
    assert [each.name for each in project.languages.values()] == ["apertium-spa", "apertium-cat"]
    assert facts(project.find(language="cat")) == {
        "spa-cat.dix": (Role.BIDIX, "spa", "cat"),
        "spa-cat.t1x": (Role.TRANSFER, "spa", "cat"),
        "cat-spa.t1x": (Role.TRANSFER, "cat", "spa"),
        "cat.dix": (Role.ANALYSER, "cat", "cat"),
        "post-cat.dix": (Role.POST_GENERATOR, "cat", "cat"),
        "cat.rlx": (Role.DISAMBIGUATION, "cat", "cat"),
    }
    [bidix] = project.find(role=Role.BIDIX)
    assert bidix.is_editable and bidix.package is project.package
    assert ("cat-spa", "cat", "spa", "rl") in {(u.mode, *u[2:4], u.direction) for u in bidix.uses}
    made = project.compilation(pair / "spa-cat_valencia.autogen.bin")
    assert (made.typed[0].package.code, made.direction) == ("cat", "rl")
    assert made.options["var"] == "cat_valencia"
    assert [each.name for each in project.dependants("cat")] == ["apertium-spa-cat"]


def test_roles_and_sides_in_real_pairs(corpus):
    own = facts(Project.open(corpus / "apertium-es-ro").find())
    assert own["ro.dix"] == own["ro.acx"] == (Role.ANALYSER, "ro", "ro")
    assert own["ro-es.t1x"] == (Role.TRANSFER, "ro", "es")
    assert own["es-ro.t2x"] == (Role.INTERCHUNK, "ro", "ro")
    project = Project.open(corpus / "apertium-kaz-tat")
    assert facts(project.find())["kaz-tat.t2x"] == (Role.TRANSFER, "tat", "tat")
    made = project.compilation(project.root / "kaz-tat.autogen.bin")
    assert ([each.name for each in made.read], made.direction) == (["apertium-tat.tat.lexc"], "rl")
    assert made.options["omit"] == ("Dir/LR", "Err/Orth")


@pytest.mark.slow
def test_reading_gives_the_rules_that_scons_has(pair):
    with open(pair / "SConstruct", "w") as file:
        file.write(
            HEAD + 'cat = env.Dependency("apertium-cat")\n'
            'for way, side in [("spa-cat", "lr"), ("cat-spa", "rl")]:\n'
            '    env.LtComp(f"{way}.more.bin", cat.File("apertium-cat.cat.dix"), direction=side)\n'
            'env.Pair("spa-cat", "1", ["apertium-spa", cat], variants=["cat_valencia"])\n'
        )
    described = describe(pair)
    read = Project.open(pair)
    assert read.is_exact
    for rule in (rule for each in described.packages + described.joined for rule in each.rules):
        if "modes" not in rule.targets[0].parts and "apertium-build" not in rule.targets[0].parts:
            assert read.rule_of(rule.targets[0]) == rule
    assert facts(Project.of(described.packages + described.joined).files) == facts(read.files)


@pytest.mark.slow
def test_only_a_trusted_folder_is_run(pair):
    script = (pair / "SConstruct").read_text()
    rule = 'open("ran", "w").close()\nenv.CopyFile("a".upper() + ".rlx", "modes.xml")\nenv.Pair'
    (pair / "SConstruct").write_text(script.replace("env.Pair", rule))
    subprocess.run(["git", "init", "-q"], cwd=pair, check=True)
    subprocess.run(["git", "config", "core.fsmonitor", "touch ran #"], cwd=pair, check=True)
    (pair / "prefs").mkdir()
    (pair / "prefs/spa-cat.xml").touch()
    project = Project.open(pair)
    assert project.find(role=Role.BIDIX) and not project.is_exact and not (pair / "ran").exists()
    assert not project.rule_of(pair / "A.rlx")
    assert Project.open(pair, trusted=True).rule_of(pair / "A.rlx").builder == "CopyFile"


def test_a_script_that_never_ends_is_given_up(tmp_path):
    loops = "".join(f"{' ' * depth}for a in '0123456789':\n" for depth in range(12))
    language(tmp_path)
    with open(tmp_path / "SConstruct", "a") as file:
        file.write(f"x = 'ab'\n{loops}{' ' * 12}x = x + x\n")
    assert not Project.open(tmp_path).is_exact


def test_an_autotools_pair(pair):
    (pair / "SConstruct").unlink()
    (pair / "configure.ac").write_text(
        "AC_INIT([Apertium], [1.0], [], [apertium-spa-cat])\n"
        "AP_CHECK_LING([1], [apertium-spa])\nAP_CHECK_LING([2], [apertium-cat])\n"
    )
    (pair / "Makefile.am").write_text(
        "BASENAME=apertium-spa-cat\n$(BASENAME).spa-cat.dix: $(BASENAME).words.xml make.py\n"
        "\tpython3 make.py $< > $@\n"
        "back.bin: $(BASENAME).spa-cat.dix\n\techo compiling\n\tlt-comp -v x rl $< $@\n"
    )
    (pair / "apertium-spa-cat.words.xml").write_text("<words/>")
    project = Project.open(pair)
    assert project.file(pair / "apertium-spa-cat.spa-cat.dix").is_generated
    assert facts(project.find(role=Role.BIDIX)) == {"words.xml": (Role.BIDIX, "spa", "cat")}
    assert project.compilation(pair / "spa-cat_valencia.autogen.bin").direction == "rl"
    assert project.compilation(pair / "back.bin").direction == "rl"


def test_missing_and_read_only_languages(pair):
    languages = pair.parent.parent / "languages"
    os.rename(languages / "apertium-cat", languages / "gone")
    (languages / "apertium-spa/apertium-spa.spa.dix").chmod(0o444)
    project = Project.open(pair)
    assert project.languages["cat"] is None and "apertium-cat" in project.problems[0].message
    assert project.find(role=Role.ANALYSER, kind="dix")[0].is_read_only
    with pytest.raises(BuildError, match="not in an Apertium package"):
        Project.open(languages)


def test_each_line_of_a_joined_dictionary_has_its_own_origin(tmp_path):
    project = language(tmp_path, a_dix=PART.format("one"), b_dix=PART.format("two"))
    joined, a, b = (tmp_path / n for n in (".deps/aaa.dix", *sorted(tmp_path.glob("*.dix"))))
    document = project.document(joined)
    origins = [project.origin(joined, line) for line in lines_with(document, "same")]
    assert origins == [(a, 6), (a, 9), (b, 6), (b, 9)]
    start = document.data.index(b"two")
    span, line = Span(start, start + 3), document.line_of(start)
    problem = warning("odd", "", joined, line)._replace(
        span=span, edits=(document.edit(span, "2"),)
    )
    [moved] = project.in_users_files([problem])
    assert (moved.path, moved.line) == (b, 8)
    assert b'lm="2"' in project.document(b).spliced(moved.edits)
    assert [each.path for each in project.compilation(tmp_path / "aaa.autogen.bin").typed] == [a, b]
    assert project.file(joined).is_generated


def test_a_line_of_an_expanded_paradigm_comes_from_its_model(tmp_path):
    project = language(tmp_path, metadix=METADIX)
    document = project.document(tmp_path / ".deps/aaa.dix")
    lines = [lines_with(document, text)[0] for text in ("<i>bx</i>", "last")]
    assert [project.origin(document.path, line)[1] for line in lines] == [5, 11]


def test_unsaved_text_and_the_last_good_reading(tmp_path):
    project = language(tmp_path, dix=PART.format("saved"))
    path = tmp_path / "apertium-aaa.aaa.dix"
    project.set_unsaved(path, b"<dictionary>\n<e>\n</dictionary>")
    assert project.reading(path).value.entries("saved")
    project.set_unsaved(path, PART.format("typed").encode())
    assert project.reading(path).value.entries("typed") and not project.reading(path).problems
    project.set_unsaved(path, b"<dictionary>\n<e>\n</dictionary>")
    value, problems = project.reading(path)
    assert value.entries("typed") and problems[0].line
    project.set_unsaved(tmp_path / "SConstruct", b"env.Language(")
    project.refresh()
    assert project.package.version == "1" and "not Python" in project.problems[0].message
