"""Chunks, from the transfer rule that makes one to the postchunk rule that opens it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from apertium_build.lint.files import Files
from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.rules.transfer import attributes_of
from apertium_build.lint.subject import Pipeline, Subject
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem, Related, counted
from apertium_build.support.xml import Element

TITLE = "Rules: chunks"

# More than any chunk has: it stands for a number of tags or words that cannot be told.
_MANY = 1000
_LEMMA_PARTS = ("lem", "lemh", "whole")


def _stages(parts: Pipeline, root: str, files: Files) -> list[Markup]:
    markups = (files.markup(part.path) for part in parts if part.role == "transfer")
    return [each for each in markups if each.root.tag == root]


@checks("transfer")
def _links(subject: Subject, files: Files) -> Iterator[Problem]:
    markup = files.markup(subject.path)
    for chunk in markup.root.iter("chunk") if markup.root.tag == "transfer" else ():
        links = [
            (int(number), each)
            for word in chunk.iter("lu")
            for each in word.iter("clip", "lit-tag")
            for number in (each.get("link-to") or each.get("v", "")).split(".")
            if number.isdecimal()
        ]
        values = [value for tag in chunk.iterfind("tags/tag") for value in tag]
        if not values or max((number for number, _ in links), default=0) <= len(values):
            continue
        most = sum(_most_tags(value, markup, files, frozenset()) for value in values)
        label = values[0].get("v", "").partition(".")[0] if values[0].tag == "lit-tag" else None
        later = (
            each for parts in subject.pipelines for each in _stages(parts, "interchunk", files)
        )
        if any(_may_get_tags(label, each, files) for each in later):
            continue
        for number, link in links:
            if number > most:
                yield markup.fault(
                    link,
                    _NO_SUCH_TAG.name,
                    f"this stands for tag {number} of its chunk, which has {counted(most, 'tag')}",
                    f"count from 1, or add a <tag> to the <chunk> on line {markup.line(chunk)}",
                    attribute="link-to" if link.tag == "clip" else "v",
                )


def _most_tags(value: Element, markup: Markup, files: Files, seen: frozenset[str]) -> int:
    if value.tag in ("lit-tag", "lit"):
        text = value.get("v", "")
        return text.count(".") + 1 if value.tag == "lit-tag" else text.count("<")
    if value.tag == "clip":
        items = files.once(attributes_of, markup).get(value.get("part", ""))
        return max(map(len, items)) if items and all(map(str.isalnum, chain(*items))) else _MANY
    if value.tag == "concat":
        return sum(_most_tags(each, markup, files, seen) for each in value)
    name = value.get("n", "")
    if value.tag != "var" or name in seen or markup.root.xpath("//append[@n=$name]", name=name):
        return _MANY
    lets = (let for let in markup.root.iter("let") if len(let) == 2 and let[0].get("n") == name)
    return max([1, *(_most_tags(let[1], markup, files, seen | {name}) for let in lets)])


def _may_get_tags(label: str | None, interchunk: Markup, files: Files) -> bool:
    relabelled = files.once(_relabelled, interchunk)
    return bool(relabelled) and (label is None or bool({label, "*"} & relabelled))


def _relabelled(interchunk: Markup) -> set[str]:
    """The first tags of the chunks that some rule gives a new list of tags."""
    root, found = interchunk.root, set[str]()
    labels = {
        each.get("n"): {item.get("tags", "*").partition(".")[0] for item in each}
        for each in root.iter("def-cat")
    }
    for chunk in root.iter("chunk"):
        contents = [each for each in chunk if each.get("part") == "chcontent"]
        if all(each.get("part") in ("lem", "tags", "chcontent", "whole") for each in chunk):
            continue
        for content in contents:
            rule = next(chunk.iterancestors("rule"), None)
            items = [] if rule is None else rule.findall("pattern/pattern-item")
            by_position = {str(at): item.get("n") for at, item in enumerate(items, 1)}
            found |= labels.get(by_position.get(content.get("pos", "")), {"*"})
    return found


@checks("transfer")
def _dropped_words(subject: Subject, files: Files) -> list[Problem]:
    def find(pipeline: Pipeline, at: int) -> Iterator[Problem] | None:
        makers = _stages(pipeline[:at], "transfer", files)
        return _unwritten(markup, makers[-1]) if makers else None

    markup = files.markup(subject.path)
    return subject.in_every_pipeline(find) if markup.root.tag == "postchunk" else []


def _unwritten(markup: Markup, maker: Markup) -> Iterator[Problem]:
    largest: dict[str, Element] = {}
    for chunk in sorted(maker.root.iter("chunk"), key=_sure_words):
        largest[chunk.get("name", "").lower()] = chunk
    names = {
        each.get("n"): [item.get("name", "").lower() for item in each]
        for each in markup.root.iter("def-cat")
    }
    taken: set[str] = set()
    for rule in markup.root.iterfind("section-rules/rule"):
        items = rule.iterfind("pattern/pattern-item")
        matched = {name for item in items for name in names.get(item.get("n"), ())} - taken
        taken |= matched
        written = _most_words(rule, markup.root)
        chunks = [largest[name] for name in sorted(matched) if name and name in largest]
        for chunk in [each for each in chunks if _sure_words(each) > written][:1]:
            clips = (each for each in rule.iter("clip") if each.get("part") in _LEMMA_PARTS)
            named = {each.get("pos") for each in clips}
            lost = [str(n) for n in range(1, _sure_words(chunk) + 1) if str(n) not in named]
            if not lost or rule.find(".//lu-count") is not None:
                continue
            yield markup.fault(
                rule,
                _WORDS_DROPPED.name,
                f'a chunk "{chunk.get("name")}" has {counted(_sure_words(chunk), "word")}, but '
                f"this rule never writes word {' or '.join(lost)}",
                f'add <lu><clip pos="{lost[0]}" part="whole"/></lu> to its <out>',
            )._replace(related=(Related("the chunk", maker.path, maker.line(chunk)),))


def _sure_words(chunk: Element) -> int:
    """A word that is only a variable may be empty, and is then left out."""
    return sum(
        any(each.get("part") in _LEMMA_PARTS or each.get("v") for each in word.iter("clip", "lit"))
        for word in chunk.iterchildren("lu", "mlu")
    )


def _most_words(statement: Element, root: Element) -> int:
    if statement.tag == "out":
        return sum(
            {"b": 0, "lu": 1, "mlu": len(each)}.get(str(each.tag), _MANY) for each in statement
        )
    if statement.tag == "call-macro":
        path = "//def-macro[@n=$name]//*[self::out or self::call-macro]"
        return _MANY if root.xpath(path, name=statement.get("n", "")) else 0
    counts = [_most_words(each, root) for each in statement]
    return max(counts, default=0) if statement.tag == "choose" else sum(counts)


_CHUNK = """<out><chunk name="noun">
  <tags><tag><lit-tag v="NP"/></tag><tag><lit-tag v="sg"/></tag></tags>
  <lu><clip pos="1" side="tl" part="lem"/><lit-tag v="{}"/></lu>
</chunk></out>"""
_POSTCHUNK = """<rule><pattern><pattern-item n="adj_noun"/></pattern><action><out>
  <lu><clip pos="1" part="whole"/></lu>{}
</out></action></rule>"""

_NO_SUCH_TAG = Finding(
    "chunk-lacks-tag",
    WARNING,
    """A word of a chunk refers to a tag of the chunk by its number, and the chunk has fewer tags.
    The word gets no tag there.""",
    Example("t1x", _CHUNK.format("3"), _CHUNK.format("2")),
    _links,
)
_WORDS_DROPPED = Finding(
    "postchunk-drops-words",
    WARNING,
    "A postchunk rule writes only some of its chunk's words, and the others are lost.",
    Example(
        "t3x",
        _POSTCHUNK.format(""),
        _POSTCHUNK.format('<b/><lu><clip pos="2" part="whole"/></lu>'),
    ),
    _dropped_words,
)

FINDINGS = (_NO_SUCH_TAG, _WORDS_DROPPED)
