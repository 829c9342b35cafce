"""Tests of the law of one sample. Every threshold is fixed by the law and the sample size."""

from dataclasses import replace
from math import exp, log, sqrt

import numpy as np

from dpgh_check import stats
from dpgh_check.noise.samples import Finding, Samples, worst
from dpgh_check.records import Tails

_SCALE_PRECISION = 0.1
_ZERO_BY_ROUNDING = 1e-4
"""Samples printed to a few decimals are sometimes exactly 0."""
_LARGEST_SQUARED = 1e150


def _compare(count: int, total: int, p: float, what: str) -> Finding:
    words = f"{count:,} of {total:,} samples {what}; the law expects {total * p:,.1f}"
    return Finding(stats.two_sided(count, total, p), words)


def scale(samples: Samples, alpha: float) -> Finding:
    """The share beyond 1.6 scales, near the threshold that says most about the scale."""
    x, law = samples.spread, samples.law
    limit = law.point(1.6)
    count = int((abs(x) > limit).sum())
    found = _compare(count, len(x), 2 * law.above(limit), f"lie beyond ±{limit:g}")
    low, high = (f(count, len(x), alpha / 2) for f in (stats.lower_limit, stats.upper_limit))
    factors = np.geomspace(1 / 8, 8, 2081)
    shares = np.array([2 * replace(law, scale=law.scale * f).above(limit) for f in factors])
    fitting = factors[(low <= shares) & (shares <= high)]
    if not len(fitting):
        return found
    words = f"the scale is between {law.scale * fitting[0]:.4g} and {law.scale * fitting[-1]:.4g}"
    return Finding(found.p_value, words, bool(abs(np.log(fitting)).max() <= _SCALE_PRECISION))


def distribution(samples: Samples, alpha: float) -> Finding:
    """The largest gap between the two distribution functions (Dvoretzky-Kiefer-Wolfowitz)."""
    x, law = np.sort(samples.spread), samples.law
    if law.whole and (x % 1).any():
        return Finding(0, f"{x[x % 1 != 0][0]:g} is not an integer")
    steps = np.arange(len(x) + 1) / len(x)
    gaps = np.maximum(steps[1:] - law.at_most(x), law.at_most(x - law.whole) - steps[:-1])
    allowed = sqrt(log(2 / alpha) / (2 * len(x)))
    words = f"the distribution function is off by {gaps.max():.4f}; chance allows {allowed:.4f}"
    if samples.fine_step:
        words = f"on a grid of {samples.grid}, {words}"
    elif samples.grid:
        words += f"; the samples lie on a coarse grid of {samples.grid}, so see --law"
    return Finding(min(1, 2 * exp(-2 * len(x) * gaps.max() ** 2)), words, allowed <= 0.05)


def symmetry(samples: Samples, alpha: float) -> Finding:
    positive, signed = int((samples.x > 0).sum()), int((samples.x != 0).sum())
    return _compare(positive, signed, 0.5, "with a sign are positive")._replace(
        enough=signed >= 1000
    )


def zero(samples: Samples, alpha: float) -> Finding:
    count, total, law = int((samples.x == 0).sum()), len(samples.x), samples.law
    found = _compare(count, total, 1 - 2 * law.above(0), "are 0")._replace(enough=total >= 1000)
    if law.whole:
        return found
    share = samples.fine_step * law.peak / law.scale
    found = _compare(count, total, share, "are 0")._replace(enough=found.enough)
    return found._replace(p_value=stats.at_least(count, total, max(share, _ZERO_BY_ROUNDING)))


def tails(samples: Samples, alpha: float) -> Finding:
    """Each side wherever the density has fallen by another √e, to well past the last sample."""
    x, law = samples.spread, samples.law
    falls = (halves / 2 for halves in range(2, 2 * int(log(len(x))) + 16))
    limits = sorted({law.point(law.scales_to_fall(fall)) for fall in falls})
    counts = [[int((sign * x > limit).sum()) for limit in limits] for sign in (1, -1)]
    findings = [
        _compare(count, len(x), law.above(limit), f"lie {side}{limit:g}")
        for side, row in zip(("above ", "below -"), counts, strict=True)
        for count, limit in zip(row, limits, strict=True)
    ]
    visible = [t for t in limits if 2 * len(findings) * exp(-len(x) * law.above(t)) <= alpha]
    reach = max(visible, default=0) / law.scale
    found = worst(findings, f"both fit; a cut-off within {reach:.1f} scales would show", alpha)
    shares = [[count / len(x) for count in row] for row in counts]
    picture: Tails = {
        "limits": limits,
        "law": [float(law.above(t)) for t in limits],
        "shares": shares,
    }
    return found._replace(enough=bool(visible), evidence={"tails": picture})


def shift(samples: Samples, alpha: float) -> Finding:
    """Moving a bin by d may change its probability by a factor of exp(slope·d/scale) at most.

    A Laplace law has one slope. A Gaussian's is that halfway between a point and its image.
    """
    x, law = samples.spread, samples.law
    findings = []
    for width in sorted({max(law.point(s), law.whole) for s in (0, 0.25, 1)} - {0}):
        centres = width * np.arange(-24.0, 25)
        edges = np.append(centres, 25.0 * width) - (0.5 if law.whole else width / 2)
        counts = np.histogram(x, edges)[0].tolist()
        for left in range(len(counts) - 1):
            halfway = abs(edges[left + 1]) + (width - law.whole) / 2  # at the farthest
            loss = law.slope(halfway / law.scale) * width / law.scale
            share = 1 / (1 + exp(-loss))
            for i, j in ((left, left + 1), (left + 1, left)):
                words = (
                    f"{counts[i]:,} samples lie at {centres[i]:g} and {counts[j]:,} at "
                    f"{centres[j]:g}; the ratio may be exp({loss:.3g}) at most"
                )
                findings.append(
                    Finding(stats.at_least(counts[i], counts[i] + counts[j], share), words)
                )
    found = worst(findings, f"no ratio is too large among {len(findings) // 2} shifted bins", alpha)
    return found._replace(enough=int((x != 0).sum()) >= 1000)


def sums(samples: Samples, alpha: float) -> Finding:
    """The paper's tail bound (Janson): P(sum ≥ λ·mean) ≤ exp(−N(λ − 1 − ln λ))/λ.

    It is for N exponentials. A Laplace magnitude is one, and so are two Gaussian squares together.
    On the integers a magnitude is at most a continuous one plus 1, and so is a root mean square.
    """
    law = samples.law
    terms = abs(samples.spread).clip(max=_LARGEST_SQUARED) ** law.power
    what = "magnitudes" if law.power == 1 else "squares"
    findings = []
    for size in (2, 8, 32):
        totals = terms[: len(terms) // size * size].reshape(-1, size).sum(axis=1)
        for factor in (1.5, 2, 3) if len(totals) >= 100 else ():
            bound = exp(-size / law.power * (factor - 1 - log(factor))) / factor
            magnitude = factor ** (1 / law.power) * law.scale + law.whole
            count = int((totals >= size * magnitude**law.power).sum())
            words = (
                f"{count:,} of {len(totals):,} sums of {size} {what} reach {factor} times "
                f"their mean; the bound allows {len(totals) * bound:,.1f}"
            )
            findings.append(Finding(stats.at_least(count, len(totals), bound), words))
    return worst(findings, f"sums of {what} stay within the paper's tail bound", alpha)
