"""Two-level rules. sources/twol/ has the words of what their compiler reports."""

from __future__ import annotations

from collections.abc import Iterator

from apertium_build.lint.files import Files
from apertium_build.lint.finding import WARNING, Example, Finding, checks
from apertium_build.lint.subject import Subject
from apertium_build.sources import twol
from apertium_build.sources.places import span_of
from apertium_build.sources.twol.suggestions import name_hint
from apertium_build.support.errors import Problem

TITLE = "Two-level rules"


@checks("twol", as_compiler=True)
def _compiler(subject: Subject, files: Files) -> list[Problem]:
    rules = files.once(twol.load, subject.path)
    return rules.errors() or rules.warnings()


@checks("twol")
def _centres(subject: Subject, files: Files) -> Iterator[Problem]:
    """A rule may bring in a symbol that the Alphabet lacks, but some word must have it."""
    rules = files.once(twol.load, subject.path)
    outline = rules.outline
    declared = outline.symbols("alphabet") | {m.typed for _, each in outline.sets for m in each}
    new = {
        mention.lexical
        for mention in outline.mentions
        if mention.role == "centre" and mention.lexical.kind == "symbol"
        if mention.lexical.typed not in declared
    }
    if not new or not subject.pipelines or outline.errors:
        return
    lexicon = b"".join(files.document(part.path).data for part in subject.pipelines[0])
    lexicon = lexicon.translate(None, b"%\\")
    told = {each.line for each in rules.warnings() if each.kind == _UNKNOWN_SYMBOL.name}
    for term in sorted(new):
        if term.text.encode().translate(None, b"%\\") not in lexicon and term.line not in told:
            yield _UNKNOWN_SYMBOL.at(
                subject.path,
                term.line,
                f'"{term.typed}" is in neither the Alphabet nor the lexicon, '
                "so this rule does nothing for it",
                name_hint(term.typed, declared) or "write the symbol as the lexicon has it",
                span_of(rules.document, term.line, term.typed),
            )


def _row(name: str, explanation: str, wrong: str, right: str) -> Finding:
    return Finding(name, WARNING, explanation, Example("twol", wrong, right), _compiler)


_RULE = '"Harmony"\n%{{A%}}:e <=> {} _ ;'
_WHOLE = 'Alphabet a b a:b ;\n{}\nRules\n"One"\na:b <=> X _ ;'

_UNKNOWN_SYMBOL = _row(
    "twol-unknown-symbol",
    """A rule or a set has a symbol that the `Alphabet` lacks, such as a Latin letter for a Cyrillic
    one, or a variable that no `where` gives values to. `hfst-twolc` takes it for a new symbol.""",
    '"Harmony"\nVx:Vy <=> e _ ;',
    '"Harmony"\nVx:Vy <=> e _ ;\n  where Vx in ( %{A%} ) Vy in ( e ) matched ;',
)

FINDINGS = (
    _UNKNOWN_SYMBOL,
    _row(
        "twol-unknown-set",
        "A name is nearly that of a set, or is used above its definition, so it matches nothing.",
        _RULE.format("Vowle"),
        _RULE.format("Vowel"),
    ),
    _row(
        "twol-undeclared-pair",
        "Only a context has this pair, which is then allowed everywhere.",
        _RULE.format("%{A%}"),
        _RULE.format("%{A%}:"),
    ),
    _row(
        "twol-lone-zero",
        "A context has `0`, which may stand between any two symbols, where `:0` is meant.",
        _RULE.format("e 0"),
        _RULE.format("e :0"),
    ),
    _row(
        "twol-empty-centre",
        "A rule's centre matches no pair, so the rule does nothing.",
        '"Drop"\nVowel:0 <=> e _ ;',
        '"Drop"\ne:0 <=> e _ ;',
    ),
    Finding(
        "twol-conflict",
        WARNING,
        "Two `<=` rules demand different forms in one place, so such words get no form at all.",
        Example(
            "twol",
            '"Front"\n%{A%}:e <= i _ ;\n"Back"\n%{A%}:a <= _ s ;',
            '"Front"\n%{A%}:e <= i _ ;\n"Back"\n%{A%}:a <= _ s ;\n  except i _ ;',
        ),
        None,
    ),
    _row(
        "twol-decomposed-character",
        "A letter and its accent are two characters, as in the first `é` below.",
        _RULE.format("e\u0301"),
        _RULE.format("é"),
    ),
    _row(
        "twol-invisible-character",
        """A symbol holds a no-break space, a zero-width character or a similar one. Below, the
        first context has a no-break space.""",
        _RULE.format("e\u00a0s"),
        _RULE.format("e s"),
    ),
    _row(
        "twol-defined-twice",
        "A set or a definition has the name of another, and only one of them counts.",
        _WHOLE.format("Sets\nX = a ;\nX = b ;"),
        _WHOLE.format("Sets\nX = a b ;"),
    ),
    _row(
        "twol-circular",
        "A definition uses itself, and there it matches nothing.",
        _WHOLE.format("Definitions\nX = b | b X ;"),
        _WHOLE.format("Definitions\nX = b+ ;"),
    ),
    Finding(
        "twol-syntax",
        WARNING,
        "A mistake of syntax that `hfst-twolc` lets pass.",
        Example("twol", _RULE.format("e") + "\nend", _RULE.format("e")),
        None,
    ),
)
