"""The black-box audit of a privacy claim."""
