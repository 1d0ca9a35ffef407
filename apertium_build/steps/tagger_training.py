"""Preparing the files that apertium-tagger trains on, from an analyser and a corpus."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from apertium_build import fst
from apertium_build.engine.tool_output import ToolFailure
from apertium_build.sources.mtx import self_contained
from apertium_build.sources.preprocessing import on_its_lines
from apertium_build.sources.stream import escape, units
from apertium_build.support.errors import BuildError, warning
from apertium_build.support.text import read_lines, read_text
from apertium_build.support.xml import parse_xml, read_xml

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

_KINDS = {
    ".tsx": "a .tsx",
    ".mtx": "an .mtx",
    ".bin": "an analyser (.bin)",
    ".tagged": "a tagged corpus (.tagged)",
    ".txt": "a plain text (.txt)",
}
# Past this many forms, the ambiguity classes come from a sample of them and from the corpus.
_MOST_FORMS = 2_000_000
_SAMPLE = 50_000


class _Word(NamedTuple):
    surface: str
    reading: str
    path: Path
    line: int


def train(job: Job) -> None:
    """Write the model. A source's suffix says what it is."""
    for source in (each for each in job.sources if each.suffix not in _KINDS):
        hint = f"its sources are {', '.join(_KINDS.values())}"
        raise BuildError("TrainTagger cannot tell what this file is", hint, source)
    model, iterations = job.options["model"], job.options["iterations"]
    if iterations is not None and not (type(iterations) is int and iterations >= 0):
        raise BuildError(f"iterations cannot be {iterations!r}", "give a whole number, such as 8")
    if model == "hmm":
        _train_hmm(job, iterations)
        return
    words = _tagged_words(_sources(job, ".tagged"))
    about = words[0].path
    if model == "perceptron":
        mtx = _mtx(job)
        tagged, untagged = _aligned(job, words)
        command = f"-xs {iterations or 10} $TARGET $SOURCES"
        job.shell(f"apertium-tagger {command}", about, SOURCES=[tagged, untagged, mtx])
    else:
        tagged = _stream(job, "tagged", ((word.surface, word.reading) for word in words))
        job.shell(f"apertium-tagger -s 0 -u {model[-1]} $TARGET $SOURCE", about, SOURCES=[tagged])


def _train_hmm(job: Job, iterations: int | None) -> None:
    """Supervised with a tagged corpus, unsupervised with a plain one, or both in turn."""
    suffixes = {source.suffix for source in job.sources}
    tsx = _tsx(job, _sources(job, ".tsx")[0])
    files = {"tsx": tsx, "classes": job.scratch / "classes"}
    analysed = [_analyse(job, "forms", "\0".join(_forms(job)))]
    if ".txt" in suffixes or ".tagged" not in suffixes:
        text = "".join(map(read_text, _sources(job, ".txt")))
        files["corpus"] = _analyse(job, "text", escape(text))
        analysed.append(files["corpus"])
        command = f"-t {8 if iterations is None else iterations} $classes $corpus $tsx $TARGET"
    if ".tagged" in suffixes:
        files["tagged"], files["untagged"] = _aligned(job, _tagged_words(_sources(job, ".tagged")))
        analysed.append(files["untagged"])
        rounds = f"{8 if iterations is None else iterations} $classes $corpus"
        command = (
            f"-s {rounds if 'corpus' in files else '0 $classes'} $tsx $TARGET $tagged $untagged"
        )
    about = _sources(job, ".tsx")[0]
    # The filter warns of every form that the .tsx lacks. The tagger's shorter list is enough.
    with _blaming_tagset(job, about):
        job.shell(
            "cat $SOURCES | tr '\\0' ' ' | apertium-filter-ambiguity $tsx > $classes 2> $log"
            " || (cat $log; false)",
            about,
            log=job.scratch / "log",
            SOURCES=analysed,
            **files,
        )
    job.shell(f"apertium-tagger {command}", about, **files)


def _sources(job: Job, suffix: str) -> list[Path]:
    found = [source for source in job.sources if source.suffix == suffix]
    if not found:
        message = f"training the {job.options['model']} model takes {_KINDS[suffix]}"
        raise BuildError(message, "add one to the sources of env.TrainTagger")
    return found


def _tsx(job: Job, source: Path) -> Path:
    """apertium-tagger cannot read a .tsx that has a comment ahead of its first element."""
    root = read_xml(source, keep_comments=True)
    copy = job.stand_in(source, on_its_lines(root))
    with _blaming_tagset(job, source):
        job.shell("apertium-validate-tagger $SOURCE", source, SOURCES=[copy])
    return copy


@contextmanager
def _blaming_tagset(job: Job, source: Path) -> Iterator[None]:
    try:
        yield
    except ToolFailure as failure:
        from apertium_build.sources.rules.tagset import refusal

        problems = refusal(failure.lines, source, job.variables.environment().get("PATH"))
        raise BuildError.of(problems or failure.problems) from None


def _mtx(job: Job) -> Path:
    source = _sources(job, ".mtx")[0]
    root = parse_xml(self_contained(source, job.root).encode(), source)
    for coarse in root.iterfind("coarse-tags"):
        coarse.set("tag", str(_tsx(job, source.parent / coarse.get("tag", ""))))
    return job.stand_in(source, on_its_lines(root))


def _forms(job: Job) -> list[str]:
    """The analyser's surface forms: an HMM must know each ambiguity class before it trains."""
    analyser = fst.load(_sources(job, ".bin")[0])
    forms: set[str] = set()
    for section, count in fst.count_paths(analyser, thin=True).items():
        paths = (
            fst.paths(analyser, section, thin=True)
            if count is not None and count <= _MOST_FORMS
            else fst.sample(analyser, _SAMPLE, section=section)
        )
        forms.update(surface for surface, _ in paths)
    return [escape(form) + " " for form in sorted(forms)]


def _analyse(job: Job, name: str, text: str) -> Path:
    plain, analysed = job.scratch / f"{name}.txt", job.scratch / f"{name}.analysed"
    plain.write_text(text, "utf-8")
    job.shell(
        "lt-proc -z $analyser < $plain > $analysed",
        analyser=_sources(job, ".bin")[0],
        plain=plain,
        analysed=analysed,
    )
    analysed.write_bytes(analysed.read_bytes().rstrip(b"\0"))
    return analysed


def _tagged_words(paths: list[Path]) -> list[_Word]:
    words = []
    for path in paths:
        for number, line in enumerate(read_lines(path), 1):
            for fields in units(line):
                unit, parts = "/".join(fields), list(filter(None, fields))
                if len(parts) != 2:
                    fault = "more than one reading" if parts[2:] else "no word form or no reading"
                    hint = "write each word as ^form/lemma<tags>$, with the one right reading"
                    raise BuildError(f"^{unit}$ has {fault}", hint, path, number)
                words.append(_Word(parts[0], parts[1], path, number))
    if not words:
        hint = "write each word as ^form/lemma<tags>$"
        raise BuildError("the corpus has no tagged words", hint, paths[0], 1)
    return words


def _aligned(job: Job, words: list[_Word]) -> tuple[Path, Path]:
    """The corpus, and the same words with all their readings.

    Each word is analysed alone, so that a new multiword in the dictionary cannot put the two out
    of step. A reading that the analyser no longer gives is added to those that it does.
    """
    forms = list(dict.fromkeys(word.surface for word in words))
    analysed = _analyse(job, "words", "".join(f"{form} \0" for form in forms)).read_text("utf-8")
    known: dict[str, list[str]] = {}
    for form, answer in zip(forms, analysed.split("\0"), strict=False):
        found = units(answer)
        readings = found[0][1:] if len(found) == 1 else []
        known[form] = [reading for reading in readings if not reading.startswith("*")]
    untagged, strange = [], []
    for word in words:
        readings = known.get(word.surface, [])
        if word.reading.startswith("*"):
            readings = [word.reading]
        elif word.reading not in readings:
            strange.append(word)
            readings = [*readings, word.reading]
        untagged.append((word.surface, *readings))
    if strange:
        first, others = strange[0], f" (and {len(strange) - 1} more)" if strange[1:] else ""
        message = f'the analyser does not read "{first.surface}" as {first.reading}{others}'
        hint = "bring the corpus up to date with the dictionary"
        job.report([warning(message, hint, first.path, first.line)])
    tagged = ((word.surface, word.reading) for word in words)
    return _stream(job, "tagged", tagged), _stream(job, "untagged", untagged)


def _stream(job: Job, name: str, units: Iterable[tuple[str, ...]]) -> Path:
    path = job.scratch / name
    path.write_text("".join(f"^{'/'.join(unit)}$\n" for unit in units), "utf-8")
    return path
