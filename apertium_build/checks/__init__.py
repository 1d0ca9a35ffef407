"""Running a built pipeline to test and explain it."""
