"""Lets `python -m apertium_build` stand for the `apertium-build` command."""

import sys

from apertium_build.cli.main import main

sys.exit(main())
