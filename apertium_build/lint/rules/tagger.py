"""Ambiguity classes that an HMM tagger was not trained on. The tagger itself is asked."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from apertium_build import fst
from apertium_build.fst import core
from apertium_build.lint.files import Files
from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.rules.build import NOT_CHECKED
from apertium_build.lint.subject import Subject
from apertium_build.support.errors import BuildError, Problem
from apertium_build.support.process import run_merged

TITLE = "Taggers"

_NEW_CLASS = r"Word '(.*)'\.\nNew ambiguity class: \{(.*)\}"
_MOST_EXAMPLES = 5
# apertium-tagger fills a table of tags by tags and classes, and every new word would wait for it.
_MOST_CELLS = 2_000_000


@checks("prob")
def _classes(subject: Subject, files: Files) -> Iterator[Problem]:
    model, analyser = subject.path, subject.pipelines[0][0].path
    cells, reason = _cells(model.read_bytes()), ""
    if not shutil.which("apertium-tagger", path=files.environment.get("PATH")):
        reason = "apertium-tagger is not installed"
    elif cells is None:
        reason = "it is not an HMM model in the format of today's apertium-tagger"
    elif cells > _MOST_CELLS:
        reason = "apertium-tagger takes long to load a model with so many tags"
    if reason:
        yield NOT_CHECKED.at(model, None, f"this was not checked, since {reason}", "")
    elif classes := _new_classes(model, files.transducer(analyser), files):
        examples = [f'"{word}" ({tags})' for tags, word in classes.items()]
        count = f"{len(classes):,} ambiguity class{'es' if len(classes) > 1 else ''}"
        more = ", …" if examples[_MOST_EXAMPLES:] else ""
        yield _UNTRAINED.at(
            model,
            None,
            f"the tagger was not trained on {count} of {analyser.name}",
            f"it can only guess at: {', '.join(examples[:_MOST_EXAMPLES])}{more}\n"
            "train it again (scons retrain), in the package that holds the model",
        )


def _cells(model: bytes) -> int | None:
    """The size of its tables, which follows the lists at its start. None if those make no sense."""
    rest = iter(model)

    def number() -> int:
        value = next(rest)
        more, value = value >> 6, value & 0x3F
        for _ in range(more):
            value = value << 8 | next(rest)
        return value

    def skip_list(item: str) -> int:
        """In an item, n is a number and s is a counted run of numbers, such as a string."""
        count = number()
        for part in (each for _ in range(count) for each in item):
            for _ in range(number() if part == "s" else 1):
                number()
        return count

    try:
        # Open classes, forbidden pairs, names, numbers, enforced and preferred tags, constants.
        for item in ("n", "nn", "s", "sn", "ns", "s", "sn"):
            skip_list(item)
        listed, tags, classes = skip_list("s"), number(), number()
    except StopIteration:
        return None
    return tags * (tags + classes) if listed == classes else None


def _new_classes(model: Path, analyser: fst.Transducer, files: Files) -> dict[str, str]:
    """Each with one of its words."""
    lines = []
    for form in core.one_form_of_each_class(analyser):
        if form.strip() and (analyses := fst.lookup(analyser, form)):
            surface = re.sub(r"[\[\]{}^$/\\@<>]", r"\\\g<0>", form)
            lines.append(f"^{surface}/{'/'.join(analyses)}$ ^./.<sent>$\n")
    if not lines:
        return {}
    files.programs.add("apertium-tagger")
    with tempfile.TemporaryDirectory(prefix="apertium-build-") as folder:
        Path(folder, "words").write_text("".join(lines), encoding="utf-8")
        command = ["apertium-tagger", "-g", "-d", str(model), "words", "tagged"]
        status, said = run_merged(command, folder, files.environment)
    if status:
        raise BuildError("apertium-tagger failed on it", said[-500:], model)
    found: dict[str, str] = {}
    for word, tags in re.findall(_NEW_CLASS, said):
        if "," in tags:
            found.setdefault(tags.replace("TAG_", "").replace(",", " or "), word)
    return found


_UNTRAINED = Finding(
    "untrained-ambiguity",
    WARNING,
    """A word can have a set of readings that the HMM tagger never saw in training, so it can only
    guess. Train it again with `scons retrain`.""",
    Example(
        "monodix",
        '<e lm="big"><i>big</i><par n="house__n"/></e> <!-- and an adjective too -->',
        '<e lm="dog"><i>dog</i><par n="house__n"/></e>',
    ),
    None,
)

FINDINGS = (_UNTRAINED,)
