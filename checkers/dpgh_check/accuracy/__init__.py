"""Are the answers right? `verify`, `cuts` and `vectors`."""
