"""Exact binomial tests and bounds. No verdict rests on a normal approximation."""

import scipy  # it loads `special` on first use


def at_least(count: int, trials: int, p: float) -> float:
    """P(Binomial(trials, p) ≥ count)."""
    if count <= 0 or count > trials:
        return float(count <= 0)
    return float(scipy.special.betainc(count, trials - count + 1, p))


def two_sided(count: int, trials: int, p: float) -> float:
    """Twice the smaller tail, which is a valid p-value."""
    return min(1, 2 * at_least(count, trials, p), 2 * at_least(trials - count, trials, 1 - p))


def lower_limit(count: float, trials: float, alpha: float) -> float:
    """Clopper-Pearson: the true probability is below this with probability at most α."""
    return float(scipy.special.betaincinv(count, trials - count + 1, alpha)) if count > 0 else 0.0


def upper_limit(count: float, trials: float, alpha: float) -> float:
    return 1 - lower_limit(trials - count, trials, alpha)
