"""Checking each rule file against the dictionaries and the other rules of the modes that run it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from apertium_build.engine.job import Job
from apertium_build.fst import core
from apertium_build.lint import choices, patterns, tag_uses
from apertium_build.lint.tag_spelling import advice, is_in_common_use
from apertium_build.lint.tag_uses import OUTPUT, TagUses, Use
from apertium_build.lint.transducers import declared_tags, is_cheap, loaded
from apertium_build.sources.rules.grammar import Grammar
from apertium_build.sources.rules.markup import Markup
from apertium_build.steps.rules import grammar_files
from apertium_build.support.errors import Problem, warning
from apertium_build.support.text import read_lines

Pipeline = list[tuple[str, Path]]
# A rule file, with what is wrong with it in one pipeline.
Verdict = tuple[Path, Iterable[Problem]]

_TRANSFERS = ("transfer", "recursive")
_DICTIONARIES = ("analyser", "bidix", "generator")
_READERS = {
    "transfer": tag_uses.of_transfer,
    "selection": tag_uses.of_selection,
    "separable": tag_uses.of_separable,
    "anaphora": tag_uses.of_anaphora,
}


def findings(job: Job) -> Iterator[Problem]:
    """A file may serve several modes, and is at fault only if it is so in all of them."""
    files = _Files()
    pipelines = [
        [(role, job.sources[at]) for role, at in each] for each in job.options["pipelines"]
    ]
    for check in (_of_tags, _of_patterns, _of_choices):
        agreed: dict[Path, dict[object, Problem]] = {}
        for path, problems in (each for pipeline in pipelines for each in check(pipeline, files)):
            if agreed.get(path) != {}:
                found: dict[object, Problem] = {(p.path, p.line, p.message): p for p in problems}
                agreed[path] = {k: v for k, v in agreed.get(path, found).items() if k in found}
        yield from (problem for each in agreed.values() for problem in each.values())
    analysers = {path for each in pipelines for role, path in each if role == "analyser"}
    if job.options["keep"] and analysers and all(map(is_cheap, analysers)):
        lexicons = list(map(files.lexicon, sorted(analysers)))
        yield from _unknown_kept(job.options["keep"], lexicons, job.root / "SConstruct")


class _Files:
    """Reads each file once."""

    def __init__(self) -> None:
        self.markup, self.tags = cache(Markup), cache(declared_tags)
        self.uses, self.lexicon = cache(self._uses), cache(self._lexicon)

    def _lexicon(self, analyser: Path) -> core.Lexicon:
        return core.Lexicon(loaded(analyser), True)

    def _uses(self, role: str, path: Path) -> TagUses:
        if role == "grammar":
            return tag_uses.of_grammar(list(map(Grammar, grammar_files(path))))
        if role == "recursive":
            return tag_uses.of_recursive(path)
        if role == "compiled":
            # Rules with no source at hand may make any tag whose letters they hold.
            words = {word.decode() for word in re.findall(rb"[@\w-]+", path.read_bytes())}
            return TagUses(made=words, expected=words)
        return _READERS[role](self.markup(path))


def _of_choices(pipeline: Pipeline, files: _Files) -> Iterator[Verdict]:
    bidix = next((path for role, path in pipeline if role == "bidix" and is_cheap(path)), None)
    for at, (role, path) in enumerate(pipeline):
        if role == "selection" and bidix and ("bidix", bidix) in pipeline[:at]:
            yield path, choices.not_offered(files.markup(path), loaded(bidix))


def _of_patterns(pipeline: Pipeline, files: _Files) -> Iterator[Verdict]:
    """Up to the first transfer stage, words still have the analyser's tags."""
    if pipeline[0][0] != "analyser" or not is_cheap(analyser := pipeline[0][1]):
        return
    may_gain_tags = False
    for role, path in pipeline:
        if role in ("transfer", "selection"):
            markup, lexicon = files.markup(path), files.lexicon(analyser)
            yield path, patterns.unmatched(markup, lexicon, may_gain_tags=may_gain_tags)
        if role in _TRANSFERS:
            return
        may_gain_tags |= role not in _DICTIONARIES and bool(files.uses(role, path).made)


def _of_tags(pipeline: Pipeline, files: _Files) -> Iterator[Verdict]:
    declared: dict[str, set[str]] = {}
    for role, path in (part for part in pipeline if part[0] in _DICTIONARIES):
        declared.setdefault(role, set()).update(files.tags(path))
    if "analyser" not in declared:
        return
    anywhere = {tag for tags in declared.values() for tag in tags}
    rules = [files.uses(role, path) for role, path in pipeline if role not in _DICTIONARIES]
    read = {use.tag for each in rules for use in each.uses if use.side not in OUTPUT}
    read.update(*(each.expected for each in rules))
    analysers = [path for role, path in pipeline if role == "analyser" and is_cheap(path)]

    def is_lemma(word: str) -> bool:
        return any(files.lexicon(each).has(word, []) for each in analysers)

    # The tags that words can have at this point of the pipeline.
    given: set[str] = set()
    has_chunks = False
    for role, path in pipeline:
        if role in _DICTIONARIES:
            given |= declared[role]
            continue
        uses = files.uses(role, path)
        known = {
            "given": given | uses.made if role == "grammar" else given,
            "either": given | anywhere | uses.made,
            **dict.fromkeys(OUTPUT, anywhere | read),
        }
        # Without the rest of the pipeline, nobody can tell which tags it is waiting for.
        if given and ("generator" in declared or role not in (*_TRANSFERS, "separable")):
            yield path, _misspelt(uses, known, role, is_lemma, has_chunks=has_chunks)
        given = given | uses.made | (anywhere if role in _TRANSFERS else set())
        has_chunks |= role in _TRANSFERS


def _misspelt(
    uses: TagUses,
    known: dict[str, set[str]],
    role: str,
    is_lemma: Callable[[str], bool],
    *,
    has_chunks: bool,
) -> Iterator[Problem]:
    unknown: dict[tuple[str, str], list[Use]] = {}
    for use in uses.uses:
        if use.tag not in known[use.side] and not use.tag.isdigit():
            unknown.setdefault((use.tag, use.side), []).append(use)
    labels = {use.tag for use in uses.uses if use.side == "chunk"}
    for (tag, side), places in unknown.items():
        near = known[side]
        if side == "chunk":
            # Many chunks are labelled only for people to read, but seldom by a label used once.
            alike = (each for each in labels & near if tag[2:] or set(each) == set(tag.upper()))
            near = set() if places[1:] else set(alike)
        elif has_chunks and tag.isupper():
            near = {each for each in near if not each.islower()}
        sign = " " if role in ("grammar", "anaphora") else "."
        is_put_out = side == "written" and role == "transfer"
        hint = uses.mistaken.get(tag) or advice(tag, near, sign, is_put_out=is_put_out)
        may_be_word = role == "grammar" and tag.islower() and not is_in_common_use(tag)
        if not hint and may_be_word and is_lemma(tag):
            hint = f'if you mean the word, put it in quotes: "{tag}"'
        if hint:
            rule = "reads" if side in OUTPUT else "makes"
            message = (
                f'tag "{tag}" looks misspelt: no dictionary declares it, and no rule {rule} it'
            )
            for use in places:
                yield warning(message, hint, use.path, use.line(), "unknown-tag")


def _unknown_kept(
    keep: list[str], analysers: list[core.Lexicon], sconstruct: Path
) -> Iterator[Problem]:
    for word in keep:
        lemma, tags = word.partition("<")[0], re.findall(r"<([^<>]*)>", word)
        if lemma and not any(each.has(lemma, tags) for each in analysers):
            like = [other for each in analysers for other in each.words_like(lemma, tags)]
            lines = read_lines(sconstruct) if sconstruct.is_file() else []
            quoted = rf"""["']{re.escape(word)}["']"""
            yield warning(
                f'keep names "{word}", which no analyser of this pair has',
                f'did you mean "{like[0]}"?'
                if like
                else "add it to its language, or remove it here",
                sconstruct,
                next((at for at, text in enumerate(lines, 1) if re.search(quoted, text)), None),
                "unknown-keep",
            )
