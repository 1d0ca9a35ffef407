"""Growing a pair: crossing two bidixes, and learning rules from plain text."""
