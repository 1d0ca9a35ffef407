class Transducer:
    """The contents of one lttoolbox file. It never changes, so threads may share it."""

    @property
    def sections(self) -> dict[str, tuple[int, int]]:
        """The number of states and of arcs in each section."""

def read_binary(data: bytes) -> Transducer: ...
def write_binary(transducer: Transducer) -> bytes: ...

# The dictionary compiler.
