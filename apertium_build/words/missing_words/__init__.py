"""The words of a corpus that the language lacks, and the paradigms that may inflect them."""
