"""Measuring what an edit or a mode does: diff, eval and impact."""
