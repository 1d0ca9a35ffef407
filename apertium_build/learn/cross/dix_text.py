"""Writing crossed words as the text of a .dix."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from apertium_build.learn.cross.bidixes import Tags
from apertium_build.learn.cross.joining import LR, RL, TagPair
from apertium_build.learn.cross.ranking import Verdict
from apertium_build.learn.xml_comment import comment
from apertium_build.sources.dix import Regex, entry_text
from apertium_build.sources.stream import tag_text
from apertium_build.sources.xml_nodes import Node, read_nodes
from apertium_build.support.document import Document

_RESTRICTIONS = {(True, True): "", (True, False): "LR", (False, True): "RL"}


def dictionary(lines: Sequence[str], heading: str = "") -> str:
    """A dictionary whose one section holds `lines`, with the tags that they use."""
    body = "".join(f"    {line}\n" if line else "\n" for line in lines)
    tags = sorted(set(re.findall(r"<s (n=[^<>]+)/>", body)))
    return "".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>\n',
            heading and f"{comment(heading)}\n",
            "<dictionary>\n  <alphabet/>\n  <sdefs>\n",
            *(f"    <sdef {tag}/>\n" for tag in tags),
            f'  </sdefs>\n\n  <section id="main" type="standard">\n{body}  </section>\n',
            "</dictionary>\n",
        ]
    )


def entries(verdict: Verdict) -> Iterator[str]:
    """Its defaults, or if it has none, its forms with i="yes"."""
    candidate, is_used = verdict.candidate, any(verdict.defaults)
    (left, _), (right, _) = candidate.words
    through = ", ".join(lemma.replace("#", "") for lemma, _ in candidate.pivots)
    note = comment(f"through {through}" + (candidate.doubt and f": {candidate.doubt}"))
    for (left_tags, right_tags), only in _restricted(
        verdict.defaults if is_used else candidate.forms
    ):
        sides = left + tag_text(left_tags), right + tag_text(right_tags)
        attributes = {"r": only, "i": "" if is_used else "yes"}
        # A draft is there to be corrected, so even a word that stays the same gets two sides.
        model = _with_two_sides() if sides[0] == sides[1] else None
        yield f"{entry_text([sides], attributes, model)} {note}"


def pattern_entry(expression: str, tags: Tags) -> str:
    return entry_text([Regex(expression), (tag_text(tags), tag_text(tags))])


def word_entry(lemma: str, tags: Tags) -> str:
    return entry_text([(lemma + tag_text(tags), lemma + tag_text(tags))])


def _restricted(forms: tuple[list[TagPair], list[TagPair]]) -> Iterable[tuple[TagPair, str]]:
    return {
        form: _RESTRICTIONS[form in forms[LR], form in forms[RL]] for form in forms[LR] + forms[RL]
    }.items()


@cache
def _with_two_sides() -> Node:
    text = b"<section>\n<e><p><l></l><r></r></p></e>\n</section>"
    return read_nodes(Document("draft.dix", text)).children[0]
