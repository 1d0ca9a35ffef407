"""Holding crossed words against what their languages can analyse and generate."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from apertium_build import fst
from apertium_build.learn.cross import dix_text
from apertium_build.learn.cross.bidixes import Tags, Word, composed
from apertium_build.learn.cross.joining import LR, PLACEHOLDERS, RL, Candidate
from apertium_build.locate import search
from apertium_build.package.versions import Requirement
from apertium_build.plan.building import bring_up_to_date
from apertium_build.sources import dix
from apertium_build.support.errors import BuildError

Tagged = tuple[Word, Tags]


class Vocabulary(NamedTuple):
    """A language's transducers, both from surface forms to analyses."""

    code: str
    folder: Path
    analyser: fst.Transducer
    inverted_generator: fst.Transducer


def find_folder(code: str, places: Iterable[Path]) -> Path | None:
    """The language's package, where a pair in any of `places` would find it."""
    for place in dict.fromkeys(places):
        try:
            return search.search(Requirement(f"apertium-{code}"), place).root
        except BuildError:
            continue
    return None


def load_vocabulary(code: str, folder: Path) -> Vocabulary:
    """A plain monodix is compiled in memory. Any other language is built, if scons can."""
    monodix = folder / f"apertium-{code}.{code}.dix"
    if monodix.is_file():
        source = dix.load(monodix)
        analyser, generator = (
            fst.core.read_binary(source.compile(dix.Settings(way)).data) for way in ("lr", "rl")
        )
        return Vocabulary(code, folder, analyser, fst.core.invert(generator))
    bring_up_to_date(folder)
    analyser = fst.load(_built(folder, f"{code}.automorf"))
    return Vocabulary(code, folder, analyser, fst.load(_built(folder, f"{code}.autogen"), "rl"))


def keep_known(candidates: list[Candidate], side: int, language: Vocabulary) -> list[Candidate]:
    """Drop each direction that the language on `side` cannot serve, and what then has none.

    If it has the word, but never with the tags that were carried, the candidate is doubtful.
    """
    analysed, generated = (
        set(fst.lemmas(each)) for each in (language.analyser, language.inverted_generator)
    )
    _respell(candidates, side, analysed | generated)
    for direction in (LR, RL):
        lemmas = analysed if direction == side else generated
        for candidate in candidates:
            if candidate.words[side] not in lemmas:
                candidate.forms[direction].clear()
    candidates = [candidate for candidate in candidates if any(candidate.forms)]
    known = []
    for direction in (LR, RL):
        transducer = language.analyser if direction == side else language.inverted_generator
        asked = [
            _tagged(candidate, side, form[side])
            for candidate in candidates
            for form in candidate.forms[direction]
        ]
        known.append(_with_a_form(transducer, asked))
    for candidate in candidates:
        fitting = [
            [form for form in forms if _tagged(candidate, side, form[side]) in known[direction]]
            for direction, forms in enumerate(candidate.forms)
        ]
        if any(fitting):
            candidate.forms = fitting[LR], fitting[RL]
        elif not candidate.doubt:
            tags = ".".join((candidate.forms[LR] + candidate.forms[RL])[0][side])
            candidate.doubt = (
                f"apertium-{language.code} has {candidate.words[side][0]}, not as {tags}"
            )
    return candidates


def _respell(candidates: list[Candidate], side: int, known: set[Word]) -> None:
    """A word whose accents the language types in another way takes the language's spelling."""
    spellings = {(composed(lemma), tag): (lemma, tag) for lemma, tag in sorted(known)}
    for candidate in candidates:
        if (word := candidate.words[side]) not in known:
            words = list(candidate.words)
            words[side] = spellings.get((composed(word[0]), word[1]), word)
            candidate.words = words[LR], words[RL]


def _tagged(candidate: Candidate, side: int, tags: Tags) -> Tagged:
    return candidate.words[side], tuple(takewhile(lambda tag: tag not in PLACEHOLDERS, tags))


def _with_a_form(transducer: fst.Transducer, asked: Sequence[Tagged]) -> set[Tagged]:
    """Those that some analysis starts with: the words that trimming against them would keep."""
    known = {(word, tags) for word, tags in asked if len(tags) <= 1}
    # Trimming tells only which words are left, so each round asks one thing of a word.
    rounds: dict[int, dict[Word, Tags]] = defaultdict(dict)
    asked_of: dict[Word, int] = defaultdict(int)
    for word, tags in dict.fromkeys(asked):
        if len(tags) > 1:
            rounds[asked_of[word]][word] = tags
            asked_of[word] += 1
    for words in rounds.values():
        lines = [dix_text.word_entry(word[0], tags) for word, tags in words.items()]
        bidix = dix.Dictionary(fst.parse_dix(dix_text.dictionary(lines).encode()), "crossed words")
        compiled = fst.core.read_binary(bidix.compile(dix.Settings()).data)
        kept = fst.core.trim(transducer, compiled, False, set(), [], []).transducer
        known.update((word, words[word]) for word in fst.lemmas(kept) if word in words)
    return known


def _built(folder: Path, stem: str) -> Path:
    for suffix in (".bin", ".att.gz", ".hfst"):
        if (path := folder / (stem + suffix)).is_file():
            return path
    hint = "build this language, or add --unchecked to cross without it"
    raise BuildError(f"there is no {stem}.bin here", hint, folder)
