"""Are the samples independent, within a call and between calls?

Every test here holds whatever the law of one sample is.
"""

from collections.abc import Iterator
from math import ceil, log

import numpy as np
from numpy.typing import NDArray

from dpgh_check.noise.families import Floats
from dpgh_check.noise.samples import Finding, Samples, worst

_LAGS = (1, 2, 3, 4, 5, 8, 16)
_LEAST_PAIRS = 500
_LONGEST_RUN = 1000
_Pairing = tuple[str, Floats, Floats]


def independence(samples: Samples, alpha: float) -> Finding:
    x, middle = samples.x, samples.law.point(0.7)
    findings = [each for pairing in _pairings(samples) for each in _fisher(pairing, middle)]
    if not findings:
        return worst([], "", alpha)
    for high in (x > 0, abs(x) > middle):
        lag = _likeliest_lag(high)
        for pairing in (_apart(x, lag), _apart(x[lag:], lag)):  # as if every lag had been tested
            findings += [f._replace(p_value=f.p_value * len(x)) for f in _fisher(pairing, middle)]
    findings.append(_repeated_run(abs(x), alpha / (len(findings) + 1)))
    return worst(findings, "no dependence shows at any distance, and no run is repeated", alpha)


def _fisher(pairing: _Pairing, middle: float) -> Iterator[Finding]:
    """Fisher's exact test on disjoint pairs."""
    from scipy.stats import hypergeom  # slow to load, and no other check needs it

    name, a, b = pairing
    for trait, one, two in (("signs", a > 0, b > 0), ("sizes", abs(a) > middle, abs(b) > middle)):
        if len(a) >= _LEAST_PAIRS and one.any() and two.any():
            both, law = int((one & two).sum()), hypergeom(len(a), one.sum(), two.sum())
            words = (
                f"the {trait} of samples {name} depend on each other: {both:,} of {len(a):,} "
                f"pairs are both high, where {one.sum() * two.mean():,.0f} are expected"
            )
            yield Finding(2 * float(min(law.cdf(both), law.sf(both - 1))), words)


def _pairings(samples: Samples) -> Iterator[_Pairing]:
    yield from (_apart(samples.x, lag) for lag in _LAGS)
    halves = [call[: len(call) // 2 * 2].reshape(2, -1) for call in samples.calls]
    first, second = np.hstack(halves)
    yield "half a call apart", first, second
    successive = zip(samples.calls[::2], samples.calls[1::2], strict=False)
    if alike := [np.stack([a, b]) for a, b in successive if len(a) == len(b)]:
        first, second = np.hstack(alike)
        yield "at one place in successive calls", first, second


def _apart(x: Floats, lag: int) -> _Pairing:
    blocks = x[: len(x) // (2 * lag) * 2 * lag].reshape(-1, 2, lag)
    return f"{lag:,} apart", blocks[:, 0].ravel(), blocks[:, 1].ravel()


def _likeliest_lag(high: NDArray[np.bool_]) -> int:
    """Where the autocorrelation is strongest, up to half of the length."""
    spectrum = np.fft.rfft(high - high.mean(), 1 << (2 * len(high)).bit_length())
    return 1 + int(abs(np.fft.irfft(abs(spectrum) ** 2)[1 : len(high) // 2]).argmax())


def _repeated_run(sizes: Floats, alpha: float) -> Finding:
    """The same magnitudes in the same order, at any two places.

    Given the values, every order is as likely. So each value of a second run matches with at most
    the share of the commonest value among those left, and the run is made long enough for α.
    """
    _, ranks, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    total, nothing = len(sizes), Finding(1, "")
    longest = min(_LONGEST_RUN, total // 4)
    match, places = counts.max() / (total - 2 * longest), total**2 / 2
    if match >= 1 or (length := ceil(log(alpha / 2 / places) / log(match))) > longest:
        return nothing
    hashes = np.zeros(total - length + 1, np.uint64)
    for offset in range(length):
        hashes *= np.uint64(0x9E3779B97F4A7C15)
        hashes += ranks[offset : offset + len(hashes)].astype(np.uint64)
    order = hashes.argsort(kind="stable")
    for place in np.flatnonzero(np.diff(hashes[order]) == 0):
        i, j = order[place : place + 2].tolist()
        if (ranks[i : i + length] == ranks[j : j + length]).all():
            words = (
                f"the {length} magnitudes from sample {i + 1:,} come again from sample {j + 1:,}"
            )
            return Finding(float(places * match**length), words)
    return nothing
