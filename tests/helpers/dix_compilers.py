"""Writing small dictionaries, and compiling them with both compilers."""

import subprocess

import pytest

from apertium_build.sources import dix
from apertium_build.support.errors import BuildError

# The first entry of a dictionary with no paradigms stands on this line.
FIRST_ENTRY = 6
WORD = '<e><p><l>cat</l><r>cat<s n="n"/></r></p></e>'


def dictionary(*entries, pardefs="", prolog="", alphabet="<alphabet>abcñ</alphabet>"):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>{prolog}\n<dictionary>{alphabet}\n'
        '<sdefs><sdef n="n"/><sdef n="vblex"/><sdef n="pl"/></sdefs>\n'
        f'<pardefs>{pardefs}</pardefs>\n<section id="main" type="standard">\n'
        + "".join(f"{entry}\n" for entry in entries)
        + "</section>\n</dictionary>\n"
    )


def pardef(name, *bodies):
    return f'<pardef n="{name}">' + "".join(f"<e>{body}</e>" for body in bodies) + "</pardef>\n"


def saved(folder, text, name="x.dix"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def lt_comp(path, folder, *arguments, acx=None):
    """What the real lt-comp writes, or None if it refuses."""
    output = folder / "lt-comp.bin"
    command = ["lt-comp", *arguments, path, output, *filter(None, [acx])]
    environ = {"PATH": "/usr/local/bin:/usr/bin:/bin", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(command, capture_output=True, env=environ, check=False)
    return output.read_bytes() if done.returncode == 0 else None


def compare(loaded, settings, folder):
    """Require lt-comp's bytes or its refusal. Returns our result, or None for a refusal."""
    expected = lt_comp(loaded.path, folder, *settings.flags(), settings.direction, acx=settings.acx)
    if expected is None:
        with pytest.raises(BuildError):
            loaded.compile(settings)
        return None
    compiled = loaded.compile(settings)
    is_same = compiled.data == expected
    assert is_same, f"{loaded.path} differs with {settings}"
    return compiled


def is_built_in(compiled):
    return all(problem.severity != "note" for problem in compiled.problems)


def problems_of(path, **settings):
    with pytest.raises(BuildError) as caught:
        dix.load(path).compile(dix.Settings(**settings))
    return caught.value.problems
