"""One parser to a graph format. Each keeps weights exact and knows the place of every edge."""
