"""Starting, migrating and merging packages."""
