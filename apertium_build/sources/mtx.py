"""A perceptron tagger's .mtx, which takes in other files as XML entities and as a .tsx."""

from __future__ import annotations

import re
from pathlib import Path

from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_text

_ENTITY = re.compile(r"""<!ENTITY\s+([\w.-]+)\s+SYSTEM\s+["']([^"']*)["']\s*>""")
_COARSE_TAGS = re.compile(r"""<coarse-tags\s+tag\s*=\s*["']([^"']*)["']""")


def included_files(path: Path) -> list[Path]:
    text = _uncommented(path)
    names = [name for _, name in _ENTITY.findall(text)] + _COARSE_TAGS.findall(text)
    return [path.parent / name for name in names]


def self_contained(path: Path, root: Path) -> str:
    """The file with the text of its entities in place. They must be files below `root`."""
    text = _uncommented(path)
    for found in _ENTITY.finditer(text):
        if f"&{found[1]};" not in text:
            continue
        file = path.parent / found[2]
        if not file.resolve().is_relative_to(root.resolve()) or not file.is_file():
            raise BuildError(
                f'the entity "{found[1]}" names "{found[2]}", which is not a file of this package',
                "copy the file into the package",
                path,
                text.count("\n", 0, found.start()) + 1,
            )
        text = text.replace(f"&{found[1]};", re.sub(r"^<\?xml.*?\?>", "", _uncommented(file)))
    return _ENTITY.sub("", text)


def _uncommented(path: Path) -> str:
    return re.sub(r"(?s)<!--.*?-->", lambda found: "\n" * found[0].count("\n"), read_text(path))
