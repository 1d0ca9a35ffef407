"""Makes page.png and report.png from the example pair eng-cat, in headless Chromium.

Usage: python docs/pictures/screenshots.py [--narrow] [FOLDER]

It needs what the tests need, and pngquant, which keeps the pictures small.
"""

from __future__ import annotations

import argparse
import base64
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests"))

from helpers import daily  # noqa: E402
from helpers.browser import chromium  # noqa: E402
from helpers.commands import scons  # noqa: E402
from helpers.tiny import edit, write  # noqa: E402

# Model-written.
TEXT = """\
I saw the red fishes in the garden.
The girl loves the big trees.
The boy loved the dog, and they love the garden.
He takes out the trash with the dog.
The dogs of the girl saw a tree.
They saw the dishes in the house, and the fishes in a dish.
"""
TESTS = """\
the red house\tla casa vermella
the big dog\tel gos gran
I saw a signal\tvaig veure un senyal
"""


def capture(browser: Any, path: Path, width: int, height: int | None) -> None:
    """With no `height`, the whole page."""

    def resize(height: int) -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    browser.execute_cdp_cmd("Emulation.setScrollbarsHidden", {"hidden": True})
    resize(height or 600)
    resize(height or browser.execute_script("return document.documentElement.scrollHeight"))
    picture = base64.b64decode(browser.execute_cdp_cmd("Page.captureScreenshot", {})["data"])
    command = ["pngquant", "--nofs", "--strip", "64", "-"]
    path.write_bytes(subprocess.run(command, input=picture, capture_output=True, check=True).stdout)
    print(f"{path}: {path.stat().st_size // 1000} KB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", nargs="?", type=Path, default=HERE)
    parser.add_argument("--narrow", action="store_true", help="also whole pages, wide and narrow")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch, chromium(Path(scratch, "profile")) as browser:

        def pictures(name: str, height: int | None) -> None:
            capture(browser, args.folder / f"{name}.png", 1200, height)
            for kind, width in (("wide", 1400), ("narrow", 390)) if args.narrow else ():
                capture(browser, args.folder / f"{name}-{kind}.png", width, None)

        def shows(selector: str, text: str) -> None:
            daily.until(lambda: text in browser.find_element("css selector", selector).text)

        top = daily.examples(Path(scratch), TESTS)
        pair = top / daily.PAIR
        write(pair / "story.txt", TEXT)
        for name in (daily.ENG, daily.CAT, daily.PAIR):
            daily.commit(top / name)
        edit(top / daily.BIDIX, "<r>gos<", "<r>gat<")
        edit(top / daily.BIDIX, "<r>noi<", "<r>nen<")
        with daily.Serving(pair, "--corpus=story.txt") as server:
            server.settled()
            browser.get(server.url)
            shows("#changes", "gos")
            browser.find_element("id", "text").send_keys("I saw the red fishes")
            shows("#output", "*fishes")
            browser.find_element("css selector", "#changes summary").click()
            browser.find_element("css selector", "#words .lost").click()
            shows("#add-source", "fishes")
            browser.find_element("id", "add-translation").send_keys("peixet,peixets")
            shows("#add-result", "gets")
            pictures("page", None)
        scons(pair, "report", "--corpus=story.txt")
        browser.get((pair / "report/index.html").as_uri())
        pictures("report", 986)


if __name__ == "__main__":
    main()
