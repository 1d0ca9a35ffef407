"""The index of names over a language and its pairs."""

from helpers.commands import REPO

from apertium_build.project import Project
from apertium_build.project.names import Index

ENG = REPO / "examples/languages/apertium-eng"
PAIR = REPO / "examples/pairs/apertium-eng-cat"
BIDIX = PAIR / "apertium-eng-cat.eng-cat.dix"


def at(index, path, text):
    return index.at(path, path.read_bytes().index(text) + len(text))


def test_each_side_of_a_bidix_leads_to_its_own_language():
    index = Index(Project.open(PAIR))
    for text, file in ((b"<l>dog", "apertium-eng.eng.dix"), (b"<r>gos", "apertium-cat.cat.dix")):
        (found,) = index.definitions_of(at(index, BIDIX, text))
        assert found.path.name == file
        assert found.defining_text.startswith(f'<e lm="{text[3:].decode()}"')


def test_a_word_leads_to_the_entries_of_every_pair():
    project = Project.open(ENG)
    index = Index(project, [Project.open(each.root) for each in project.dependants()])
    found = index.references_to(at(index, ENG / "apertium-eng.eng.dix", b'lm="dog'))
    assert {each.path.parent.name for each in found} == {ENG.name, PAIR.name, "apertium-eng-spa"}


def test_the_other_languages_tag_is_not_a_reference():
    index = Index(Project.open(PAIR))
    rules = index.references(
        "tag", "n", "eng", [each for each in index.files if each.path == BIDIX]
    )
    assert {each.name.side for each in rules} == {"source", "both"}


def test_unsaved_text_is_seen_and_broken_text_keeps_the_last_reading():
    project = Project.open(PAIR)
    index = Index(project)
    project.set_unsaved(BIDIX, BIDIX.read_bytes().replace(b"<l>dog<", b"<l>hound<"))
    assert len(index.references("lemma", "hound", "eng")) == 1
    project.set_unsaved(BIDIX, b"<dictionary><e")
    assert len(index.references("lemma", "hound", "eng")) == 1
    assert index.problems_of(project.file(BIDIX))
