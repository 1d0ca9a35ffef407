"""The faults of a dictionary of separable multiwords (.lsx)."""

from __future__ import annotations

from collections.abc import Iterator

from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem, did_you_mean
from apertium_build.support.xml import Element

_IN_WORDS = ("a", "b", "d", "f", "g", "j", "m", "s", "t", "w")
_CHILDREN = {
    "dictionary": ("alphabet", "sdefs", "pardefs", "section"),
    "sdefs": ("sdef",),
    "pardefs": ("pardef",),
    **dict.fromkeys(("pardef", "section"), ("e",)),
    "e": ("i", "ig", "p", "par", "re"),
    "p": ("l", "r"),
    **dict.fromkeys(("i", "ig", "l", "r", "g"), _IN_WORDS),
}
_KIND = "invalid-markup"


def separable_faults(markup: Markup) -> Iterator[Problem]:
    tags = [each.get("n", "") for each in markup.root.iter("sdef")]
    paradigms: dict[str, None] = {}
    for element in markup.root.iterdescendants("*"):
        tag, name, parent = str(element.tag), element.get("n", ""), element.getparent()
        allowed = () if parent is None else _CHILDREN.get(str(parent.tag), ())
        if parent is not None and tag not in allowed and (allowed or parent.tag in _IN_WORDS):
            hint = did_you_mean(tag, allowed) or "move it, or look for a missing tag above"
            message = f"<{tag}> cannot stand inside <{parent.tag!s}>"
            yield markup.fault(element, _KIND, message, hint, is_refused=True)
        elif tag == "pardef":
            paradigms[name] = None
        elif tag == "par" and name not in paradigms:
            yield markup.undefined(element, "n", "paradigm", paradigms, "pardef", is_refused=True)
        elif tag == "s" and name not in tags:
            yield markup.undefined(element, "n", "tag", tags, "sdef", is_refused=True)
        elif tag == "p" and [each.tag for each in element] in ([], ["l"], ["r"], ["r", "l"]):
            message, hint = (
                "<p> must hold one <l> and then one <r>",
                "write <p><l>…</l><r>…</r></p>",
            )
            yield markup.fault(element, _KIND, message, hint, is_refused=True)
        elif tag == "e":
            yield from _of_entry(element, markup)


def _of_entry(entry: Element, markup: Markup) -> Iterator[Problem]:
    if entry.get("r", "LR") not in ("LR", "RL"):
        message = f'r="{entry.get("r")}" keeps this entry out of both directions'
        yield markup.fault(entry, _KIND, message, "use one of: LR, RL", attribute="r")
    for name in map(str, entry.attrib):
        if name in ("R", "I", "W"):
            message, hint = f'<e> has no attribute "{name}"', f'did you mean "{name.lower()}"?'
            yield markup.fault(entry, _KIND, message, hint, attribute=name)
