"""Small dictionaries compiled by the real tools, and the real runtime's verdicts."""

import re
from pathlib import Path

from apertium_build import fst
from helpers.commands import run

CASES = Path(__file__).parents[1] / "fst/cases"
# A unit that starts with a space, or has letters after its tags.
_VERSIONS_DIFFER = re.compile(r"\^\s|>[^<$]")
_MARKUP = {" ": "<b/>", "+": "<j/>", "~": "<a/>", "*": "<t/>", "?": "<w/>", "$": "<d/>"}


def _side(text):
    def markup(found):
        return f'<s n="{found[1]}"/>' if found[1] else _MARKUP[found[0]]

    return re.sub(r"<([^>]*)>|[ +~*?$]", markup, text)


def _entry(entry):
    if isinstance(entry, str):
        return entry if entry.startswith("<e") else f"<e><i>{_side(entry)}</i></e>"
    left, right, *weight = entry
    attribute = f' w="{weight[0]}"' if weight else ""
    return f"<e{attribute}><p><l>{_side(left)}</l><r>{_side(right)}</r></p></e>"


def dix(main, kind="", **sections):
    """An entry is `text`, `(left, right)`, `(left, right, weight)` or XML. In an lsx dictionary,
    `?` is any letters, `*` any tags and `$` the end of a word."""
    body = "".join(
        f'<section id="{name}" type="standard">{"".join(map(_entry, entries))}</section>\n'
        for name, entries in {"main": main, **sections}.items()
    )
    tags = dict.fromkeys(["n", *re.findall(r'<s n="([^"]*)"', body)])
    sdefs = "".join(f'<sdef n="{tag}"/>' for tag in tags)
    return (
        f"<dictionary{kind}><alphabet>abcdefghijklmnopqrstuvwxyz</alphabet>"
        f"<sdefs>{sdefs}</sdefs>\n{body}</dictionary>\n"
    )


def lsx(entries):
    return dix(entries, ' type="separable"')


def compiled(path, text):
    """`path`, made by lt-comp from the XML or AT&T `text`."""
    source = path.with_suffix(".source")
    source.write_text(text, encoding="utf-8")
    run("lt-comp", "lr", source, path)
    return path


def analyser(folder, analyses, **sections):
    """The file of an analyser with a word of its own for each analysis."""
    entries = [
        (_word(i), each) if isinstance(each, str) else each for i, each in enumerate(analyses)
    ]
    return compiled(folder / "mono.bin", dix(entries, **sections))


def _word(number):
    return "w" + "".join("abcdefghij"[int(digit)] for digit in str(number))


def bidix(folder, entries, **sections):
    return compiled(folder / "bi.bin", dix(entries, **sections))


def analyses(transducer):
    return {analysis for _, analysis in fst.paths(transducer)}


def translatable(candidates, bidix_file, *flags):
    """Those of `candidates` that every supported runtime looks up with no @.

    The installed one is asked, but for the two kinds of unit that only one version takes.
    """
    listed = sorted(candidates)
    text = "".join(f"^{each}$\n" for each in listed)
    units = run("apertium-pretransfer", *flags, stdin=text).stdout
    lines = run("lt-proc", "-b", "-c", bidix_file, stdin=units).stdout.split("\n")[:-1]
    return {
        each
        for each, unit, line in zip(listed, units.split("\n"), lines, strict=False)
        if not re.search(r"(?<!\\)/@", line) and not _VERSIONS_DIFFER.search(unit)
    }


def analyse(file, text, *flags):
    return run("lt-proc", *flags, file, stdin=text + "\n").stdout.strip()


def lt_print(file):
    """What `lt-print -H` prints, without the tab that older versions end each arc with."""
    return run("lt-print", "-H", file).stdout.replace("\t\n", "\n")


def att(*lines):
    """AT&T text from lines whose columns are divided by spaces."""
    return "".join(line.replace(" ", "\t") + "\n" for line in lines)


def lexc(folder, text):
    """An HFST analyser, in the format that languages install."""
    (folder / "a.lexc").write_text(text, encoding="utf-8")
    run("hfst-lexc", "-q", "a.lexc", "-o", "generator.hfst", cwd=folder)
    run("hfst-invert", "generator.hfst", "-o", "inverted.hfst", cwd=folder)
    run("hfst-fst2fst", "-w", "inverted.hfst", "-o", "analyser.hfst", cwd=folder)
    return folder / "analyser.hfst"
