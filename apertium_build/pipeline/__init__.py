"""Running a built mode."""
