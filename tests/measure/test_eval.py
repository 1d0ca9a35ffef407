"""`apertium-build eval`, against apertium-eval-translator and sacrebleu."""

import json
import random
import re

import pytest
import sacrebleu
from helpers.commands import cli, run, translate
from helpers.tiny import edit, write

from apertium_build.measure import metrics
from apertium_build.measure.metrics import edit_distance, error_rates, without_stars

SOURCE = "the red house\nI saw a signal\nthe fishes\nthe book of the boy\nblorp\n"
REFERENCE = "la casa roja\nvaig veure un senyal\nels peixos\nel llibre del noi\nblorp\n"


def debian_rates(folder, translation, reference):
    """WER and PER without stars, then with them."""
    write(folder / "made", translation)
    write(folder / "wanted", reference)
    output = run("apertium-eval-translator", "-t", "made", "-r", "wanted", cwd=folder).stdout
    return [float(rate) for rate in re.findall(r"\([WP]ER\): (\S+) %", output)]


def test_eval_agrees_with_the_usual_tools(built, tmp_path):
    (tmp_path / "source").write_bytes(SOURCE.replace("\n", "\r\n").encode("utf-16"))
    (tmp_path / "reference").write_bytes(REFERENCE.strip().encode("utf-8-sig"))
    files = tmp_path / "source", tmp_path / "reference"
    score = json.loads(cli("eval", "eng-cat", *files, "--json", cwd=built).stdout)

    translation = translate(built, "eng-cat", SOURCE.strip())
    rates = [score[name] for name in ("wer", "per", "wer_with_stars", "per_with_stars")]
    assert rates == pytest.approx(debian_rates(tmp_path, translation, REFERENCE), abs=0.006)
    assert score["wer"] < score["wer_with_stars"]
    assert score["words"] == 15
    assert [word["word"] for word in score["missing_words"]] == ["blorp"]
    assert score["coverage_untrimmed"] == pytest.approx(100 * 14 / 15)
    assert score["coverage"] == pytest.approx(100 * 13 / 15)
    lines = translation.replace("*", "").splitlines()
    assert score["bleu"] == sacrebleu.corpus_bleu(lines, [REFERENCE.splitlines()]).score
    chrf = sacrebleu.corpus_chrf(lines, [REFERENCE.splitlines()]).score
    assert score["chrf"] == pytest.approx(chrf)


def test_eval_builds_first_and_lists_the_words_that_the_language_lacks(pair, tmp_path):
    write(tmp_path / "source", "the dog\n\ndishes dish fishes\n")
    write(tmp_path / "reference", "el gat\n\ndishes dish fishes\n")
    edit(pair / "apertium-eng-cat.eng-cat.dix", "<r>gos<", "<r>gat<")
    said = cli("eval", "eng-cat", tmp_path / "source", tmp_path / "reference", cwd=pair / "test")
    assert re.search(r"WER +0.00 %", said.stdout)
    entry = '<e lm="dish"><i>dish</i><par n="fish__n"/></e>'
    assert f"best:\n     2  dishes, dish\n        {entry}" in said.stdout
    assert "fishes" not in said.stdout  # The language has it, though the bidix does not.


def test_eval_warns_of_no_sacrebleu_and_of_decomposed_letters(built, tmp_path):
    write(tmp_path / "sacrebleu.py", "raise ImportError")
    write(tmp_path / "source", SOURCE)
    write(tmp_path / "reference", REFERENCE.replace("peixos", "pe\u0301ixos"))
    # `python -m` looks in the current folder first, and so finds that sacrebleu.
    result = cli("eval", "-d", built, "eng-cat", "source", "reference", cwd=tmp_path)
    assert "Coverage after trimming     86.67 %" in result.stdout
    assert "BLEU needs sacrebleu" in result.stderr
    assert 'reference:3: warning: "pe\u0301ixos" is not in Unicode normal form' in result.stderr


@pytest.mark.parametrize("seed", range(12))
def test_rates_agree_on_random_texts(tmp_path, seed):
    chance = random.Random(seed)
    words = ["a", "*a", "é", "*é", "b,", "*", "c*d", "#e", "f\u00a0g", "\n"]
    made, wanted = ("x " + " ".join(chance.choices(words, k=chance.randrange(150))) for _ in "12")
    rates = [*error_rates(without_stars(made), wanted), *error_rates(made, wanted)]
    assert rates == pytest.approx(debian_rates(tmp_path, made, wanted), abs=0.006)
    distances = {edit_distance(made.split(), wanted.split(), band) for band in (1, 7, 64, 999)}
    assert len(distances) == 1


def test_chrf_agrees_with_sacrebleu_on_whole_texts_and_on_lines():
    chance = random.Random(1)

    def lines(count):
        return [
            "".join(chance.choices("abé𝔞 \u00a0", k=chance.randrange(12))) for _ in range(count)
        ]

    for count in [1] * 100 + [2, 5, 40] * 10:
        before, after, wanted = lines(count), lines(count), lines(count)
        scores = [sacrebleu.corpus_chrf(each, [wanted]).score for each in (before, after)]
        gains = [
            sacrebleu.sentence_chrf(new, [line]).score - sacrebleu.sentence_chrf(old, [line]).score
            for old, new, line in zip(before, after, wanted, strict=True)
        ]
        counts = [sum(gain > 0 for gain in gains), sum(gain < 0 for gain in gains)]
        assert list(metrics.improvement(before, after, wanted)) == pytest.approx(scores + counts)


@pytest.mark.parametrize("gap", [0, 700, -700])
def test_a_long_text_has_the_same_distance_near_its_anchors(monkeypatch, gap):
    chance = random.Random(gap)
    wanted = [str(int(chance.paretovariate(0.4))) for _ in range(4000)]
    made = [
        new for word in wanted for new in chance.choice([[word]] * 4 + [[], ["x"], [word, "1"]])
    ]
    del (made if gap > 0 else wanted)[1000 : 1000 + abs(gap)]
    exact = edit_distance(made, wanted)
    monkeypatch.setattr(metrics, "_MOST_FOR_WHOLE_TABLE", 100)
    monkeypatch.setattr(metrics, "_MARGIN", 100)
    assert edit_distance(made, wanted, 128) == exact
