"""What the edits to a language break in the pairs that use it."""

from apertium_build.measure.impact.checking import Snapshot, check, snapshot
from apertium_build.measure.impact.verdict import Verdict

__all__ = ["Snapshot", "Verdict", "check", "snapshot"]
