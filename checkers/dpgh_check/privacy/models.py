"""Estimates of the log-likelihood ratio of several numbers, as sums of broken lines."""

from collections.abc import Callable, Mapping

import numpy as np
from scipy.special import expit

from dpgh_check.privacy.events import Term
from dpgh_check.privacy.table import Floats, Mask

Columns = Mapping[str, Floats]
Model = Callable[[Columns, Mask], list[Term]]
"""From columns, and which rows came from the first graph, to terms that are high on the first."""


def between_medians(columns: Columns, first: Mask) -> list[Term]:
    """Each number counts only between its two medians.

    A privacy mechanism's ratio is bounded, so it has to level off beyond the two centres.
    """
    terms = []
    for name, x in columns.items():
        known = ~np.isnan(x)
        if (known & first).any() and (known & ~first).any():
            one, two = float(np.median(x[known & first])), float(np.median(x[known & ~first]))
            spread = float(np.abs(x - np.where(first, one, two))[known].mean())
            if one != two and spread:
                gain = (one - two) / spread
                terms.append(Term(name, sorted((one, two)), [-gain, gain], 0.0))
    return terms


def logistic(pieces: int) -> Model:
    """Logistic regression on broken lines with this many pieces, bent at quantiles."""

    def fit(columns: Columns, first: Mask) -> list[Term]:
        knots, blocks = {}, [np.ones((len(first), 1))]
        for name, x in columns.items():
            known = ~np.isnan(x)
            if known.any():
                points = np.unique(np.quantile(x[known], np.linspace(0, 1, pieces + 1)))
                ramps = np.clip((x[:, None] - points[:-1]) / np.diff(points), 0, 1)
                knots[name] = points
                blocks += [np.nan_to_num(ramps), (~known)[:, None].astype(float)]
        weights = iter(_newton(np.hstack(blocks), first, ridge=0.01 * pieces**2)[1:].tolist())
        terms = []
        for name, points in knots.items():
            values = np.cumsum([0.0, *(next(weights) for _ in points[1:])])
            terms.append(Term(name, points.tolist(), values.tolist(), next(weights)))
        return [term for term in terms if len(term.knots) > 1]

    return fit


def _newton(design: Floats, first: Mask, ridge: float) -> Floats:
    """The weights are rounded, so that a linear algebra library's last bits reach no report."""
    weights = np.zeros(design.shape[1])
    for _ in range(6):
        p = expit(design @ weights)
        scaled = design * np.sqrt(p * (1 - p))[:, None]
        curvature = scaled.T @ scaled + ridge * np.eye(len(weights))
        weights += np.linalg.solve(curvature, design.T @ (first - p) - ridge * weights)
    return weights.round(4)


MODELS: tuple[Model, ...] = (between_medians, logistic(1), logistic(6))
