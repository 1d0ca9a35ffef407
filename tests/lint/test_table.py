"""Each finding's wrong example gives that finding, and its right example gives none."""

import json
import re
import shutil

import pytest
from helpers.commands import REPO, cli, scons

from apertium_build import lint
from apertium_build.lint import page, table
from apertium_build.lint.last_build import LastBuild
from apertium_build.project import Project
from apertium_build.support.document import Document
from apertium_build.support.text import unsaved

PAIR = "apertium-eng-spa/apertium-eng-spa.eng-spa"
FILES = {
    "monodix": "apertium-eng/apertium-eng.eng.dix",
    "grammar": "apertium-eng/apertium-eng.eng.rlx",
    "bidix": f"{PAIR}.dix",
    **{end: f"{PAIR}.{end}" for end in ("lrx", "lsx", "arx", "t1x", "t3x", "rtx", "rtx.weights")},
    **{end: f"apertium-lex/apertium-lex.lex.{end}" for end in ("lexc", "twol", "spellrelax")},
    "lexd": "apertium-led/apertium-led.led.lexd",
    "modes": "apertium-eng-spa/modes.xml",
    **dict.fromkeys(("SConstruct", "declaration"), "apertium-eng-spa/SConstruct"),
    "SConstruct of lexc": "apertium-lex/SConstruct",
}
WHOLE_FILE = r"<\?xml|<!DOCTYPE|<dictionary|Alphabet|Multichar_|Definitions"
# The end tag before which each element of an example goes. Any other is a statement of a rule.
ENDS = {
    "sdef": "</sdefs>",
    "pardef": "</pardefs>",
    "section": "</dictionary>",
    "def-cat": "</section-def-cats>",
    "def-attr": "</section-def-attrs>",
    "rule": "</section-rules>|</rules>",
    "score": "</markable>",
}


def put_in(text, where, piece):
    if not text or re.match(WHOLE_FILE, piece):
        return piece + "\n"
    if where == "declaration":
        return text.replace('version="1"', f'version="1", {piece}')
    if where.startswith("SConstruct"):
        return text.replace("Environment()\n", f"Environment()\n{piece}\n")
    if where == "modes":
        mode = f'<mode name="more" install="yes"><pipeline>\n{piece}\n</pipeline></mode>\n'
        return text.replace("</modes>", mode + "</modes>")
    if not text.startswith("<"):
        return f"{text}{piece}\n"
    while piece := piece.lstrip():
        first = re.match(rf"(?s)<({'|'.join(ENDS)})\b(?:[^>]*/>|.*?</\1>)", piece)
        end, part = (ENDS[first[1]], first[0]) if first else ("</section>|</action>", piece)
        at = re.search(end, text).start()
        text, piece = f"{text[:at]}\n{part}\n{text[at:]}", piece[len(part) :]
    return text


def texts_with(top, example, piece):
    texts = {}
    for where, each in (*example.given.items(), (example.where, piece)):
        path = top / FILES[where]
        old = texts.get(path, path.read_bytes() if path.exists() else b"")
        texts[path] = put_in(old.decode(), where, table.tidy(each)).encode()
    return texts


def with_examples(*, has_check):
    return [
        pytest.param(finding, id=name)
        for name, finding in table.FINDINGS.items()
        if finding.example and bool(finding.check) == has_check
    ]


@pytest.mark.slow
@pytest.mark.parametrize("finding", with_examples(has_check=True))
def test_examples_as_unsaved_text(built_sample, finding):
    example = finding.example
    path = built_sample / FILES[example.where]
    with unsaved(texts_with(built_sample, example, example.wrong)):
        found = [p for p in lint.check(Project.open(path), path) if p.kind == finding.name]
        document = Document.open(path)
    assert found
    for problem in (each for each in found if each.line):
        assert document.line_of(problem.span.start) == problem.line
        assert document.text(problem.span).strip()
    assert bool(finding.fix) <= bool(found[0].edits)
    with unsaved(texts_with(built_sample, example, example.right)):
        left = lint.check(Project.open(path), path)
    assert [each for each in left if each.kind == finding.name or each.severity == "error"] == []


@pytest.fixture(scope="module")
def working_copy(built_sample, tmp_path_factory):
    return shutil.copytree(built_sample, tmp_path_factory.mktemp("examples") / "sample")


@pytest.mark.slow
@pytest.mark.parametrize("finding", with_examples(has_check=False))
def test_examples_that_need_a_build(built_sample, working_copy, finding):
    example = finding.example
    folder = (working_copy / FILES[example.where]).parent

    def names_found(piece, *, ok):
        texts = texts_with(built_sample, example, piece)
        copies = {working_copy / path.relative_to(built_sample): path for path in texts}
        try:
            for copy, path in copies.items():
                copy.write_bytes(texts[path])
            scons(folder, "-k", "-j1", ok=ok)
        finally:
            for copy, path in copies.items():
                shutil.copyfile(path, copy) if path.exists() else copy.unlink()
        return {each.kind for each in LastBuild(folder).findings()}

    is_refused = finding.severity == "error" or finding.name == "missing-file"
    assert finding.name in names_found(example.wrong, ok=not is_refused)
    assert finding.name not in names_found(example.right, ok=True)


def test_every_name_in_the_source_has_one_row():
    from apertium_build.sources.dix import faults as dix
    from apertium_build.sources.lexc import faults as lexc

    named = {dix._KINDS.get(code, code) for code in (*dix.ERRORS, *dix.WARNINGS)}
    named |= {*lexc._ERRORS, *lexc._WARNINGS}
    for folder in ("fst", "sources", "engine", "steps", "plan", "lint"):
        for path in (REPO / "apertium_build" / folder).rglob("*.py"):
            named.update(re.findall(r'kind="([a-z-]+)"|"(twol-[a-z-]+)"', path.read_text("utf-8")))
    names = {"".join(each) for each in named}
    assert len(names) > 60
    assert names - table.FINDINGS.keys() == set()
    assert sum(map(len, table.SECTIONS.values())) == len(table.FINDINGS)


def test_the_reference_page_is_what_the_table_says():
    text = (REPO / "docs/reference/findings.md").read_text("utf-8")
    assert text == page.renewed(text), "run: python -m apertium_build.lint.page FILE"


def test_explain_shows_both_examples_and_suggests_a_name(tmp_path):
    said = cli("explain", "dropped-zero", cwd=tmp_path).stdout
    assert re.search(r"(?s)Wrong.*b20:b20.*Right.*b2%0:b2%0", said)
    listed = json.loads(cli("explain", "--json", cwd=tmp_path).stdout)["findings"]
    assert [each["name"] for each in listed] == list(table.FINDINGS)
    assert '"hidden-rule"?' in cli("explain", "hiden-rule", cwd=tmp_path, ok=False).stderr
