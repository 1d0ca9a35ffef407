"""Translating a text with a mode as it is and as it was, and gathering what differs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from apertium_build.measure.diff import store
from apertium_build.measure.diff.changes import Change, Changes
from apertium_build.measure.diff.edits import MARKS, without_marks
from apertium_build.measure.diff.lemmas import LemmaChanges, lemma_changes, lost_targets
from apertium_build.measure.diff.old_side import NOT_IN_GIT, OldSide
from apertium_build.measure.diff.origins import find_origins
from apertium_build.measure.diff.revisions import Revision
from apertium_build.measure.diff.text import Line, pieces, references
from apertium_build.measure.diff.translator import Translator, links
from apertium_build.measure.metrics import Improvement, Tally, without_stars
from apertium_build.pipeline.process import TIME_LIMIT, in_parallel
from apertium_build.pipeline.stages import Pipeline
from apertium_build.plan.building import Built
from apertium_build.support.errors import BuildError


class Request(NamedTuple):
    """What to compare, and how much of the answer to give. None means all."""

    text: Path
    against: str = "HEAD"
    time_limit: float = TIME_LIMIT
    most_changes: int | None = 50
    most_examples: int | None = 5
    # Told of work that may take long.
    tell: Callable[[str], None] = lambda line: None
    # A good translation of the text, line by line.
    reference: Path | None = None


class Comparison(NamedTuple):
    """What changed in one mode. `changes` are the most frequent of so many `different` ones."""

    package: str
    mode: str
    # The mode that put the text into this one's source language, if it was in another.
    through: str
    # What each package was compared with.
    against: dict[str, str]
    lines: int
    changed_lines: int
    different: int
    changes: list[Change]
    gained: Counter[str]
    lost: Counter[str]
    lemmas: LemmaChanges
    # Words that the bidix translates into, and that can no longer be generated.
    lost_targets: list[str]
    # Set if there is a reference.
    quality: Improvement | None

    @property
    def not_in_git(self) -> list[str]:
        """The packages whose edits cannot show, since there is no earlier state of them."""
        return [name for name, label in self.against.items() if label == NOT_IN_GIT]

    def as_json(self) -> dict[str, object]:
        fields = self._asdict()
        del fields["gained"], fields["lost"]
        return {
            **fields,
            "through": self.through or None,
            "changes": [change.as_json() for change in self.changes],
            "marks": {m: {"gained": self.gained[m], "lost": self.lost[m]} for m in MARKS},
            "lemmas": self.lemmas._asdict(),
            "quality": self.quality and self.quality._asdict(),
            "not_in_git": self.not_in_git,
        }


class Then(NamedTuple):
    """A package as it was."""

    package: str
    # What each package is compared with.
    against: dict[str, str]
    # Gives the folder in which a mode is built.
    build: Callable[[str], Path]


def compare(
    built: Built, mode: str, request: Request, asked: Revision, through: str = ""
) -> Comparison:
    """`asked` is the revision in the folder where the user stands, which may be a language's."""
    new = Pipeline.load(built.root, mode, request.time_limit)
    if not (packages := built.packages):
        hint = "for an Autotools package, run `apertium-build migrate` first"
        raise BuildError("there is no SConstruct here to build the old side with", hint, built.root)
    side = OldSide(packages, request.against, asked)
    with store.opened(built.root) as folder:
        against = {part.name: part.label for part in side.parts}
        then = Then(packages[0].name, against, lambda name: side.build(folder, name, request.tell))
        return compare_with(then, new, request, folder, through)


def compare_with(
    then: Then, new: Pipeline, request: Request, folder: Path, through: str = ""
) -> Comparison:
    """`folder` is a store that the caller has opened."""

    def as_it_was(name: str) -> Pipeline:
        return Pipeline.load(then.build(name), name, request.time_limit)

    wanted = references(request.text, request.reference) if request.reference else None
    old, text, tally = as_it_was(new.mode), pieces(request.text), Tally()
    if through:
        text = _translated(text, Translator(links(as_it_was(through), is_fixed=True), folder))
    old_chain, new_chain = links(old, is_fixed=True), links(new)
    before, after = Translator(old_chain, folder), Translator(new_chain, folder)

    def both(piece: list[Line]) -> Iterable[tuple[Line, str, str]]:
        texts = [line.text for line in piece]
        if before.identity == after.identity:
            made = before(texts) if wanted else texts
            return zip(piece, made, made, strict=True)
        return zip(piece, before(texts), after(texts), strict=True)

    with closing(Changes()) as changes:
        for line, was, now in chain.from_iterable(in_parallel(both, text)):
            gain = tally.add(without_stars(was), without_stars(now), next(wanted)) if wanted else 0
            changes.add(line, was, now, gain)
        frequent = changes.most_frequent(request.most_changes, request.most_examples)
        find_origins(frequent, old_chain, new_chain)
        return Comparison(
            then.package,
            new.mode,
            through,
            then.against,
            changes.lines,
            changes.changed_lines,
            changes.count(),
            frequent,
            changes.gained,
            changes.lost,
            lemma_changes(old, new),
            lost_targets(old, new),
            tally.result() if wanted else None,
        )


def _translated(text: Iterable[list[Line]], translator: Translator) -> Iterator[list[Line]]:
    for piece in text:
        made = map(without_marks, translator([line.text for line in piece]))
        lines = [Line(line.number, each) for line, each in zip(piece, made, strict=True) if each]
        if lines:
            yield lines
