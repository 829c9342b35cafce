"""How each algorithm splits its ε, and the noise scale that each share buys.

Scales are in units of weight. The proofs run these very functions on symbols.
"""

from fractions import Fraction


def laplace_scale(sensitivity: int, epsilon: Fraction) -> Fraction:
    return sensitivity / epsilon


def cut_scale(epsilon: Fraction) -> Fraction:
    """A changed edge moves the noise of both its ends, so a scale of 1/ε would spend 2ε."""
    return laplace_scale(2, epsilon)


# Algorithm 1


def rounds(terminals: int) -> int:
    """L = ⌊lg(|R| − 1)⌋ + 1, the number of bits that tell the terminals apart."""
    return (terminals - 1).bit_length()


def isolating_cut_epsilon(epsilon: Fraction, rounds: int) -> Fraction:
    """For each round's cut, and for the last cut."""
    return epsilon / (rounds + 1)


# Algorithm 2


def levels(terminals: int) -> int:
    """⌊lg |U|⌋ + 1."""
    return terminals.bit_length()


def step_values_scale(epsilon: Fraction, terminals: int) -> Fraction:
    """A quarter of ε for the |U| − 1 values λ(s, v), each of which can move by 1."""
    return laplace_scale(terminals - 1, epsilon / 4)


def step_isolating_epsilon(epsilon: Fraction, levels: int) -> Fraction:
    """Half of ε for Algorithm 1, over all levels."""
    return epsilon / (2 * levels)


def step_weights_scale(epsilon: Fraction, levels: int) -> Fraction:
    """A quarter of ε for the weights ŵ, over all levels. An edge leaves at most two sides."""
    return laplace_scale(2, epsilon / (4 * levels))


# Algorithm 4


def max_depth(n: int) -> int:
    """t_max. The paper proves no usable constant; this one comes from measured depths."""
    return levels(n) ** 2 // 2 + 20


def steiner_epsilon(epsilon: Fraction) -> Fraction:
    """What Algorithm 4 spends of the ε that it is given: the paper's split leaves half unused."""
    return epsilon / 2


def step_epsilon(epsilon: Fraction, max_depth: int) -> Fraction:
    return epsilon / (4 * max_depth)


def noisy_edges_epsilon(epsilon: Fraction, max_depth: int) -> Fraction:
    """For the noisy edges of one graph G_v. A changed edge reaches those of at most two."""
    return epsilon / (8 * max_depth)


def noisy_edges_scale(epsilon: Fraction, max_depth: int) -> Fraction:
    return laplace_scale(1, noisy_edges_epsilon(epsilon, max_depth))


# Algorithm 3


def shape_epsilon(epsilon: Fraction) -> Fraction:
    return epsilon / 2


def unspent_epsilon(epsilon: Fraction) -> Fraction:
    """What Algorithm 4 leaves of its half. A release measures the tree's error with it."""
    return shape_epsilon(epsilon) - steiner_epsilon(shape_epsilon(epsilon))


def tree_weights_scale(epsilon: Fraction, edges: int) -> Fraction:
    """Half of ε for the tree's weights, each of which can move by 1."""
    return laplace_scale(edges, epsilon / 2)
