"""A built package whose two modes need no data: they run sed scripts."""

import json

from apertium_build.testing.suite import run_tests
from helpers.tiny import mode, write


def sed_package(root):
    """Its modes, odd and even, turn cat into gat and then dog into goç."""
    write(root / "first.sed", "s/cat/gat/\n")
    write(root / "second.sed", "s/dog/goç/\n")
    stages = [("sed -f", "first.sed"), ("sed -f", "second.sed")]
    for name in ("odd", "even"):
        write(root / f"modes/{name}.mode", "sed -f first.sed | sed -f second.sed\n")
    write(root / "modes.xml", f"<modes>{mode('odd', *stages)}{mode('even', *stages)}</modes>")
    (root / "test").mkdir()
    return root


def statuses(root):
    return [result.status for result in run_tests(root)]


def corpus(root, inputs, **settings):
    listed = {"settings": settings, "main": {"input": "main-input.txt", "mode": "odd"}}
    write(root / "test/tests.json", json.dumps(listed))
    write(root / "test/main-input.txt", inputs)
