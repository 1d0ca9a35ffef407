"""Rule files: reading them with their lines, and finding the faults that one file shows.

A fault that the file's compiler is expected to refuse is an error here. The compiler has the last
word: steps/rules.py makes it a warning if the file compiles after all.
"""
