"""Two targets. Neither imports anything from dpgh."""

import random
from fractions import Fraction

import networkx


def min_cut(n, edges, source, sink):
    graph = networkx.empty_graph(n)
    for u, v, weight in edges:
        graph.add_edge(u, v, capacity=Fraction(str(weight)))
    _, (side, _) = networkx.minimum_cut(graph, source, sink)
    return sorted(side)


def private_cut(n, edges, source, sink, epsilon, seed):
    """Exponential edges to both terminals, with the mean 1/ε that the paper gives. Not ε-DP."""
    coins = random.Random(seed)
    weights = {(u, v): weight for u, v, weight in edges}
    for v in set(range(n)) - {source, sink}:
        for terminal in (source, sink):
            pair = min(v, terminal), max(v, terminal)
            weights[pair] = weights.get(pair, 0) + coins.expovariate(epsilon)
    return min_cut(n, [(*pair, weight) for pair, weight in weights.items()], source, sink)
