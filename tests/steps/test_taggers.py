"""Training each kind of tagger, and leaving a committed model alone."""

import re

import pytest
from helpers import tiny
from helpers.commands import GIT_IDENTITY, run, scons, translate

MTX = """<?xml version="1.0"?>
<!DOCTYPE metatag [<!ENTITY common SYSTEM "common.mtx">]>
<metatag><coarse-tags tag="apertium-spa.spa.tsx"/><feats>&common;</feats></metatag>
"""
FEATURES = (
    "<feat><out><join><ex-tags><ex-wordoid><wrdaddr/></ex-wordoid></ex-tags></join></out></feat>"
)


def tagging(folder, flags):
    stages = ("lt-proc", "spa.automorf.bin"), (f"apertium-tagger -g {flags}", "spa.prob")
    tiny.write_modes(folder, tiny.mode("tag", *stages))
    return folder


def as_plain_text(corpus):
    return re.sub(r"\^([^/]*)[^$]*\$", r"\1", corpus.read_text(encoding="utf-8"))


@pytest.mark.slow
@pytest.mark.parametrize("flags", ["", "-u 1", "-u 2", "-u3", "-x"])
def test_the_mode_chooses_the_model_and_the_corpus_decides(example, flags):
    folder = tagging(example("spa"), flags)
    tiny.write(folder / "apertium-spa.spa.mtx", MTX)
    tiny.write(folder / "common.mtx", FEATURES)
    assert "warning" not in scons(folder, "tag").output
    assert "^uno<det>" in translate(folder, "tag", "vi una señal")
    corpus = folder / "corpus/spa.tagged"
    tiny.edit(corpus, "uno<det><ind><f><sg>", "unir<vblex><prs><p3><sg>")
    tiny.write(corpus, corpus.read_text(encoding="utf-8") * 3)
    scons(folder, "tag")
    assert "^unir<vblex>" in translate(folder, "tag", "vi una señal")


@pytest.mark.parametrize("keeps_tagged", [False, True])
def test_hmm_from_plain_text(example, keeps_tagged):
    folder = tagging(example("spa"), "")
    corpus = folder / "corpus/spa.tagged"
    tiny.write(folder / "corpus/spa.txt", as_plain_text(corpus) + "un <b>gato</b> [1] cuesta 5$.\n")
    if keeps_tagged:
        sources = [
            "apertium-spa.spa.tsx",
            "spa.automorf.bin",
            "corpus/spa.tagged",
            "corpus/spa.txt",
        ]
        rule = f'env.TrainTagger(".deps/spa.prob", {sources}, iterations=2)'
        tiny.edit(folder / "SConstruct", "env.Language", f"{rule}\nenv.Language")
    else:
        corpus.unlink()
    result = scons(folder, "tag", "--verbose")
    assert ("apertium-tagger -s 2" if keeps_tagged else "apertium-tagger -t 8") in result.stdout
    assert "warning" not in result.output
    assert "^uno<det>" in translate(folder, "tag", "vi una señal")


def test_a_language_trains_the_same_model_for_a_pair(example, tmp_path):
    pair = example("spa", "cat", "spa-cat")
    language = tagging(tmp_path / "apertium-spa", "-u 1")
    assert "apertium-tagger -s 0 -u 1" in scons(pair, "spa-cat.prob", "--verbose").stdout
    assert "Training" not in scons(language).stdout


@pytest.mark.slow
def test_a_committed_model_is_replaced_only_on_request(example):
    folder = tagging(example("spa"), "")
    model, corpus = folder / "spa.prob", folder / "corpus/spa.tagged"
    model.write_bytes(b"a linguist's work")
    scons(folder)
    scons(folder, "-c")
    assert model.read_bytes() == b"a linguist's work"
    assert "Replaced spa.prob" in scons(folder, "retrain").stdout
    trained = model.read_bytes()
    # So is one that the build made, from the moment that git tracks it.
    model.unlink()
    scons(folder)
    assert model.read_bytes() == trained
    run("git", "init", "-q", cwd=folder, env=GIT_IDENTITY)
    run("git", "add", "spa.prob", cwd=folder)
    tiny.edit(corpus, "uno<det><ind><f><sg>", "unir<vblex><prs><p3><sg>")
    scons(folder)
    scons(folder, "-c")
    assert model.read_bytes() == trained
    scons(folder, "retrain")
    assert model.read_bytes() != trained


def test_retrain_with_nothing_to_train_on(tmp_path):
    error = scons(tiny.language(tmp_path, "aaa"), "retrain", ok=False).stderr
    assert "nothing to train a tagger on" in error
    assert "corpus/aaa.tagged" in error


def test_faults_in_the_corpus_have_a_line(example):
    folder = tagging(example("spa"), "")
    corpus = folder / "corpus/spa.tagged"
    tiny.edit(corpus, "^canta/cantar", "^canta/kantar")
    warned = scons(folder, "tag").stderr
    assert 'spa.tagged:2: warning: the analyser does not read "canta" as kantar' in warned
    tiny.edit(corpus, "^sacó/", "^sacó/a<n>/")
    assert re.search("spa.tagged:3: error: .* more than one", scons(folder, ok=False).stderr)


def test_an_mtx_takes_in_nothing_from_outside_the_package(example, tmp_path):
    folder = tagging(example("spa"), "-x")
    tiny.write(tmp_path / "common.mtx", FEATURES)
    tiny.write(folder / "apertium-spa.spa.mtx", MTX.replace("common.mtx", "../common.mtx"))
    assert "spa.mtx:2: error: the entity" in scons(folder, "tag", ok=False).stderr


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('name="ADV"', 'name="ADJ"', ':7: error: "ADJ" already defined'),
        ('name="ADV"', 'name="DET"', ':11: error: "DET" already defined'),
        ('tags="adv"', 'tag="adv"', ':7: error: <tags-item> has no attribute "tag"'),
    ],
)
def test_a_fault_in_the_tagset_is_shown_at_its_line(example, old, new, said):
    folder = tagging(example("spa"), "")
    tiny.edit(folder / "apertium-spa.spa.tsx", old, new)
    assert f"apertium-spa.spa.tsx{said}" in scons(folder, "tag", ok=False).stderr
