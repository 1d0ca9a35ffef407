"""Seeded random dictionaries that use all of .dix over so few letters that entries collide."""

import random

LETTERS = "aabbcé𐌰"
TAGS = ("n", "v", "pl", "ñ")
SECTION_TYPES = ("standard", "inconditional", "postblank", "preblank")


class RandomDix:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.paradigms = []
        # Each dictionary leans its own way, so that small and plain ones occur too.
        self.rate = {
            feature: self.random.choice((0, 0, 0.1, 0.4))
            for feature in ("filter", "weight", "regex", "empty", "duplicate", "fault")
        }

    def has(self, feature, scale=1):
        return self.random.random() < self.rate[feature] * scale

    def some(self, make, fewest, most):
        return "".join(make() for _ in range(self.random.randint(fewest, most)))

    def dictionary(self):
        alphabet = self.random.choice(
            ("<alphabet>ab𐌰&amp;</alphabet>", "<alphabet> </alphabet>", "<alphabet/>", "")
        )
        sdefs = "".join(f'<sdef n="{tag}"/>' for tag in self.random.sample(TAGS, len(TAGS)))
        pardefs = self.some(self.pardef, 0, 5)
        names = self.random.sample(["main", "Z", "final", "é"], self.random.randint(1, 3))
        sections = "".join(
            f'<section id="{name}" type="{self.random.choice(SECTION_TYPES)}">\n'
            f"{self.some(self.entry, 0, self.random.choice((1, 8)))}</section>\n"
            for name in names
        )
        return (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<dictionary>{alphabet}\n'
            f"<sdefs>{sdefs}</sdefs>\n<pardefs>\n{pardefs}</pardefs>\n{sections}</dictionary>\n"
        )

    def pardef(self):
        again = self.paradigms and self.has("duplicate")
        name = self.paradigms.pop(0) if again else f"p/{self.random.random():.6f}"
        text = f'<pardef n="{name}">\n{self.some(self.entry, 1, 4)}</pardef>\n'
        self.paradigms.append(name)
        return text

    def entry(self):
        choices = {
            "r": ("LR", "RL"),
            "i": ("yes", "no"),
            **dict.fromkeys(("alt", "v", "vl", "vr"), ("x", "y", "x y", " y  z", "")),
        }
        attributes = "".join(
            f' {name}="{self.random.choice(values)}"'
            for name, values in choices.items()
            if self.has("filter", 1 if name == "r" else 0.4)
        )
        if self.has("weight"):
            attributes += f' w="{self.random.choice(("1", "0.1", "2.50", "-3", "0", "1234.567"))}"'
        return f"<e{attributes}>{self.some(self.piece, 1, 3)}</e>\n"

    def piece(self):
        if self.has("fault", 0.05):
            return self.random.choice(
                ('<par n="nowhere"/>', "<re>a**</re>", "<i>a<!-- --></i>", "<i>a<b></b></i>")
            )
        if self.has("regex"):
            return f"<re>{self.regex(2)}</re>"
        kind = self.random.choice(("i", "i", "ig", "p", "p", "par", "par", "par"))
        if kind == "par" and self.paradigms:
            return f'<par n="{self.random.choice(self.paradigms)}"/> <!-- a comment -->'
        if kind in ("i", "ig"):
            return f"<{kind}>{self.word(groups=kind == 'i')}</{kind}>"
        return f"<p><l>{self.word(boundaries=True)}</l> <r>{self.word()}</r></p>"

    def word(self, groups=True, boundaries=False):
        def symbol():
            marks = ["<b/>", " ", "<j/>", "<a/>", "&lt;", "&#x61;", *["<m/>"] * 2 * boundaries]
            marks += [f'<s n="{tag}"/>' for tag in TAGS]
            if groups and self.random.random() < 0.05:
                return f"<g>{self.word(groups=False)}</g>"
            return self.random.choice(marks if self.random.random() < 0.3 else LETTERS)

        start = "" if self.has("empty", 0.5) else self.random.choice(LETTERS)
        return start + self.some(symbol, 0, 2)

    def regex(self, depth):
        def term():
            atoms = [*LETTERS, "[a-c]", "[éba]", r"\+", r"[\-a]", "."]
            atom = self.random.choice(atoms) if self.random.random() < 0.98 else "[^ -ü]"
            if depth and self.random.random() < 0.25:
                atom = f"({self.regex(depth - 1)})"
            return atom + self.random.choice(("", "", "", "", "*", "+", "?"))

        return "|".join(self.some(term, 1, 3) for _ in range(self.random.choice((1, 1, 1, 2))))

    def acx(self):
        chars = "".join(
            f'<char value="{self.random.choice(LETTERS)}">'
            + self.some(lambda: f'<equiv-char value="{self.random.choice("abz’")}"/>', 1, 3)
            + "</char>"
            for _ in range(self.random.randint(1, 3))
        )
        return f"<analysis-chars>{chars}</analysis-chars>\n"

    def settings(self, direction):
        names = ("alt", "var", "var_right" if direction == "lr" else "var_left")
        chosen = {name: self.random.choice(("", "x", "y")) for name in names}
        return {"direction": direction, "keep_boundaries": self.random.random() < 0.3, **chosen}
