"""Reading what the programs that apply rules print when they are told to trace."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from apertium_build.pipeline.stages import Pipeline, Stage
from apertium_build.sources import stream
from apertium_build.sources.stream import Form

_CG_MARK = re.compile(r"[< ]([A-Z][A-Z-]+)(?:\([^)]*\))?:(\d+)(:[^<>\s]+)?(?=[>\s]|$)")
_MATCHED = re.compile(r"(?m)^apertium-\w+: (?:Matched rule|Rule) (\d+) line \d+ (.*)$")
_RECURSIVE = re.compile(r"(?m)^Applying (output )?rule \d+ \((?:(.*) - )?line (\d+)\): (.*)$")
_SELECTION = re.compile(
    r"""(?m)^\[POS\]\ (?P<word>\d+)
      | ^(?P<flush>FLUSH:)
      | ^id:\s+<(?P<rule>\d+)>
      | ^\#\[(?P<voted>\d+)\]SCORE\ \S+\ /\ (?P<vote>.*)
      | ✔\S*\s+>>>\ (?P<at>\d+)\ ->\ (?P<fits>.*)\ ->\ (?P<score>\S+)
      | ^\d+:(?P<verb>SELECT|REMOVE):(?P<weight>[^:]+):(?P<source>.*):\d+:(?P<target>.*)""",
    re.VERBOSE,
)


class Firing(NamedTuple):
    """One use of a rule. Grammars and recursive transfer give its line, the others its number."""

    number: int
    name: str
    words: str
    # The units that it acted on, by their order in the stage's input.
    positions: tuple[int, ...]


def firings(pipeline: Pipeline, stage: Stage, given: str) -> list[Firing]:
    """The rules that act on `given` in a stage of Constraint Grammar, selection or transfer."""
    flags = {"rtx-proc": ["-r"], "lrx-proc": ["-t", "-d"]}.get(stage.program, ["-t"])
    for flag in flags:
        stage = stage.with_flag(flag)
    finished = pipeline.attempt(stage, given + "\n")
    if stage.program in ("cg-proc", "vislcg3"):
        return list(_of_grammar(finished.output))
    if stage.program == "lrx-proc":
        return list(_of_selection(finished.errors))
    reader = _of_recursive if stage.program == "rtx-proc" else _of_transfer
    return list(reader(finished.errors, [unit[0] for unit in stream.units(given)]))


def _of_grammar(output: str) -> Iterator[Firing]:
    """Each reading is tagged KEYWORD:LINE by the rules that touched it."""
    cohorts = re.findall(r'(?m)^;?\s*"<(.*)>".*\n((?:;?[ \t]+".*\n)*)', output) or [
        (Form.parse(unit[0].lstrip("¬")).lemma, "/".join(unit)) for unit in stream.units(output)
    ]
    for at, (word, readings) in enumerate(cohorts):
        for keyword, line, name in _CG_MARK.findall(readings):
            yield Firing(int(line), keyword + name, word, (at,))


def _of_selection(printed: str) -> Iterator[Firing]:
    """-t gives each choice and its weight, and -d the rules whose weights added up to that."""
    voters: dict[tuple[str, str], list[int]] = defaultdict(list)
    fitting: list[re.Match[str]] = []
    rule, was_flushed = 0, False
    # How many words have been read, and the program's own number for the last of them.
    read = last = 0
    for found in _SELECTION.finditer(printed):
        if found["word"] and was_flushed:  # Positions start from 0 again.
            voters, fitting, was_flushed = defaultdict(list), [], False
        was_flushed |= bool(found["flush"])
        if found["word"]:
            read, last = read + 1, int(found["word"])
        elif found["rule"]:
            rule = int(found["rule"])
        elif found["vote"]:
            voters[found["voted"], found["vote"]].append(rule)
        elif found["fits"]:
            fitting = [each for each in fitting if each["at"] == found["at"]] + [found]
        elif found["verb"]:
            verb, target = found["verb"].lower(), Form.parse(found["target"])
            for each in fitting:
                operation, _, pattern = each["fits"].partition(">")
                is_meant = pattern.partition("<")[0].lower() in ("", target.lemma.lower())
                if operation == f"<{verb}" and each["score"] == found["weight"] and is_meant:
                    for number in voters[each["at"], each["fits"]]:
                        action = f'{verb}s "{target.lemma}"'
                        at = read - 1 - last + int(each["at"])
                        yield Firing(number, action, Form.parse(found["source"]).lemma, (at,))


def _of_transfer(printed: str, given: list[str]) -> Iterator[Firing]:
    """Every match is printed, but one is applied only if no longer match follows from it."""
    matches, start = _MATCHED.findall(printed), 0
    for (number, words), (_, later) in zip(matches, [*matches[1:], ("", "")], strict=False):
        if not later.startswith(f"{words} "):
            positions = next(_places(words, given, start), ())
            start = positions[-1] + 1 if positions else start
            yield Firing(int(number), "", _lemmas(words), positions)


def _of_recursive(printed: str, given: list[str]) -> Iterator[Firing]:
    """Rules are tried in parses that are dropped later. Only the chosen one's are output."""
    uses = _RECURSIVE.findall(printed)
    for is_output, name, line, detail in [use for use in uses if use[0]] or uses:
        chunk, arrow, words = detail.partition(" -> ") if is_output else ("", "", detail)
        title = " ".join(filter(None, [arrow and Form.parse(chunk).part_of_speech, "rule"]))
        title += f" ({name})" if name else ""
        # The order of these lines does not tell apart two phrases that are the same.
        positions = tuple(at for place in _places(words or chunk, given, 0) for at in place)
        yield Firing(int(line), title, _lemmas(words or chunk), positions)


def _places(words: str, given: list[str], start: int) -> Iterator[tuple[int, ...]]:
    """Each run of the `given` units, from `start` on, that a trace would print as `words`."""
    wanted, plain = _lemmas(words), stream.unescape(words)
    for first in range(start, len(given)):
        spelt = ""
        for last in range(first, len(given)):
            spelt = f"{spelt} {Form.parse(given[last]).lemma}".lstrip()
            if not wanted.startswith(spelt) or stream.unescape(given[last]) not in plain:
                break
            if spelt == wanted:
                yield tuple(range(first, last + 1))
                break


def _lemmas(words: str) -> str:
    """The source lemmas of units, of the words in chunks, or of bare source/target pairs."""
    if units := stream.units(words):
        return " ".join(Form.parse(unit[0]).lemma for unit in units)
    return stream.unescape(re.sub(r"(?<!\\)/(?:\*\S*|[^</]*)|<[^>]*>", "", words)).strip()
