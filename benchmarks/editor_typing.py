"""Whether the language server lives through random typing, and then agrees with `scons lint`.

    python benchmarks/editor_typing.py [PAIR [ROUNDS [SEED]]]

It types in each source that the pair uses, in a copy of the corpus, and asks questions on the
way. A round that leaves an error is undone. It then saves all and builds. A file that only a real
compiler refuses is put back as it was, since `scons lint` checks little after a failed build.
"""

from __future__ import annotations

import random
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import print_table
from targets import corpus

from apertium_build.lint.last_build import LastBuild
from apertium_build.package.modes import read_modes
from apertium_build.project import Project

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from helpers.commands import copy_sources, declare, scons
from helpers.editor_client import Editor
from helpers.random_typing import of_scons_lint, of_server, type_at_random


def copy_of_language(name: str, folder: Path) -> Path:
    root = copy_sources(corpus() / name, folder / name)
    modes = read_modes(root / "modes.xml")
    # Upstream has recipes of its own for other scripts and for spellers.
    broken = [m.name for m in modes if m.install and re.search("@|zhfst|pmhfst", str(m.files))]
    declare(root, f'env.Language("{name[-3:]}", version="1", broken_modes={broken})')
    return root


def copy_of(code: str, folder: Path) -> Path:
    languages = [f"apertium-{each}" for each in code.split("-")]
    for name in languages:
        copy_of_language(name, folder)
    pair = copy_sources(corpus() / f"apertium-{code}", folder / f"apertium-{code}")
    declare(pair, f'env.Pair("{code}", version="1", requires={languages})')
    return pair


def rows(pair: Path, rounds: int, seed: int, wrong: list[object]) -> Iterator[list[object]]:
    files = [each for each in Project.open(pair).find() if each.kind.is_text]
    paths = [each.path for each in files if any(use.compiled.parent == pair for use in each.uses)]
    originals, chance = {path: path.read_bytes().decode() for path in paths}, random.Random(seed)
    scons(pair)
    with Editor() as editor:
        for path in paths:
            type_at_random(editor, editor.open(path), chance, rounds)
            editor.save(path)
        while scons(pair, "-k", ok=None).returncode:
            errors = [each for each in LastBuild(pair).findings() if each.severity == "error"]
            refused = [p for p in paths if any(each.path == p for each in errors)]
            if all(editor.texts[path] == originals[path] for path in refused):
                sys.exit("\n".join(map(str, errors)))
            for path in refused:
                editor.splice(path, 0, len(editor.texts[path]), originals[path])
                editor.save(path)
        # In a pair it leaves out what only a language's own modes can tell.
        expected = {root: of_scons_lint(root) for root in dict.fromkeys(p.parent for p in paths)}
        for path in paths:
            editor.splice(path, 0, 0, "")
            ours, theirs = of_server(editor, path), expected[path.parent].get(path, [])
            wrong += [(path.name, *each) for each in sorted(set(ours) ^ set(theirs))]
            is_edited = editor.texts[path] != originals[path]
            yield [path.name, editor.versions[path] - 2, is_edited, len(ours), len(theirs)]


if __name__ == "__main__":
    given = sys.argv[1:]
    name, count, number = [*given, *["afr-nld", "30", "1"][len(given) :]]
    differences: list[object] = []
    with tempfile.TemporaryDirectory() as scratch:
        table = rows(copy_of(name, Path(scratch).resolve()), int(count), int(number), differences)
        print_table(["File", "Edits", "Ends changed", "Server", "scons lint"], table)
    sys.exit("\n".join(map(str, differences)) or 0)
