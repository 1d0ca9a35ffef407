"""Merging ACX files, which say what other letters the analyser reads as a given one."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from apertium_build.merge import layout
from apertium_build.merge.draft import Draft


def merge_acx(paths: Sequence[Path], *, fixed: bool = False) -> bytes:
    """One file with the equivalences of them all. With `fixed`, it is the first one, edited."""
    draft = Draft(paths[0])
    for path in paths[1:]:
        other = Draft(path).root
        for letter in other.children("char"):
            # lt-comp reads only the first <char> for a letter.
            twins = [
                c for c in draft.root.children("char") if c.get("value") == letter.get("value")
            ]
            if not twins:
                continue
            known = {equivalent.get("value") for equivalent in twins[0].children("equiv-char")}
            for equivalent in letter.children("equiv-char"):
                if equivalent.get("value") not in known:
                    twins[0].add(equivalent, "\n    ")
            layout.absorb(twins[0], letter)
        layout.move_children(other, draft.root, f"From {path.name}")
    return draft.as_edited_file() if fixed else draft.as_new_file()
