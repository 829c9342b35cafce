"""Events: sets of outputs to count, show and save."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import compress
from typing import cast

import numpy as np

from dpgh_check.problems.table import FeatureTable, Floats, Mask
from dpgh_check.records import Distributions, SavedCondition
from dpgh_check.words import show_list


@dataclass(frozen=True)
class OneOf:
    feature: str
    labels: tuple[str, ...]

    def holds(self, table: FeatureTable) -> Mask:
        wanted = set(self.labels)
        return np.array([label in wanted for label in table.texts(self.feature)], dtype=bool)

    def __str__(self) -> str:
        if len(self.labels) == 1:
            return f"{self.feature} is {self.labels[0]}"
        return f"{self.feature} is one of {show_list((f'({x})' for x in self.labels), 6)}"


@dataclass(frozen=True)
class Between:
    """The ends are included. None is no limit."""

    feature: str
    low: float | None
    high: float | None

    def scores(self, table: FeatureTable) -> Floats:
        return table.numbers(self.feature)

    def holds(self, table: FeatureTable) -> Mask:
        x = self.scores(table)
        low, high = self.low, self.high
        return (x >= (-np.inf if low is None else low)) & (x <= (np.inf if high is None else high))

    def __str__(self) -> str:
        if self.low is None or self.high is None:
            side, limit = ("most", self.high) if self.low is None else ("least", self.low)
            return f"{self.feature} is " + (
                "present" if limit is None else f"at {side} {limit:.6g}"
            )
        if self.low == self.high:
            return f"{self.feature} is exactly {self.low:.17g}"
        return f"{self.feature} is between {self.low:.6g} and {self.high:.6g}"


@dataclass(frozen=True)
class Term:
    """A broken line through (knots[i], values[i]), level beyond its ends."""

    feature: str
    knots: tuple[float, ...]
    values: tuple[float, ...]
    absent: float

    def at(self, x: Floats) -> Floats:
        return np.where(np.isnan(x), self.absent, np.interp(x, self.knots, self.values))

    def __str__(self) -> str:
        rise, missing = self.values[-1] - self.values[0], self.absent - self.values[0]
        if abs(missing) > abs(rise):
            return f"{self.feature} {'absent' if missing > 0 else 'present'}"
        return f"{self.feature} {'high' if rise > 0 else 'low'}"


@dataclass(frozen=True)
class Score:
    """An estimate of the log-likelihood ratio, as a sum of terms, reaches a threshold."""

    terms: tuple[Term, ...]
    threshold: float

    def scores(self, table: FeatureTable) -> Floats:
        parts = (term.at(table.numbers(term.feature)) for term in self.terms)
        return sum(parts, np.zeros(len(table.rows)))

    def holds(self, table: FeatureTable) -> Mask:
        return self.scores(table) >= self.threshold

    def __str__(self) -> str:
        trends = map(str, sorted(self.terms, key=lambda term: -np.ptp([*term.values, term.absent])))
        favoured = show_list(trends, 6, " and ")
        return f"a fitted score is at least {self.threshold:.4g}; it favours {favoured}"


Condition = OneOf | Between | Score


@dataclass(frozen=True)
class Event:
    conditions: tuple[Condition, ...]

    def holds(self, table: FeatureTable) -> Mask:
        held: Mask = np.all([condition.holds(table) for condition in self.conditions], axis=0)
        return held

    def __str__(self) -> str:
        return ", and ".join(map(str, self.conditions))

    def distributions(self, table: FeatureTable, first: Mask) -> Distributions:
        """What the event looks at, on each graph: shares by label, or a histogram."""
        last, graphs = self.conditions[-1], (first, ~first)
        feature = getattr(last, "feature", "the fitted score")
        if isinstance(last, OneOf):
            texts = table.texts(last.feature)
            total, *seen = Counter(texts), *(Counter(compress(texts, mine)) for mine in graphs)
            labels = sorted(total, key=lambda x: (-total[x] * (1 + 9 * (x in last.labels)), x))[:12]
            shares = [[each[x] / max(1, each.total()) for x in labels] for each in seen]
            chosen = [label in last.labels for label in labels]
            return {"feature": feature, "labels": labels, "shares": shares, "chosen": chosen}
        x = last.scores(table)
        low, high = (
            np.quantile(x[np.isfinite(x)], [0.002, 0.998]) if np.isfinite(x).any() else (0, 0)
        )
        margin = max(high - low, abs(high) * 1e-9) / 80 or 0.5
        bins = np.linspace(low - margin, high + margin, 42)
        shares = [(np.histogram(x[m], bins)[0] / max(1, m.sum())).round(5).tolist() for m in graphs]
        span = [getattr(last, "low", getattr(last, "threshold", None)), getattr(last, "high", None)]
        return {"feature": feature, "bins": bins.tolist(), "shares": shares, "span": span}

    def saved(self) -> list[SavedCondition]:
        return [cast(SavedCondition, asdict(condition)) for condition in self.conditions]

    @staticmethod
    def from_saved(conditions: Sequence[SavedCondition]) -> "Event":
        return Event(tuple(map(_condition, conditions)))


def _condition(saved: SavedCondition) -> Condition:
    if "terms" in saved:
        terms = (
            Term(t["feature"], (*t["knots"],), (*t["values"],), t["absent"]) for t in saved["terms"]
        )
        return Score(tuple(terms), saved["threshold"])
    if "labels" in saved:
        return OneOf(saved["feature"], tuple(saved["labels"]))
    return Between(saved["feature"], saved["low"], saved["high"])
