"""Faulty implementations, each one plausible mistake, on which the checkers are measured."""
