"""The features of many outputs by column, and events: sets of outputs to count, show and save."""

import re
from array import array
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import chain
from math import nan
from typing import cast

import numpy as np
from numpy.typing import NDArray

from dpgh_check.problems.features import Features
from dpgh_check.records import SavedCondition
from dpgh_check.words import show_list

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Codes = NDArray[np.int64]

ABSENT = "absent"
FINEST_BIT = "the position of the lowest set bit of "
LAST_BITS = "the exponent and last two bits of "
GRIDS = {f"the distance from a multiple of {step:g} of ": step for step in (2, 0.001)}
_MOST_NAMES = 2500
_LARGEST = 1e300
"""So that no sum of two overflows, and no event has an infinite limit."""
ITEM = re.compile(r"(.*)\[(\d+)\]", re.DOTALL)


class FeatureTable:
    """What a column holds for a row depends on that row alone."""

    def __init__(self, rows: Sequence[Features]) -> None:
        self.rows = rows
        self._numbers: dict[str, Floats] = {}
        self._vectors: dict[str, Floats] = {}

    def names(self) -> tuple[list[str], list[str]]:
        """The label features and the number features, the most often present first."""
        example: Features = {}
        for row in self.rows:
            example.update(row)
        labels, numbers = [], []
        for name, _ in Counter(chain.from_iterable(self.rows)).most_common(_MOST_NAMES):
            if isinstance(example[name], array):
                numbers += [f"{name[:-2]}[{i}]" for i in range(self._vector(name).shape[1])]
            elif isinstance(example[name], str | tuple):
                labels.append(name)
            else:
                numbers.append(name)
        return labels, numbers

    def numbers(self, name: str) -> Floats:
        """NaN where an output lacks the feature."""
        if name not in self._numbers:
            self._numbers[name] = self._column(name).clip(-_LARGEST, _LARGEST)
        return self._numbers[name]

    def labels(self, name: str) -> tuple[Sequence[object], Codes]:
        """The different labels, and each output's among them. Equal labels may print apart."""
        if name.startswith(LAST_BITS):
            mantissa, exponent = _bits(self.numbers(name.removeprefix(LAST_BITS)))
            keys, codes = np.unique(4 * exponent + (mantissa & 3), return_inverse=True)
            return [f"{key >> 2} and {key & 3:02b}" for key in keys.tolist()], codes
        seen: dict[object, int] = {}
        found = [seen.setdefault(row.get(name, ABSENT), len(seen)) for row in self.rows]
        return list(seen), np.array(found, dtype=np.int64)

    def texts(self, name: str) -> list[str]:
        """Each output's label, in words."""
        if name.startswith(LAST_BITS):
            labels, codes = self.labels(name)
            return [text(labels[code]) for code in codes.tolist()]
        return [text(row.get(name, ABSENT)) for row in self.rows]

    def _column(self, name: str) -> Floats:
        if name.startswith(FINEST_BIT):
            mantissa, exponent = _bits(self.numbers(name.removeprefix(FINEST_BIT)))
            lowest = np.frexp(mantissa & -mantissa)[1]
            return np.where(mantissa != 0, exponent - 54 + lowest, nan)
        for prefix, step in GRIDS.items():
            if name.startswith(prefix):
                return off_grid(self.numbers(name.removeprefix(prefix)), step)
        if item := ITEM.fullmatch(name):
            vector, index = self._vector(f"{item[1]}[]"), int(item[2])
            if index < vector.shape[1]:
                return vector[:, index]
        return np.array([row.get(name, nan) for row in self.rows], dtype=float)

    def _vector(self, name: str) -> Floats:
        if name not in self._vectors:
            found = [cast("array[float]", row.get(name, b"")) for row in self.rows]
            lengths = np.array([len(numbers) for numbers in found], dtype=np.int64)
            padded = np.full((len(found), lengths.max(initial=0)), nan)
            padded[np.arange(padded.shape[1]) < lengths[:, None]] = np.frombuffer(b"".join(found))
            self._vectors[name] = padded
        return self._vectors[name]


def text(label: object) -> str:
    if not isinstance(label, tuple):
        return str(label)
    return f"[{', '.join([repr(x) if isinstance(x, str) else text(x) for x in label])}]"


def off_grid(numbers: Floats, step: float) -> Floats:
    """Rounded far above the last bits of a float, which have a check of their own."""
    small = np.where(np.abs(numbers) < step * 2.0**40, numbers, nan)
    return np.abs(small - step * np.rint(small / step)).round(6)


def _bits(numbers: Floats) -> tuple[Codes, Codes]:
    fraction, exponent = np.frexp(np.nan_to_num(numbers))
    return (np.abs(fraction) * 2.0**53).astype(np.int64), exponent.astype(np.int64)


# Events


@dataclass(frozen=True)
class OneOf:
    feature: str
    labels: Sequence[str]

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
    knots: Sequence[float]
    values: Sequence[float]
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

    terms: Sequence[Term]
    threshold: float

    def scores(self, table: FeatureTable) -> Floats:
        parts = (term.at(table.numbers(term.feature)) for term in self.terms)
        return sum(parts, np.zeros(len(table.rows)))

    def holds(self, table: FeatureTable) -> Mask:
        return self.scores(table) >= self.threshold

    def __str__(self) -> str:
        trends = map(str, sorted(self.terms, key=lambda term: -np.ptp([*term.values, term.absent])))
        return f"a fitted score is at least {self.threshold:.4g}; it favours {show_list(trends, 6)}"


Condition = OneOf | Between | Score


@dataclass(frozen=True)
class Event:
    conditions: tuple[Condition, ...]

    def holds(self, table: FeatureTable) -> Mask:
        held: Mask = np.all([condition.holds(table) for condition in self.conditions], axis=0)
        return held

    def __str__(self) -> str:
        return ", and ".join(map(str, self.conditions))

    def saved(self) -> list[SavedCondition]:
        return [cast(SavedCondition, asdict(condition)) for condition in self.conditions]

    @staticmethod
    def from_saved(conditions: Sequence[SavedCondition]) -> "Event":
        return Event(tuple(map(_condition, conditions)))


def _condition(saved: SavedCondition) -> Condition:
    if "terms" in saved:
        terms = [Term(t["feature"], t["knots"], t["values"], t["absent"]) for t in saved["terms"]]
        return Score(terms, saved["threshold"])
    if "labels" in saved:
        return OneOf(saved["feature"], saved["labels"])
    return Between(saved["feature"], saved["low"], saved["high"])
