"""The lemmas of the paper, checked against the oracle on generated graphs."""
