"""Renaming one language's tags and lemmas in a bilingual dictionary."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from apertium_build.project import SourceFile
from apertium_build.project.names import Occurrence
from apertium_build.sources import dix
from apertium_build.sources.dix.entries import Entry
from apertium_build.sources.names.dix import side_holding
from apertium_build.sources.stream import Form
from apertium_build.sources.xml_nodes import Node
from apertium_build.support.errors import counted
from apertium_build.support.spans import Span
from apertium_build.words.rename.pieces import put_before, side_edits, take_out
from apertium_build.words.rename.renaming import Renaming

# The comment of the entries that `translate_tag` adds, by which they are found again.
_TRANSLATES = "translates a tag that the two languages name differently"


def rename_side(plan: Renaming, file: SourceFile, places: Sequence[Occurrence]) -> None:
    """`places` are in entries, on the language's side or in an <i>."""
    root, side = dix.read(file.path).root, _side_of(plan, file)
    holders: dict[Node, list[tuple[Span, str]]] = defaultdict(list)
    for place in places:
        node = root.at(place.name.span.start)
        holder = node if node and node.name in ("i", "l", "r") else node and side_holding(node)
        if holder:
            holders[holder].append((place.name.span, plan.spelling_at(place)))
        else:
            plan.leave_undecided(place)
    for holder, changes in holders.items():
        entry = next(each for each in holder.ancestors() if each.name == "e")
        if plan.subject == "tag" and _is_needless(plan, entry, holder):
            plan.add(root.document, take_out(entry))
        else:
            plan.add(root.document, *side_edits(holder, side, changes))


def check_lemma_is_written(plan: Renaming, file: SourceFile, places: Sequence[Occurrence]) -> None:
    """An entry may put its lemma together from several pieces, or take it from a paradigm."""
    bidix, at = dix.read(file.path), int(_side_of(plan, file) == "r")
    for entry in bidix.entries(plan.old, expand=True):
        has_lemma = any(Form.of_entry(form[at]).lemma == plan.old for form in entry.forms)
        is_edited = any(entry.start <= place.name.span.start < entry.span.end for place in places)
        if has_lemma and not is_edited:
            message = f'this entry makes "{plan.old}" from several pieces'
            plan.leave_file(file.path, message, f'make it spell "{plan.new}"', entry.line)


def translate_tag(plan: Renaming, file: SourceFile, direction: str, entries: list[Entry]) -> None:
    """Give each entry that passed the tag on a longer twin, which translates it."""
    bidix, at = dix.read(file.path), int(_side_of(plan, file) == "r")
    for entry in entries:
        sides = [f"{entry.left}<{plan.old}>", f"{entry.right}<{plan.old}>"]
        sides[at] = sides[at].replace(f"<{plan.old}>", f"<{plan.new}>")
        node = bidix.node(entry)
        attributes = {**node.attributes, "r": direction, "c": _TRANSLATES}
        plan.add(
            bidix.document, put_before(node, dix.entry_text([(sides[0], sides[1])], attributes))
        )
    if entries:
        source, target = file.sides if direction == "LR" else file.sides[::-1]
        count = counted(len(entries), "word")
        message = f"{count} passed <{plan.old}> from {source} to {target} unchanged"
        plan.note(file.path, entries[0].line, message, "each gets an entry that translates the tag")


def _is_needless(plan: Renaming, entry: Node, holder: Node) -> bool:
    """Whether `translate_tag` added the entry, and the tag has one name again."""
    if entry.get("c") != _TRANSLATES:
        return False
    last = {side == holder: side.find("s")[-1:] for side in entry.find("l", "r")}
    names = [tag.get("n") for is_ours in (True, False) for tag in last.get(is_ours, [])]
    return names == [plan.old, plan.new]


def _side_of(plan: Renaming, file: SourceFile) -> str:
    return "l" if file.sides[0] == plan.language else "r"
