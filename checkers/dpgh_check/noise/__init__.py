"""Tests of a sampler against a Laplace law."""
