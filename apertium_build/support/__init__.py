"""What a package is: modes, conventions, dependencies and tools. Private to apertium-build."""
