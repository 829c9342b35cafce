"""Finding the implementation under test, and calling it safely."""
