"""Making a .zhfst spell checker: the words, a model of typing errors, and the archive."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from apertium_build.engine.step import Step
from apertium_build.steps.compiler_choice import done_built_in, with_compiler_option
from apertium_build.support.errors import BuildError
from apertium_build.support.text import read_clean, read_lines

if TYPE_CHECKING:
    from apertium_build.engine.job import Job

# With -E, weights cannot make minimising run for ever.
_MINIMISE = "hfst-minimize -E"
# ~ is the generator's mark for the post-generator.
_SILENT = {"~": "@0@"}
_INDEX = """\
<?xml version="1.0" encoding="UTF-8"?>
<hfstspeller dtdversion="1.0" hfstversion="3">
  <info>
    <locale>{code}</locale>
    <title>{code}</title>
    <description>A spell checker made from apertium-{code}.</description>
    <producer>apertium-{code}</producer>
  </info>
  <acceptor type="general" id="acceptor.default.hfst">
    <title>Words</title>
    <description>The word forms of apertium-{code}.</description>
  </acceptor>
  <errmodel id="errmodel.default.hfst">
    <title>Edit distance</title>
    <description>At most two typing errors in a word.</description>
    <type type="default"/>
    <model>errmodel.default.hfst</model>
  </errmodel>
</hfstspeller>
"""


def _words(job: Job) -> None:
    import gzip

    def work() -> None:
        from apertium_build.fst import files, hfst

        with files.blaming(job.sources[0]):
            data = hfst.word_list(
                job.sources[0], output=job.options["side"] == "output", silent="~"
            )
        job.outputs[0].write_bytes(data)

    if done_built_in(job, "hfst-minimize", work):
        return
    att = job.scratch / "words.att"
    with gzip.open(job.sources[0], "rt", encoding="utf-8", newline="\n") as lines:
        arcs = _one_side(lines, 2 if job.options["side"] == "input" else 3)
        att.write_text("".join(arcs), "utf-8")
    job.shell(SOURCES=[att])


def _one_side(lines: Iterator[str], column: int) -> Iterator[str]:
    """AT&T text for one side of a transducer. A new state 0 leads to each section."""
    first, highest = 1, 1
    yield "0\t1\t@0@\t@0@\n"
    for line in lines:
        fields = line.rstrip("\t\n").split("\t")
        if fields == ["--"]:
            first = highest = highest + 1
            yield f"0\t{first}\t@0@\t@0@\n"
        elif len(fields) >= 4:
            start, end = int(fields[0]) + first, int(fields[1]) + first
            symbol, highest = _SILENT.get(fields[column], fields[column]), max(highest, start, end)
            yield "\t".join([str(start), str(end), symbol, symbol, *fields[4:5]]) + "\n"
        elif fields[0]:
            yield "\t".join([str(int(fields[0]) + first), *fields[1:]]) + "\n"


def _letters(job: Job) -> None:
    """The model of errors is slow to make, and needs only these, which seldom change."""
    from apertium_build.fst import files, hfst

    with files.blaming(job.sources[0]):
        job.outputs[0].write_bytes(hfst.letters_only(job.sources[0].read_bytes()))


def _errors(job: Job) -> None:
    acceptor, *lists = job.sources
    named = {path.name.partition(".")[0]: path for path in lists}
    for kind in named.keys() - {"editdist", "strings", "words"}:
        hint = "start its name with editdist., strings. or words."
        raise BuildError("SpellerErrors cannot tell what this file lists", hint, named[kind])
    settings, model = job.scratch / "editdist.txt", job.scratch / "model.hfst"
    given = named.get("editdist")
    settings.write_bytes(read_clean(given, may_be_empty=True) if given else b"")

    def then(command: str, operand: Path | None = None, about: Path | None = None) -> None:
        text = f"{command} > $model.new && mv $model.new $model".replace("$model.", "${model}.")
        job.shell(text, about, model=model, operand=operand, words=acceptor)

    then("apertium-editdist -s -d 1 -i $operand -a $words | hfst-txt2fst", settings, given)
    if strings := _corrections(job, named.get("strings")):
        anything = job.scratch / "anything.hfst"
        job.shell("echo '?*' | hfst-regexp2fst -o $TARGET", TARGETS=[anything])
        job.shell(
            "hfst-concatenate $SOURCES | hfst-concatenate - $SOURCE > $TARGET",
            SOURCES=[anything, strings],
            TARGETS=[anywhere := job.scratch / "anywhere.hfst"],
        )
        then("hfst-disjunct $model $operand", anywhere)
    then(f"{_MINIMISE} $model | hfst-repeat -f 1 -t 2")
    if words := _corrections(job, named.get("words")):
        then("hfst-disjunct $model $operand", words)
    job.shell("hfst-fst2fst -w $SOURCE -o $TARGET", SOURCES=[model])


def _corrections(job: Job, path: Path | None) -> Path | None:
    """The compiled `wrong:right` lines of a file, if it has any."""
    lines = read_lines(path, may_be_empty=True) if path else []
    pairs = [line for line in lines if line.strip() and not line.startswith("#")]
    if not path or not pairs:
        return None
    compiled = job.scratch / f"{path.name}.hfst"
    listed = job.stand_in(path, "\n".join([*pairs, ""]).encode())
    job.shell("hfst-strings2fst -j $SOURCE -o $TARGET", path, SOURCES=[listed], TARGETS=[compiled])
    return compiled


def _archive(job: Job) -> None:
    from html import escape
    from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

    from apertium_build.support.xml import read_xml

    acceptor, errors, *own_index = job.sources
    index = _INDEX.format(code=escape(job.targets[0].stem)).encode()
    if own_index:
        read_xml(own_index[0])
        index = job.readable(own_index[0]).read_bytes()
    members = {
        "acceptor.default.hfst": acceptor.read_bytes(),
        "errmodel.default.hfst": errors.read_bytes(),
        "index.xml": index,
    }
    with ZipFile(job.outputs[0], "w") as archive:
        for name, data in members.items():
            # ZipInfo has a fixed date. Harder packing would take most of the time of a rebuild.
            archive.writestr(ZipInfo(name), data, ZIP_DEFLATED, compresslevel=1)


STEPS = (
    with_compiler_option(
        Step(
            "SpellerWords",
            "Listing words for",
            f"hfst-txt2fst $SOURCE | {_MINIMISE} | hfst-fst2fst -w -o $TARGET",
            run=_words,
            options={"side": "output"},
            choices={"side": ("input", "output")},
        ),
        ["hfst-txt2fst", "hfst-minimize", "hfst-fst2fst"],
    ),
    Step("SpellerLetters", "Listing letters for", run=_letters),
    Step(
        "SpellerErrors",
        "Modelling errors for",
        run=_errors,
        programs=lambda options: ["apertium-editdist", "hfst-txt2fst"],
        sources=(1, 4),
        noise=r"Ignored symbol.*",
    ),
    Step("Speller", "Writing", run=_archive, sources=(2, 3)),
)
