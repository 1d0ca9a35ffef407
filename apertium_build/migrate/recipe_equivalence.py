"""When two different expressions still count as the same way to make a file."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from apertium_build.migrate import variant_recipes
from apertium_build.migrate.makefile import Recipe
from apertium_build.migrate.recipe_terms import Term
from apertium_build.plan.conditions import LEFT_OUT
from apertium_build.sources.kinds import kind_of
from apertium_build.support import shell
from apertium_build.support.text import read_clean

_MARKED = {"-v": rb"\sv\s*=", "-a": rb"\salt\s*=", "-l": rb"\svl\s*=", "-r": rb"\svr\s*="}
_WEIGHTED = rb"(?m)^[^!#\n]*(weight:|::)"
_LETS_MORE_FOLLOW = {"hfst-concatenate", "hfst-repeat", "hfst-regexp2fst", "echo"}
_USUAL_MARKS = {mark for marks in LEFT_OUT.values() for mark in marks}


def alike(old: Term | None, new: Term | None, root: Path) -> bool:
    """Whether the two give the same from the files in `root`, but for how they trim."""
    return old is not None and new is not None and _plain(old, root) == _plain(new, root)


def joins_preferences(recipe: Recipe) -> bool:
    """Whether it is the usual loop that lists every `<preference>` of its sources."""
    programs = {program for line in recipe.lines for program in shell.programs(line)}
    is_plain = programs <= {"mkdir", "echo", "for", "xmllint", "done", "mv"}
    return is_plain and any("--xpath '/preferences/preference'" in line for line in recipe.lines)


def _plain(term: Term, root: Path) -> Term:
    """`term` without the steps that would change nothing, and with all ways to trim made one."""
    if found := trimming(term):
        return Term("trim", (), (_plain(found[1], root), _plain(found[2], root)))
    term = term._replace(inputs=tuple(_plain(each, root) for each in term.inputs))
    term = variant_recipes.plain(term, root)
    if term.operation == "preferences":
        listing = (each for each in term.inputs if _may_hold(each, root, rb"<(?!/?preferences|\?)"))
        return term._replace(inputs=tuple(listing))
    if term.operation == "unweighted" and not _may_hold(term, root, _WEIGHTED):
        return term.inputs[0]
    # The library that holds a lexicon matters only in that foma's has no weights.
    is_foma = (term.operation, term.details) == ("hfst-lexc", ("-f", "foma"))
    if is_foma and not _may_hold(term, root, _WEIGHTED):
        return term._replace(details=())
    if term.operation == "lt-comp" and len(term.details) % 2:
        direction, *flags = term.details
        pairs = zip(flags[::2], flags[1::2], strict=True)
        acting = (p for p in pairs if _may_hold(term.inputs[0], root, _MARKED.get(p[0], b"")))
        return term._replace(details=(direction, *(word for pair in acting for word in pair)))
    if term.operation == "without lines":
        idle = {mark for mark in _USUAL_MARKS if not _may_hold(term, root, mark.encode())}
        marks = tuple(mark for mark in term.details if mark not in idle)
        return term._replace(details=marks) if marks else term.inputs[0]
    return term


def _may_hold(term: Term, root: Path, pattern: bytes) -> bool:
    leaves = (part for part in term.parts() if not part.inputs)
    return any(leaf.operation != "file" or _has(root / leaf.details[0], pattern) for leaf in leaves)


@cache
def _has(path: Path, pattern: bytes) -> bool:
    kind = kind_of(path)
    if not kind or not kind.is_text or not path.is_file():
        return True
    text = read_clean(path, may_be_empty=True)
    if kind.is_xml:
        text = re.sub(rb"(?s)<!--.*?-->", b"", text)
    return re.search(pattern, text) is not None


def trimming(term: Term) -> tuple[str, Term, Term] | None:
    """The tool, the analyser and the bidix, if `term` is one of the two usual ways to trim."""
    if term.operation == "lt-trim" and not term.details:
        return "lt-trim", _in_any_format(term.inputs[0]), term.inputs[1]
    term = _unminimised(term)
    composed = term.inputs[0] if (term.operation, term.details) == ("lt-comp", ("lr",)) else term
    if composed.operation != "hfst-compose-intersect":
        return None
    analyser, prefixes = composed.inputs
    sides = {part for part in prefixes.parts() if part.operation == "hfst-project"}
    if len(sides) != 1:
        return None
    side = sides.pop()
    printed = side.inputs[0]
    while printed.operation in ("sed", "hfst-txt2fst"):
        printed = printed.inputs[0]
    # A recipe that does more, such as rewriting tags for derivations, must be kept.
    around = {part.operation for part in set(prefixes.parts()) - set(side.parts())}
    is_usual = side.details == ("-p", "input") and around <= _LETS_MORE_FOLLOW
    if printed.operation != "as text" or not is_usual:
        return None
    return "hfst", _in_any_format(analyser), printed.inputs[0]


def _unminimised(term: Term) -> Term:
    """Exact trimming replaces the whole of the old recipe, its minimising included."""
    if term.operation == "hfst-minimise":
        return _unminimised(term.inputs[0])
    return term._replace(inputs=tuple(map(_unminimised, term.inputs)))


def _in_any_format(term: Term) -> Term:
    return term.inputs[0] if term.operation == "as text" else term
