"""The examples build, pass their tests, and need every stage that their modes run."""

import re
import shutil

import pytest
from helpers import tiny
from helpers.commands import REPO, copy_sources, scons, translate
from lxml import etree

from apertium_build.steps.mode_scripts import mode_scripts
from apertium_build.testing.suite import run_tests


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    folder = copy_sources(REPO / "examples", tmp_path_factory.mktemp("stages") / "examples")
    return folder, scons(folder, "test")


@pytest.mark.slow
def test_every_package_passes_without_a_warning(examples):
    folder, result = examples
    passed = re.findall(r"(?m)^(apertium-\S+): (\d+) of \2 tests pass$", result.output)
    assert {name for name, _ in passed} == {path.name for path in folder.glob("[lp]*/apertium-*")}
    assert "warning" not in result.output


def test_second_build_does_nothing(examples):
    assert not re.search(r"(?m)^(?!Using|scons:).", scons(examples[0]).stdout)


def test_markup_stays_with_its_words(examples):
    pair = examples[0] / "pairs/apertium-spa-cat"
    translated = translate(pair, "spa-cat", "vi <em>una señal</em>", "-f", "html")
    assert translated == "vaig veure <em>un senyal</em>"


def test_pairs_share_one_language_and_trim_it_differently(examples):
    pairs = examples[0] / "pairs"
    assert not [path for path in pairs.glob("*/*.dix") if "-" not in path.suffixes[-2]]
    assert translate(pairs / "apertium-spa-cat", "cat-spa", "gelat finestra") == "*gelat ventana"
    assert (
        translate(pairs / "apertium-eng-cat", "cat-eng", "gelat finestra") == "ice cream *finestra"
    )


def test_recursive_transfer_nests_to_any_depth(examples):
    pair = examples[0] / "pairs/apertium-eng-spa"
    translated = translate(pair, "eng-spa", "the girl" + " with the red dogs" * 12 + " sang")
    assert translated == "la chica" + " con los perros rojos" * 12 + " cantó"


def test_examples_say_who_wrote_them():
    for path in tiny.files(REPO / "examples"):
        is_learned = path.suffix == ".weights"
        if path.suffix == ".tsv" or (path.name.startswith("apertium-") and not is_learned):
            assert "Model-written" in path.read_text(encoding="utf-8"), path


DEEP = "the girls with the dog of the boy in the big garden sang"


# Each stage is removed, or replaced by the least that keeps the stream well-formed.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("pair", "mode", "file", "replacement", "text"),
    [
        ("sme-smj", "sme-smj", "lex.bin", None, "boares áhkku|boares viessu"),
        ("sme-smj", "sme-smj", "automorf.bin", "sme-smj.automorf-untrimmed.bin", "giellaskuvla"),
        ("eng-spa", "eng-spa", "autoseq.bin", None, "take the trash out"),
        ("eng-spa", "spa-eng", "revautoseq.bin", None, "el chico saca la basura"),
        ("eng-spa", "eng-spa", "autolex.bin", None, "take an apple|take the book to the garden"),
        ("eng-spa", "eng-spa", "rtx.bin", None, DEEP),
        ("eng-spa", "spa-eng", "t2x.bin", None, "vi una señal"),
        ("eng-cat", "cat-eng", "arx", None, "els nois veuen el seu gos"),
        ("eng-cat", "cat-eng", "arx", None, "la noia veu el seu gos"),
        ("eng-cat", "cat-eng", "autopgen.bin", None, "una poma"),
        ("spa-cat", "spa-cat_valencia", "autobil.bin", "spa-cat.autobil.bin", "el espejo"),
        ("spa-cat", "spa-cat_valencia", "autogen.bin", "spa-cat.autogen.bin", "canto"),
        ("spa-cat", "spa-cat", "prob", None, "vi una señal"),
    ],
)
def test_a_test_fails_without_the_stage(examples, tmp_path, pair, mode, file, replacement, text):
    folder = shutil.copytree(examples[0] / f"pairs/apertium-{pair}", tmp_path / "pair")
    modes = etree.parse(folder / "modes.xml")
    [named] = modes.xpath(f'//mode[@name="{mode}"]//file[contains(@name, "{mode}.{file}")]')
    if replacement:
        named.set("name", replacement)
    else:
        named.getparent().getparent().remove(named.getparent())
    modes.write(folder / "modes.xml")
    for name, script in mode_scripts(folder / "modes.xml", folder).items():
        (folder / "modes" / f"{name}.mode").write_text(script, encoding="utf-8")
    for tests in folder.glob("test/*.tsv"):
        if tests.stem != mode:
            tests.unlink()
    failed = {result.input for result in run_tests(folder) if result.is_failure}
    assert failed & set(text.split("|"))


def test_the_trained_model_reads_una_by_its_context(examples):
    pair = examples[0] / "pairs/apertium-spa-cat"
    assert translate(pair, "spa-cat", "vi una señal") == "vaig veure un senyal"
    assert translate(pair, "spa-cat", "que el chico una las casas") == "que el noi ajunti les cases"
