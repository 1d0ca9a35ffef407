"""Checking, with the real tools, what the merge does to a pair's analysis of the language."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from apertium_build.merge import words
from apertium_build.merge.dictionary import Copy
from apertium_build.merge.entries import lemma
from apertium_build.merge.words import Twins
from apertium_build.pipeline.process import in_parallel
from apertium_build.pipeline.stages import Stage
from apertium_build.sources import stream
from apertium_build.sources.dix.forms import LEFT

# What apertium-destxt puts after a text.
_END = ".[][\n]"
_NEW_CLASS = re.compile(r"^Word '(.*)'\.\nNew ambiguity class: (.*)$", re.MULTILINE)


class Loss(NamedTuple):
    """An analysis that a mode could translate, and that its trimmed analyser lacks."""

    mode: str
    word: str
    analysis: str


class Retranslation(NamedTuple):
    """A word whose translation, given alone, differs after the merge."""

    mode: str
    word: str
    before: str
    after: str


@dataclass
class AnalysisCheck:
    """One analyser compared before and after the merge. The numbers count words."""

    analyser: str
    tried: int = 0
    gained_analyses: int = 0
    now_unknown: int = 0
    now_known: int = 0
    lost: list[Loss] = field(default_factory=list)
    # The tagger's ambiguity classes that its model was not trained on, each with a word.
    new_classes: dict[str, str] = field(default_factory=dict)
    translated: int = 0
    retranslations: list[Retranslation] = field(default_factory=list)


class _Change(NamedTuple):
    word: str
    before: list[str]
    after: list[str]


def check_analysis(
    modes: Sequence[Twins], code: str, copies: Sequence[Copy], own: str
) -> list[AnalysisCheck]:
    """Compare each analyser of the language `code` that stands before a bidix in some mode."""
    users: dict[tuple[Path, str], dict[Path, Twins]] = {}
    for mode in modes:
        analyser, bidix = mode.stage("analyser"), mode.stage("bidix")
        if analyser and bidix and words.is_of(analyser, code, 0):
            trimmed = mode.after.stages[mode.before.stages.index(analyser)].file.name
            users.setdefault((analyser.file, trimmed), {}).setdefault(bidix.file, mode)
    return [_check(*files, list(each.values()), copies, own) for files, each in users.items()]


def _check(
    analyser: Path, trimmed: str, modes: list[Twins], copies: Sequence[Copy], own: str
) -> AnalysisCheck:
    check = AnalysisCheck(trimmed)
    lemmas = set().union(*(words.bidix_lemmas(mode.stage("bidix"), LEFT) for mode in modes))
    listed = words.texts_to_try(copies, own, lemmas, LEFT)
    sampled = words.sampled(analyser)
    by_tags: dict[object, str] = {}
    by_lemma: dict[object, str] = {}
    work = words.batches(words.distinct(chain(listed, sampled)))
    for tried, changes, lost in in_parallel(lambda batch: _compare(modes, batch), work):
        check.tried += tried
        check.lost += lost
        for word, before, after in changes:
            if not after:
                check.now_unknown += 1
                continue
            first = after[0].partition("<")[0]
            by_tags.setdefault(tuple(each.partition("<")[2] for each in after), word)
            if not before:
                check.now_known += 1
                continue
            check.gained_analyses += not set(after) <= set(before)
            # A verb can have thousands of forms with clitics; one stands for them all.
            by_lemma.setdefault((first,) if all("+" in each for each in after) else word, word)
    check.lost = sorted(set(check.lost))
    changed = sorted(set(by_lemma.values()))
    check.new_classes = _new_classes(modes[0], sorted({*by_tags.values(), *changed}))
    check.translated = len(changed)
    for mode in modes:
        check.retranslations += _retranslations(mode, changed)
    return check


def _compare(modes: list[Twins], batch: list[str]) -> tuple[int, list[_Change], list[Loss]]:
    changes = []
    for text, before, after in modes[0].run(["analyser"], [f"{word}\n" for word in batch]):
        word = text[:-1]
        changes.append(_Change(word, _analyses(word, before), _analyses(word, after)))
    changes = [change for change in changes if change.before != change.after]
    missing = [
        (word, each) for word, before, after in changes for each in before if each not in after
    ]
    lost = []
    for mode in modes:
        units = [f"^{analysis}$\n" for _, analysis in missing]
        looked_up = words.through(mode.before, {"pretransfer", "bidix"}, units)
        lost += [
            Loss(mode.mode, word, analysis)
            for (word, analysis), output in zip(missing, looked_up, strict=True)
            if not stream.untranslated(output)
        ]
    return len(batch), changes, lost


def _analyses(word: str, output: str) -> list[str]:
    """The analyses of `word` as a whole, in the analyser's order."""
    if "\\" not in output and output.count("$") == 1:
        found = [output[output.find("^") + 1 : output.find("$")].split("/")]
    else:
        found = stream.units(output)
    if len(found) != 1 or found[0][0] != word or stream.is_unknown(found[0]):
        return []
    return found[0][1:]


def lemmas_to_keep(losses: Sequence[Loss]) -> list[str]:
    """The lemmas to list in `keep`, so that trimming loses none of these analyses."""
    return sorted({stream.unescape(lemma(loss.analysis)) for loss in losses})


def _new_classes(mode: Twins, changed: list[str]) -> dict[str, str]:
    position = mode.before.find("tagger")
    if position is None or not changed:
        return {}
    found = []
    for pipeline in mode:
        text = "".join(f"{word} {_END}" for word in changed)
        for stage in pipeline.stages[:position]:
            text = pipeline.run(stage, text)
        # The tagger warns on stderr, and a stage's result keeps only the end of that.
        tagger = pipeline.stages[position].with_flag("-d")
        said = pipeline.run(Stage((*tagger.words, "2>&1", ">/dev/null")), text)
        found.append({tags: word for word, tags in reversed(_NEW_CLASS.findall(said))})
    return {tags: word for tags, word in sorted(found[1].items()) if tags not in found[0]}


def _retranslations(mode: Twins, changed: list[str]) -> list[Retranslation]:
    if mode.stage("generator") is None:
        return []
    roles = [stage.role for stage in mode.before.stages]
    work = words.batches(word + _END for word in changed)
    return [
        Retranslation(mode.mode, *(stream.unescape(text).replace(_END, "").strip() for text in row))
        for rows in in_parallel(lambda batch: list(mode.run(roles, batch)), work)
        for row in rows
    ]
