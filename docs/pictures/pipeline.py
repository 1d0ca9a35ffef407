"""Draws pipeline.svg: the stages of a pair, whose files they read, and where trimming acts."""

from pathlib import Path

STAGES = [
    ("Analyser", "houses", "source language"),
    ("Tagger", "house&lt;n&gt;&lt;pl&gt;", "source language"),
    ("Bidix", "casa&lt;n&gt;&lt;f&gt;&lt;pl&gt;", "pair"),
    ("Transfer", "order, agreement", "pair"),
    ("Generator", "cases", "target language"),
]
FILL = {"source language": "#dbeafe", "pair": "#fef3c7", "target language": "#dcfce7"}
WIDTH, STEP, TOP = 132, 164, 96


def text(x: int, y: int, words: str, size: int = 13, more: str = "") -> str:
    return f'<text x="{x}" y="{y}" font-size="{size}" {more}>{words}</text>'


def arrow(path: str, colour: str) -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2" marker-end="url(#a)"/>'


def picture() -> str:
    parts = []
    middles = [16 + WIDTH // 2 + STEP * number for number in range(len(STAGES))]
    for middle, (name, example, owner) in zip(middles, STAGES, strict=True):
        left = middle - WIDTH // 2
        parts += [
            f'<rect x="{left}" y="{TOP}" width="{WIDTH}" height="64" rx="8" fill="{FILL[owner]}"'
            ' stroke="#475569"/>',
            text(middle, TOP + 27, name, 16, 'font-weight="bold"'),
            text(middle, TOP + 48, example),
            text(middle, TOP + 84, f"from the {owner}", 11, 'fill="#475569"'),
        ]
        if middle != middles[-1]:
            parts.append(arrow(f"M{left + WIDTH} {TOP + 32}h{STEP - WIDTH - 3}", "#475569"))
    red = 'fill="#b91c1c"'
    parts += [
        arrow(f"M{middles[2]} {TOP}V62H{middles[0]}V{TOP - 3}", "#b91c1c"),
        text(middles[1], 28, "Trimming, when the pair is built:", 14, f'{red} font-weight="bold"'),
        text(middles[1], 48, "the analyser keeps only the words that the bidix has", 13, red),
    ]
    return "\n".join(
        [
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 820 196" width="820"'
            ' font-family="sans-serif" text-anchor="middle" fill="#0f172a">',
            '<marker id="a" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="5" markerHeight="5"'
            ' orient="auto"><path d="M0 0L8 4L0 8z" fill="#475569"/></marker>',
            '<rect width="820" height="196" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )


if __name__ == "__main__":
    Path(__file__).with_suffix(".svg").write_text(picture(), "utf-8")
