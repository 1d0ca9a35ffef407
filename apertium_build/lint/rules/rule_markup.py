"""What the compilers of XML rules and of .rtx report. sources/rules/ has its words."""

from __future__ import annotations

from collections.abc import Iterable

from apertium_build.lint.files import Files
from apertium_build.lint.finding import ERROR, WARNING, Example, Finding, checks
from apertium_build.lint.subject import Subject
from apertium_build.sources.rtx_patterns import read_patterns
from apertium_build.sources.rtx_weights import read_weights
from apertium_build.sources.rules.compiling import with_sets
from apertium_build.sources.rules.dtd import breaches, dtd_of
from apertium_build.sources.rules.recursive import Recursive
from apertium_build.sources.rules.selection import selection_faults
from apertium_build.sources.rules.separable import separable_faults
from apertium_build.sources.rules.tool_messages import each_once
from apertium_build.sources.rules.transfer import KINDS, transfer_faults
from apertium_build.support.errors import Problem

TITLE = "Rules of any kind: markup and names"

_VALIDATED_AS = {"lrx": "lrx", "arx": "anaphora", "tsx": "tagger"}


@checks(
    "transfer", "lrx", "lsx", "arx", "tsx", "metalrx", "metadix", "crx", "acx", as_compiler=True
)
def xml_compiler(subject: Subject, files: Files) -> list[Problem]:
    markup = files.markup(subject.path)
    root, found = str(markup.root.tag), list[Problem]()
    validator = root if root in KINDS else _VALIDATED_AS.get(subject.topic)
    if validator and (
        dtd := dtd_of(f"apertium-validate-{validator}", files.environment.get("PATH"))
    ):
        dtd = with_sets(dtd) if subject.topic == "lrx" else dtd
        found += breaches(markup, dtd, are_refused=subject.topic in ("transfer", "tsx"))
    if root in KINDS:
        found += transfer_faults(markup)
    elif subject.topic == "lrx":
        found += selection_faults(markup)
    elif subject.topic == "lsx":
        found += separable_faults(markup)
    return each_once(found)


@checks("rtx", as_compiler=True)
def _rtx_compiler(subject: Subject, files: Files) -> Iterable[Problem]:
    return Recursive(subject.path).faults()


@checks("rtx-weights", as_compiler=True)
def _weights(subject: Subject, files: Files) -> Iterable[Problem]:
    rules = subject.path.with_suffix("")
    return read_weights(subject.path, rules, read_patterns(rules))[1]


def _undefined(noun: str, severity: str, definer: str, where: str, text: str, name: str) -> Finding:
    """`text` has {} for the name, which the wrong example misspells."""
    explanation = f"No `<{definer}>` has this name. The name may be that of something else."
    example = Example(where, text.format(name[:-1]), text.format(name))
    return Finding(f"undefined-{noun}", severity, explanation, example, xml_compiler)


_SEE = '<match lemma="see"><select lemma="ver"/></match>'

FINDINGS = (
    Finding(
        "invalid-markup",
        ERROR,
        """An element or an attribute of XML rules is unknown, missing or out of place. It is a
        warning if the file compiles all the same.""",
        Example(
            "t1x",
            '<out><lu><clip pos="1" sid="tl" part="whole"/></lu></out>',
            '<out><lu><clip pos="1" side="tl" part="whole"/></lu></out>',
        ),
        xml_compiler,
    ),
    _undefined(
        "attribute",
        ERROR,
        "def-attr",
        "t1x",
        '<out><lu><clip pos="1" side="tl" part="{}"/></lu></out>',
        "number",
    ),
    _undefined(
        "category",
        ERROR,
        "def-cat",
        "t1x",
        '<rule><pattern><pattern-item n="{}"/></pattern><action/></rule>',
        "verb",
    ),
    _undefined("variable", ERROR, "def-var", "t1x", '<let><var n="{}"/><lit v=""/></let>', "last"),
    _undefined(
        "list",
        ERROR,
        "def-list",
        "t1x",
        '<choose><when><test><in><var n="last"/><list n="{}"/></in></test></when></choose>',
        "animals",
    ),
    _undefined(
        "macro",
        ERROR,
        "def-macro",
        "t1x",
        '<call-macro n="{}"><with-param pos="1"/></call-macro>',
        "remember",
    ),
    _undefined("sequence", ERROR, "def-seq", "lrx", f'<rule><seq n="{{}}"/>{_SEE}</rule>', "nouns"),
    Finding(
        "undefined-parameter",
        WARNING,
        "No `<def-parameter>` of the anaphora rules has this name.",
        Example(
            "arx",
            '<score n="1" parameter="possesive"/>',
            '<score n="1" parameter="possessive"/>',
        ),
        xml_compiler,
    ),
    Finding(
        "undefined-name",
        ERROR,
        "Nothing in the file defines this name. Only the XML rules of newer tools can have this.",
        None,
        xml_compiler,
    ),
    Finding(
        "stale-weight",
        WARNING,
        """A learned weight names no rule, or its pattern matches words that the rule does not, so
        it is left out.""",
        Example(
            "rtx.weights",
            "idiom\t2\tcat@n.*",
            "idiom\t2\thouse@n.*",
            {"rtx": 'NP -> "idiom" %house@n { %1 } ;'},
        ),
        _weights,
    ),
)
