"""Proofs in Coq, their comparison with the code, and the proved checker of certificates."""
