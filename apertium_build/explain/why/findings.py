"""What can be wrong with a word."""

from __future__ import annotations

from dataclasses import dataclass, field
from html import escape
from typing import Literal

from apertium_build.project.dictionaries import Place, Source
from apertium_build.sources.stream import Form

Status = Literal[
    "translated",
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
    "out-of-date",
    "not-compiled",
    "two-forms",
    "leak",
    "deleted",
]
HEADINGS: dict[Status, str] = {
    "translated": "translated",
    "unknown": "not in the language",
    "trimmed": "in the language, but trimmed",
    "untranslated": "in the analyser, but not in the bidix",
    "not-generated": "translated, but not generated",
    "two-forms": "translated, but generated in more than one form",
    "leak": "translated, but generated with an archiphoneme, a boundary or a tag left in",
    "deleted": "translated, but deleted by transfer",
}


@dataclass
class Finding:
    """A lexical unit that is lost or spoilt, and the part of the pair to mend."""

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
    findings: list[Finding] = field(default_factory=list)


def entry_skeleton(form: Form, bidix: Source | None) -> str:
    """A bidix entry for `form`, with the translation left to fill in."""
    head, tail = (
        escape(text, quote=False).replace(" ", "<b/>")
        for text in (form.head, form.lemma[len(form.head) + 1 :])
    )
    tag = "".join(f'<s n="{escape(name)}"/>' for name in form.tags[:1])
    sides = [f"{head}<g>{tail}</g>{tag}" if tail else head + tag, f"TRANSLATION{tag}"]
    left, right = reversed(sides) if bidix and bidix.direction == "rl" else sides
    return f"<e><p><l>{left}</l><r>{right}</r></p></e>"
