"""Tests of a sampler against a Laplace or Gaussian law."""
