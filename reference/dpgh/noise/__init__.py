"""The one door for randomness, and the exact samplers behind it."""
