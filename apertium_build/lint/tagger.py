"""Ambiguity classes that an HMM tagger was not trained on. The tagger itself is asked."""

from __future__ import annotations

import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from apertium_build import fst
from apertium_build.engine.job import Job
from apertium_build.fst import core
from apertium_build.lint.transducers import loaded
from apertium_build.support.errors import Problem, warning
from apertium_build.support.process import run_merged

_NEW_CLASS = r"Word '(.*)'\.\nNew ambiguity class: \{(.*)\}"
_MOST_EXAMPLES = 5
# A model with very many tags takes half a minute to load, and every new word would wait for it.
_SECONDS = 5


def findings(job: Job) -> Iterator[Problem]:
    if not shutil.which("apertium-tagger", path=job.variables.environment().get("PATH")):
        return
    job.uses("apertium-tagger")
    for model, analyser in zip(job.sources[::2], job.sources[1::2], strict=True):
        try:
            classes = _new_classes(model, analyser, job)
        except subprocess.TimeoutExpired:
            message = f"this was not checked, since apertium-tagger needs over {_SECONDS} s for it"
            yield Problem(message, path=_original(model, job), severity="note")
            continue
        if classes:
            examples = [f'"{word}" ({tags})' for tags, word in classes.items()]
            count = f"{len(classes):,} ambiguity class{'es' if len(classes) > 1 else ''}"
            more = ", …" if examples[_MOST_EXAMPLES:] else ""
            yield warning(
                f"the tagger was not trained on {count} of {analyser.name}",
                f"it can only guess at: {', '.join(examples[:_MOST_EXAMPLES])}{more}\n"
                "train it again (scons retrain), in the package that holds the model",
                _original(model, job),
                kind="untrained-ambiguity",
            )


def _new_classes(model: Path, analyser: Path, job: Job) -> dict[str, str]:
    """Each with one of its words."""
    transducer, words = loaded(analyser), job.scratch / "words"
    with open(words, "w", encoding="utf-8") as file:
        for form in core.one_form_of_each_class(transducer):
            if form.strip() and (analyses := fst.lookup(transducer, form)):
                surface = re.sub(r"[\[\]{}^$/\\@<>]", r"\\\g<0>", form)
                file.write(f"^{surface}/{'/'.join(analyses)}$ ^./.<sent>$\n")
    if not words.stat().st_size:
        return {}
    command = ["apertium-tagger", "-g", "-d", str(model), str(words), str(job.scratch / "tagged")]
    status, said = run_merged(command, job.root, job.variables.environment(), timeout=_SECONDS)
    found: dict[str, str] = {}
    for word, tags in () if status else re.findall(_NEW_CLASS, said):
        if "," in tags:
            found.setdefault(tags.replace("TAG_", "").replace(",", " or "), word)
    return found


def _original(model: Path, job: Job) -> Path:
    rule = job.rule_of(model)
    is_copy = rule and rule.builder == "CopyFile" and ".deps" not in rule.sources[0].parts
    return _original(rule.sources[0], job) if rule and is_copy else model
