"""What the compiler of dictionaries reports. sources/dix/faults.py has its words."""

from __future__ import annotations

from apertium_build.lint.files import Files
from apertium_build.lint.finding import ERROR, NOTE, WARNING, Example, Finding, checks
from apertium_build.lint.rules.dix import parsed_dix
from apertium_build.lint.subject import Subject
from apertium_build.sources.fault import Fault
from apertium_build.support.errors import Problem

TITLE = "Dictionaries: markup"

# A few faults show only in compiling. For a larger file, that is too slow for a keystroke.
_MOST_BYTES_COMPILED = 300_000


@checks("monodix", "bidix", "dix", as_compiler=True)
def _compiler(subject: Subject, files: Files) -> list[Problem]:
    from apertium_build.sources.dix.faults import ERRORS, WARNINGS, Wording

    parsed, document = files.once(parsed_dix, subject.path), files.document(subject.path)
    rows = [*parsed.faults, *parsed.latent_faults]
    if len(document.data) <= _MOST_BYTES_COMPILED:
        for forward in (True,) if subject.topic == "dix" else (True, False):
            rows += parsed.compile(forward, b"", b"", b"", False, {})[1]
    faults = [Fault._make(row) for row in rows]
    codes = {fault.code for fault in faults}
    if "declarations" in codes:  # Names may be entities, and only lt-comp reads those.
        return []
    errors, warnings = [], []
    for fault in faults:
        if fault.code == "separable-only" and "separable" in codes:
            continue
        if fault.code in ERRORS and 'i="yes"' not in document.text(document.line_span(fault.line)):
            errors.append(fault)
        elif fault.code in ERRORS or fault.code in WARNINGS:
            warnings.append(fault)
    wording = Wording(parsed, subject.path)
    return [*wording.errors(errors), *wording.warnings(warnings)]


def _row(name: str, severity: str, explanation: str, wrong: str, right: str) -> Finding:
    return Finding(name, severity, explanation, Example("monodix", wrong, right), _compiler)


_DOG = '<e><i>dog</i><par n="house__n"/></e>'
_ADVERB = '<e><p><l>{}</l><r>so<s n="adv"/></r></p></e>'
_PARADIGM = '<pardef n="{}"><e><p><l/><r><s n="adv"/></r></p></e></pardef>'
_WHOLE = '<dictionary><section id="main" type="standard"><e><i>.</i></e></section></dictionary>'

FINDINGS = (
    _row(
        "undefined-paradigm",
        ERROR,
        """No `<pardef>` above has this name. Like every error in an entry, it is only a warning if
        the entry is left out, as by `i="yes"`.""",
        '<e><i>dog</i><par n="house_n"/></e>',
        _DOG,
    ),
    _row(
        "undefined-tag",
        ERROR,
        "No `<sdef>` of this file has the tag. Each dictionary declares its own tags.",
        '<e><p><l>oh</l><r>oh<s n="ij"/></r></p></e>',
        '<sdef n="ij"/>\n<e><p><l>oh</l><r>oh<s n="ij"/></r></p></e>',
    ),
    _row(
        "duplicate-paradigm",
        WARNING,
        "Two `<pardef>`s have one name. They are mixed, which can make forms that neither has.",
        _PARADIGM.format("house__n"),
        _PARADIGM.format("so__adv"),
    ),
    _row(
        "doubled-paradigm",
        WARNING,
        "`lt-comp` reads the end tag of a `<par>` as a second use of the paradigm.",
        '<e><i>dog</i><par n="house__n"></par></e>',
        _DOG,
    ),
    _row(
        "last-paradigm-empty",
        WARNING,
        """The last `<pardef>` has no entry in one direction or variant. `lt-comp` then loses every
        section, so the result knows no words.""",
        _PARADIGM.format("so__adv").replace("<e>", '<e r="LR">'),
        _PARADIGM.format("so__adv"),
    ),
    _row(
        "hollow-paradigm",
        ERROR,
        "A paradigm that is used has no entries.",
        '<pardef n="so__adv"/>\n<e><i>so</i><par n="so__adv"/></e>',
        _PARADIGM.format("so__adv") + '\n<e><i>so</i><par n="so__adv"/></e>',
    ),
    _row(
        "unknown-value",
        WARNING,
        """An attribute has a value that is not allowed. With a wrong `r`, the entry is left out of
        both directions. With a wrong `type`, `lt-proc` cannot use the section.""",
        _DOG.replace("<e>", '<e r="lr">'),
        _DOG.replace("<e>", '<e r="LR">'),
    ),
    _row(
        "unknown-attribute",
        WARNING,
        "The element has no such attribute, so it is ignored.",
        _DOG.replace("<e>", '<e R="LR">'),
        _DOG.replace("<e>", '<e r="LR">'),
    ),
    _row(
        "unknown-element",
        ERROR,
        "Dictionaries have no such element.",
        _DOG.replace("<par ", "<pra "),
        _DOG,
    ),
    _row(
        "missing-attribute",
        ERROR,
        "An element lacks an attribute that it needs.",
        "<e><i>dog</i><par/></e>",
        _DOG,
    ),
    _row(
        "misplaced-element",
        ERROR,
        "An element stands inside one that cannot hold it. Often an end tag is missing above.",
        '<e><i>dog<par n="house__n"/></i></e>',
        _DOG,
    ),
    _row(
        "stray-text",
        WARNING,
        "Text stands outside any word. Between entries it is ignored; inside one it is an error.",
        f"{_DOG} an animal",
        f"{_DOG} <!-- an animal -->",
    ),
    _row("empty-entry", WARNING, "An `<e>` holds nothing.", "<e/>", _DOG),
    _row(
        "bad-pair",
        ERROR,
        "A `<p>` must hold one `<l>` and then one `<r>`.",
        "<e><p><l>so</l></p></e>",
        _ADVERB.format("so"),
    ),
    _row(
        "empty-side",
        ERROR,
        "The side of the entry that is read can be empty, so it would match everywhere.",
        _ADVERB.format(""),
        _ADVERB.format("so"),
    ),
    _row(
        "leading-space",
        ERROR,
        "A word of a dictionary or a lexicon starts with a space, which `lt-proc` cannot use.",
        _ADVERB.format("<b/>so"),
        _ADVERB.format("so"),
    ),
    _row(
        "bad-regex",
        ERROR,
        "The regular expression cannot be read.",
        '<e><re>[0-9+</re><par n="house__n"/></e>',
        '<e><re>[0-9]+</re><par n="house__n"/></e>',
    ),
    _row(
        "comment",
        ERROR,
        "A comment stands inside a word.",
        _DOG.replace("dog", "dog<!-- a pet -->"),
        f"{_DOG} <!-- a pet -->",
    ),
    _row(
        "not-empty",
        ERROR,
        "An element that must be empty holds something.",
        _ADVERB.format("so<b>so</b>"),
        _ADVERB.format("so<b/>so"),
    ),
    _row(
        "end-tag",
        ERROR,
        "`lt-comp` needs this element written as one tag that ends in `/>`.",
        _ADVERB.format("so<b></b>so"),
        _ADVERB.format("so<b/>so"),
    ),
    _row(
        "separable-only",
        ERROR,
        "`<t/>`, `<w/>` and `<d/>` are only for dictionaries of separable multiwords.",
        _ADVERB.format("so<t/>"),
        _ADVERB.format("so"),
    ),
    _row(
        "cdata",
        ERROR,
        "A dictionary cannot hold a CDATA section.",
        _ADVERB.format("<![CDATA[s&o]]>"),
        _ADVERB.format("s&amp;o"),
    ),
    _row(
        "instruction",
        ERROR,
        "A dictionary cannot hold a processing instruction.",
        f"<?sort?>{_DOG}",
        _DOG,
    ),
    _row(
        "not-a-dictionary",
        ERROR,
        "The outermost element is not `<dictionary>`.",
        '<?xml version="1.0"?>\n<rules/>',
        f'<?xml version="1.0"?>\n{_WHOLE}',
    ),
    _row(
        "doctype-name",
        ERROR,
        "The DOCTYPE has another name than `dictionary`.",
        f"<!DOCTYPE dix>\n{_WHOLE}",
        f"<!DOCTYPE dictionary>\n{_WHOLE}",
    ),
    _row(
        "duplicate-name",
        NOTE,
        "Two tags or two sections have one name. Sections of one `id` and `type` are joined.",
        '<sdef n="ij"/>\n<sdef n="ij"/>',
        '<sdef n="ij"/>',
    ),
    _row(
        "bad-name",
        NOTE,
        "The validator refuses this name for a tag or a section, though it works.",
        '<sdef n="1sg"/>',
        '<sdef n="p1sg"/>',
    ),
    _row(
        "empty-element",
        NOTE,
        "An `<sdefs>`, a `<pardef>` or the dictionary itself holds nothing.",
        _WHOLE.replace("<section", "<sdefs/><section"),
        _WHOLE,
    ),
    _row(
        "out-of-order",
        NOTE,
        "The order is one `<alphabet>`, one `<sdefs>`, one `<pardefs>`, then the sections.",
        _WHOLE.replace("</section>", "</section><alphabet/>"),
        _WHOLE.replace("<section", "<alphabet/><section"),
    ),
    Finding(
        "entity",
        ERROR,
        "An entity that the file itself declares stands for a word's text.",
        Example(
            "monodix",
            '<!DOCTYPE dictionary [<!ENTITY x ".">]>\n' + _WHOLE.replace(">.<", ">&x;<"),
            _WHOLE,
        ),
        None,
    ),
    Finding(
        "invalid-dictionary",
        WARNING,
        """`apertium-validate-dictionary` refuses a dictionary whose DOCTYPE has declarations. Only
        such a one is given to it.""",
        Example(
            "monodix",
            '<!DOCTYPE dictionary [<!ENTITY x "y">]>\n' + _WHOLE.replace("<e>", '<e R="LR">'),
            _WHOLE,
        ),
        None,
    ),
    Finding(
        "too-large",
        ERROR,
        """An entry or an expression grows past a limit. Look for a regular expression or nested
        paradigms that multiply what they match.""",
        None,
        _compiler,
    ),
    Finding("too-deep", ERROR, "Paradigms nest deeper than the limit.", None, _compiler),
)
