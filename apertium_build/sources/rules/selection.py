"""The faults of a lexical selection file (.lrx) that its DTD cannot see."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem

_NUMBER = r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*"


def selection_faults(markup: Markup) -> Iterator[Problem]:
    sequences_choose = markup.root.xpath("boolean(//def-seq//select | //def-seq//remove)")
    idle = {"match", "or", "repeat", "begin", *(() if sequences_choose else ("seq",))}
    for rule in markup.root.iter("rule"):
        weight = rule.get("weight")
        if weight and not re.fullmatch(_NUMBER, weight):
            message, hint = f'weight="{weight}" is not a number', 'write it as in weight="0.5"'
            yield markup.fault(rule, "bad-number", message, hint, attribute="weight")
        # An element that is not known here may be a misspelt choice, which the DTD reports.
        if len(rule) and all(each.tag in idle for each in rule.iterdescendants()):
            message = "this rule chooses nothing"
            hint = "put a <select> or a <remove> inside the <match> of the word to translate"
            yield markup.fault(rule, "rule-without-choice", message, hint)
    for repeat in markup.root.iter("repeat"):
        bounds = [repeat.get(name) or "" for name in ("from", "upto")]
        if repeat.get("pfrom") or repeat.get("pupto"):
            continue
        if not all(re.fullmatch(r"\s*[0-9]{1,9}\s*", each) for each in bounds):
            message = "<repeat> needs whole numbers in from and upto"
        elif int(bounds[0]) > int(bounds[1]):
            message = "from is larger than upto"
        else:
            continue
        hint = 'write it as in <repeat from="0" upto="3">'
        yield markup.fault(repeat, "bad-number", message, hint, is_refused=True)
