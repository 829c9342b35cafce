"""Gaps among the values that a sampler can return (Mironov, 2012).

A sampler built on a 53-bit uniform reaches only some doubles. Which ones it reaches around a value
depends on the value, so an output can rule out the neighbouring input. A sound one reaches every
double, or every point of a grid.
"""

from collections.abc import Iterator

import numpy as np

from dpgh_check import stats
from dpgh_check.noise.samples import FINE, Finding, Samples, worst

_LEAST = 60
_ABOUT_HALF = 0.6
"""Without gaps each share below is about a half. The rest allows for rounding."""


def float_gaps(samples: Samples, alpha: float) -> Finding:
    x, grid, law = samples.x, samples.grid, samples.law
    if grid and not samples.fine_step:
        return Finding(
            0, f"the samples lie on a grid of {grid}, too coarse for this law; see --law"
        )
    size = abs(x) / law.scale
    near = x[(size > 2.0**-30) & (size < 2.0**-5)]  # here doubles are far denser than uniforms
    last = grid.multiples if grid else np.frexp(near)[0] * 2.0**53
    if len(near) < _LEAST:
        return Finding(1, "too few samples near 0", enough=False)
    even = int((last % 2 == 0).sum())
    what = f"are even multiples of {grid}" if grid else "near 0 end in a 0 bit"
    words = f"{even:,} of {len(last):,} samples {what}, so many values never occur"
    findings = [Finding(stats.at_least(even, len(last), _ABOUT_HALF), words)]
    findings += [_repeats(samples, law.scales_to_fall(fall)) for fall in (0, 2, 4, 6)]
    fine = f"no gaps show among {len(near):,} samples near 0"
    if grid:
        fine = f"no gaps show on the grid of {grid}; this noise suits only values on that grid"
    if law.power == 1:
        return worst([*_logarithms(samples), *findings], fine, alpha)
    # The usual Gaussian samplers end in a product, which hides their gaps from the tests above.
    remedy = "off a grid, most Gaussian samplers have gaps that cannot show; see --no-float-bits"
    return worst(findings, fine, alpha)._replace(enough=bool(grid), remedy=remedy)


def _logarithms(samples: Samples) -> Iterator[Finding]:
    """Wherever the logarithms of 53-bit uniforms lie much further apart than the samples could."""
    size = abs(samples.x) / samples.law.scale
    visible = (size < 20) & (
        np.exp(size.clip(max=20)) * 2.0**-53 > 8 * samples.fine_step / samples.law.scale
    )
    near, far = size[visible & (size > 2.0**-30) & (size < 2.0**-5)], size[visible & (size > 4)]
    for where, uniform in (("near 0", np.expm1(-near)), ("in the tails", np.exp(-far))):
        steps = uniform * 2.0**53
        count = int((abs(steps - steps.round()) < 0.25).sum())
        words = (
            f"{count:,} of {len(steps):,} samples {where} are logarithms of multiples of 2^-53, "
            "so most values never occur"
        )
        yield Finding(stats.at_least(count, len(steps), _ABOUT_HALF), words)


def _repeats(samples: Samples, beyond: float) -> Finding:
    """A sample equals an earlier one with at most their number times the chance of one value.

    Far from 0 even a coarse grid is sparsely filled. Among the samples beyond a point, one value
    has at most the chance of a step times the slope a scale further out. A grid too fine to be
    found has steps far below the least that is allowed for here.
    """
    law = samples.law
    x = samples.x[abs(samples.x) >= beyond * law.scale]
    total = len(x)
    count = total - len(np.unique(x))
    chance = min(1, max(total * samples.fine_step / law.scale * law.slope(beyond + 1), 2.0**-12))
    words = (
        f"{count:,} of {total:,} samples of at least {beyond:.2g} scales repeat an earlier one, "
        f"where chance allows about {total * chance:,.0f}, so most values never occur"
    )
    return Finding(stats.at_least(count, total, chance), words)


def low_bits(samples: Samples, alpha: float) -> Finding:
    """For integers at a large scale: each bit far below the scale is all but a fair coin."""
    scale, total = samples.law.scale, len(samples.low_words)
    findings = []
    for bit in (bit for bit in range(64) if FINE << bit <= scale):
        ones = int((samples.low_words >> np.uint64(bit) & np.uint64(1)).sum())
        p_value = 2 * stats.at_least(max(ones, total - ones), total, 0.5 + 2**bit / scale)
        findings.append(Finding(p_value, f"bit {bit} is set in {ones:,} of {total:,} magnitudes"))
    fair = f"the lowest {len(findings)} bits are set about half of the time"
    return worst(findings, fair, alpha)._replace(enough=total >= 1000)
