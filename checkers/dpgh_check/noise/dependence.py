"""Are the samples independent, within a call and between calls?"""

from collections.abc import Iterator

import numpy as np
from scipy.stats import hypergeom

from dpgh_check.noise.findings import Finding, Samples, worst
from dpgh_check.noise.laws import Floats

_LAGS = (1, 2, 3, 4, 5, 8, 16)


def independence(samples: Samples, alpha: float) -> Finding:
    """Fisher's exact test on disjoint pairs, which holds whatever the law of one sample is."""
    findings, middle = [], samples.law.point(0.7)
    for name, a, b in _pairings(samples):
        for trait, one, two in (
            ("signs", a > 0, b > 0),
            ("sizes", abs(a) > middle, abs(b) > middle),
        ):
            if len(a) >= 500 and one.any() and two.any():
                both, law = int((one & two).sum()), hypergeom(len(a), one.sum(), two.sum())
                p_value = 2 * float(min(law.cdf(both), law.sf(both - 1)))
                words = (
                    f"the {trait} of samples {name} depend on each other: {both:,} of {len(a):,} "
                    f"pairs are both high, where {one.sum() * two.mean():,.0f} are expected"
                )
                findings.append(Finding(p_value, words))
    return worst(findings, f"no dependence shows in {len(findings)} comparisons", alpha)


def _pairings(samples: Samples) -> Iterator[tuple[str, Floats, Floats]]:
    x = samples.x
    for lag in _LAGS:
        blocks = x[: len(x) // (2 * lag) * 2 * lag].reshape(-1, 2, lag)
        yield f"{lag} apart", blocks[:, 0].ravel(), blocks[:, 1].ravel()
    halves = [call[: len(call) // 2 * 2].reshape(2, -1) for call in samples.calls]
    first, second = np.hstack(halves)
    yield "half a call apart", first, second
    successive = zip(samples.calls[::2], samples.calls[1::2], strict=False)
    if alike := [np.stack([a, b]) for a, b in successive if len(a) == len(b)]:
        first, second = np.hstack(alike)
        yield "at one place in successive calls", first, second
