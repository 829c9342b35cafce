"""The laws that the proofs are about. The same functions are compared with the running code."""


def mass(x, q):
    """The discrete Laplace law, with q = exp(−1/scale)."""
    return (1 - q) / (1 + q) * q ** abs(x)


def tail(k, q):
    """P(X ≥ k) for k ≥ 0."""
    return q**k / (1 + q)


def four_vertex_law(q, y):
    """The noisy cut of s, t, u, v with one edge u-v of w steps, where y = q^(2w).

    The probabilities that the side holds neither of u and v, u alone, v alone, and both.
    """
    alone = q * y / (1 + q) ** 2
    both = q * (2 + q + q**2 - 2 * y) / (1 + q) ** 3
    return [1 - 2 * alone - both, alone, alone, both]
