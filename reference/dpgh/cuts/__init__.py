"""Exact cuts on integer graphs. Nothing here is private."""
