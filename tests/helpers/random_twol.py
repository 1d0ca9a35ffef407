"""Random files of two-level rules, which use all of hfst-twolc's language."""

import random

LETTERS = ["a", "b", "c", "ә"]
OTHER_PAIRS = ["a:b", "a:0", "b:c", "%{A%}:a", "%{A%}:ә", "%>:0", "0:c", "0:a", "%0", "c:% ", "12"]
SETS = "Sets\nV = a ә %{A%} ;\nC = b c ;\nAll = V C 0 ; ;\n"


class RandomRules:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pairs = [*LETTERS, "%{A%}:a", "%>:0", *self.random.sample(OTHER_PAIRS, 3)]
        self.has_diacritics = self.random.random() < 0.25
        self.items = [*self.pairs, "V", "C", "All", "V:", ":C", "V:V", "All:0", ":0", "a:", ":a"]
        self.items += ["?", "?", ":", "?:a", "b:?", ".#.", "#"]
        if self.random.random() < 0.1:
            self.items += ["0", "#:0", "%#"]
        if self.has_diacritics:
            self.items += ["%@P.x.y%@", "%@P.x.y%@", "d1"]

    def text(self):
        parts = [f"Alphabet ! a comment\n{' '.join(self.pairs)} ;\n"]
        parts += ["Diacritics %@P.x.y%@ d1 ;\n"] * self.has_diacritics
        parts += ["Rule-variables X Y ;\n"] * self.chance(0.1)
        parts += [SETS, "Definitions\n"]
        for name in ("D1", "D2")[: self.random.randint(0, 2)]:
            parts.append(f"{name} = {self.expression(2)} ;\n")
            self.items.append(name)
        rules = [self.rule() for _ in range(self.random.randint(1, 4))]
        return "".join([*parts, "Rules\n", *rules])

    def chance(self, probability):
        return self.random.random() < probability

    def rule(self):
        choice = self.random.choice
        name = f'"rule {self.random.randint(1, 5)}"'
        if self.chance(0.15):
            arrow = choice(["<==>", "==>", "<==", "/<=="])
            return f"{name}\n<[ {self.expression(1)} ]> {arrow}\n{self.contexts()}"
        arrow = choice(["<=>", "<=>", "=>", "<=", "<=", "/<="])
        if self.chance(0.25):
            self.items += ["Y", "Y:"]
            contexts = self.contexts()
            del self.items[-2:]
            joint = choice(["", "", "and"])
            values = choice(["( b c )", "C", "( a b )"])
            matching = choice(["", "matched", "mixed", "freely"])
            where = f"where X in ( a ә ) {joint} Y in {values} {matching} ;\n"
            return f"{name}\n{choice(['%{A%}:X', 'Y:X', 'X:0'])} {arrow}\n{contexts}{where}"
        pair = lambda: choice([*OTHER_PAIRS[:8], "a:b", "a:0", "b"])  # noqa: E731
        centre = choice([pair()] * 5 + [f"{pair()} | {pair()}", f"[ {pair()} | {pair()} ]", "C:"])
        return f"{name}\n{centre} {arrow}\n{self.contexts()}"

    def contexts(self):
        def some():
            count = self.random.choice([1, 1, 2])
            return "".join(f"  {self.side()} _ {self.side()} ;\n" for _ in range(count))

        return some() + (f"except\n{some()}" if self.chance(0.3) else "")

    def side(self):
        return "" if self.chance(0.3) else self.expression(self.random.randint(0, 2))

    def expression(self, depth):
        if depth == 0:
            return self.random.choice(self.items)
        a, b, c = (self.expression(self.random.randint(0, depth - 1)) for _ in range(3))
        shapes = [
            f"{a} {b}",
            f"{a} {b} {c}",
            f"[ {a} | {b} ]",
            f"{a} | {b} - {c}",
            f"{a} - {b} | {c}",
        ]
        shapes += [f"{a} | {b} & {c}", f"( {a} ) {b}", f"{{ {a} | }}", f"{a}* {b}", f"[ {a} ]+"]
        shapes += [f"{a} ^2 ", f"[ {a} ]^0,2 {b}", f"~{a}", f"\\{a}", f"\\{a}* {b}", f"~{a} ^2 "]
        shapes += [f"$[ {a} ]", f"$.[ {a} ] {b}", f"[ {a} {b} ]/{c}", f"{a} {b}/{c}*", f"\\{a}/{b}"]
        return self.random.choice(shapes)


def random_rules(seed):
    return RandomRules(seed).text()
