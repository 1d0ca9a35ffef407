"""Finding the entry behind a path that lt-proc cannot use."""

from __future__ import annotations

from apertium_build.fst import core
from apertium_build.sources.lexc.lexicon import Lexicon
from apertium_build.support.errors import Problem, StrPath, shown

_WORDING = {
    "empty": (
        "empty-{kind}",
        "{subject} makes a word with no {side}, so lt-proc would refuse the {tool}",
        "give it one, {place} the colon",
    ),
    "space": (
        "leading-space",
        "{subject} starts a {side} with a space, so lt-proc would refuse the {tool}",
        "delete the space",
    ),
    "loop": (
        "endless-loop",
        "{subject} is on a loop that adds nothing to the {side}, so lt-proc would never finish",
        "give it a {side}, or lead it to a lexicon that does not come back here",
    ),
}


def unusable_path_problem(
    transducer: core.Hfst, path: StrPath, lexicon: Lexicon | None, *, is_analyser: bool
) -> Problem | None:
    """Why lt-proc could not run the transducer at `path`, at the line of `lexicon` to blame.

    Only the finished transducer can tell, since rules add and delete letters, and forbid words.
    """
    if not (found := transducer.unusable_path()):
        return None
    fault, _, written, focus = found
    words = (
        {"side": "surface form", "kind": "surface-form", "tool": "analyser", "place": "after"}
        if is_analyser
        else {"side": "analysis", "kind": "analysis", "tool": "generator", "place": "before"}
    )
    steps = lexicon.trace(written, upper=is_analyser) if lexicon else []
    if lexicon and not steps:
        # Other steps may have added a tag of their own.
        known = set(lexicon.parsed.symbols)
        steps = lexicon.trace([each for each in written if each in known], upper=is_analyser)
    words["subject"] = "this entry" if steps else "a path"
    kind, message, hint = (
        text.format(**words).replace("a analysis", "an analysis") for text in _WORDING[fault]
    )
    if written:
        hint += f'\nthe word is "{"".join(written)}"'
    # A generator's loop troubles only the words that reach it, which may never be asked for.
    severity = "warning" if fault == "loop" and not is_analyser else "error"
    if not steps:
        return Problem(message, hint, path, None, severity, kind)

    blamed = max(number for number, (_, position) in enumerate(steps) if position <= focus)
    if not written:
        blamed = len(steps) - 1
    elif fault == "empty" and blamed > 0 and written[0].startswith("<"):
        blamed -= 1  # Tags with no stem: the entry that leads to them is at fault.
    entry = steps[blamed][0]
    places = dict.fromkeys(
        str(each.line) if each.path == entry.path else f"{shown(each.path)}:{each.line}"
        for each, _ in steps
    )
    if len(places) > 1:
        hint += f"\nit is made by lines {', '.join(places)}"
    return Problem(message, hint, entry.path, entry.line, severity, kind)
