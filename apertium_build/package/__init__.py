"""What a package declares: its name, version, modes and variants."""
