"""Reading graphs and trees, and writing results."""
