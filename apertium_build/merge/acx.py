"""Merging ACX files, which say what other letters the analyser reads as a given one."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from apertium_build.merge import layout
from apertium_build.support.xml import read_xml


def merge_acx(paths: Sequence[Path]) -> bytes:
    """One file with the equivalences of them all."""
    root = read_xml(paths[0], keep_comments=True)
    for path in paths[1:]:
        other = read_xml(path, keep_comments=True)
        for letter in other.findall("char"):
            # lt-comp reads only the first <char> for a letter.
            twins = [c for c in root.findall("char") if c.get("value") == letter.get("value")]
            if not twins:
                continue
            known = {equivalent.get("value") for equivalent in twins[0].findall("equiv-char")}
            for equivalent in letter.findall("equiv-char"):
                if equivalent.get("value") not in known:
                    layout.append(twins[0], equivalent, "\n    ")
            layout.absorb(twins[0], letter)
        layout.move_children(other, root, f"From {path.name}")
    return layout.serialised(root)
