"""The auto method: it measures how wrong a shape is, and so chooses, mends and states its error.

See docs/auto.md.
"""
