"""Lexicons in lexc. sources/lexc/ has the words of what their compiler reports."""

from __future__ import annotations

import re
from collections.abc import Iterator

from apertium_build.fst import core
from apertium_build.lint.files import Files
from apertium_build.lint.finding import ERROR, NOTE, WARNING, Example, Finding, Fix, checks
from apertium_build.lint.rules.dix import REPEATED_ENTRY
from apertium_build.lint.subject import Subject
from apertium_build.sources import lexc
from apertium_build.sources.places import removal
from apertium_build.support.errors import Problem, Related, did_you_mean, shown

TITLE = "Lexicons: lexc"

# Such as Dir/LR and Use/MT, by which a build picks lines.
_MARK = r"\b[A-Z]\w*/[\w-]+"
_FLAG = r"@([PNRU])\.([^.@]+)(?:\.([^@]*))?@"


def _lexicon(subject: Subject, files: Files) -> lexc.Lexicon:
    return files.once(lexc.load, *subject.paths)


def _entry(lexicon: lexc.Lexicon, start: tuple[int, int]) -> lexc.Entry:
    return lexicon.entries_near(lexicon.paths[start[0]], start[1], start[1] + 1)[-1]


def _marks(lexicon: lexc.Lexicon, entry: lexc.Entry) -> frozenset[str]:
    document = lexicon.document(entry.path)
    comment = document.data[entry.span.end : document.data.index(b"\n", entry.span.end)]
    return frozenset(re.findall(_MARK, comment.decode()))


def _place(entry: lexc.Entry, seen_from: lexc.Entry) -> str:
    return f"line {entry.line}" + (
        "" if entry.path == seen_from.path else f" of {shown(entry.path)}"
    )


@checks("lexc", as_compiler=True)
def _compiler(subject: Subject, files: Files) -> list[Problem]:
    return lexc.findings(_lexicon(subject, files))


@checks("lexc")
def _repeats(subject: Subject, files: Files) -> Iterator[Problem]:
    lexicon = _lexicon(subject, files)
    for group in core.equal_entries(lexicon.parsed):
        firsts: dict[frozenset[str], lexc.Entry] = {}
        for entry in (_entry(lexicon, start) for start in group):
            first = firsts.setdefault(_marks(lexicon, entry), entry)
            if first is entry:
                continue
            named = f'the entry for "{entry.analysis}"' if entry.analysis else "this entry"
            twin = first.span if first.path == entry.path else entry.span._replace(end=0)
            edits = [removal(lexicon.document(entry.path), entry.span, twin)]
            yield REPEATED_ENTRY.at(
                entry.path,
                entry.line,
                f"{named} repeats the one on {_place(first, entry)}",
                "remove one, or fix this copy",
                entry.span,
                related=[Related("the first one", first.path, first.line, first.span)],
                edits=edits if files.wants_edits else (),
            )


@checks("lexc")
def _stems(subject: Subject, files: Files) -> Iterator[Problem]:
    """Two-level rules may make one form of two, so the generator has the last word."""
    lexicon = _lexicon(subject, files).without_lines(subject.options.get("omit", ()))
    for generator in (pipeline[0].path for pipeline in subject.pipelines):
        for earlier, later, analyses in core.rival_stems(lexicon.parsed):
            first, entry = _entry(lexicon, earlier), _entry(lexicon, later)
            for symbols in analyses:
                lemma = "".join(each for each in symbols if not each.startswith("<"))
                tags = [each[1:-1] for each in symbols if each.startswith("<")]
                forms = core.outputs_in_order(files.transducer(generator), lemma, tags)
                if len(forms) > 1:
                    yield _STEM_TWICE.at(
                        entry.path,
                        entry.line,
                        f'"{entry.analysis}" is also entered on {_place(first, entry)}, so '
                        f"{''.join(symbols)} comes out as {'/'.join(forms[:3])}",
                        "remove one, or mark the one that is only to be read with ! Dir/LR",
                        entry.span,
                        related=[Related("the other entry", first.path, first.line, first.span)],
                    )
                    break


@checks("lexc")
def _zeros(subject: Subject, files: Files) -> Iterator[Problem]:
    """A 0 that only lines up the two sides stands on one of them, and beside no digit."""
    lexicon = _lexicon(subject, files)
    for entry in (_entry(lexicon, start) for start in core.entries_with_zero(lexicon.parsed)):
        document = lexicon.document(entry.path)
        sides = [document.text(each) for each in (entry.upper_span, entry.lower_span)]
        bare = [re.sub(r"@[^@]*@|%<.*?%>|%\{.*?%\}|%0", "_", side) for side in sides]
        in_number = [bool(re.search("[1-9]0|0[1-9]", side)) for side in bare]
        in_both = bare[0] == bare[1] and "0" in bare[0] and re.search(r"[^\W0_]", bare[0])
        if in_both or any(in_number):
            at = int(not in_both and not in_number[0])
            yield _DROPPED_ZERO.at(
                entry.path,
                entry.line,
                f'a 0 stands for nothing in lexc, so "{sides[at]}" is read as '
                f'"{(entry.analysis, entry.form)[at]}"',
                "write %0 for the digit",
                (entry.upper_span, entry.lower_span)[at],
            )


@checks("lexc")
def _flags(subject: Subject, files: Files) -> Iterator[Problem]:
    lexicon = _lexicon(subject, files)
    flags = {name: found for name in lexicon.parsed.symbols if (found := re.fullmatch(_FLAG, name))}
    required = [name for name, flag in flags.items() if flag[1] == "R"]
    setters = [
        flag
        for name, flag in (flags.items() if required else ())
        if flag[1] != "R" and lexicon.symbol_uses(name)
    ]
    for name in required:
        _, feature, value = flags[name].groups()
        own = [each for each in setters if each[2] == feature]
        if any(value in (None, each[3]) or each[1] == "N" for each in own):
            continue
        what = f"{feature} to {value}" if value else feature
        near = did_you_mean(name, (f"@R{each[0][2:]}" for each in setters), 0.8)
        hint = f"add @P.{feature}.{value or '…'}@ to an entry that comes before this one"
        for entry in lexicon.entries_with([name])[:1]:
            message = f"no entry sets {what}, so no word gets past {name}"
            hint = f"{near} If not, {hint}" if near else hint
            yield _FLAG_NEVER_SET.at(entry.path, entry.line, message, hint, entry.span)


def _row(name: str, severity: str, explanation: str, wrong: str, right: str) -> Finding:
    return Finding(name, severity, explanation, Example("lexc", wrong, right), _compiler)


def _of_build(name: str, severity: str, explanation: str, wrong: str, right: str) -> Finding:
    return Finding(name, severity, explanation, Example("lexc", wrong, right), None)


_DOG = "dog:dog Noun ;"
_DEFINED = "Definitions\n{}\nLEXICON Root\n< Digit > # ;"

_STEM_TWICE = Finding(
    "stem-entered-twice",
    WARNING,
    """Two entries give one analysis two forms, and the generator writes both, with a `/` between
    them.""",
    Example(
        "lexc",
        "colour:colour Noun ;\ncolour:color Noun ;",
        "colour:colour Noun ;\ncolour:color Noun ; ! Dir/LR",
    ),
    None,
)
_DROPPED_ZERO = Finding(
    "dropped-zero",
    WARNING,
    "In lexc, `0` stands for nothing, even inside a word. The digit is written `%0`.",
    Example("lexc", "b20:b20 Noun ;", "b2%0:b2%0 Noun ;"),
    _zeros,
)
_FLAG_NEVER_SET = Finding(
    "flag-never-set",
    WARNING,
    "A flag diacritic requires a value that no entry sets, so the entry makes no words.",
    Example(
        "lexc",
        "@R.Pre.Yes@do:@R.Pre.Yes@do Noun ;",
        "@P.Pre.Yes@un:@P.Pre.Yes@un Stems ;\n@R.Pre.Yes@do:@R.Pre.Yes@do Noun ;",
    ),
    _flags,
)

FINDINGS = (
    _row(
        "undefined-lexicon",
        WARNING,
        "An entry goes on to a lexicon that does not exist, so it makes no words.",
        "dog:dog Nuon ;",
        _DOG,
    ),
    _row(
        "undeclared-symbol",
        WARNING,
        """A tag, an archiphoneme or a flag diacritic is not among the `Multichar_Symbols`, so it is
        read as separate letters. After an `@`, a `%` protects nothing: write `%@` for the sign.""",
        "so%<avd%>:so # ;",
        "so%<adv%>:so # ;",
    ),
    _row(
        "missing-semicolon",
        WARNING,
        """A lexc entry, or a statement of Constraint Grammar, twol or `.rtx`, has no `;` and runs
        on into the next. It is an error where the compiler notices.""",
        "LEXICON More\nNoun\nStems ;",
        "LEXICON More\nNoun ;\nStems ;",
    )._replace(fix=Fix("adds the `;`", changes_translation=True)),
    _row(
        "unfinished-entry",
        ERROR,
        "An entry has no `;` at its end, or a `!` in its word hides the rest of the line.",
        "dog:dog Noun\nfox:fox Noun ;",
        f"{_DOG}\nfox:fox Noun ;",
    )._replace(fix=Fix("adds the `;` after a lexicon's name", changes_translation=True)),
    _STEM_TWICE,
    _DROPPED_ZERO,
    _FLAG_NEVER_SET,
    _row(
        "one-sided-flag",
        WARNING,
        "A flag diacritic is not at the same place on both sides of the colon.",
        "@P.Pre.Yes@un:un Stems ;",
        "@P.Pre.Yes@un:@P.Pre.Yes@un Stems ;",
    ),
    _row(
        "decomposed-character",
        WARNING,
        """A letter is typed as a base and a combining mark, where text has one character. An entry
        that reads the decomposed spelling of its own lemma is taken to be meant. Below, the first
        `é` is two characters.""",
        "cafe\u0301 Noun ;",
        "café Noun ;",
    ),
    _row(
        "invisible-character",
        WARNING,
        """A word holds a soft hyphen, a no-break space or a similar character. Joiners pass in the
        scripts that use them, and so does any of the `Multichar_Symbols`. Below, the first word has
        a no-break space.""",
        "hot\u00a0dog Noun ;",
        "hot% dog Noun ;",
    ),
    _of_build(
        "letter-not-in-alphabet",
        WARNING,
        """A letter or an archiphoneme of the forms is not in the `Alphabet` of the two-level rules,
        so they cannot see it. It is reported once, where it first stands. Words wholly in another
        script are passed over. Below, the first word has a Cyrillic `о`.""",
        "d\u043eg Noun ;",
        "dog Noun ;",
    ),
    _row(
        "end-as-entry",
        WARNING,
        "`END` at the start of a line ends the file, so all that follows is left out.",
        "LEXICON More\nEND ;",
        "LEXICON More\n# ;",
    ),
    _row(
        "lexicon-in-small-letters",
        NOTE,
        "`Lexicon` is read as `LEXICON`.",
        f"Lexicon More\n{_DOG}",
        f"LEXICON More\n{_DOG}",
    ),
    _row(
        "lexicon-defined-twice",
        ERROR,
        "Two lexicons have one name.",
        f"LEXICON Stems\n{_DOG}",
        f"LEXICON More\n{_DOG}",
    ),
    Finding(
        "unused-lexicon",
        ERROR,
        "No entry leads to the lexicon. It is reported only with `--Werror` in `HFSTLEXCFLAGS`.",
        Example(
            "lexc",
            f"LEXICON More\n{_DOG}",
            f"More ;\nLEXICON More\n{_DOG}",
            {"SConstruct of lexc": 'env["HFSTLEXCFLAGS"] = "--Werror"'},
        ),
        None,
    ),
    _row(
        "malformed-entry",
        ERROR,
        "An entry has too many parts, or too few. A space within a word is written `% `.",
        "hot dog:hot dog Noun ;",
        "hot% dog:hot% dog Noun ;",
    ),
    _row(
        "unescaped-tag",
        ERROR,
        "A tag needs a `%` before each of its brackets.",
        "so<adv>:so # ;",
        "so%<adv%>:so # ;",
    ),
    _row(
        "stray-character",
        ERROR,
        "A character that means something in lexc stands in a word, with no `%` before it.",
        "a>b Noun ;",
        "a%>b Noun ;",
    ),
    _row(
        "faulty-weight",
        ERROR,
        "A weight is not a number.",
        'dog Noun "weight: high" ;',
        'dog Noun "weight: 1.5" ;',
    ),
    _row(
        "faulty-expression",
        ERROR,
        "A regular expression cannot be read.",
        "< [ a | b > Noun ;",
        "< [ a | b ] > Noun ;",
    ),
    _row(
        "faulty-definition",
        WARNING,
        "One of the `Definitions` cannot be read, and is left out.",
        _DEFINED.format("Digit = [ 1 | 2 ;"),
        _DEFINED.format("Digit = [ 1 | 2 ] ;"),
    ),
    _row(
        "malformed-definition",
        ERROR,
        "One of the `Definitions` lacks its `=` or its `;`.",
        _DEFINED.format("Digit [ 1 | 2 ] ;"),
        _DEFINED.format("Digit = [ 1 | 2 ] ;"),
    ),
    _row(
        "outside-lexicon",
        ERROR,
        "Text comes before any `Multichar_Symbols` or `LEXICON` line.",
        "Multichar_symbols %<n%>\nLEXICON Root\ndog%<n%>:dog # ;",
        "Multichar_Symbols %<n%>\nLEXICON Root\ndog%<n%>:dog # ;",
    ),
    _row(
        "no-lexicon",
        ERROR,
        "The file has no `LEXICON`.",
        "Multichar_Symbols %<n%>",
        "Multichar_Symbols %<n%>\nLEXICON Root\ndog%<n%>:dog # ;",
    ),
    _of_build(
        "empty-surface-form",
        ERROR,
        "An entry makes a word with no letters, so `lt-proc` would refuse the analyser.",
        "so%<adv%>: # ;",
        "so%<adv%>:so # ;",
    ),
    _of_build(
        "empty-analysis",
        ERROR,
        "An entry makes a word with no analysis, so `lt-proc` would refuse the generator.",
        ":so # ;",
        "so%<adv%>:so # ;",
    ),
    _of_build(
        "endless-loop",
        ERROR,
        """A loop of entries reads nothing, so `lt-proc` would never finish. In a generator it is a
        warning.""",
        "un: Stems ;",
        "un:un Stems ;",
    ),
    Finding(
        "flag-blocked-in-composition",
        WARNING,
        "Only one source of an `HfstCompose` has a flag diacritic, so the words with it are lost.",
        Example(
            "SConstruct of lexc",
            'env["HFSTCOMPOSEFLAGS"] = ""',
            'env["HFSTCOMPOSEFLAGS"] = "-F"',
            {"lexc": "@P.Pre.Yes@un:@P.Pre.Yes@un Noun ;", "spellrelax": "e (->) é ;"},
        ),
        None,
    ),
)
