"""A file of two-level rules, read once and then checked or compiled."""

from __future__ import annotations

from collections.abc import Iterable

from apertium_build.fst import core
from apertium_build.sources.fault import Fault
from apertium_build.sources.twol import faults
from apertium_build.sources.twol.mistakes import mistakes
from apertium_build.sources.twol.outline import Outline
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError, Problem, StrPath
from apertium_build.support.text import read_clean

_MOST_ERRORS = 20


class RuleFile:
    def __init__(self, text: bytes, path: StrPath) -> None:
        self.path, self.document = path, Document(path, text)
        self._parsed = core.parse_twol(text)
        self.outline = Outline.of(self._parsed.outline())

    def syntax_errors(self) -> list[Problem]:
        return self._worded(each for each in self.outline.errors if not faults.is_sure(each))

    def errors(self) -> list[Problem]:
        return self._worded(self.outline.errors)

    def warnings(self) -> list[Problem]:
        """None for a file with errors, which may not have been read to its end."""
        if self.outline.errors:
            return []
        worded = [
            faults.warning_for(each, self.outline, self.path) for each in self.outline.warnings
        ]
        return sorted(
            [*worded, *mistakes(self.outline, self.document)], key=lambda each: each.line or 0
        )

    def compile(
        self, *, resolve_left: bool = False, resolve_right: bool = True
    ) -> tuple[bytes, list[Problem]]:
        """The rules as an HFST file, and warnings of the conflicts between them.

        Raises core.NotCovered for what only hfst-twolc can do."""
        data, errors, conflicts = self._parsed.compile(resolve_left, resolve_right)
        if errors:
            raise BuildError.of(self._worded(Fault(*row) for row in errors))
        return data, [faults.conflict_warning(row, self.path) for row in conflicts]

    def _worded(self, found: Iterable[Fault]) -> list[Problem]:
        first = list(found)[:_MOST_ERRORS]
        return [faults.error_for(each, self.outline, self.document) for each in first]


def load(path: StrPath) -> RuleFile:
    return RuleFile(read_clean(path), path)


def alphabet(path: StrPath) -> tuple[set[str], set[str]]:
    """The symbols on the lexical and on the surface side of the pairs that the file allows.

    A lexicon's symbol that is in neither passes the rules unseen; one that is only in the second
    rules out its word."""
    outline = load(path).outline
    pairs = [each for each in outline.mentions if each.is_single]
    lexical = [each.lexical for each in pairs] + outline.diacritics
    inputs, outputs = (
        {term.text for term in side if term.kind in ("symbol", "hash")}
        for side in (lexical, [each.surface for each in pairs])
    )
    return inputs, outputs
