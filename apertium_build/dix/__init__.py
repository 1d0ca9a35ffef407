"""Dictionary XML: reading, validating and compiling. Private to apertium-build."""
