"""What a recipe computes, as an expression, so that two spellings of one thing compare equal.

File names, scratch files and checks drop out, and so do compression and conversions between
formats unless they are asked for. A recipe that is not understood has no expression, and so
equals nothing.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from apertium_build.migrate.makefile import language_file
from apertium_build.support import shell


class Term(NamedTuple):
    """The result of `operation`, with `details` such as flags, on `inputs`."""

    operation: str
    details: tuple[str, ...] = ()
    inputs: tuple[Term, ...] = ()

    def parts(self) -> Iterator[Term]:
        yield self
        for each in self.inputs:
            yield from each.parts()


class _NotUnderstood(Exception):
    pass


class _Arguments(NamedTuple):
    flags: tuple[str, ...]
    files: list[str]
    values: dict[str, str]


FILTER_RULES = "apertium-filter-rules"
# A stylesheet that is given a variant's mark as its parameter `alt`.
WITH_ALT = "xsltproc with alt"

_CHECKS = ("apertium-validate-", "mkdir", "rm", "true")
# A line that runs nothing but these, and redirects nothing, only talks or makes folders.
_IDLE = {"echo", "printf", "test", "which", "true", "mkdir", "fi"}
_COMPILERS = (
    *("cg-comp", "lrx-comp", "lsx-comp", "rtx-comp", "lexd"),
    *("apertium-preprocess-transfer", "apertium-compile-caps"),
)
_CONVERTERS = ("hfst-fst2txt", "hfst-txt2fst", "hfst-fst2fst")
_CHATTER = ("-v", "--verbose", "-q", "--quiet", "-s", "--silent", "-W", "--Werror")
_OTHER_NAMES = {
    "hfst-minimize": "hfst-minimise",
    "hfst-disjunct": "hfst-union",
    "hfst-minus": "hfst-subtract",
    "gzcat": "zcat",
    "gunzip": "zcat",
}
_HFST_SPELLINGS = {
    "--input": "-i",
    "--input1": "-1",
    "--input2": "-2",
    "--output": "-o",
    "--format": "-f",
    "--project": "-p",
    "--optimized-lookup-weighted": "-w",
    "--optimized-lookup-unweighted": "-O",
}
_SIDES = {"upper": "input", "first": "input", "lower": "output", "second": "output"}
_LOOKUP_FORMATS: dict[tuple[str, ...], tuple[str, ...]] = {
    ("-f", "olw"): ("-w",),
    ("-f", "olu"): ("-O",),
}
_HFST_FILE_OPTIONS = ("-i", "-1", "-2", "-o")
_HFST_VALUED = {
    "hfst-name": ("-n",),
    "hfst-project": ("-p",),
    "hfst-repeat": ("-f", "-t"),
    "hfst-txt2fst": ("-e",),
    "hfst-strings2fst": ("-e",),
}
_LT_COMP_LONG = {"--var": "-v", "--alt": "-a", "--var-left": "-l", "--var-right": "-r"}
_LT_COMP_VALUED = tuple(_LT_COMP_LONG.values())
_VALUED = {"grep": ("-e",), "sed": ("-e",), "lsx-comp": _LT_COMP_VALUED, "lt-trim": ("-s",)}


def usual_name(program: str) -> str:
    """The name under which a program with several names is known here."""
    return _OTHER_NAMES.get(program, program)


def file(name: str) -> Term:
    """A file, whatever it was made from."""
    return Term("file", (name,))


def source(name: str) -> Term:
    """A file that nothing here makes. A language's transducer is the same in each format."""
    if not (found := language_file(name)):
        return file(name)
    code, own = found
    for ending in (".att.gz", ".hfst"):
        if own.endswith(ending) and "/" not in own:
            return Term("as text", (), (source(f"{{{code}}}/{own.removesuffix(ending)}.bin"),))
    if own == f"{code}.rlx.bin":
        return Term("cg-comp", (), (source(f"{{{code}}}/apertium-{code}.{code}.rlx"),))
    if own == f"{code}.autopgen.bin":
        return Term("lt-comp", ("lr",), (source(f"{{{code}}}/apertium-{code}.post-{code}.dix"),))
    return file(name)


def is_check(call: shell.SimpleCommand) -> bool:
    """Whether the command only validates, or prepares or tidies folders."""
    program = call.words[0]
    is_lint = program == "xmllint" and "--noout" in call.words
    return not call.stdout and (is_lint or program.startswith(_CHECKS[0]) or program in _CHECKS)


def is_idle(line: str, target: str) -> bool:
    """Whether the line has no part in making `target`: it only talks, or is an optional extra."""
    # What a variable stands for cannot be known here.
    if set(shell.redirected(line)) - {"/dev/null"} or "$" in line:
        return False
    is_optional = line.startswith("-") or re.search(r"\|\| *(true|:)$", line)
    only_talks = set(shell.programs(line.removeprefix("-"))) <= _IDLE
    return only_talks or bool(is_optional and target not in line)


def evaluate(
    lines: Iterable[str],
    target: str,
    known: Callable[[str], Term | None],
    *,
    keep_formats: bool = False,
) -> Term | None:
    """What `lines` leave in `target`, given what each file that they read holds."""
    machine = _Machine(known, keep_formats)
    try:
        for line in lines:
            if is_idle(line, target):
                continue
            if (pipelines := _pipelines(line)) is None:
                return None
            for pipeline in pipelines:
                machine.run(pipeline)
    except (_NotUnderstood, ValueError):
        return None
    return machine.written.get(target)


def files_written(lines: Iterable[str]) -> list[str]:
    """The files that the understood commands among `lines` write."""
    machine = _Machine(source)
    for line in lines:
        for pipeline in _pipelines(line) or []:
            with suppress(_NotUnderstood, ValueError):
                machine.run(pipeline)
    return list(machine.written)


def _pipelines(line: str) -> list[shell.Pipeline] | None:
    """A check drops out whether or not it is allowed to fail."""
    plain = re.sub(r"(apertium-validate-[^|;&]*)\|\| *true", r"\1", line.removeprefix("-"))
    return shell.pipelines(plain)


class _Machine:
    """Runs commands on expressions in place of data."""

    def __init__(self, known: Callable[[str], Term | None], keep_formats: bool = False) -> None:
        self.written: dict[str, Term] = {}
        self._known, self._keep_formats = known, keep_formats
        self._stdin: Term | None = None

    def run(self, pipeline: shell.Pipeline) -> None:
        self._stdin = None
        for call in pipeline:
            if is_check(call):
                continue
            if call.stdin:
                self._stdin = self._read(call.stdin)
            result, output = self._apply(usual_name(call.words[0]), call.words[1:])
            self._stdin = result
            if output := output or call.stdout:
                self.written[output.removeprefix("./")] = result

    def _read(self, name: str) -> Term:
        name = name.removeprefix("./")
        term = self._stdin if name == "-" else self.written.get(name) or self._known(name)
        if term is None:
            raise _NotUnderstood
        return term

    def _only(self, files: list[str]) -> Term:
        (name,) = files or ["-"]
        return self._read(name)

    def _joined(self, files: list[str]) -> Term:
        inputs = tuple(map(self._read, files or ["-"]))
        return Term("cat", (), inputs) if inputs[1:] else inputs[0]

    def _converted(self, program: str, flags: tuple[str, ...], term: Term) -> Term:
        return Term(program, flags, (term,)) if self._keep_formats else term

    def _apply(self, program: str, words: list[str]) -> tuple[Term, str | None]:
        """The command's result, and the file that it names for it."""
        if program.startswith("hfst-"):
            return self._hfst(program, words)
        if program == "lt-comp":
            return self._lt_comp(words)
        if program == "apertium-tagger":
            flags, (model, corpus), _ = _split(words, ("-s", "-u"))
            return Term(program, flags, (self._read(corpus),)), model
        if program == "echo":
            return Term("echo", tuple(words)), None
        if program == "xsltproc" and words[:2] == ["--stringparam", "alt"]:
            mark, stylesheet, document = words[2:]
            return Term(WITH_ALT, (mark,), (self._read(stylesheet), self._read(document))), None
        flags, files, _ = _split(words, _VALUED.get(program, ()))
        if program in ("cp", "mv", "ln"):
            original, copy = files
            return self._read(original), copy
        if program == "cat" and not flags:
            return self._joined(files), None
        if program in ("zcat", "gzip"):
            unpacks = program == "zcat" or any(re.match(r"-\w*d|--dec", flag) for flag in flags)
            return self._converted("zcat" if unpacks else "gzip", (), self._only(files)), None
        if program in ("apertium-genvdix", "apertium-genvrdix", FILTER_RULES):
            mark, marked = files
            return Term(program, (mark,), (self._read(marked),)), None
        if program == "lt-print":
            return Term("as text", (), (self._only(files),)), None
        if program == "grep" or (program == "sed" and not flags):
            return self._line_filter(program, flags, files), None
        if program == "lsx-comp" and files[:1] in (["lr"], ["rl"]):
            flags, files = (files[0], *flags), files[1:]
        if program == "lexd":
            text, *output = files or ["-"]
            return Term(program, flags, (self._read(text),)), "".join(output)
        if program in (*_COMPILERS, "lt-trim", "lt-append", "lt-compose", "cg-relabel"):
            *inputs, result = files
            if len(inputs) != (1 if program in _COMPILERS else 2):
                raise _NotUnderstood
            return Term(program, flags, tuple(map(self._read, inputs))), result
        raise _NotUnderstood

    def _lt_comp(self, words: list[str]) -> tuple[Term, str]:
        words = [part for word in words for part in _short_form(word)]
        flags, (direction, dictionary, output, *acx), _ = _split(words, _LT_COMP_VALUED)
        # lt-comp reads the ACX file only for an analyser.
        inputs = tuple(map(self._read, [dictionary, *(acx if direction == "lr" else [])]))
        variants = sorted(re.findall(r"(-[valr])\0([^\0]*)", "\0".join(flags)))
        others = {*flags} - {word for pair in variants for word in pair} - {"-j", "--jobs"}
        flags = (*(word for pair in variants for word in pair), *sorted(others))
        first = inputs[0]
        if first.operation == "as text" and direction == "lr" and not flags:
            return self._converted("lt-comp", (), first.inputs[0]), output
        # lt-comp itself now reads an entry's list of variants, which these were written for.
        needless = {
            "apertium-genvdix": ("-v", *first.details) in variants,
            "apertium-genvrdix": ("-r", *first.details) in variants or direction == "rl",
        }
        if needless.get(first.operation):
            inputs = (first.inputs[0], *inputs[1:])
        return Term("lt-comp", (direction, *flags), inputs), output

    def _line_filter(self, program: str, flags: tuple[str, ...], files: list[str]) -> Term:
        if set(flags) & {"-i", "-f"}:
            raise _NotUnderstood
        if "-e" not in flags:
            script, *files = files
            flags = (*flags, "-e", script)
        lines = self._only(files)
        patterns = {flags[at + 1] for at, flag in enumerate(flags) if flag == "-e"}
        if program == "sed" or set(flags) - patterns != {"-v", "-e"}:
            return Term(program, flags, (lines,))
        if lines.operation == "without lines":
            patterns, lines = patterns | set(lines.details), lines.inputs[0]
        return Term("without lines", tuple(sorted(patterns)), (lines,))

    def _hfst(self, program: str, words: list[str]) -> tuple[Term, str | None]:
        valued = (*_HFST_FILE_OPTIONS, *_HFST_VALUED.get(program, ("-f",)))
        words = [part for word in words for part in _hfst_short_form(word)]
        flags, files, values = _split(words, valued, kept=_HFST_FILE_OPTIONS)
        flags = tuple(_SIDES.get(flag, flag) for flag in flags if flag not in _CHATTER)
        names = [values[option] for option in ("-i", "-1") if option in values] + files
        if "-2" in values:
            names = [*(names or ["-"]), values["-2"]]
        if program == "hfst-lexc":
            return Term(program, flags, (self._joined(names),)), values.get("-o")
        inputs = tuple(map(self._read, names or ["-"]))
        if program == "hfst-compose-intersect" and len(inputs) != 2:
            raise _NotUnderstood
        return self._hfst_term(program, _LOOKUP_FORMATS.get(flags, flags), inputs), values.get("-o")

    def _hfst_term(self, program: str, flags: tuple[str, ...], inputs: tuple[Term, ...]) -> Term:
        first = inputs[0]
        if program == "hfst-name" and flags:
            return first
        if (program, flags) == ("hfst-fst2fst", ("-O",)) and not self._keep_formats:
            return Term("unweighted", (), inputs)
        if program in _CONVERTERS and set(flags) <= {"-w", "-t"} and len(inputs) == 1:
            return self._converted(program, flags, first)
        if program == "hfst-invert" == first.operation:
            return first.inputs[0]
        # These two give the same in either order, so inverting is always written last.
        if program == "hfst-minimise" and first.operation == "hfst-invert":
            return first._replace(inputs=(Term(program, flags, first.inputs),))
        return Term(program, flags, inputs)


def _hfst_short_form(word: str) -> list[str]:
    option, _, value = word.partition("=")
    return (
        [_HFST_SPELLINGS[option], *[value] * bool(value)] if option in _HFST_SPELLINGS else [word]
    )


def _short_form(word: str) -> list[str]:
    """One of lt-comp's variant options as a letter and a value, however it was written."""
    if found := re.fullmatch(r"(--[a-z-]+)(?:=(.*))?|(-[valr])(.+)", word):
        option, value = found[1] or found[3], found[2] or found[4]
        if option in _LT_COMP_LONG or option in _LT_COMP_VALUED:
            return [_LT_COMP_LONG.get(option, option), *[value] * bool(value)]
    return [word]


def _split(words: list[str], valued: tuple[str, ...], kept: tuple[str, ...] = ()) -> _Arguments:
    """Flags with their values, the other words, and apart from both the values of `kept`."""
    flags: list[str] = []
    files, values = [], {}
    rest = iter(words)
    for word in rest:
        if word in kept:
            values[word] = next(rest, "")
        elif word in valued:
            flags += [word, next(rest, "")]
        elif word.startswith("-") and word != "-":
            flags.append(word)
        else:
            files.append(word)
    return _Arguments(tuple(flags), files, values)
