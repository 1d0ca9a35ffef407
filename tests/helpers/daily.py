"""The example pair under git, and `watch` or `serve` running in it."""

import http.client
import json
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from helpers.commands import GIT_IDENTITY, REPO, copy_sources, run

PAIR, ENG, CAT = "pairs/apertium-eng-cat", "languages/apertium-eng", "languages/apertium-cat"
BIDIX = f"{PAIR}/apertium-eng-cat.eng-cat.dix"
ENG_DIX, CAT_DIX = f"{ENG}/apertium-eng.eng.dix", f"{CAT}/apertium-cat.cat.dix"
SECTION = '<section id="main" type="standard">'
FISH = '<e><p><l>fish<s n="n"/></l><r>gat<s n="n"/><s n="m"/></r></p></e>'


def git(folder, *arguments, **variables):
    return run("git", *arguments, cwd=folder, env=GIT_IDENTITY | variables).stdout.strip()


def commit(folder, **variables):
    if not (folder / ".git").exists():
        git(folder, "init", "--quiet", "--initial-branch=main")
        shutil.copyfile(REPO / "templates/common/gitignore", folder / ".gitignore")
    git(folder, "add", ".")
    git(folder, "commit", "--quiet", "--allow-empty", "--message=Work", **variables)
    return git(folder, "rev-parse", "HEAD")


def examples(top, tests="the red house\tla casa vermella\n"):
    """Copy eng, cat and eng-cat below `top`, with only these `tests` in the pair."""
    for name in (ENG, CAT, PAIR):
        copy_sources(REPO / "examples" / name, top / name)
    (top / PAIR / "test/cat-eng.tsv").unlink()
    (top / PAIR / "test/eng-cat.tsv").write_text(tests, "utf-8")
    return top


def until(condition, what=lambda: ""):
    """The first true value of `condition()`. The limit only ends a test that would never end."""
    deadline = time.monotonic() + 120
    while not (value := condition()):
        assert time.monotonic() < deadline, what()
        time.sleep(0.1)
    return value


class Running:
    """`apertium-build` in the background, as a context manager."""

    def __init__(self, folder, *arguments):
        self._log = tempfile.NamedTemporaryFile()  # noqa: SIM115
        self._read = 0
        command = [sys.executable, "-m", "apertium_build", *map(str, arguments)]
        self.process = subprocess.Popen(command, cwd=folder, stdout=self._log, stderr=self._log)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGTERM)
        status, said = self.process.wait(), self.output
        self._log.close()
        assert "Traceback" not in said and status == 0, said

    @property
    def output(self):
        return Path(self._log.name).read_text("utf-8")

    def said(self, pattern):
        """What it has printed since the last call, up to and with the next match of `pattern`."""

        def search():
            assert self.process.poll() is None, self.output
            return re.compile(pattern).search(self.output, self._read)

        found = until(search, lambda: self.output)
        text, self._read = found.string[self._read : found.end()], found.end()
        return text


class Serving(Running):
    def __init__(self, folder, *arguments):
        super().__init__(folder, "serve", "--port=0", *arguments)
        self.port = int(self.said(r"127\.0\.0\.1:\d+/").rpartition(":")[2][:-1])
        self.url = f"http://127.0.0.1:{self.port}/"

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=180)
        try:
            connection.request(method, path, body, {"Content-Type": "application/json", **headers})
            response = connection.getresponse()
            response.body = response.read().decode()
            return response
        finally:
            connection.close()

    def ask(self, path, **question):
        return json.loads(self.request("POST", path, json.dumps(question)).body)

    def settled(self, after_builds=0):
        """The status, once a later build has ended and been checked."""
        status = self.ask("/status", after=-1)
        deadline = time.monotonic() + 180
        while status["builds"] <= after_builds or status["phase"] != "idle":
            assert time.monotonic() < deadline, self.output
            status = self.ask("/status", after=status["version"])
        return status
