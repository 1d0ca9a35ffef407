"""Finding languages and tools."""
