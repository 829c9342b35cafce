"""Measurements, run by hand: `python -m proofs_tests.benchmarks.NAME --help`."""
