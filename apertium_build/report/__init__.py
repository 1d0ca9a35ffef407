"""One self-contained HTML page about a package: its trimming, its coverage and its tests."""

from pathlib import Path

# The page of `serve` has the same look.
THEME = Path(__file__).parent / "theme.css"
