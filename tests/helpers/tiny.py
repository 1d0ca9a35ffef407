"""Two model-written toy languages and a pair, small enough to build in every test."""

import hashlib

from helpers.commands import declare

PAIR = 'env.Pair("aaa-bbb", version="0.1.0", requires=["apertium-aaa>=0.2", "apertium-bbb"])'
WORDS = {"aaa": ["cat", "fish", "señal"], "bbb": ["gat", "peix", "senyal"]}


def dictionary(entries):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<dictionary>\n'
        "<alphabet>abcdefghijklmnopqrstuvwxyzñ</alphabet>\n"
        '<sdefs><sdef n="n"/><sdef n="sent"/></sdefs>\n<section id="main" type="standard">\n'
        + "".join(f"<e><p><l>{left}</l><r>{right}</r></p></e>\n" for left, right in entries)
        + "</section>\n</dictionary>\n"
    )


def monodix(words):
    return dictionary((word, f'{word}<s n="n"/>') for word in words)


def bidix(pairs):
    return dictionary((f'{left}<s n="n"/>', f'{right}<s n="n"/>') for left, right in pairs)


def mode(name, *stages, attributes='install="yes"'):
    """Each stage is a command followed by its files."""
    programs = "".join(
        f'<program name="{command}">'
        + "".join(f'\n<file name="{file}"/>' for file in files)
        + "</program>\n"
        for command, *files in stages
    )
    return f'<mode name="{name}" {attributes}><pipeline>\n{programs}</pipeline></mode>\n'


def write_modes(folder, *modes):
    write(
        folder / "modes.xml",
        f'<?xml version="1.0" encoding="UTF-8"?>\n<modes>\n{"".join(modes)}</modes>\n',
    )


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    write(path, text.replace(old, new))


TRANSFER = """<?xml version="1.0" encoding="UTF-8"?>
<transfer>
<section-def-cats><def-cat n="ñ"><cat-item tags="n"/></def-cat></section-def-cats>
<section-rules><rule><pattern><pattern-item n="ñ"/></pattern>
<action><out><lu><clip pos="1" side="tl" part="whole"/></lu></out></action></rule></section-rules>
</transfer>
"""
GRAMMAR = 'DELIMITERS = "<.>" ;\nLIST Noun = n "señal" ;\nSECTION\nSELECT Noun ;\n'
SELECTION = """<?xml version="1.0" encoding="UTF-8"?>
<rules><rule><match lemma="señal"><select lemma="senyal"/></match></rule></rules>
"""
PIPELINE = (
    ("lt-proc", "aaa-bbb.automorf.bin"),
    ("cg-proc -n -1", "aaa-bbb.rlx.bin"),
    ("apertium-pretransfer",),
    ("lt-proc -b", "aaa-bbb.autobil.bin"),
    ("lrx-proc -m", "aaa-bbb.autolex.bin"),
    ("apertium-transfer -b", "apertium-aaa-bbb.aaa-bbb.t1x", "aaa-bbb.t1x.bin"),
    ("lt-proc $1", "aaa-bbb.autogen.bin"),
)


def language(parent, code):
    folder = parent / f"apertium-{code}"
    write(folder / f"apertium-{code}.{code}.dix", monodix(WORDS[code]))
    write(folder / f"apertium-{code}.{code}.rlx", GRAMMAR)
    write_modes(folder, mode(f"{code}-morph", ("lt-proc", f"{code}.automorf.bin")))
    declare(folder, f'env.Language("{code}", version="0.2.0")')
    return folder


def pair(parent, name="apertium-aaa-bbb"):
    """Translates "cat" and "señal"; only the analyser knows "fish"."""
    folder = parent / name
    write(folder / "apertium-aaa-bbb.aaa-bbb.dix", bidix([("cat", "gat"), ("señal", "senyal")]))
    write(folder / "apertium-aaa-bbb.aaa-bbb.t1x", TRANSFER)
    write(folder / "apertium-aaa-bbb.aaa-bbb.lrx", SELECTION)
    write_modes(folder, mode("aaa-bbb", *PIPELINE, attributes='install="yes" gendebug="yes"'))
    declare(folder, PAIR)
    return folder


def checkouts(parent):
    """The pair's folder, with both languages beside it."""
    language(parent, "aaa")
    language(parent, "bbb")
    return pair(parent)


def files(folder):
    """Every file but the build's own records."""
    found = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return [p for p in found if not any(part[0] == "." for part in p.relative_to(folder).parts)]


def stamps(folder):
    """Changes whenever a file is written again, even with the same bytes."""
    return {
        str(path.relative_to(folder)): (path.stat().st_ino, path.stat().st_mtime_ns)
        for path in files(folder)
    }


def rewritten(folder, before):
    return {name for name, stamp in stamps(folder).items() if before.get(name) != stamp}


def binaries(folder):
    return {
        str(path.relative_to(folder)): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in files(folder)
        if path.suffix == ".bin"
    }
