"""How long the language server takes, from the editor's message to its answer.

    python benchmarks/editor.py [real] [growth] [memory]

real: in nld and kaz, built in a copy of the corpus. A keystroke doubles a letter in a random entry,
and is timed until its findings come. It is set against compiling the same text in this process,
without starting a program or writing a file. Hover, jump and completion are asked for at random
entries, each for the first time. All figures are medians, but "first" is the first of its kind.
growth: the same in generated dictionaries of up to 180,000 entries, with the server's memory.
memory: the server's resident size during 1,000 edits of nld, with a question after each.

Beside each time is the processor time of the server, which other programs do not change.
It fails if a target is missed.
"""

from __future__ import annotations

import random
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from editor_typing import copy_of_language
from large_pair import MONODIX_ENTRIES, Language
from measure import print_table

from apertium_build.sources import dix, lexc
from apertium_build.support.text import unsaved

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from helpers.commands import scons
from helpers.editor_client import Editor

SAMPLES, EDITS = 21, 1000
MOST_COMPILES, MOST_ANSWER_MS, MOST_GROWTH, MOST_DRIFT = 5, 50, 1.5, 1.1
# In an entry: the first letter of its lemma, and the name of its paradigm.
ENTRY = {
    ".dix": r'(?m)^\s*<e lm="(\w)[^"]*">\s*<i>[^<]*</i><par n="([^"]+)"',
    ".lexc": r"(?m)^(\w)\w*:\w+ +([A-Z][\w-]*) *;",
}


class Time(NamedTuple):
    ms: float
    cpu_ms: float

    def __str__(self) -> str:
        return f"{self.ms:.0f} ms ({self.cpu_ms:.0f})"


def cpu_ms(editor: Editor) -> float:
    # The clock of another process, as clock_getcpuclockid(3) numbers it.
    return 1000 * time.clock_gettime(~editor.process.pid << 3 | 2)


def megabytes(editor: Editor) -> float:
    status = Path(f"/proc/{editor.process.pid}/status").read_text()
    return int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) / 1024


def timed(editor: Editor, work: Callable[[], object]) -> Time:
    start, used = time.perf_counter(), cpu_ms(editor)
    work()
    return Time(1000 * (time.perf_counter() - start), cpu_ms(editor) - used)


def middle(times: list[Time]) -> Time:
    return Time(*map(median, zip(*times, strict=True)))


def entries(editor: Editor, path: Path, seed: int, count: int = SAMPLES) -> list[re.Match[str]]:
    """From the last to the first, so that an edit of one does not move the next."""
    found = list(re.finditer(ENTRY[path.suffix], editor.texts[path]))
    return sorted(random.Random(seed).sample(found, count), key=lambda each: -each.start())


def keystroke(editor: Editor, path: Path, entry: re.Match[str]) -> None:
    editor.splice(path, entry.end(1), entry.end(1), entry[1])
    editor.findings(path)


def compile_time(path: Path) -> Time:
    times = []
    for count in range(3):
        start, used = time.perf_counter(), time.process_time()
        with unsaved({path: path.read_bytes() + b"\n" * count}):  # No reading is used twice.
            if path.suffix == ".lexc":
                lexc.load(path).compile()
            else:
                dix.compile_file(path, dix.Settings("lr"), dix.load)
        times.append(
            Time(1000 * (time.perf_counter() - start), 1000 * (time.process_time() - used))
        )
    return min(times)


def measured(editor: Editor, path: Path) -> dict[str, list[Time]]:
    def answered(ask: Callable[[Path, int], object], index: int) -> None:
        if not ask(path, index):
            sys.exit(f"no answer in {path.name} at: {editor.texts[path][index : index + 40]}")

    editor.findings(editor.open(path))
    typing = (partial(keystroke, editor, path, each) for each in entries(editor, path, 0))
    times = {"findings": [timed(editor, each) for each in typing]}
    questions = {
        "hover on an entry": (editor.hover, 1),
        "hover on a paradigm": (editor.hover, 2),
        "jump": (editor.definitions, 2),
        "completion of a paradigm": (editor.completions, 2),
    }
    for seed, (name, (ask, group)) in enumerate(questions.items(), 1):
        places = (each.start(group) for each in entries(editor, path, seed))
        times[name] = [timed(editor, partial(answered, ask, at)) for at in places]
    return times


def language(code: str, folder: Path) -> Path:
    root = copy_of_language(f"apertium-{code}", folder)
    scons(root, f"{code}.automorf.bin", f"{code}.autogen.bin")
    return next(root.glob(f"apertium-{code}.{code}.{'lexc' if code == 'kaz' else 'dix'}"))


def real_rows(folder: Path, missed: list[str]) -> Iterator[list[object]]:
    for code in ("nld", "kaz"):
        path = language(code, folder)
        compiling = compile_time(path)
        yield [code, "our compile", compiling, "", ""]
        with Editor() as editor:
            for name, times in measured(editor, path).items():
                limit = MOST_COMPILES * compiling.ms if name == "findings" else MOST_ANSWER_MS
                missed += [f"{code}: {name}"] if middle(times).ms > limit else []
                yield [code, name, middle(times), f"{limit:.0f} ms", times[0]]


def growth_rows(folder: Path, missed: list[str]) -> Iterator[list[object]]:
    earlier: list[float] = []
    for size in (MONODIX_ENTRIES // 4, MONODIX_ENTRIES // 2, MONODIX_ENTRIES):
        path = folder / str(size) / "apertium-qaa/apertium-qaa.qaa.dix"
        path.parent.mkdir(parents=True)
        path.write_text(Language("qaa", size).monodix(), "utf-8")
        with Editor() as editor:
            medians = list(map(middle, measured(editor, path).values()))
            memory = megabytes(editor)
        shares = [each / size for each in (memory, *(time.cpu_ms for time in medians))]
        if any(now > MOST_GROWTH * then for now, then in zip(shares, earlier, strict=False)):
            missed.append(f"growth to {size:,} entries")
        earlier = earlier or shares
        yield [f"{size:,}", *medians, f"{memory:.0f} MB"]


def memory_rows(folder: Path, missed: list[str]) -> Iterator[list[object]]:
    path, sizes = language("nld", folder), []
    with Editor() as editor:
        editor.open(path)
        questions = [editor.hover, editor.definitions, editor.completions]
        for count, entry in enumerate(entries(editor, path, 0, EDITS), 1):
            keystroke(editor, path, entry)
            questions[count % 3](path, entry.start(2) + 1)
            if count % (EDITS // 10) == 0:
                sizes.append(megabytes(editor))
                yield [count, f"{sizes[-1]:.0f} MB"]
    missed += ["flat memory"] if sizes[-1] > MOST_DRIFT * sizes[1] else []


TABLES = {
    "real": (["Language", "Work", "Median", "Target", "First"], real_rows),
    "growth": (
        ["Entries", "Findings", "Hover: entry", "Hover: paradigm", "Jump", "Completion", "Memory"],
        growth_rows,
    ),
    "memory": (["Edits", "Memory"], memory_rows),
}

if __name__ == "__main__":
    misses: list[str] = []
    for heading, rows in (TABLES[name] for name in sys.argv[1:] or TABLES):
        with tempfile.TemporaryDirectory() as scratch:
            print_table(heading, rows(Path(scratch).resolve(), misses))
        print()
    sys.exit(f"Missed: {'; '.join(misses)}" if misses else 0)
