"""Seeing which programs a line of shell runs."""

import pytest

from apertium_build.support import shell


@pytest.mark.parametrize(
    ("text", "programs"),
    [
        ("a x | b 'c | d' && e > f; g 2>&1 < h", "a b e g"),
        ('X=1 env Y="p q" ./run.sh', "./run.sh"),
        ("if a; then b; else (c || d); fi", "a b c d fi"),
        ("a $(b x) `c` '$(d)' # e | f\ng", "a b c g"),
        ("a \\\n  b", "a"),
        ("$TOOL x", ""),
    ],
)
def test_programs(text, programs):
    assert shell.programs(text) == programs.split()
