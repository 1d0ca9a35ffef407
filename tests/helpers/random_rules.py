"""Random files of selection and transfer rules, which use all that their compilers read."""

import random
from xml.sax.saxutils import escape, quoteattr

WORDS = ["a", "b", "ab", "casa", "cas", "ñ", "a b", "a# de", "&", "<n>", "\U00010330", "\uff21", ""]
TAGS = ["n", "n", "v", "sg", "pl", "1", "2", "@→N", "\U00010330", "\uff21"]


def element(name, children=(), /, **attributes):
    written = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    inside = "\n".join(children)
    return f"<{name}{written}>{inside}</{name}>" if inside else f"<{name}{written}/>"


class _Dice(random.Random):
    def chance(self, share):
        return self.random() < share

    def some(self, make, fewest, most):
        return [make() for _ in range(self.randint(fewest, most))]


class RandomSelection(_Dice):
    def __init__(self, seed, *, sets=False):
        super().__init__(seed)
        self.may_have_sets = sets
        self.sequences, self.sets, self.macros = [], [], []
        self.texts = self.nodes = 0

    def text(self):
        definitions = []
        for number in range(self.randint(0, 2) * self.may_have_sets):
            lemmas = self.some(lambda: f"<lemma>{escape(self.choice(WORDS))}</lemma>", 1, 4)
            lemmas += ["<lemma>x<!-- y --><![CDATA[<z>]]></lemma>"] * self.chance(0.2)
            definitions.append(element("def-set", lemmas, n=f"set{number}", **self.maybe_tags()))
            self.sets.append(f"set{number}")
        for _ in range(self.randint(0, 3)):
            name = self.choice("xyz")
            definitions.append(element("def-seq", self.items(1, 0), n=name))
            self.sequences.append(name)
        macros = self.some(self.macro, 0, 2)
        blocks = self.some(
            lambda: element("rules", self.some(self.rule, 1, 6), **self.glob()), 1, 2
        )
        parts = [element("def-seqs", definitions), element("def-macros", macros), *blocks]
        return element("lrx", parts, **self.glob())

    def glob(self):
        return self.choice([{}, {}, {"glob": "star"}, {"glob": "plus"}])

    def macro(self):
        texts, nodes = self.texts, self.nodes = self.randint(0, 2), self.randint(0, 1)
        body, name = self.some(self.rule, 1, 2), f"m{len(self.macros)}"
        self.macros.append((name, texts, nodes))
        self.texts = self.nodes = 0
        return element("def-macro", body, n=name, npar=texts, nodes=nodes)

    def rule(self):
        if self.macros and self.chance(0.3):
            name, texts, nodes = self.choice(self.macros)
            values = [element("with-param", **self.value("v", WORDS[:-1])) for _ in range(texts)]
            # lrx-comp reads these as if they stood in the macro that is called.
            own, self.texts, self.nodes = (self.texts, self.nodes), 0, 0
            values += [element("with-param", self.items(1, 0)) for _ in range(nodes)]
            self.texts, self.nodes = own
            return element("macro", values, n=name)
        weights = ["1", "0.6", "-2.5", "1e-7", " +.5", "0,5", "1.o", "", "-3000000000"]
        weights.append(str(self.random()))
        return element("rule", self.items(2, 1), **self.maybe("weight", self.choice(weights)))

    def items(self, depth, fewest):
        return self.some(lambda: self.item(depth), fewest, 3)

    def item(self, depth):
        kind = self.choice(["match"] * 5 + ["or", "repeat", "seq", "set", "param", "begin"])
        if kind == "or" and depth:
            return element("or", self.items(depth - 1, 0))
        if kind == "repeat" and depth:
            least = self.randint(0, 2)
            bounds = {"from": least, "upto": least + self.randint(0, 2)}
            return element("repeat", self.items(depth - 1, 0), **bounds)
        if kind == "seq" and self.sequences:
            return element("seq", n=self.choice(self.sequences))
        if kind == "set" and self.sets:
            return element("set", n=self.choice(self.sets), **self.maybe_tags())
        if kind == "param" and self.nodes:
            return element("param", n=1)
        if kind == "begin":
            return "<begin/><!-- <match/> -->"
        choices = self.choice(
            [[], [], [], ["select"], ["select"], ["remove"], ["remove", "select"]]
        )
        return element("match", [element(each, **self.word()) for each in choices], **self.word())

    def word(self):
        kind = self.choice(["lemma"] * 5 + ["suffix", "contains", "case", "surface"])
        values = ["Aa", "AA", "aa", "aAa", "A-"] if kind == "case" else [*WORDS, "*"]
        return self.value(kind, values) | self.maybe_tags()

    def value(self, name, values):
        if self.texts and name != "case" and self.chance(0.4):
            return {f"p{name}": self.randint(1, self.texts)}
        return {name: self.choice(values)}

    def maybe_tags(self):
        tags = self.some(lambda: self.choice([*TAGS, "*", "*", "*", "+", "?", "", "ANY_TAG"]), 0, 3)
        return self.maybe("tags", ".".join(tags))

    def maybe(self, name, value):
        return {name: value} if self.chance(0.75) else {}


class RandomTransfer(_Dice):
    def text(self):
        kind = self.choice(["transfer", "transfer", "interchunk", "postchunk"])
        self.is_postchunk = kind == "postchunk"
        self.categories = self.sample(["c", "d", "e", "f", "ñ", "Z"], self.randint(1, 6))
        self.parts = self.sample(["gen", "nbr", "lem", "\uff21", "\U00010330"], self.randint(0, 4))
        sections = {
            "def-cats": [
                element("def-cat", self.some(self.category_item, 1, 3), n=name)
                for name in self.categories
            ],
            "def-attrs": [
                element("def-attr", self.some(self.attribute_item, 1, 6), n=name)
                for name in self.parts
            ],
            "def-vars": [element("def-var", n=n, v=self.choice(WORDS)) for n in self.names("v")],
            "def-lists": [
                element("def-list", self.some(self.list_item, 1, 5), n=name)
                for name in self.names("l")
            ],
            "def-macros": [
                element("def-macro", [self.let()], n=name, npar=1) for name in self.names("m")
            ],
            "rules": self.some(self.rule, 1, 10),
        }
        parts = [element(f"section-{name}", each) for name, each in sections.items() if each]
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + element(kind, parts)

    def names(self, start):
        return [start + end for end in self.sample("zaéB", self.randint(0, 3))]

    def category_item(self):
        lemma = self.choice([*WORDS, "", "", "", "*", "*s", "a*", "a*b", "**", "\\*", "*\\x", "^"])
        if self.is_postchunk:
            return element("cat-item", name=lemma)
        odd = ["", "*x", "a\\.b"] * self.chance(0.2)
        tags = ".".join(self.some(lambda: self.choice([*TAGS[:5], *TAGS, *"****", *odd]), 1, 3))
        return element("cat-item", lemma=lemma, tags=tags)

    def attribute_item(self):
        tags = [*TAGS, "p1", "p2", "p", "pp", "m", "mf", "f", "*", "a+", "a\\.", "x-y", ""]
        return element("attr-item", tags=".".join(self.some(lambda: self.choice(tags), 1, 2)))

    def list_item(self):
        return element("list-item", v=self.choice(WORDS))

    def let(self):
        part, side = self.choice([*self.parts, "whole"]), self.choice(["sl", "tl", "tl"])
        return element("let", [element("clip", pos=1, side=side, part=part), '<lit v=""/>'])

    def rule(self):
        items = self.some(lambda: element("pattern-item", n=self.choice(self.categories)), 1, 4)
        actions = self.some(self.let, 0, 2)
        return element("rule", [element("pattern", items), element("action", actions)])
