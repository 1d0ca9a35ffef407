"""Finding mistakes that span files or that no compiler minds, and keeping every finding."""
