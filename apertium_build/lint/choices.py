"""Lexical selection rules that choose a translation which the bidix does not give."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from apertium_build.fst import Transducer, core
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem, did_you_mean

_KIND = "translation-not-offered"


def not_offered(markup: Markup, bidix: Transducer) -> Iterator[Problem]:
    @cache
    def offered(lemma: str) -> list[str] | None:
        """lrx-proc takes a small letter in a rule for the capital too."""
        spellings = dict.fromkeys([lemma, lemma.lower(), lemma.capitalize(), lemma.upper()])
        found = [core.translations(bidix, each) for each in (*spellings, lemma.title())]
        return None if None in found else [word for each in found for word in each or ()]

    lexicon = cache(lambda: core.Lexicon(bidix, False))
    for choice in markup.root.iter("select", "remove"):
        match = choice.getparent()
        source, wanted = ("" if match is None else match.get("lemma", "")), choice.get("lemma", "")
        if match is None or source in ("", "*") or (words := offered(source)) is None:
            continue
        if not words:
            like = [each.partition("<")[0] for each in lexicon().words_like(source, [])]
            # An entry for numbers or addresses is one sign away from any word.
            like = [each for each in like if all(c.isalpha() or c in source for c in each)]
            hint = did_you_mean(source, like) or "add it there, or mend the lemma"
            message = f'the bidix does not translate "{source}", so this rule never applies'
            yield markup.fault(match, _KIND, message, hint, attribute="lemma")
            continue
        lemmas = list(dict.fromkeys(word.partition("<")[0] for word in words))
        same = [word for word in words if word.partition("<")[0].lower() == wanted.lower()]
        first_tags = [tag for word in same for tag in re.findall(r"<([^<>]*)>", word)[:1]]
        tag = choice.get("tags", "").partition(".")[0]
        if wanted not in ("", "*") and not same:
            message = f'the bidix does not translate "{source}" as "{wanted}"'
            hint = did_you_mean(wanted, lemmas, 0.7) or f"it offers: {', '.join(lemmas)}"
            yield markup.fault(choice, _KIND, message, hint, attribute="lemma")
        elif first_tags and tag.isalnum() and tag not in first_tags:
            message = (
                f'the bidix translates "{source}" as "{same[0]}", and never with <{tag}> first'
            )
            hint = f'did you mean "{first_tags[0]}"?'
            yield markup.fault(choice, _KIND, message, hint, attribute="tags")
