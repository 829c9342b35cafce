"""The features of many outputs, by column."""

import re
from array import array
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain, repeat
from math import isnan, nan
from typing import cast

import numpy as np
from numpy.typing import NDArray

from dpgh_check.problems.features import Features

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

    def __init__(self, rows: Sequence[Features], columns: Mapping[str, Floats] = {}) -> None:
        """`columns` are numbers beside those in the rows."""
        self.rows, self._given = rows, list(columns)
        self._numbers = dict(columns)
        self._vectors: dict[str, Floats] = {}

    @staticmethod
    def joined(tables: Sequence["FeatureTable"]) -> "FeatureTable":
        names = dict.fromkeys(name for table in tables for name in table._given)
        columns = {
            name: np.concatenate([table.numbers(name) for table in tables]) for name in names
        }
        return FeatureTable([row for table in tables for row in table.rows], columns)

    def names(self) -> tuple[list[str], list[str]]:
        """The label features and the number features, the most often present first."""
        example: Features = {}
        for row in self.rows:
            example.update(row)
        labels, numbers = [], [*self._given]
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
        if name in self._given:
            return [ABSENT if isnan(x) else str(x) for x in self.numbers(name).tolist()]
        found = [row.get(name, ABSENT) for row in self.rows]
        words = {key: text(label) for key, label in {id(x): x for x in found}.items()}
        return [words[id(label)] for label in found]  # answers that repeat share their features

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
        return np.fromiter(map(dict.get, self.rows, repeat(name), repeat(nan)), float)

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
