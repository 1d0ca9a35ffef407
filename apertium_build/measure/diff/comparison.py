"""Translating a text with a mode as it is and as it was, and gathering what differs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from apertium_build.measure.diff import store
from apertium_build.measure.diff.changes import Change, Changes
from apertium_build.measure.diff.edits import MARKS, without_marks
from apertium_build.measure.diff.lemmas import LemmaChanges, lemma_changes
from apertium_build.measure.diff.old_side import OldSide
from apertium_build.measure.diff.origins import find_origins
from apertium_build.measure.diff.revisions import Revision
from apertium_build.measure.diff.text import Line, pieces
from apertium_build.measure.diff.translator import Translator, links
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

    def as_json(self) -> dict[str, object]:
        fields = self._asdict()
        del fields["gained"], fields["lost"]
        return {
            **fields,
            "through": self.through or None,
            "changes": [change.as_json() for change in self.changes],
            "marks": {m: {"gained": self.gained[m], "lost": self.lost[m]} for m in MARKS},
            "lemmas": self.lemmas._asdict(),
        }


def compare(
    built: Built, mode: str, request: Request, asked: Revision, through: str = ""
) -> Comparison:
    """`asked` is the revision in the folder where the user stands, which may be a language's."""
    new = Pipeline.load(built.root, mode, request.time_limit)
    if not (packages := built.packages):
        hint = "for an Autotools package, run `apertium-build migrate` first"
        raise BuildError("there is no SConstruct here to build the old side with", hint, built.root)
    side = OldSide(packages, request.against, asked)
    with store.opened(built.root) as folder, closing(Changes()) as changes:

        def as_it_was(name: str) -> Pipeline:
            return Pipeline.load(side.build(folder, name, request.tell), name, request.time_limit)

        old, text = as_it_was(mode), pieces(request.text)
        if through:
            text = _translated(text, Translator(links(as_it_was(through), is_fixed=True), folder))
        old_chain, new_chain = links(old, is_fixed=True), links(new)
        before, after = Translator(old_chain, folder), Translator(new_chain, folder)

        def both(piece: list[Line]) -> Iterable[tuple[Line, str, str]]:
            texts = [line.text for line in piece]
            if before.identity == after.identity:
                return zip(piece, texts, texts, strict=True)
            return zip(piece, before(texts), after(texts), strict=True)

        for rows in in_parallel(both, text):
            for row in rows:
                changes.add(*row)
        frequent = changes.most_frequent(request.most_changes, request.most_examples)
        find_origins(frequent, old_chain, new_chain)
        return Comparison(
            packages[0].name,
            mode,
            through,
            {part.name: part.label for part in side.parts},
            changes.lines,
            changes.changed_lines,
            changes.count(),
            frequent,
            changes.gained,
            changes.lost,
            lemma_changes(old, new),
        )


def _translated(text: Iterable[list[Line]], translator: Translator) -> Iterator[list[Line]]:
    for piece in text:
        made = map(without_marks, translator([line.text for line in piece]))
        lines = [Line(line.number, each) for line, each in zip(piece, made, strict=True) if each]
        if lines:
            yield lines
