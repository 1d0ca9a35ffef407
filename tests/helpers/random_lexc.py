"""Seeded lexicons that use all of lexc."""

DECLARED = [
    "%<n%>",
    "%<p1%>",
    "%{A%}",
    "%{%0x%}",
    "ch",
    "chh",
    "%>",
    "+Pl",
    "x0",
    "@P.f.a@",
    "@R.f@",
]
PIECES = [*"aabbcчәε", "h", "x", "0", "%0", "% ", "%!", "%:", "%%", "#", "-", "%<q%>", *DECLARED]
ATOMS = [*"abcч", "ch", "%<n%>", '"<n>"', "%0", "0", "{ab}", "{cчa}", "%+", "[]"]


def acceptor(rng, depth, names=()):
    """An expression with no pairs and no weights."""
    if depth == 0:
        return rng.choice([*ATOMS, "?", *names])
    a, b = (acceptor(rng, rng.randrange(depth), names) for _ in "ab")
    return rng.choice(
        [f"{a} {b}", f"{a} | {b}", f"[{a} | {b}]", f"[{a}]*", f"[{a}]+", f"( {a} )", f"[{a} - {b}]",
         f"[[{a}]* & [{b}]+]", f"~[{a}]", f"\\[{a}]", f"$[{a}]", f"[{a}]^2", f"[{a}]^{{1,3}}",
         f"[{a}]^<3", f"[{a}]^>1 ", f"[{a}].r", f"[{a}]/[{b}]"]
    )  # fmt: skip


def expression(rng, depth, names=()):
    if depth == 0:
        sides = [rng.choice([*ATOMS, *names]) for _ in "ab"]
        return rng.choice([":".join(sides), "?:a", "b:?", "?:?", "a:b::1.5", sides[0]])
    a, b = (expression(rng, rng.randrange(depth), names) for _ in "ab")
    c, d = (acceptor(rng, rng.randrange(depth + 1), names) for _ in "cd")
    return rng.choice(
        [c, f"{a} {c}", f"{a} | {b}", f"[{c}]:[{d}]", f"[{c} .x. {d}]", f"[{a} .o. {b}]",
         f"[{a}].i", f"[{a}].u", f"[{a}].l", f"[{a}]::2", f"[{a} - {b}]", f"[{a} .P. {b}]",
         f"( {a} ) {b}"]
    )  # fmt: skip


def lexicon(rng, *, weights, expressions):
    names = ["Root", "N", "V-2", "Чы"][: rng.randint(2, 4)]
    lines = [
        "! A comment",
        "Multichar_Symbols",
        *rng.sample(DECLARED, rng.randint(4, len(DECLARED))),
    ]
    defined = []
    if expressions:
        lines.append("Definitions")
        for name in ("Vow", "Cns"):
            lines.append(f"{name} = {acceptor(rng, 1, defined)} ;")
            defined.append(name)

    def side():
        return "".join(rng.choices(PIECES, k=rng.randint(1, 4)))

    for number, name in enumerate(names):
        lines.append(f"LEXICON {name}")
        for count in range(rng.randint(1, 5)):
            # HFST never ends on some loops of weights.
            onward = [*names[number + 1 if weights else 0 :], "#", "#"]
            body = rng.choice(
                [
                    side(),
                    f"{side()}:{side()}",
                    f"{side()} : {side()}",
                    f"{side()}:",
                    f":{side()}",
                    "",
                ]
            )
            if expressions and rng.random() < 0.3:
                body = f"< {(expression if weights else acceptor)(rng, 2, defined)} >"
            gloss = rng.choice(["", '"a gloss"', f'"weight: {rng.randint(-4, 12) / 4}"' * weights])
            mark = rng.choice(["", "! Dir/LR", "! Dir/RL"]) if count else ""
            lines.append(f"{body} {rng.choice(onward * 5 + ['Missing'])} {gloss}; {mark}")
    return "\n".join([*lines, ""])
