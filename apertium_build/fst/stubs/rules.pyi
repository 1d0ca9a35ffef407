def compile_selection(xml: bytes, /) -> bytes:
    """What lrx-comp writes for well-formed XML. Raises NotCovered, or a BuildError with a line."""

def compile_transfer(xml: bytes, keeps_every_rule: bool, /) -> tuple[bytes, list[int]]:
    """As above, for apertium-preprocess-transfer; and the lines of the <let>s that do nothing.

    `keeps_every_rule` is how that tool works from Apertium 3.9 on.
    """
