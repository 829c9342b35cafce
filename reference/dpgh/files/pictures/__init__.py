"""Pictures of a tree: an overview that fits a screen, and an outline of every vertex."""
