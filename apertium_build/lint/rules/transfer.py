"""Transfer rules: what their clips read and write."""

from __future__ import annotations

from collections.abc import Iterator

from apertium_build.lint.files import Files
from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.rules.rule_markup import xml_compiler
from apertium_build.lint.rules.tags import uses_in
from apertium_build.lint.subject import DICTIONARIES, TRANSFERS, Part, Pipeline, Subject
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem
from apertium_build.support.xml import Element

TITLE = "Rules: transfer"

# A clip's position, side and part.
Clip = tuple[str, str, str]


def attributes_of(markup: Markup) -> dict[str, list[list[str]]]:
    """The tags of each item of each attribute."""
    return {
        each.get("n", ""): [item.get("tags", "").split(".") for item in each]
        for each in markup.root.iterfind("section-def-attrs/def-attr")
    }


def _first_tags(markup: Markup) -> dict[str, set[str]]:
    """The parts of speech of each category."""
    return {
        each.get("n", ""): {item.get("tags", "").partition(".")[0] for item in each}
        for each in markup.root.iterfind("section-def-cats/def-cat")
    }


def _clip(element: Element) -> Clip | None:
    if element.tag != "clip":
        return None
    return element.get("pos", ""), element.get("side", ""), element.get("part", "")


def _is_nothing(element: Element) -> bool:
    return element.tag == "lit" and not element.get("v")


def _words_at(markup: Markup, clip: Element, files: Files) -> set[str] | None:
    """The parts of speech that a clip of a rule can read. None in a macro."""
    for rule in clip.iterancestors("rule"):
        items, position = rule.findall("pattern/pattern-item"), clip.get("pos", "")
        if position.isdecimal() and 0 < int(position) <= len(items):
            return files.once(_first_tags, markup).get(items[int(position) - 1].get("n", ""))
    return None


def _following(parts: list[Part], first_tag: str, files: Files) -> set[str]:
    return {tag for part in parts for tag in files.words(part).tags_following([first_tag])}


def _dictionaries_before(pipeline: Pipeline, at: int) -> list[Part]:
    """None but the first transfer stage reads words as the dictionaries have them."""
    if any(part.role in TRANSFERS for part in pipeline[:at]):
        return []
    return [part for part in pipeline[:at] if part.role in DICTIONARIES]


@checks("transfer")
def _attributes(subject: Subject, files: Files) -> list[Problem]:
    def find(pipeline: Pipeline, at: int) -> Iterator[Problem] | None:
        parts = _dictionaries_before(pipeline, at)
        return _shadowing_items(files.markup(subject.path), parts, files) if parts else None

    return subject.in_every_pipeline(find)


def _shadowing_items(markup: Markup, parts: list[Part], files: Files) -> Iterator[Problem]:
    """A clip takes the leftmost match, and the part of speech comes first."""
    kinds = set().union(*files.once(_first_tags, markup).values())
    for attribute in markup.root.iterfind("section-def-attrs/def-attr"):
        name = attribute.get("n", "")
        items = files.once(attributes_of, markup)[name]
        others = {item[0] for item in items} - kinds
        for element in attribute:
            tag = element.get("tags", "")
            # A list of parts of speech is meant to match them.
            is_own_list = sum(item[0] in kinds for item in items) > 1 or len(others) < 2
            if tag not in kinds or is_own_list:
                continue
            hidden = sorted(others & _following(parts, tag, files))
            clips = (each for each in markup.root.iter("clip") if each.get("part") == name)
            if hidden and any(tag in (_words_at(markup, each, files) or [tag]) for each in clips):
                yield markup.fault(
                    element,
                    _TAKES_PART_OF_SPEECH.name,
                    f'<{tag}> is also a part of speech, so a clip of "{name}" takes it from every '
                    f"such word, and never the <{hidden[0]}> after it",
                    "remove this item, or give one of the two tags another name",
                    attribute="tags",
                )


@checks("transfer")
def _lets(subject: Subject, files: Files) -> Iterator[Problem]:
    markup = files.markup(subject.path)
    attributes = files.once(attributes_of, markup)
    lets = [
        let
        for let in markup.root.iter("let")
        if len(let) == 2 and let[0].tag == "clip" and let[0].get("part") in attributes
        if not _is_nothing(let[1])
    ]
    unsure = []
    for let in lets:
        if reason := _why_empty(markup, let):
            yield _lost(markup, let, reason)
        elif let[0].get("side") == "tl" and not _may_have_changed(let):
            unsure.append(let)

    def find(pipeline: Pipeline, at: int) -> Iterator[Problem]:
        parts = _dictionaries_before(pipeline, at)
        has_both = {"analyser", "bidix"} <= {part.role for part in parts}
        for let in unsure if has_both else ():
            kinds = _words_at(markup, let[0], files) or {"*"}
            starts = {item[0] for item in attributes[let[0].get("part", "")]}
            # An attribute of parts of speech may match one that the bidix has changed.
            is_about_kinds = starts & set().union(*files.once(_first_tags, markup).values())
            if is_about_kinds or not all(each.isalnum() for each in starts | kinds):
                continue
            tags = {tag for kind in kinds for tag in _following(parts, kind, files)}
            are_known = all(any(files.words(parts[0]).after_tags([kind])) for kind in kinds)
            if are_known and not starts & (tags | _made_before(pipeline, at, files)):
                yield _lost(markup, let, f"no <{min(kinds)}> has any of its tags here")

    yield from subject.in_every_pipeline(find)


def _made_before(pipeline: Pipeline, at: int, files: Files) -> set[str]:
    rules = (part for part in pipeline[:at] if part.role not in DICTIONARIES)
    return {tag for part in rules for tag in uses_in(part, files).made}


def _why_empty(markup: Markup, let: Element) -> str:
    """Why its clip is surely empty when it runs, going by the statements that lead to it."""
    clip, statement = _clip(let[0]), let
    while (
        statement.tag not in ("action", "def-macro")
        and (parent := statement.getparent()) is not None
    ):
        # The other branches of a <choose> have not run.
        for earlier in () if parent.tag == "choose" else statement.itersiblings(preceding=True):
            if earlier.tag == "test":
                if any(_tests_empty(each, clip) for each in _conditions(earlier[:1])):
                    return f"line {markup.line(earlier)} has just tested that"
            elif earlier.tag == "let" and len(earlier) == 2 and _clip(earlier[0]) == clip:
                return f"line {markup.line(earlier)} empties it" if _is_nothing(earlier[1]) else ""
            elif _may_set(earlier, let[0]):
                return ""
        statement = parent
    return ""


def _conditions(tests: list[Element]) -> Iterator[Element]:
    """Those that must all hold."""
    for test in tests:
        yield from _conditions(list(test)) if test.tag == "and" else [test]


def _tests_empty(test: Element, clip: Clip | None) -> bool:
    sides = list(test) if test.tag == "equal" else []
    return any(map(_is_nothing, sides)) and clip in map(_clip, sides)


def _may_set(statement: Element, clip: Element) -> bool:
    """Whether it may put tags into the clip's word."""
    if statement.tag == "out":
        return False
    for each in statement.iter("let", "with-param"):
        target = each[0] if len(each) else each
        if target.get("pos") == clip.get("pos") and not (len(each) > 1 and _is_nothing(each[1])):
            return True
    return False


def _may_have_changed(let: Element) -> bool:
    statements = [let, *let.iterancestors("choose", "when", "otherwise")]
    earlier = (each for one in statements for each in one.itersiblings(preceding=True))
    return any(_may_set(each, let[0]) for each in earlier)


def _lost(markup: Markup, let: Element, reason: str) -> Problem:
    return markup.fault(
        let,
        _LET_ON_EMPTY_CLIP.name,
        f'this <let> does nothing, since "{let[0].get("part")}" is empty: {reason}',
        "a <let> only replaces a tag that is there; use a variable, and write that out",
    )


def _row(name: str, explanation: str, wrong: str, right: str) -> Finding:
    return Finding(name, WARNING, explanation, Example("t1x", wrong, right), xml_compiler)


_NUMBER = '<clip pos="1" side="tl" part="number"/>'
_IF = f"<choose><when><test><equal>\n  {_NUMBER}{{}}\n</equal></test>{{}}</when></choose>"
_RULE = '<rule><pattern><pattern-item n="{}"/></pattern><action/></rule>'
_CATEGORY = '<def-cat n="cat"><cat-item lemma="{}" tags="n.*"/></def-cat>\n'
_TWO = '<rule><pattern><pattern-item n="cat"/><pattern-item n="cat"/></pattern><action/></rule>'
_GENDERS = """<def-attr n="sex">
  <attr-item tags="m"/><attr-item tags="f"/><attr-item tags="{}"/>
</def-attr>
<out><lu><clip pos="1" side="tl" part="sex"/></lu></out>"""

_TAKES_PART_OF_SPEECH = Finding(
    "attribute-takes-part-of-speech",
    WARNING,
    """An item of an attribute is also a part of speech, such as `n` for neuter. A clip takes the
    first tag that fits, so for such words it gives the part of speech.""",
    Example("t1x", _GENDERS.format("n"), _GENDERS.format("nt")),
    _attributes,
)
_LET_ON_EMPTY_CLIP = Finding(
    "let-on-empty-clip",
    WARNING,
    """A `<let>` only replaces a tag that the word has. This one runs when the word has none, so
    its value is lost.""",
    Example(
        "t1x",
        _IF.format('<lit v=""/>', f'\n  <let>{_NUMBER}<lit-tag v="sg"/></let>\n'),
        _IF.format('<lit v=""/>', '\n  <let><var n="last"/><lit-tag v="sg"/></let>\n'),
    ),
    _lets,
)

FINDINGS = (
    _row(
        "position-out-of-range",
        "A `pos` is outside the rule's pattern, or outside the macro's parameters.",
        '<out><lu><clip pos="2" side="tl" part="whole"/></lu></out>',
        '<out><lu><clip pos="1" side="tl" part="whole"/></lu></out>',
    ),
    _row(
        "wrong-parameter-count",
        "A call does not give as many parameters as the macro's `npar` says.",
        '<call-macro n="remember"/>',
        '<call-macro n="remember"><with-param pos="1"/></call-macro>',
    ),
    _row(
        "hidden-rule",
        "Earlier rules match everything that this one does, so it never applies.",
        _RULE.format("verb") + "\n" + _RULE.format("verb"),
        _RULE.format("verb"),
    ),
    _row(
        "capital-in-pattern",
        "A category's lemma has a capital letter. Words are matched in small letters.",
        _CATEGORY.format("Cat") + _TWO,
        _CATEGORY.format("cat") + _TWO,
    ),
    _row(
        "text-for-tag",
        "A `<lit>` stands where a `<lit-tag>` was meant.",
        f'<let>{_NUMBER}<lit v="pl"/></let>',
        f'<let>{_NUMBER}<lit-tag v="pl"/></let>',
    ),
    _row(
        "tag-outside-attribute",
        "An attribute is compared with a tag that is none of its items, so they are never equal.",
        _IF.format('<lit-tag v="f"/>', ""),
        _IF.format('<lit-tag v="pl"/>', ""),
    ),
    _TAKES_PART_OF_SPEECH,
    _LET_ON_EMPTY_CLIP,
)
