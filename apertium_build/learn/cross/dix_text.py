"""Writing crossed words as the text of a .dix."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from xml.sax.saxutils import escape, quoteattr

from apertium_build.learn.cross.bidixes import Tags
from apertium_build.learn.cross.joining import LR, RL, Form
from apertium_build.learn.cross.ranking import Verdict
from apertium_build.learn.xml_comment import comment

_RESTRICTIONS = {(True, True): "", (True, False): ' r="LR"', (False, True): ' r="RL"'}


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
        marks = only if is_used else f'{only} i="yes"'
        sides = f"<l>{side(left, left_tags)}</l><r>{side(right, right_tags)}</r>"
        yield f"<e{marks}><p>{sides}</p></e> {note}"


def pattern_entry(expression: str, tags: Tags) -> str:
    return f"<e><re>{escape(expression)}</re><i>{_symbols(tags)}</i></e>"


def side(lemma: str, tags: Tags) -> str:
    if not lemma.isalpha():
        lemma = re.sub(r"(?<=.)#(.+)", r"<g>\1</g>", escape(lemma)).replace(" ", "<b/>")
    return lemma + _symbols(tags)


def _restricted(forms: tuple[list[Form], list[Form]]) -> Iterable[tuple[Form, str]]:
    return {
        form: _RESTRICTIONS[form in forms[LR], form in forms[RL]] for form in forms[LR] + forms[RL]
    }.items()


@lru_cache(maxsize=4096)
def _symbols(tags: Tags) -> str:
    return "".join(f"<s n={quoteattr(tag)}/>" for tag in tags)
