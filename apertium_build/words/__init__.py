"""Working on words: guessing, listing the missing, adding and renaming."""
