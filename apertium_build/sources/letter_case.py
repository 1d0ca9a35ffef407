"""Letter case as Apertium's programs see it."""


def simple_lower(text: str) -> str:
    """Each letter by itself. `str.lower` gives a final Σ its own form, and İ a second letter."""
    return text.lower() if text.isascii() else "".join(letter.lower()[0] for letter in text)
