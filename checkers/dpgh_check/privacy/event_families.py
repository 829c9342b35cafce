"""Families of events, each with how often the search saw its members on the two graphs."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import scipy  # it loads `special` on first use

from dpgh_check.privacy.events import Between, Condition, OneOf, Score, Term
from dpgh_check.problems.table import ABSENT, Codes, FeatureTable, Floats, Mask, text

Columns = Mapping[str, Floats]
Bends = Callable[[Floats, Mask], Floats]
"""From a column without gaps, and which rows are the first graph's, to where its line may bend."""
Counts = Floats | Codes
"""Ties are shared out, so a count need not be whole."""


@dataclass(frozen=True)
class EventFamily:
    hits: Counts
    other: Counts
    swapped: bool
    """Whether the hits are the second graph's."""
    member: Callable[[int], Condition]
    luck: float | Floats = 0.0
    """What to add to the square of the caution, for the freedom with which a member was chosen."""
    expected: tuple[Floats, Floats] | None = None
    """The two counts as a model has them, which are far less noisy than those seen."""


def label_sets(table: FeatureTable, name: str, first: Mask) -> Iterator[EventFamily]:
    """The labels whose estimated likelihood ratio passes a threshold.

    Each sample is counted by its label's ratio among the other samples. Else labels that were seen
    only once or twice, as most are in a rich output, would seem to tell the graphs apart.
    """
    labels, codes = table.labels(name)
    if len(labels) < 2:
        return
    counts = [np.bincount(codes[mine], minlength=len(labels)) for mine in (first, ~first)]

    def member(odds: Floats, limits: Floats, index: int) -> Condition:
        chosen = {text(labels[i]) for i in np.flatnonzero(odds <= limits[index]).tolist()}
        return OneOf(name, tuple(sorted(chosen)))

    for swapped, (hits, other) in enumerate((counts, counts[::-1])):
        limits = np.unique(_odds(hits - 1, other)[hits > 1])
        if len(limits):
            sums = (
                np.bincount(np.searchsorted(limits, odds), seen, len(limits) + 1)[:-1].cumsum()
                for odds, seen in ((_odds(hits - 1, other), hits), (_odds(hits, other - 1), other))
            )
            own = np.where(hits > 0, _odds(hits, other), np.inf)
            luck = 3 * np.log(np.searchsorted(np.sort(own), limits, "right"))
            yield EventFamily(
                next(sums), next(sums), bool(swapped), partial(member, own, limits), luck
            )


def _odds(hits: Codes, other: Codes) -> Floats:
    return (other + 2) / (np.maximum(hits, 0) + 0.5)


def intervals(name: str, x: Floats, first: Mask) -> Iterator[EventFamily]:
    """Either tail from any value, a stretch between a few quantiles, or one repeated value."""
    known = ~np.isnan(x)
    values, codes, repeats = np.unique(x[known], return_inverse=True, return_counts=True)
    if not (size := len(values)):
        return
    marks = np.unique(np.searchsorted(repeats.cumsum(), np.arange(16) * len(codes) / 16, "right"))
    low, high = np.nonzero(marks[:, None] <= marks)
    every, atoms = np.arange(size), np.flatnonzero(repeats > 2)
    starts = np.concatenate([every, 0 * every, marks[low], atoms])
    ends = np.concatenate([0 * every + size - 1, every, marks[high], atoms])
    below = (np.bincount(codes[m[known]] + 1, minlength=size + 1).cumsum() for m in (first, ~first))
    one, two = (counts[ends + 1] - counts[starts] for counts in below)

    def member(index: int) -> Condition:
        start, end = starts[index], ends[index]
        return Between(
            name,
            float(values[start]) if start > 0 or start == end else None,
            float(values[end]) if end < size - 1 else None,
        )

    # The narrower the intervals, the more of them there are that share no sample.
    luck = 1.5 * ((starts > 0) & (ends < size - 1)) + np.log(len(x) / (one + two))
    yield from (
        EventFamily(one, two, False, member, luck),
        EventFamily(two, one, True, member, luck),
    )


def absences(name: str, x: Floats, first: Mask) -> Iterator[EventFamily]:
    one, two = (np.isnan(x[mine]).sum(keepdims=True) for mine in (first, ~first))
    if one != two:
        hits, other = (one, two) if one > two else (two, one)
        yield EventFamily(hits, other, bool(one < two), lambda _: OneOf(name, (ABSENT,)))


# Thresholds on a score that is fitted to the samples

_FOLDS = 4
_MOST_ROWS = 40_000


def thresholds(
    columns: Columns, first: Mask, bends: Bends, held_out: bool
) -> Iterator[EventFamily]:
    """With `held_out`, each row is counted by its rank in a fit to other rows."""
    used = np.arange(len(first)) % -(-len(first) // _MOST_ROWS) == 0

    def fitted(among: Mask) -> tuple[float, list[Term], Floats]:
        base, terms = fit({name: x[among] for name, x in columns.items()}, first[among], bends)
        parts = (term.at(columns[term.feature]) for term in terms)
        return base, terms, sum(parts, np.zeros(len(first)))

    base, terms, values = fitted(used)
    gaps = any(np.isnan(columns[term.feature]).any() for term in terms)
    if len(terms) < 1 + gaps:  # whether one number is there is a plainer event
        return
    ranks = values.copy()
    for fold in range(_FOLDS * held_out):
        out = used.cumsum() % _FOLDS == fold
        by_fold = fitted(used & ~out)[2]
        ordered, mine = np.sort(by_fold), by_fold[out]
        ranks[out] = np.searchsorted(ordered, mine) + np.searchsorted(ordered, mine, "right")

    trusted = (
        held_out and not gaps and all(len(term.knots) <= 2 for term in terms)
    )  # few weights, little noise
    for sign, mine in ((1, first), (-1, ~first)):
        ordered = np.sort(sign * values)[::-1]
        last = np.flatnonzero(np.diff(ordered, append=np.inf))  # no threshold splits a tie
        hits = _by_rank(sign * ranks, mine)[last]
        expected = scipy.special.expit(ordered + sign * base).cumsum()[last]
        yield EventFamily(
            hits,
            last + 1 - hits,
            sign < 0,
            partial(_member, columns, terms, sign, ordered[last]),
            (0.2 if held_out else 1.0) * sum(max(1, len(term.knots) - 1) for term in terms),
            (expected, last + 1 - expected) if trusted else None,
        )


def _by_rank(ranks: Floats, mine: Mask) -> Floats:
    """How many of the highest 1, 2, 3, ... rows are mine. A tie is shared out evenly."""
    _, codes, sizes = np.unique(-ranks, return_inverse=True, return_counts=True)
    return np.repeat(np.bincount(codes, mine) / sizes, sizes).cumsum()


def _member(
    columns: Columns, terms: list[Term], sign: int, limits: Floats, index: int
) -> Condition:
    terms = [
        replace(t, values=tuple(sign * v + 0.0 for v in t.values), absent=sign * t.absent + 0.0)
        for t in terms
    ]
    term, x = terms[0], columns[terms[0].feature]
    if len(terms) > 1 or len(term.knots) != 2:
        return Score(tuple(terms), float(limits[index]))
    inside = x[term.at(x) >= limits[index]]  # one straight term is a tail, which reads better
    if term.values[1] > term.values[0]:
        return Between(term.feature, float(inside.min()), None)
    return Between(term.feature, None, float(inside.max()))


# The score: an estimate of the log-likelihood ratio, as a sum of broken lines


def at_medians(x: Floats, first: Mask) -> Floats:
    """A privacy mechanism's ratio is bounded, so it has to level off beyond the two centres."""
    return np.unique([_median(part) for part in (x[first], x[~first]) if len(part)])


def at_quantiles(x: Floats, first: Mask) -> Floats:
    return np.unique(np.quantile(x, np.linspace(0, 1, 7)))


def at_ends(x: Floats, first: Mask) -> Floats:
    return np.unique([x.min(), x.max()])


def _median(x: Floats) -> float:
    """Interpolated, so that it moves with the law of whole numbers as with that of floats."""
    values, counts = np.unique(x, return_counts=True)
    return float(np.interp(len(x) / 2, counts.cumsum() - counts / 2, values))


def fit(columns: Columns, first: Mask, bends: Bends) -> tuple[float, list[Term]]:
    """Logistic regression: a constant and terms, whose sum is the log-odds of the first graph."""
    knots, blocks = {}, [np.ones((len(first), 1))]
    for name, x in columns.items():
        known = ~np.isnan(x)
        if known.any():
            points = knots[name] = bends(x[known], first[known])
            widths = np.diff(points)
            ramps = np.clip(x[:, None] - points[:-1], 0, widths) / widths
            blocks += [np.where(known[:, None], ramps, 0), (~known)[:, None].astype(float)]
    design = np.hstack(blocks)
    used = design.any(axis=0)
    fitted = np.zeros(design.shape[1])
    fitted[used] = _newton(design[:, used], first)
    weights = iter(fitted[1:].tolist())
    terms = []
    for name, points in knots.items():
        values = np.cumsum([0.0, *(next(weights) for _ in points[1:])])
        terms.append(Term(name, (*points.tolist(),), (*values.tolist(),), next(weights)))
    return float(fitted[0]), [term for term in terms if any(term.values) or term.absent]


def _newton(design: Floats, first: Mask, ridge: float = 0.3) -> Floats:
    """The weights are rounded, so that a linear algebra library's last bits reach no report."""
    weights = np.zeros(design.shape[1])
    for _ in range(4):
        p = scipy.special.expit(design @ weights)
        scaled = design * np.sqrt(p * (1 - p))[:, None]
        curvature = scaled.T @ scaled + ridge * np.eye(len(weights))
        weights += np.linalg.solve(curvature, design.T @ (first - p) - ridge * weights)
    return weights.round(4)
