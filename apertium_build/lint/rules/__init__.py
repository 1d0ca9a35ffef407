"""The rows of the table of findings, with their checks: a file for each subject."""
