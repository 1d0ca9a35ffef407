"""Learning the weights of recursive transfer rules, after Bayatli et al. (2019)."""
