"""Running one step: its key, receipt, cache entry, lock and private folder."""
