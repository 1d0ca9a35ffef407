"""Transducers: file formats, minimising and trimming. Private to apertium-build."""
