"""The tags of a rule file, compared with the dictionaries and the other rules of its modes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from apertium_build.lint import tag_uses
from apertium_build.lint.files import Files
from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.rules.grammar import grammars_of
from apertium_build.lint.subject import DICTIONARIES, TRANSFERS, Part, Pipeline, Subject, first
from apertium_build.lint.tag_spelling import is_in_common_use, meant_by
from apertium_build.lint.tag_uses import OUTPUT, TagUses, Use
from apertium_build.sources.places import span_of
from apertium_build.sources.rules.markup import Markup
from apertium_build.support.errors import Problem

TITLE = "Rules of any kind: tags"

_READERS = {
    "transfer": tag_uses.of_transfer,
    "lrx": tag_uses.of_selection,
    "lsx": tag_uses.of_separable,
    "arx": tag_uses.of_anaphora,
}


def uses_in(part: Part, files: Files) -> TagUses:
    return files.once(_read_uses, part.role, part.path, files)


def _read_uses(role: str, path: Path, files: Files) -> TagUses:
    if role == "cg":
        return tag_uses.of_grammar(files.once(grammars_of, path))
    if role == "rtx":
        return tag_uses.of_recursive(path)
    if role == "compiled":
        # Rules with no source at hand may make any tag whose letters they hold.
        words = {word.decode() for word in re.findall(rb"[@\w-]+", path.read_bytes())}
        return TagUses(made=words, expected=words)
    return _READERS[role](files.markup(path))


@checks("cg", "lsx", "lrx", "arx", "transfer", "rtx")
def _spelling(subject: Subject, files: Files) -> list[Problem]:
    return subject.in_every_pipeline(partial(_misspelt_in, files))


def _tags_known(pipeline: Pipeline, files: Files) -> tuple[set[str], set[str]]:
    """Those that its dictionaries declare, and those that its rules look for."""
    declared = {
        tag for part in pipeline if part.role in DICTIONARIES for tag in files.tags(part.path)
    }
    rules = [uses_in(part, files) for part in pipeline if part.role not in DICTIONARIES]
    read = {use.tag for each in rules for use in each.uses if use.side not in OUTPUT}
    return declared, read.union(*(each.expected for each in rules))


def _misspelt_in(files: Files, pipeline: Pipeline, at: int) -> Iterator[Problem] | None:
    part, analyser = pipeline[at], first(pipeline[:at], "analyser")
    # Without the rest of the pipeline, nobody can tell which tags it is waiting for.
    if not analyser or (part.role in (*TRANSFERS, "lsx") and not first(pipeline, "generator")):
        return None
    anywhere, read = files.once(_tags_known, pipeline, files)
    # The tags that words can have at this point of the pipeline.
    given: set[str] = set()
    for each in pipeline[:at]:
        given |= files.tags(each.path) if each.role in DICTIONARIES else uses_in(each, files).made
    has_chunks = any(each.role in TRANSFERS for each in pipeline[:at])
    given |= anywhere if has_chunks else set()
    made = uses_in(part, files).made
    known = {
        "given": given | made if part.role == "cg" else given,
        "either": given | anywhere | made,
        **dict.fromkeys(OUTPUT, anywhere | read),
    }
    return _misspelt(part, analyser, known, files, has_chunks=has_chunks)


def _misspelt(
    part: Part, analyser: Part, known: dict[str, set[str]], files: Files, *, has_chunks: bool
) -> Iterator[Problem]:
    uses, role = uses_in(part, files), part.role
    unknown: dict[tuple[str, str], list[Use]] = {}
    for use in uses.uses:
        if use.tag not in known[use.side] and not use.tag.isdigit():
            unknown.setdefault((use.tag, use.side), []).append(use)
    labels = {use.tag for use in uses.uses if use.side == "chunk"}
    for (tag, side), places in unknown.items():
        near = known[side]
        if side == "chunk":
            # Many chunks are labelled only for people to read, but seldom by a label used once.
            alike = (each for each in labels & near if tag[2:] or set(each) == set(tag.upper()))
            near = set() if places[1:] else set(alike)
        elif has_chunks and tag.isupper():
            near = {each for each in near if not each.islower()}
        is_put_out = side == "written" and role in TRANSFERS
        meant = meant_by(tag, near, " " if role in ("cg", "arx") else ".", is_put_out=is_put_out)
        hint = uses.mistaken.get(tag) or (meant and f'did you mean "{meant}"?')
        if not hint and is_put_out:
            hint = "use a tag of the target language, or declare this one there"
        may_be_word = role == "cg" and tag.islower() and not is_in_common_use(tag)
        if not hint and may_be_word and files.words(analyser).has(tag, []):
            hint = f'if you mean the word, put it in quotes: "{tag}"'
        rule = "reads" if side in OUTPUT else "makes"
        message = f'tag "{tag}" looks misspelt: no dictionary declares it, and no rule {rule} it'
        for use in places if hint else ():
            line = use.line()
            span = span_of(files.document(use.path), line, tag)
            yield _UNKNOWN_TAG.at(
                use.path, line, message, hint, span, is_harmless=use.is_idle(meant)
            )


@checks("transfer", "lrx")
def _patterns(subject: Subject, files: Files) -> list[Problem]:
    def find(pipeline: Pipeline, at: int) -> Iterator[Problem] | None:
        """Up to the first transfer stage, words still have the analyser's tags."""
        if pipeline[0].role != "analyser" or any(each.role in TRANSFERS for each in pipeline[:at]):
            return None
        rules = (each for each in pipeline[:at] if each.role not in DICTIONARIES)
        may_gain_tags = any(uses_in(each, files).made for each in rules)
        return _unmatched(files.markup(subject.path), pipeline[0], files, may_gain_tags)

    return subject.in_every_pipeline(find)


def _unmatched(
    markup: Markup, analyser: Part, files: Files, may_gain_tags: bool
) -> Iterator[Problem]:
    """Only what keeps a whole rule from applying counts."""
    root = markup.root
    star_is_optional = bool(root.xpath('boolean(/*[@glob="star"] | /*/*[@glob="star"])'))

    def fixed(pattern: str) -> tuple[str, str] | None:
        """What is wrong with the pattern, and what to write."""
        tags = pattern.split(".")
        is_open = tags[-1] == "*"
        named = tags[:-1] if is_open else tags
        if not named or {"", "*", "+", "?"} & set(named):
            return None
        can_end, following = files.words(analyser).after_tags(named)
        if not is_open and not can_end and following:
            return f"every such word has more tags, such as <{following[0]}>", f"{pattern}.*"
        if is_open and can_end and not (following or may_gain_tags or star_is_optional):
            return "* stands for one or more tags, and no such word has any", ".".join(named)
        return None

    used = {item.get("n") for item in root.iter("pattern-item")}
    choices = [list(each) for each in root.iter("def-cat") if each.get("n") in used]
    choices += [list(each) for each in root.iter("or") if each.find("match") is not None]
    choices += [[match] for match in root.iter("match") if match.xpath("not(parent::or)")]
    # A translation keeps the tags that the bidix does not name, so it needs its * as well.
    picks = [each for each in root.iter("select", "remove") if "*" not in each.get("tags", "*")]
    for items in (*choices, *([each] for each in picks)):
        faults = [files.once(fixed, item.get("tags", "")) for item in items]
        if faults and all(faults) and faults[0]:
            message = f'tags="{items[0].get("tags")}" matches no word: {faults[0][0]}'
            hint = f'write tags="{faults[0][1]}"'
            yield markup.fault(items[0], _MATCHES_NOTHING.name, message, hint, attribute="tags")


_UNKNOWN_TAG = Finding(
    "unknown-tag",
    WARNING,
    """No dictionary of that side declares the tag and no rule makes it, though a similar one
    exists. Or transfer gives a word a tag that nothing knows. A tag that is common elsewhere in
    Apertium is let pass, since rule files are copied from pair to pair. In a list that no rule
    uses, or that has the right tag too, it is only a note.""",
    Example("rtx", "NP -> %n { 1[number=pll] } ;", "NP -> %n { 1[number=pl] } ;"),
    _spelling,
)
_RULE = (
    '<rule><match lemma="river" tags="{}"/><match lemma="see"><select lemma="ver"/></match></rule>'
)
_MATCHES_NOTHING = Finding(
    "pattern-matches-nothing",
    WARNING,
    """A pattern of transfer or lexical selection has `n` where every word needs `n.*`, or the other
    way round.""",
    Example("lrx", _RULE.format("n"), _RULE.format("n.*")),
    _patterns,
)

FINDINGS = (_UNKNOWN_TAG, _MATCHES_NOTHING)
