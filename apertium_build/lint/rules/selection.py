"""Lexical selection rules, compared with the bidix and the analyser."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apertium_build.fst import Transducer, core
from apertium_build.lint.files import Files
from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.rules.rule_markup import xml_compiler
from apertium_build.lint.subject import Part, Pipeline, Subject, first
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem, did_you_mean

TITLE = "Rules: lexical selection"


def _spellings(lemma: str) -> list[str]:
    """lrx-proc takes a small letter in a rule for the capital too."""
    cases = [lemma, lemma.lower(), lemma.capitalize(), lemma.upper(), lemma.title()]
    return list(dict.fromkeys(cases))


def _offered(bidix: Transducer, lemma: str) -> list[str] | None:
    """None if there are too many to list."""
    found = [core.translations(bidix, each) for each in _spellings(lemma)]
    return None if None in found else [word for each in found for word in each or ()]


def _similar(lemma: str, words: core.Lexicon) -> str:
    similar = [each.partition("<")[0] for each in words.words_like(lemma, [])]
    # An entry for numbers or addresses is one sign away from any word.
    return did_you_mean(lemma, [s for s in similar if all(c.isalpha() or c in lemma for c in s)])


@checks("lrx")
def _choices(subject: Subject, files: Files) -> list[Problem]:
    def find(pipeline: Pipeline, at: int) -> Iterator[Problem] | None:
        bidix = first(pipeline[:at], "bidix")
        return bidix and _not_offered(
            files.markup(subject.path), files.transducer(bidix.path), files
        )

    return subject.in_every_pipeline(find)


def _not_offered(markup: Markup, bidix: Transducer, files: Files) -> Iterator[Problem]:
    kind = _NOT_OFFERED.name
    for choice in markup.root.iter("select", "remove"):
        match = choice.getparent()
        source, wanted = ("" if match is None else match.get("lemma", "")), choice.get("lemma", "")
        if match is None or source in ("", "*"):
            continue
        if (words := files.once(_offered, bidix, source)) is None:
            continue
        if not words:
            hint = _similar(source, files.once(core.Lexicon, bidix, False))
            message = f'the bidix does not translate "{source}", so this rule never applies'
            hint = hint or "add it there, or fix the lemma"
            yield markup.fault(match, kind, message, hint, attribute="lemma")
            continue
        lemmas = list(dict.fromkeys(word.partition("<")[0] for word in words))
        same = [word for word in words if word.partition("<")[0].lower() == wanted.lower()]
        first_tags = [tag for word in same for tag in re.findall(r"<([^<>]*)>", word)[:1]]
        tag = choice.get("tags", "").partition(".")[0]
        if wanted not in ("", "*") and not same:
            message = f'the bidix does not translate "{source}" as "{wanted}"'
            hint = did_you_mean(wanted, lemmas, 0.7) or f"it offers: {', '.join(lemmas)}"
            yield markup.fault(choice, kind, message, hint, attribute="lemma")
        elif first_tags and tag.isalnum() and tag not in first_tags:
            message = (
                f'the bidix translates "{source}" as "{same[0]}", and never with <{tag}> first'
            )
            hint = f'did you mean "{first_tags[0]}"?'
            yield markup.fault(choice, kind, message, hint, attribute="tags")


@checks("lrx")
def _contexts(subject: Subject, files: Files) -> list[Problem]:
    def find(pipeline: Pipeline, at: int) -> Iterator[Problem] | None:
        analyser, bidix = (first(pipeline[:at], role) for role in ("analyser", "bidix"))
        if not analyser or not bidix:
            return None
        kept = {each.partition("<")[0].lower() for each in subject.options["keep"]}
        markup, compiled = files.markup(subject.path), files.transducer(bidix.path)
        for part in pipeline[:at]:  # These keep the parts of multiwords, and may make lemmas.
            if part.role == "lsx":
                kept |= set(re.findall(r"[^\s<>]+", files.document(part.path).text().lower()))
        return _never_matching(markup, analyser, compiled, kept, files)

    return subject.in_every_pipeline(find)


def _never_matching(
    markup: Markup, analyser: Part, bidix: Transducer, kept: set[str], files: Files
) -> Iterator[Problem]:
    def is_lost(lemma: str) -> bool:
        if not lemma or lemma.lower() in kept or "*" in lemma or _offered(bidix, lemma) != []:
            return False
        return analyser.is_trimmed or not is_analysed(lemma)

    def is_analysed(lemma: str) -> bool:
        return any(files.words(analyser).has(each, []) for each in _spellings(lemma))

    for match in markup.root.iter("match"):
        lemma, parent = match.get("lemma", ""), match.getparent()
        if len(match) or parent is None or not files.once(is_lost, lemma):
            continue
        if is_analysed(lemma):
            message = f'"{lemma}" is not in the bidix, so trimming removes it and it never matches'
            hint = "add it to the bidix, or name it in keep=[…] in SConstruct"
        else:
            message = f'the analyser has no lemma "{lemma}", so it never matches'
            hint = _similar(lemma, files.words(analyser)) or "add the word, or write its lemma"
        has_other_way = parent.tag == "or" and not all(
            files.once(is_lost, each.get("lemma", "")) for each in parent
        )
        line, span = markup.line(match, "lemma"), markup.span(match, "lemma")
        yield _NEVER_MATCHES.at(markup.path, line, message, hint, span, is_harmless=has_other_way)


_RULE = '<rule{}>{}<match lemma="see"><select lemma="{}"/></match></rule>'

_NOT_OFFERED = Finding(
    "translation-not-offered",
    WARNING,
    "The bidix does not give the translation that the rule selects or removes.",
    Example("lrx", _RULE.format("", "", "vver"), _RULE.format("", "", "ver")),
    _choices,
)
_NEVER_MATCHES = Finding(
    "context-never-matches",
    WARNING,
    """A rule waits for a word that never comes, because the analyser lacks it or because trimming
    removed it for having no translation. Among other words in an `<or>`, it is only a note.""",
    Example(
        "lrx",
        _RULE.format("", '<match lemma="lamp"/>', "ver"),
        _RULE.format("", '<match lemma="house"/>', "ver"),
    ),
    _contexts,
)

FINDINGS = (
    _NOT_OFFERED,
    _NEVER_MATCHES,
    Finding(
        "rule-without-choice",
        WARNING,
        "A rule has no `<select>` or `<remove>`.",
        Example("lrx", '<rule><match lemma="see"/></rule>', _RULE.format("", "", "ver")),
        xml_compiler,
    ),
    Finding(
        "bad-number",
        WARNING,
        "A weight, or a bound of a `<repeat>`, is not a number.",
        Example(
            "lrx",
            _RULE.format(' weight="0,5"', "", "ver"),
            _RULE.format(' weight="0.5"', "", "ver"),
        ),
        xml_compiler,
    ),
)
