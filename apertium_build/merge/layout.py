"""Moving XML elements about without losing the indentation, comments or credit around them."""

from __future__ import annotations

from collections.abc import Iterator

from apertium_build.merge.draft import Element, Item


def comment(text: str) -> Item:
    """A comment that says `text`, as nearly as XML allows."""
    while "--" in text:
        text = text.replace("--", "- -")
    return Item(f"<!-- {text} -->")


def _new_line_as(item: Item) -> str:
    return "\n" + item.before.rpartition("\n")[2]


def insert_above(anchor: Item, item: Item) -> None:
    if anchor.parent:
        anchor.parent.add(item, anchor.before, above=anchor)
        anchor.before = _new_line_as(anchor)


def move_children(source: Element, target: Element, heading: str) -> None:
    """Append all of `source` to `target`, laid out as it was, under a comment."""
    items = source.items
    if not any(isinstance(item, Element) for item in items):
        # Comments that are left over from duplicates are no reason to change a file again.
        known = {_words(item) for item in target.items}
        items = [item for item in items if _words(item) not in known]
    if items:
        target.add(comment(heading), "\n" + _new_line_as(items[0]))
    for item in items:
        target.add(item, item.before)


def absorb(twin: Element, duplicate: Element) -> None:
    """Remove `duplicate`, after giving `twin` whatever people wrote on it, in it or beside it."""
    copy_credit(twin, duplicate)
    known = set(map(_words, _comments_of(twin)))
    for item in _comments_of(duplicate):
        if _words(item) not in known:
            known.add(_words(item))
            insert_above(twin, Item(item.written))
        item.remove()
    duplicate.remove()


def copy_credit(twin: Element, duplicate: Element) -> None:
    """Add the author and comment attributes of `duplicate` to those of `twin`."""
    add_to_attribute(twin, "a", duplicate.get("a"), ", ")
    for node in duplicate.node.find("l", "r") if duplicate.name == "e" else ():
        add_to_attribute(twin, "c", node.get("c"), "; ")
    add_to_attribute(twin, "c", duplicate.get("c"), "; ")
    if not twin.get("lm"):
        twin.set("lm", duplicate.get("lm"))


def add_to_attribute(element: Element, name: str, value: str, separator: str) -> None:
    present = element.get(name).split(separator) if element.get(name) else []
    if new := [each for each in value.split(separator) if value and each not in present]:
        element.set(name, separator.join([*present, *dict.fromkeys(new)]))


def _comments_of(element: Element) -> list[Item]:
    """The comments on the lines above it, inside it, and after it on its last line."""
    return [*reversed(list(_above(element))), *element.comments(), *_beside(element)]


def _above(element: Element) -> Iterator[Item]:
    item = element.previous
    while item and not isinstance(item, Element) and "\n" in item.before:
        yield item
        item = item.previous


def _beside(element: Element) -> Iterator[Item]:
    item = element.next
    while item and not isinstance(item, Element) and "\n" not in item.before:
        yield item
        item = item.next


def _words(item: Item) -> str:
    return " ".join(item.written[4:-3].split())
