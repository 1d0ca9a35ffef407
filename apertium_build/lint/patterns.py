"""Patterns that no word of the analyser can match, for want of a * or for one too many."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from apertium_build.fst import core
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem


def unmatched(markup: Markup, analyser: core.Lexicon, *, may_gain_tags: bool) -> Iterator[Problem]:
    """For the first transfer file or an .lrx. Only what keeps a whole rule from applying counts."""
    root = markup.root
    star_is_optional = bool(root.xpath('boolean(/*[@glob="star"] | /*/*[@glob="star"])'))

    @cache
    def mended(pattern: str) -> tuple[str, str] | None:
        """What is wrong with the pattern, and what to write."""
        tags = pattern.split(".")
        is_open = tags[-1] == "*"
        fixed = tags[:-1] if is_open else tags
        if not fixed or {"", "*", "+", "?"} & set(fixed):
            return None
        can_end, following = analyser.after_tags(fixed)
        if not is_open and not can_end and following:
            return f"every such word has more tags, such as <{following[0]}>", f"{pattern}.*"
        if is_open and can_end and not (following or may_gain_tags or star_is_optional):
            return "* stands for one or more tags, and no such word has any", ".".join(fixed)
        return None

    used = {item.get("n") for item in root.iter("pattern-item")}
    choices = [list(each) for each in root.iter("def-cat") if each.get("n") in used]
    choices += [list(each) for each in root.iter("or") if each.find("match") is not None]
    choices += [[match] for match in root.iter("match") if match.xpath("not(parent::or)")]
    # A translation keeps the tags that the bidix does not name, so it needs its * as well.
    picks = [each for each in root.iter("select", "remove") if "*" not in each.get("tags", "*")]
    for items in (*choices, *([each] for each in picks)):
        faults = [mended(item.get("tags", "")) for item in items]
        if faults and all(faults) and faults[0]:
            message = f'tags="{items[0].get("tags")}" matches no word: {faults[0][0]}'
            hint = f'write tags="{faults[0][1]}"'
            yield markup.fault(items[0], "pattern-matches-nothing", message, hint, attribute="tags")
