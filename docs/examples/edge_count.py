"""Releases with no right answer, for `--problem values`."""

import random


def release(n, edges, epsilon, seed):
    """ε-DP for an edge, but not for a vertex."""
    coins = random.Random(seed)
    noise = int(coins.expovariate(epsilon)) - int(coins.expovariate(epsilon))
    return {"vertices": n, "edges": len(edges) + noise}


def degrees(n, edges, epsilon, seed):
    """Not ε-DP: the noise suits one count, but an edge moves two."""
    coins, counts = random.Random(seed), [0] * n
    for u, v, _ in edges:
        counts[u] += 1
        counts[v] += 1
    return [d + int(coins.expovariate(epsilon)) - int(coins.expovariate(epsilon)) for d in counts]
