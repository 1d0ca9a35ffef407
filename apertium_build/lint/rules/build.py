"""What SConstruct declares, and what the build itself has to say."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apertium_build.lint.files import Files
from apertium_build.lint.finding import NOTE, WARNING, Example, Finding, checks
from apertium_build.lint.subject import Subject
from apertium_build.sources.places import quoted_in
from apertium_build.support.errors import Problem

TITLE = "SConstruct and the build"


@checks("keep")
def _kept(subject: Subject, files: Files) -> Iterator[Problem]:
    analysers = [files.words(pipeline[0]) for pipeline in subject.pipelines]
    for word in subject.options["keep"] if analysers else ():
        lemma, tags = word.partition("<")[0], re.findall(r"<([^<>]*)>", word)
        if lemma and not any(each.has(lemma, tags) for each in analysers):
            similar = [other for each in analysers for other in each.words_like(lemma, tags)]
            hint = "add it to its language, or remove it here"
            hint = f'did you mean "{similar[0]}"?' if similar else hint
            message = f'keep names "{word}", which no analyser of this pair has'
            line, span = quoted_in(subject.path, word)
            yield _UNKNOWN_KEEP.at(subject.path, line, message, hint, span)


_UNKNOWN_KEEP = Finding(
    "unknown-keep",
    WARNING,
    "No analyser has a lemma that `keep` names.",
    Example("declaration", 'keep=["lampe"]', 'keep=["lamp"]'),
    _kept,
)
NOT_CHECKED = Finding(
    "not-checked",
    NOTE,
    """A check could not run, so the file may have findings that are not listed. The message says
    why: a file that it needs is broken or not built yet, a tool is missing, or a tagger's model is
    very large.""",
    None,
    None,
)

FINDINGS = (
    _UNKNOWN_KEEP,
    Finding(
        "unknown-finding",
        WARNING,
        "A name in `silence` is not that of any finding, so it silences nothing.",
        Example("declaration", 'silence=["hiden-rule"]', 'silence=["hidden-rule"]'),
        None,
    ),
    Finding(
        "stale-declaration",
        WARNING,
        "A name in `broken_modes` or `on_request` is unknown, or is no longer needed.",
        Example("declaration", 'broken_modes=["eng-spa"]', "broken_modes=[]"),
        None,
    ),
    Finding(
        "undeclared-variant-mark",
        WARNING,
        "An entry or a rule is marked for a variant that is not declared, so it is never used.",
        Example(
            "bidix",
            '<e v="xm"><p><l>lamp<s n="n"/></l><r>luz<s n="n"/><s n="f"/></r></p></e>',
            '<e v="MX"><p><l>lamp<s n="n"/></l><r>luz<s n="n"/><s n="f"/></r></p></e>',
            {"declaration": 'variants={"spa_MX": ["MX"]}'},
        ),
        None,
    ),
    Finding(
        "file-not-remade",
        WARNING,
        """A convention could make this file, but scons did not write it, and so leaves it as it is.
        Your edits to its sources do not reach it. If `make` left it there, delete it.""",
        None,
        None,
    ),
    Finding(
        "tool-message",
        WARNING,
        "The program that compiles the file has something to say of it.",
        Example(
            "t1x",
            '<let><clip pos="1" side="sl" part="number"/><lit-tag v="pl"/></let>',
            '<let><clip pos="1" side="tl" part="number"/><lit-tag v="pl"/></let>',
        ),
        None,
    ),
    NOT_CHECKED,
    Finding("other", WARNING, "Any warning of the build that has no name of its own.", None, None),
)
