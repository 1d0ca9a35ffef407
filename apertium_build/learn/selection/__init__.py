"""Learning lexical selection, after Tyers, Sánchez-Martínez and Forcada (2014)."""
