"""Whether renames keep a real pair's translations, and whether renaming back restores every byte.

Usage: rename.py [afr-nld | kaz-tat ...]. Each rename is made in a copy of the corpus, which is then
built. Both directions translate the inputs of the pair's tests, the source language's lemmas, and
the outputs of the opposite direction, with `apertium`.
It fails if a line changes, or if a source differs after renaming back.
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from targets import corpus

from apertium_build.sources import dix

RENAMES = {
    "afr-nld": [
        ("nld", "tag", "sint", "synth"),
        ("nld", "tag", "n", "noun"),
        ("nld", "tag", "pl", "plur"),
        ("nld", "tag", "vblex", "verb"),
        ("nld", "tag", "nt", "neut"),
        ("nld", "paradigm", "es__adv", "plain__adv"),
        ("nld", "lemma", "kracht", "krachtje"),
        ("nld", "lemma", "geven", "schenk"),
    ],
    "kaz-tat": [
        ("kaz", "tag", "px3sp", "poss3"),
        ("kaz", "tag", "ij", "interj"),
        ("kaz", "paradigm", "N1", "Noun1"),
        ("kaz", "lemma", "кітап", "кітаб"),
    ],
}


def run(*command: str, cwd: Path, text: str = "") -> str:
    done = subprocess.run(command, cwd=cwd, input=text, text=True, capture_output=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def copy_of(code: str, folder: Path) -> list[Path]:
    """Copy a pair and its languages, and return their sources."""
    for each in (*code.split("-"), code):
        root = folder / f"apertium-{each}"
        shutil.copytree(corpus() / root.name, root, copy_function=shutil.copyfile)
        run("chmod", "-R", "u+w", ".", cwd=root)
        requires = [f"apertium-{language}" for language in code.split("-")]
        call = f"Pair({code!r}, requires={requires}" if each == code else f"Language({each!r}"
        script = f"import apertium_build\napertium_build.Environment().{call}, version='1')\n"
        (root / "SConstruct").write_text(script, "utf-8")
    return [path for path in folder.rglob("*") if path.is_file()]


def translated(pair: Path, texts: dict[str, str]) -> dict[str, str]:
    run("scons", "-Q", cwd=pair)
    return {mode: run("apertium", "-d.", mode, cwd=pair, text=text) for mode, text in texts.items()}


def lemmas_of(pair: Path, mode: str) -> str:
    """Those of the bidix, each as a sentence."""
    code = pair.name.removeprefix("apertium-")
    entries = dix.read_entries(pair / f"{pair.name}.{code}.dix")
    sides = {each.left if mode == code else each.right for each in entries}
    lemmas = {side.partition("<")[0].replace("#", "") for side in sides}
    return "".join(f"{lemma} .\n" for lemma in sorted(lemmas) if lemma[:1].isalpha())


def check(code: str, folder: Path) -> bool:
    sources, pair = copy_of(code, folder), folder / f"apertium-{code}"
    saved = {path: path.read_bytes() for path in sources}
    modes = [code, "-".join(reversed(code.split("-")))]
    inputs = {mode: sorted(pair.glob(f"test/{mode}-*input.txt")) for mode in modes}
    texts = {mode: "".join(path.read_text("utf-8") for path in inputs[mode]) for mode in modes}
    texts = {mode: text + lemmas_of(pair, mode) for mode, text in texts.items()}
    first = translated(pair, texts)
    for mode, opposite in zip(modes, reversed(modes), strict=True):
        texts[mode] += first[opposite].translate(dict.fromkeys(map(ord, "*#@")))
    before, is_right = translated(pair, texts), True
    for language, subject, old, new in RENAMES[code]:
        rename = ("apertium-build", "rename", "--no-check", subject)
        run(*rename, old, new, cwd=folder / f"apertium-{language}")
        edited = sum(path.read_bytes() != data for path, data in saved.items())
        after = translated(pair, texts)
        lines = [
            both
            for mode in modes
            for both in zip(before[mode].splitlines(), after[mode].splitlines(), strict=True)
        ]
        changed = [both for both in lines if both[0] != both[1]]
        run(*rename, new, old, cwd=folder / f"apertium-{language}")
        differing = [path.name for path, data in saved.items() if path.read_bytes() != data]
        print(
            f"{language} {subject} {old}: {edited} files edited, {len(changed)} of {len(lines)} "
            f"lines changed, {len(differing)} files not restored",
            *changed[:3],
            *differing,
            flush=True,
        )
        is_right &= not changed and not differing
        for path, data in saved.items():
            if path.name in differing:
                path.write_bytes(data)
    return is_right


if __name__ == "__main__":
    results = []
    for name in sys.argv[1:] or RENAMES:
        with tempfile.TemporaryDirectory() as temporary:
            results.append(check(name, Path(temporary)))
    sys.exit(not all(results))
