"""Generated languages and pairs of any number, for these tests and benchmarks/workspace.py."""

import string

from helpers import tiny
from helpers.commands import declare

METADATA = (
    'description="toy data for tests", maintainer="Test Packager <packager@example.org>", '
    'license="GPL-3.0-or-later"'
)


def letters(number, width):
    return "".join(string.ascii_lowercase[number // 26**at % 26] for at in reversed(range(width)))


def code(number):
    """ISO 639 keeps qaa to qtz for private use."""
    return "q" + letters(number, 2)


def word(language, number=0):
    return language + letters(number * 7919 % 26**4, 4)


def language(parent, name, words=3):
    folder = parent / f"apertium-{name}"
    dictionary = tiny.monodix(word(name, number) for number in range(words))
    tiny.write(folder / f"apertium-{name}.{name}.dix", dictionary)
    tiny.write(folder / f"apertium-{name}.{name}.rlx", tiny.GRAMMAR)
    tiny.write(folder / "AUTHORS", f"A model wrote {name}\n")
    tiny.write_modes(folder, tiny.mode(f"{name}-morph", ("lt-proc", f"{name}.automorf.bin")))
    declare(folder, f'env.Language("{name}", version="0.2.0", {METADATA})')
    return folder


def pair(parent, left, right, words=3):
    """Translates `word(left, n)` as `word(right, n)` and back, except the last word."""
    name = f"{left}-{right}"
    folder, modes = parent / f"apertium-{name}", []
    entries = [(word(left, number), word(right, number)) for number in range(words - 1)]
    tiny.write(folder / f"apertium-{name}.{name}.dix", tiny.bidix(entries))
    for source, target in ((left, right), (right, left)):
        way = f"{source}-{target}"
        tiny.write(folder / f"apertium-{name}.{way}.t1x", tiny.TRANSFER)
        tiny.write(folder / f"test/{way}.tsv", f"{word(source)}\t{word(target)}\n")
        stages = (
            ("lt-proc", f"{way}.automorf.bin"),
            ("cg-proc -n -1", f"{way}.rlx.bin"),
            ("lt-proc -b", f"{way}.autobil.bin"),
            ("apertium-transfer -b", f"apertium-{name}.{way}.t1x", f"{way}.t1x.bin"),
            ("lt-proc $1", f"{way}.autogen.bin"),
        )
        modes.append(tiny.mode(way, *stages))
    tiny.write_modes(folder, *modes)
    requires = [f"apertium-{left}>=0.2.0", f"apertium-{right}>=0.2.0"]
    declare(folder, f'env.Pair("{name}", version="0.1.0", requires={requires}, {METADATA})')
    return folder


def workspace(folder, languages, pairs, words=3):
    """Each language is paired with the next, then with the one after that, and so on."""
    codes = [code(number) for number in range(languages)]
    for name in codes:
        language(folder / "languages", name, words)
    links = [
        (a, b) for gap in range(1, languages) for a, b in zip(codes, codes[gap:], strict=False)
    ]
    for left, right in links[:pairs]:
        pair(folder / "pairs", left, right, words)
    declare(folder, "env.Workspace()")
    return folder


def checkouts(parent):
    """The folder of the pair qaa-qab, with its languages beside it."""
    language(parent, "qaa")
    language(parent, "qab")
    return pair(parent, "qaa", "qab")


def add_settings(folder, text):
    """Add arguments to the package's declaration, which is its SConstruct's last call."""
    path = folder / "SConstruct"
    tiny.write(path, f"{path.read_text('utf-8').rstrip()[:-1].rstrip().rstrip(',')}, {text})\n")


def names_below(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())
