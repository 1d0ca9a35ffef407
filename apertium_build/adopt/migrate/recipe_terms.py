"""What a recipe computes, as an expression, so that two spellings of one thing compare equal.

File names, scratch files, checks, compression and conversions between formats all drop out. A
recipe that is not understood has no expression, and so equals nothing.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from apertium_build.adopt.migrate.makefile import language_file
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


_CHECKS = ("apertium-validate-", "mkdir", "rm", "true")
_COMPILERS = ("cg-comp", "lrx-comp", "lsx-comp", "rtx-comp", "apertium-preprocess-transfer", "lexd")
_SAME_PATHS = ("hfst-minimise", "hfst-minimize", "hfst-fst2txt", "hfst-txt2fst", "hfst-fst2fst")
_CHATTER = ("-v", "--verbose", "-q", "--quiet", "-s", "--silent", "--Werror")
_HFST_FILE_OPTIONS = ("-i", "-1", "-2", "-o")
_HFST_VALUED = {
    "hfst-project": ("-p",),
    "hfst-repeat": ("-f", "-t"),
    "hfst-txt2fst": ("-e",),
    "hfst-strings2fst": ("-e",),
}
_LT_COMP_LONG = {"--var": "-v", "--alt": "-a", "--var-left": "-l", "--var-right": "-r"}
_LT_COMP_VALUED = tuple(_LT_COMP_LONG.values())


def source(name: str) -> Term:
    """A file that nothing here makes. A language's transducer is the same in each format."""
    if not (found := language_file(name)):
        return Term("file", (name,))
    code, file = found
    for ending in (".att.gz", ".hfst"):
        if file.endswith(ending) and "/" not in file:
            return Term("as text", (), (source(f"{{{code}}}/{file.removesuffix(ending)}.bin"),))
    if file == f"{code}.rlx.bin":
        return Term("cg-comp", (), (source(f"{{{code}}}/apertium-{code}.{code}.rlx"),))
    if file == f"{code}.autopgen.bin":
        return Term("lt-comp", ("lr",), (source(f"{{{code}}}/apertium-{code}.post-{code}.dix"),))
    return Term("file", (name,))


def is_check(call: shell.SimpleCommand) -> bool:
    """Whether the command only validates, or prepares or tidies folders."""
    program = call.words[0]
    is_lint = program == "xmllint" and "--noout" in call.words
    return not call.stdout and (is_lint or program.startswith(_CHECKS[0]) or program in _CHECKS)


def evaluate(lines: Iterable[str], target: str, known: Callable[[str], Term | None]) -> Term | None:
    """What `lines` leave in `target`, given what each file that they read holds."""
    machine = _Machine(known)
    try:
        for line in lines:
            if (pipelines := shell.pipelines(line.removeprefix("-"))) is None:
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
        for pipeline in shell.pipelines(line.removeprefix("-")) or []:
            with suppress(_NotUnderstood, ValueError):
                machine.run(pipeline)
    return list(machine.written)


class _Machine:
    """Runs commands on expressions in place of data."""

    def __init__(self, known: Callable[[str], Term | None]) -> None:
        self.written: dict[str, Term] = {}
        self._known = known
        self._stdin: Term | None = None

    def run(self, pipeline: shell.Pipeline) -> None:
        self._stdin = None
        for call in pipeline:
            if is_check(call):
                continue
            if call.stdin:
                self._stdin = self._read(call.stdin)
            result, output = self._apply(call.words[0], call.words[1:])
            self._stdin = result
            if output := output or call.stdout:
                self.written[output] = result

    def _read(self, name: str) -> Term:
        name = name.removeprefix("./")
        term = self._stdin if name == "-" else self.written.get(name) or self._known(name)
        if term is None:
            raise _NotUnderstood
        return term

    def _only(self, files: list[str]) -> Term:
        (name,) = files or ["-"]
        return self._read(name)

    def _apply(self, program: str, words: list[str]) -> tuple[Term, str | None]:
        """The command's result, and the file that it names for it."""
        if program.startswith("hfst-"):
            return self._hfst(program, words)
        if program == "lt-comp":
            return self._lt_comp(words)
        if program == "echo":
            return Term("echo", tuple(words)), None
        flags, files, _ = _split(words, ("-e",) if program in ("grep", "sed") else ())
        if program in ("cp", "mv", "ln"):
            original, copy = files
            return self._read(original), copy
        if program in ("zcat", "gzcat", "gzip", "gunzip") or (program == "cat" and not flags):
            return self._only(files), None
        if program == "lt-print":
            return Term("as text", (), (self._only(files),)), None
        if program == "grep" or (program == "sed" and not flags):
            return self._line_filter(program, flags, files), None
        if program == "lsx-comp" and files[:1] in (["lr"], ["rl"]):
            flags, files = (files[0], *flags), files[1:]
        if program == "lexd" and len(files) == 1:
            return Term(program, flags, (self._only(files),)), None
        if program in (*_COMPILERS, "lt-trim", "lt-append", "cg-relabel"):
            *inputs, output = files
            if len(inputs) != (1 if program in _COMPILERS else 2):
                raise _NotUnderstood
            return Term(program, flags, tuple(map(self._read, inputs))), output
        raise _NotUnderstood

    def _lt_comp(self, words: list[str]) -> tuple[Term, str]:
        words = [part for word in words for part in _short_form(word)]
        flags, (direction, dictionary, output, *acx), _ = _split(words, _LT_COMP_VALUED)
        # lt-comp reads the ACX file only for an analyser.
        inputs = tuple(map(self._read, [dictionary, *(acx if direction == "lr" else [])]))
        variants = sorted(re.findall(r"(-[valr])\0([^\0]*)", "\0".join(flags)))
        others = {*flags} - {word for pair in variants for word in pair} - {"-j", "--jobs"}
        flags = (*(word for pair in variants for word in pair), *sorted(others))
        if inputs[0].operation == "as text" and direction == "lr" and not flags:
            return inputs[0].inputs[0], output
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
        flags, files, values = _split(words, valued, kept=_HFST_FILE_OPTIONS)
        flags = tuple(flag for flag in flags if flag not in _CHATTER)
        names = [values[option] for option in ("-i", "-1") if option in values] + files
        if "-2" in values:
            names = [*(names or ["-"]), values["-2"]]
        inputs = tuple(map(self._read, names or ["-"]))
        if program == "hfst-compose-intersect" and len(inputs) != 2:
            raise _NotUnderstood
        if program == "hfst-fst2fst" and flags == ("-O",):
            return Term("unweighted", (), inputs), values.get("-o")
        if program in _SAME_PATHS and set(flags) <= {"-w", "-t"} and len(inputs) == 1:
            return inputs[0], values.get("-o")
        if program == "hfst-invert" and inputs[0].operation == program:
            return inputs[0].inputs[0], values.get("-o")
        return Term(program, flags, inputs), values.get("-o")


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
