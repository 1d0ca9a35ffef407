"""A careless typist, and the findings of the server and of `scons lint` in one form."""

import json
import re
from pathlib import Path

from helpers.commands import scons

_KEYS = [*'<>/"=;:%!#()[]{}\\&\t ', "\n", "\r\n", "\u2028", "a", "é", "ә", "𐐀", "<e>", "LEXICON "]
_SEVERITIES = {1: "error", 2: "warning", 3: "note"}


def type_at_random(editor, path, chance, rounds):
    """Each round makes a few edits and asks questions. It is undone if it leaves an error."""
    for _ in range(rounds):
        undo = []
        is_careful = chance.random() < 0.5
        for _ in range(chance.randint(1, 3)):
            text = editor.texts[path]
            start, end, new = (_typo if is_careful else _any_edit)(text, chance)
            editor.splice(path, start, end, new)
            undo.append((start, start + len(new), text[start:end]))
            ask = chance.choice([editor.hover, editor.definitions, editor.completions])
            chance.choice([ask, ask, editor.references, editor.actions])(path, start)
        if any(each.severity == 1 for each in editor.findings(path)):
            for step in reversed(undo):
                editor.splice(path, *step)


def _any_edit(text, chance):
    start = chance.randrange(len(text))
    end = min(len(text), start + chance.choice([0, 0, 1, 5, 200]))
    # No editor puts its cursor between a CR and its LF.
    start, end = (at - (text[at - 1 : at + 1] == "\r\n") for at in (start, end))
    return start, end, chance.choice(["", *_KEYS])


def _typo(text, chance):
    """A letter twice in a name or a lemma, or a line twice."""
    at = chance.randrange(len(text))
    start = text.rfind("\n", 0, at) + 1
    word = re.compile(r'(?:<[lri]>|(?:tags|lemma|part|v)=")(\w)|\((\w)').search(text, at)
    if word and chance.random() < 0.7:
        return word.end(), word.end(), word[word.lastindex]
    return start, start, text[start : text.find("\n", at) + 1]


def of_server(editor, path):
    return sorted(
        (each.range.start.line + 1, _SEVERITIES[each.severity], each.message.split("\n")[0])
        for each in editor.findings(path)
    )


def of_scons_lint(folder):
    """By file."""
    found = {}
    for each in json.loads(scons(folder, "-Q", "lint", "--all", "--json").stdout)["findings"]:
        row = each["line"] or 1, each["severity"], each["message"]
        found.setdefault(Path(folder, each["file"] or "").resolve(), []).append(row)
    return {path: sorted(rows) for path, rows in found.items()}
