"""Proofs for all inputs, by sympy or by finite cases, and laws computed exactly."""
