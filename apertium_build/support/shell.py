"""Just enough of the shell's grammar to see which programs a command runs, and on which files."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Iterator
from typing import NamedTuple

_TOKEN = re.compile(
    r"""(?P<comment>\#[^\n]*)
      | (?P<operator>&&|\|\||\d?>>|\d?>&\d|\d?[<>]|[|;&()])
      | (?P<word>(?:'[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`|\$\([^()]*\)|\\.|[^\s'"`\\|;&()<>])+)
      | (?P<stray>\S)""",
    re.VERBOSE | re.DOTALL,
)
# The command inside `...` or $(...).
_SUBSTITUTION = re.compile(r"((?<=`)[^`']+(?=`)|(?<=\$\()[^()']+(?=\)))")
_BEFORE_A_PROGRAM = {"if", "then", "else", "elif", "while", "until", "do", "!", "{", "env", "exec"}
_KEYWORDS = {"if", "for", "while", "until", "case", "{", "cd", "eval", "exec", "export", "set"}


class SimpleCommand(NamedTuple):
    """One program with its arguments, and the files to which its streams are redirected."""

    words: list[str]
    stdin: str | None = None
    stdout: str | None = None


Pipeline = list[SimpleCommand]


def tidy(line: str) -> str:
    """One recipe line as a person would type it: unfolded, with no comment and no idle `echo`."""
    line = re.sub(r"`echo ([\w@./+-]+)`", r"\1", line.replace("\\\n\t", "\\\n"))
    tidied, end = "", 0
    for token in _TOKEN.finditer(line := line.replace("\\\n", "")):
        if not token["comment"]:
            tidied += " " * (token.start() > end) + token[0]
            end = token.end()
    return tidied.strip()


def split(line: str) -> list[str]:
    """The words of one command, unquoted and not expanded. An open quote is taken as text."""
    try:
        return shlex.split(line) if re.search(r"""['"\\]""", line) else line.split()
    except ValueError:
        return line.split()


def programs(text: str) -> list[str]:
    """The program of each command in the text, those in substitutions included."""
    found: list[str] = []
    starts_command, end = True, 0
    for token in _TOKEN.finditer(text := text.replace("\\\n", " ")):
        starts_command |= "\n" in text[end : token.start()]
        word, end = token["word"], token.end()
        if token["operator"]:
            starts_command = token["operator"] in ("|", "||", "&&", "&", ";", "(")
        elif word:
            if starts_command and word not in _BEFORE_A_PROGRAM and not re.match(r"\w+=", word):
                starts_command = False
                found += re.findall(r"\A[\w./][\w./+-]*\Z", _literal(word) or "")
            if not word.startswith("'"):
                for inner in _SUBSTITUTION.split(word)[1::2]:
                    found += programs(inner)
    return list(dict.fromkeys(found))


def looked_for(text: str) -> list[str]:
    """The programs of which the text asks whether they are installed."""
    asking = r"command +-[vV]|which|type(?: +-[pP])?|hash"
    return re.findall(rf"(?<![\w./-])(?:{asking}) +([\w.+-]+)", text)


def words(line: str) -> Iterator[str]:
    """Each word that is plain text, unquoted, and the value in each such `name=value`."""
    for token in _TOKEN.finditer(line):
        if token["word"] and (word := _literal(token["word"])) is not None:
            yield word
            if "=" in word:
                yield word.partition("=")[2]
        elif token["word"]:
            for inner in _SUBSTITUTION.split(token["word"])[1::2]:
                yield from words(inner)


def rewrite(
    line: str, replacement: Callable[[str], str | None], rest: Callable[[str], str] = str
) -> str:
    """`line` with each of `words(line)` that has a replacement replaced; `rest` gets the others."""

    def rewritten(token: re.Match[str]) -> str:
        if token["word"] and (word := _literal(token["word"])):
            if (new := replacement(word)) is not None:
                return new
            option, equals, value = word.partition("=")
            if value and (new := replacement(value)) is not None:
                return rest(shlex.quote(option)) + equals + new
        elif token["word"] and word is None:
            pieces = enumerate(_SUBSTITUTION.split(token["word"]))
            return "".join(rewrite(p, replacement, rest) if at % 2 else rest(p) for at, p in pieces)
        return rest(token[0])

    return _TOKEN.sub(rewritten, line)


def pipelines(line: str) -> list[Pipeline] | None:
    """The pipelines that run one after another, or None if the line does anything cleverer."""
    found: list[Pipeline] = [[SimpleCommand([])]]
    tokens = _TOKEN.finditer(line)
    for token in tokens:
        operator, pipeline = token["operator"], found[-1]
        if operator in ("&&", ";"):
            found.append([SimpleCommand([])])
        elif operator == "|":
            pipeline.append(SimpleCommand([]))
        elif operator in ("<", ">", "2>"):
            name = _literal(next(tokens, token)["word"] or "$")
            if name is None:
                return None
            if operator != "2>":
                call = pipeline[-1]
                pipeline[-1] = (
                    call._replace(stdin=name) if operator == "<" else call._replace(stdout=name)
                )
        elif token["word"] and (word := _literal(token["word"])) is not None:
            if not pipeline[-1].words and (word in _KEYWORDS or "=" in word):
                return None
            pipeline[-1].words.append(word)
        else:
            return None
    found = [pipeline for pipeline in found if pipeline != [SimpleCommand([])]]
    return found if all(call.words for pipeline in found for call in pipeline) else None


def command_texts(line: str) -> list[list[str]] | None:
    """The text of each command of each pipeline, or None if they cannot run apart."""
    found: list[list[str]] = [[]]
    start = 0
    for token in _TOKEN.finditer(line):
        operator, is_first = token["operator"], not line[start : token.start()].strip()
        if token["stray"] or operator in ("||", "&", "(", ")"):
            return None
        if is_first and (token[0] in _KEYWORDS or "=" in token[0]):
            return None
        if operator in ("|", "&&", ";"):
            found[-1].append(line[start : token.start()].strip())
            found += [[]] * (operator != "|")
            start = token.end()
    found[-1].append(line[start:].strip())
    return [pipeline for pipeline in found if pipeline != [""]]


def redirected(line: str) -> Iterator[str]:
    """The files that `>`, `>>` or an option `-o` write."""
    previous = ""
    for token in _TOKEN.finditer(line):
        if previous in (">", ">>", "-o") and (name := _literal(token["word"] or "$")):
            yield name
        previous = token[0]


def _literal(word: str) -> str | None:
    """The word's text, unless the shell would expand something in it."""
    outside_single = re.sub(r"""("(?:\\.|[^"\\])*")|'[^']*'|\\.""", r"\1", word)
    outside_any = re.sub(r'"(?:\\.|[^"\\])*"', "", outside_single)
    if re.search(r'`|\$(?!")', outside_single) or re.search(r"[*?\[]", outside_any):
        return None
    return "".join(shlex.split(word))
