"""Whether the mistakes that no tool reports are found at their lines, in released packages.

Each kind is planted at random places in copies of the corpus, and `scons lint` must name the file,
the line and the finding. The corpus has no lexd lexicon and no .rtx, so those two go into the
templates of `init`. Places where the change would be no mistake are not drawn: the real tools
are asked which words translate, and which of two translations wins.
"""

from __future__ import annotations

import argparse
import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from targets import corpus

DECLARATIONS = {
    "afr": 'Language("afr", version="0.2.0")',
    "nld": 'Language("nld", version="0.2.0")',
    "afr-nld": 'Pair("afr-nld", version="0.3.0", requires=["apertium-afr", "apertium-nld"])',
    "kaz": 'Language("kaz", version="0.1.0")',
    "tat": 'Language("tat", version="0.1.0")',
    "kaz-tat": 'Pair("kaz-tat", version="0.2.1", requires=["apertium-kaz", "apertium-tat"])',
    "es-ro": 'Pair("es-ro", version="0.7.5")',
}
NOUNS = (
    r'<e> *<p> *<l>(\w{6,})<s n="n"/></l> *<r>(\w{6,})<s n="n"/>(?:<s n="(?:m|f|nt)"/>)?</r>.*</e>'
)
Change = Callable[[re.Match[str]], str] | str


class Planter:
    """A change stays on its line, so that no line moves."""

    def __init__(self, top: Path, seed: int, times: int) -> None:
        self.top, self.chance, self.times = top, random.Random(seed), times
        self.planted: list[tuple[str, str, int | None, str]] = []

    def path(self, pattern: str) -> Path:
        return next(self.top.glob(f"apertium-{pattern}"))

    def plant(
        self,
        row: str,
        name: str,
        pattern: str,
        old: str,
        new: Change,
        fits: Callable[[re.Match[str]], object] = bool,
        times: int = 0,
    ) -> None:
        path = self.path(pattern)
        text, file = path.read_text("utf-8"), str(path.relative_to(self.top))
        in_use = re.sub(r"(?s)<!--.*?-->", lambda c: re.sub(r"[^\n]", " ", c[0]), text)
        places, chosen = list(re.finditer(old, in_use, re.MULTILINE)), []
        self.chance.shuffle(places)
        for found in places:
            line = text.count("\n", 0, found.start()) + 1
            if all(each[1:3] != (file, line) for each in self.planted) and fits(found):
                chosen.append(found)
                self.planted.append((row, file, line, name))
            if len(chosen) == (times or self.times):
                break
        assert chosen, row
        for found in sorted(chosen, key=lambda each: -each.start()):
            changed = new(found) if callable(new) else found.expand(new)
            text = text[: found.start()] + changed + text[found.end() :]
        path.write_text(text, encoding="utf-8")

    def run(self, package: str, command: str, text: str) -> str:
        folder = self.top / f"apertium-{package}"
        done = subprocess.run(
            command.split(), input=text, cwd=folder, capture_output=True, text=True
        )
        return done.stdout.strip()

    def is_plain(self, pair: str, source: str, target: str) -> bool:
        """Whether the word translates to just this, and no rule names it."""
        looked_up = self.run(pair, f"lt-proc -b {pair}.autobil.bin", f"^{source}<n>$")
        rules = "".join(p.read_text("utf-8") for p in self.path(pair).glob("*.[lt][r123]x"))
        is_named = f'"{source}"' in rules or f'"{target}"' in rules
        analysed = self.run(pair, f"lt-proc {pair}.automorf.bin", source)
        return looked_up.count("/") == 1 and f"/{source}<n>" in analysed and not is_named


def in_bidixes(planter: Planter) -> None:
    for pair in ("afr-nld", "kaz-tat"):
        bidix = f"{pair}/*.{pair}.dix"

        def is_plain(found: re.Match[str], pair: str = pair) -> bool:
            return planter.is_plain(pair, found[1], found[2])

        def forgotten(found: re.Match[str]) -> str:
            return found[0].replace(f"<r>{found[2]}", f"<r>{found[2][::-1]}{found[2]}")

        planter.plant("forgotten word", "not-in-monodix", bidix, NOUNS, forgotten, is_plain)

    def without_gender(found: re.Match[str]) -> str:
        return re.sub('<s n="(m|f|nt)"/>', "", found[0])

    def needs_gender(found: re.Match[str]) -> bool:
        generated = planter.run("afr-nld", "apertium -d . afr-nld", found[1])
        is_sound = generated == found[2] and planter.is_plain("afr-nld", found[1], found[2])
        return found[0] != without_gender(found) and is_sound

    bidix = "afr-nld/*.afr-nld.dix"
    planter.plant("missing gender", "tag-not-given", bidix, NOUNS, without_gender, needs_gender)
    # lt-proc lists first the translation that it has finished writing first.
    planter.plant(
        "second translation",
        "translation-takes-over",
        bidix,
        NOUNS,
        r'\g<0><e r="LR"><p><l>\1<s n="n"/></l><r>oog<s n="n"/></r></p></e>',
        lambda m: len(m[2]) > len(m[1]) and planter.is_plain("afr-nld", m[1], m[2]),
    )


def in_modes(planter: Planter) -> None:
    rules = planter.chance.choice(
        [planter.path(each) for each in ("afr-nld/*.nld-afr.lrx", "kaz-tat/*.tat-kaz.lrx")]
    )
    modes, way = rules.with_name("modes.xml"), rules.name.split(".")[1]
    stage = r'<program name="[^"]*"[^>]*>\s*<file name="{}"\s*/>\s*</program>'
    text = re.sub(stage.format(f"{way}.(?:autolex|lrx).bin"), "", modes.read_text("utf-8"))
    modes.write_text(text, encoding="utf-8")
    unread = str(rules.relative_to(planter.top))
    planter.planted.append(("unread rules", unread, None, "no-mode-reads"))

    modes = planter.path("es-ro/modes.xml")
    way = planter.chance.choice(["es-ro", "ro-es"])
    text = re.sub(stage.format(f"{way}.autopgen.bin"), "", modes.read_text("utf-8"))
    modes.write_text(text, encoding="utf-8")
    start = text.rindex("<program", 0, text.index(f"{way}.autogen", text.index(f'name="{way}" ')))
    line = text.count("\n", 0, start) + 1
    planter.planted.append(("wake-up mark", "apertium-es-ro/modes.xml", line, "no-post-generator"))


def in_rules(planter: Planter) -> None:
    plant = planter.plant
    plant(
        "chunk's tag", "chunk-lacks-tag", "es-ro/*.es-ro.t1x", r'<lit-tag v="\d"', '<lit-tag v="19"'
    )
    gender = r'<def-attr n="(?:a_)?(?:gen|gender|nbr|number)"[^>]*>'
    item = r'\g<0><attr-item tags="n"/>'
    plant("part of speech", "attribute-takes-part-of-speech", "es-ro/*.es-ro.t1x", gender, item)
    let = r'<let>(<clip pos="\d" side="tl" part="(?!lem|whole|tags)\w+"/>)<lit-tag v="\w+"/></let>'
    emptied = r'<let>\1<lit v=""/></let>\g<0>'
    plant("let", "let-on-empty-clip", "kaz-tat/*.kaz-tat.t1x", let, emptied)

    made = planter.path("afr-nld/*.afr-nld.t1x").read_text("utf-8")
    chunks = re.findall(
        r'(?s)<chunk name="(\w+)".*?>(.*?)</chunk>', re.sub(r"(?s)<!--.*?-->", "", made)
    )
    t3x = "afr-nld/*.afr-nld.t3x"
    taken = planter.path(t3x).read_text("utf-8")
    name = planter.chance.choice(
        [n for n, b in chunks if b.count("<lu>") > 1 and f'"{n}"' not in taken]
    )
    category = f'<def-cat n="planted"><cat-item name="{name}"/></def-cat>'
    planter.path(t3x).write_text(
        taken.replace("<section-def-cats>", f"<section-def-cats>{category}")
    )
    action = '<action><out><lu><clip pos="1" part="whole"/></lu></out></action>'
    rule = rf'<rule><pattern><pattern-item n="planted"/></pattern>{action}</rule>\g<0>'
    plant("postchunk", "postchunk-drops-words", t3x, r"<rule\b", rule, times=1)

    lemmas = re.findall(r"(?m)^(\w{7,}):\1 N1 ;", planter.path("kaz/*.kaz.lexc").read_text("utf-8"))
    bidix = planter.path("kaz-tat/*.kaz-tat.dix").read_text("utf-8").lower()
    trimmed = [each for each in planter.chance.sample(lemmas, 50) if each.lower() not in bidix]
    plant(
        "trimmed context",
        "context-never-matches",
        "kaz-tat/*.kaz-tat.lrx",
        r"<rule\b[^>]*>",
        lambda found: f'{found[0]}<match lemma="{trimmed.pop()}"/>',
    )
    plant("set twice", "repeated-set", "nld/*.rlx", r"^LIST \w+ = [^#;\n]*;", r"\g<0> \g<0>")
    plant("rule twice", "repeated-rule", "kaz/*.rlx", r"^(SELECT|REMOVE) [^#;\n]*;", r"\g<0> \g<0>")
    rtx = "aaa-bbb/*.aaa-bbb.rtx"
    plant("rtx output", "unknown-tag", rtx, r"\{ %1 \}", "{ %1[number=sgg] }")


def in_lexicons(planter: Planter) -> None:
    plant, stem = planter.plant, r"^(\w{6,}):\1 N1 ;(?!.*/)"
    for code in ("kaz", "tat"):
        lexc, twol = f"{code}/*.{code}.lexc", f"{code}/*.{code}.twol"
        plant("dropped character", "dropped-zero", lexc, stem, r"\g<1>10:\g<1>10 N1 ;")
        plant("stem twice", "repeated-entry", lexc, stem, r"\g<0> \g<0>")
        plant("stem twice", "stem-entered-twice", lexc, stem, r"\g<0> \1:\1т N1 ;")
        path = planter.path(lexc)
        flags = [f"@R.Planted.V{number}@" for number in range(planter.times)]
        declared = f"Multichar_Symbols {' '.join(flags)}"
        path.write_text(path.read_text("utf-8").replace("Multichar_Symbols", declared, 1), "utf-8")

        def flagged(found: re.Match[str], flags: list[str] = flags) -> str:
            return "{0}{1}:{0}{1} N1 ;".format(flags.pop(), found[1])

        plant("flag", "flag-never-set", lexc, stem, flagged)
        rule = r'^"[^"\n]*"'
        for centre in ("%{Q%}:а", "Qx:Qy"):
            new = rf'"Planted" {centre} <=> а _ ; \g<0>'
            plant("twol centre", "twol-unknown-symbol", twol, rule, new, times=1)
    plant("lexd filter", "undefined-filter-tag", "aaa/*.lexd", r"^(Noun|Verb) ", r"\1[cuont] ")


def lay_out(top: Path) -> None:
    head = "import apertium_build\napertium_build.Environment()."
    for code, declaration in DECLARATIONS.items():
        (package := top / f"apertium-{code}").mkdir()
        for path in filter(Path.is_file, (corpus() / package.name).iterdir()):
            shutil.copyfile(path, package / path.name)
        (package / "SConstruct").write_text(f"{head}{declaration}\n")
    for arguments in ("aaa --analyser=lexd", "bbb", "aaa-bbb --transfer=rtx"):
        command = [sys.executable, "-m", "apertium_build", "init", *arguments.split()]
        subprocess.run(command, cwd=top, check=True, capture_output=True)


def findings(top: Path) -> set[tuple[str, int | None, str]]:
    found = set()
    for pair in sorted(top.glob("apertium-*-*")):
        command = [sys.executable, "-m", "SCons", "-Q", "-k", "lint", "--json"]
        answer = json.loads(subprocess.run(command, cwd=pair, capture_output=True).stdout)
        for each in answer["findings"]:
            file = (pair / (each["file"] or "")).resolve().relative_to(top.resolve())
            found.add((str(file), each["line"], each["name"]))
            if each["severity"] == "error":
                print(f"{file}:{each['line']}: error: {each['message']}")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--times", type=int, default=3, help="places for each kind in each file")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        top = Path(folder)
        lay_out(top)
        findings(top)
        planter = Planter(top, args.seed, args.times)
        for plant in (in_bidixes, in_rules, in_lexicons, in_modes):
            plant(planter)
        found = findings(top)
    missed = [each for each in planter.planted if each[1:] not in found]
    for row, count in Counter(each[0] for each in planter.planted).items():
        print(f"{row}: {count - sum(each[0] == row for each in missed)} of {count}")
    for row, file, line, name in missed:
        print(f"missed: {file}:{line}: {name} ({row})")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
