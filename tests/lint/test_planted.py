"""Mistakes planted at random places in released packages are each reported at their line."""

import json
import os
import random
import re

import pytest
from helpers.commands import copy_sources, declare, scons

SEED = int(os.environ.get("APERTIUM_BUILD_SEED", "1"))
VARIANTS = {"pt": ["pt", "pt_PT"], "pt_BR": ["br", "pt_BR"]}
DECLARATIONS = {
    "afr": 'env.Language("afr", version="0.2.0")',
    "nld": 'env.Language("nld", version="0.2.0")',
    "afr-nld": 'env.Pair("afr-nld", version="0.3.0", requires=["apertium-afr", "apertium-nld"])',
    "es-pt": f'env.Pair("es-pt", version="1", variants={VARIANTS})',
}
TRANSFER = ("afr-nld/apertium*.t1x", "es-pt/apertium*.t1x")
MONODIX = ("afr/*.afr.dix", "nld/*.nld.dix", "es-pt/*.es.dix")
BIDIX = ("afr-nld/*.afr-nld.dix", "es-pt/*.es-pt.dix")
WORD = r'<e lm="([a-z]{5,})"> *<i>([a-z]+)</i> *<par n="[^"]*__n"/></e>'
PAIR = r'<e> *<p> *<l>([a-z]{7,})<s n="n"/>.*</e>'
CLIP = r'<clip pos="\d" side="tl" part="([a-z_]+)"/>'

# The finding's name, the files, a pattern within one line, and what it becomes.
ACCEPTED = [
    ("undefined-attribute", TRANSFER, rf"(?=.*\bIN_MACRO){CLIP}",
     r'<clip pos="1" side="tl" part="\1x"/>'),
    ("position-out-of-range", TRANSFER, CLIP, r'<clip pos="19" side="tl" part="\1"/>'),
    ("wrong-parameter-count", TRANSFER, r'<call-macro n="\w+">', r'\g<0><with-param pos="1"/>'),
    ("unknown-tag", TRANSFER, r'(<cat-item tags=")vblex', r"\1vbelx"),
    ("unknown-tag", TRANSFER, r'(<attr-item tags="\w*)(\w)"', r'\1\2\2"'),
    ("unknown-tag", ("nld/*.rlx",), r"^(LIST \w+ = \(?)(vblex|adj|adv|det)\b", r"\1\2q"),
    ("stray-space", MONODIX, WORD, lambda m: m[0].replace("</i>", "\u00a0</i>")),
    ("stray-space", BIDIX, PAIR, lambda m: m[0].replace(m[1], m[1] + " ", 1)),
    ("stray-space", BIDIX, PAIR, lambda m: m[0].replace(m[1], "\u200b" + m[1], 1)),
    ("repeated-entry", (*MONODIX, *BIDIX), f"{WORD}|{PAIR}", r"\g<0>\g<0>"),
    ("lemma-mismatch", MONODIX, WORD, lambda m: m[0].replace("</i>", "q</i>")),
    ("not-in-monodix", BIDIX, rf"(?=.*\bIN_MONODIX){PAIR}",
     lambda m: m[0].replace(m[1], m[1] + "q", 1)),
    ("unknown-program", ("afr-nld/modes.xml",), r'name="(lt-pro|apertium-tagge)\w', r'name="\1'),
]  # fmt: skip
REFUSED = [
    ("undefined-category", TRANSFER, r'(<pattern-item n="\w+)"', r'\1q"'),
    ("undefined-variable", TRANSFER, r'(<var n="\w+)"', r'\1q"'),
    ("undefined-macro", TRANSFER, r'(<call-macro n="\w+)"', r'\1q"'),
    ("undefined-list", TRANSFER[1:], r'(<list n="\w+)"', r'\1q"'),
    ("invalid-markup", TRANSFER, r'(<clip pos="\d") side=', r"\1 sid="),
    ("undefined-set", ("nld/*.rlx",), r"^((?:SELECT|REMOVE)\S* [A-Z]\w*)", r"\1q"),
]


class Planter:
    """Changes lines that are in use: outside comments, and outside what is for one variant."""

    def __init__(self, top):
        self.top, self.chance, self.taken = top, random.Random(SEED), set()
        monodixes = (*top.glob("*afr/*.afr.dix"), *top.glob("*/*.es.dix"))
        texts = (self.in_use(path) for path in monodixes)
        self.nouns = {found[1] for text in texts for found in re.finditer(WORD, text)}

    def in_use(self, path):
        unused = r"<!--.*?-->|<rule [^>]*\bv=.*?</rule>" if path.suffix != ".rlx" else r"#[^\n]*"
        text = path.read_text("utf-8")
        return re.sub(f"(?s){unused}", lambda found: re.sub(r"[^\n]", " ", found[0]), text)

    def noted(self, path):
        """Its lines, each with what the patterns ask about it at its end."""
        in_macro = False
        for line in self.in_use(path).split("\n"):
            in_macro = "<def-macro " in line or (in_macro and "</def-macro>" not in line)
            word = re.search(PAIR, line)
            yield (
                line + " IN_MACRO" * in_macro + " IN_MONODIX" * bool(word and word[1] in self.nouns)
            )

    def plant(self, mistakes, times):
        planted, notes = [], {}
        for kind, patterns, old, new in mistakes:
            for path in sorted(p for each in patterns for p in self.top.glob(f"apertium-{each}")):
                if path not in notes:
                    notes[path] = list(self.noted(path))
                pattern, lines = re.compile(old), path.read_text("utf-8").split("\n")
                free = [
                    (at, found)
                    for at, line in enumerate(notes[path])
                    if (found := pattern.search(line)) and (path, at) not in self.taken
                ]
                for at, found in self.chance.sample(free, min(times, len(free))):
                    text = new(found) if callable(new) else found.expand(new)
                    lines[at] = lines[at][: found.start()] + text + lines[at][found.end() :]
                    self.taken.add((path, at))
                    planted.append((str(path.relative_to(self.top)), at + 1, kind))
                path.write_text("\n".join(lines), encoding="utf-8")
        assert {kind for *_, kind in planted} == {kind for kind, *_ in mistakes}
        return planted

    def hide_a_rule(self, path):
        """Puts a copy of a rule's pattern after the last rule."""
        used = self.in_use(path)
        pattern = self.chance.choice(re.findall(r"(?s)<pattern>.*?</pattern>", used))
        text, end = path.read_text("utf-8"), used.index("</section-rules>")
        rule = f"<rule>{' '.join(pattern.split())}<action/></rule>"
        path.write_text(text[:end] + rule + text[end:], encoding="utf-8")
        return str(path.relative_to(self.top)), text.count("\n", 0, end) + 1, "hidden-rule"


def missed(top, planted, *, ok):
    answer = json.loads(scons(top, "-Q", "-k", "lint", "--json", ok=ok).stdout)
    found = {(each["file"], each["line"], each["name"]) for each in answer["findings"]}
    return [each for each in planted if each not in found]


@pytest.mark.slow
def test_planted_mistakes_are_reported_at_their_lines(corpus, tmp_path):
    for code, declaration in DECLARATIONS.items():
        folder = copy_sources(corpus / f"apertium-{code}", tmp_path / f"apertium-{code}")
        declare(folder, declaration)
    declare(tmp_path, "env.Workspace()")
    planter = Planter(tmp_path)
    planted = planter.plant(ACCEPTED, 3)
    planted += [planter.hide_a_rule(path) for path in sorted(tmp_path.glob("*/apertium*.t[123]x"))]
    assert len(planted) > 100
    assert missed(tmp_path, planted, ok=True) == []
    assert missed(tmp_path, planter.plant(REFUSED, 1), ok=False) == []
