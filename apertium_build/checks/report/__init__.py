"""One self-contained HTML page about a package: its trimming, its coverage and its tests."""
