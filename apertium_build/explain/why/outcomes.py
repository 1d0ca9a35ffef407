"""What can become of a word, and what can stand in its way."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from apertium_build.project.dictionaries import Place

Status = Literal[
    "translated",
    "analysed",
    "generated",
    "unknown",
    "trimmed",
    "untranslated",
    "not-generated",
    "two-forms",
    "leak",
    "deleted",
]
Cause = Literal[
    "no-lemma",
    "invisible-difference",
    "other-tags",
    "other-direction",
    "switched-off",
    "missing-tail",
    "misplaced-tail",
    "undeclared-tag",
    "stream-mark",
    "out-of-date",
    "not-compiled",
    "two-forms",
    "leak",
    "deleted",
]
HEADINGS: dict[Status, str] = {
    "translated": "translated",
    "analysed": "in the language",
    "generated": "generated",
    "unknown": "not in the language",
    "trimmed": "in the language, but trimmed",
    "untranslated": "in the analyser, but not in the bidix",
    "not-generated": "translated, but not generated",
    "two-forms": "translated, but generated in more than one form",
    "leak": "translated, but generated with an archiphoneme, a boundary or a tag left in",
    "deleted": "translated, but deleted by transfer",
}


@dataclass
class Obstacle:
    """A lexical unit that is lost or spoilt, and the part of the pair to fix."""

    dictionary: Literal["analyser", "bidix", "transfer", "generator"]
    unit: str
    cause: Cause
    message: str
    analyses: list[str] = field(default_factory=list)
    part_of_join: bool = False
    lacking_tags: list[str] = field(default_factory=list)
    entries: list[Place] = field(default_factory=list)
    entry_to_add: str | None = None


@dataclass
class Word:
    """A word of the text. One that translates can still have findings: its trimmed readings."""

    word: str
    status: Status
    analyses: list[str] = field(default_factory=list)
    translation: str | None = None
    findings: list[Obstacle] = field(default_factory=list)
    # What the bidix offered besides `translation`.
    other_translations: list[str] = field(default_factory=list)
    # In a mode that does not translate: what it made of the word, and the word's entries.
    results: list[str] = field(default_factory=list)
    entries: list[Place] = field(default_factory=list)

    @property
    def heading(self) -> str:
        """The status in words. A unit that was given to a generator was never translated."""
        heading = HEADINGS[self.status]
        is_translated = self.analyses or self.translation
        return heading if is_translated else heading.removeprefix("translated, but ")
