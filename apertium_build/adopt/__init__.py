"""Starting, migrating and merging packages. Private to apertium-build."""
