"""What an output says at a pair of vertices, for an audit that tests many pairs in one call.

An output is read in every way that fits: by vertex (a list, a dict, a side, a list of parts) and by
pair (an edge list, a matrix, lists of neighbours). Like every feature, a reading depends on the
output and on the places asked about, never on the graph that was given.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, repeat
from math import comb, nan
from typing import NamedTuple

import numpy as np

from dpgh_check.graphs.case import Ends
from dpgh_check.problems.features import NUMBERS, number
from dpgh_check.problems.table import Floats
from dpgh_check.targets.plain import Entries, GraphObject

Items = tuple[object, ...]
_MOST_PARTS = 8
"""Of a list or dict that is not by vertex or by pair, so many parts are looked into."""
_LETTERS = ("uv", "xy")
_NAMING = {"id", "node", "vertex", "source", "target", "from", "to", "u", "v"}
_NUMERAL = re.compile(r"[0-9]{1,9}")
_TRIANGLE = {frozenset(pair) for pair in ((0, 1), (0, 2), (1, 2))}


class AtPairs(NamedTuple):
    """Two things for each pair (u, v): those at u and at v, or at u-v and at v-u."""

    name: str
    by_pair: bool
    at_first: Sequence[object]
    at_second: Sequence[object]


class Places:
    """Reads outputs at these pairs. `public` is the list of edges, if all calls have the same."""

    def __init__(self, n: int, pairs: Sequence[Ends], public: Sequence[Ends]) -> None:
        self._n, self._vertices = n, frozenset(range(n))
        self._pairs, self._reversed = list(pairs), [(v, u) for u, v in pairs]
        self._firsts, self._seconds = [u for u, _ in pairs], [v for _, v in pairs]
        ordered, index = [sorted(pair) for pair in pairs], {e: i for i, e in enumerate(public)}
        by_rows = [u * n - comb(u + 1, 2) + v - u - 1 for u, v in ordered]
        self._layouts = [
            ("an upper triangle", comb(n, 2), by_rows),
            ("a lower triangle", comb(n, 2), [comb(v, 2) + u for u, v in ordered]),
            ("a flat matrix", n * n, [u * n + v for u, v in pairs]),
        ]
        """Where a flat list of some length may keep each pair."""
        if public:
            self._layouts.insert(
                0, ("a list by edge", len(public), [index.get(x, 0) for x in pairs])
            )

    def columns(self, answers: Sequence[object], width: int) -> dict[str, Floats]:
        """Named numbers, with a row for each answer and each `width` pairs. NaN is a gap."""
        found: dict[tuple[str, bool], Floats] = {}
        for index, answer in enumerate(answers):
            for name, by_pair, *sides in self._readings("output", answer):
                if (name, by_pair) not in found:
                    found[name, by_pair] = np.full((2, len(answers), len(self._pairs)), nan)
                found[name, by_pair][:, index] = _as_numbers(*sides)
        columns = {}
        for (name, by_pair), both in found.items():
            both = both.clip(-1e300, 1e300).reshape(2, len(answers), -1, width)
            for place, (u, v) in enumerate(map(tuple, _LETTERS[:width])):
                (one, two), sums = both[..., place].reshape(2, -1), both[..., place].sum(axis=0)
                here, there = (f"{u}-{v}", f"{v}-{u}") if by_pair else (u, v)
                at_both = f"{name} at {here} and at {there}"
                columns[f"{name} at {here}"], columns[f"{name} at {there}"] = one, two
                columns[f"the lesser of {at_both}"] = np.minimum(one, two)
                columns[f"the greater of {at_both}"] = np.maximum(one, two)
                columns[f"the gap between {at_both}"] = abs(one - two)
                columns[f"the sum of {at_both}"] = sums.ravel()
                centred = sums - sums.mean(axis=1, keepdims=True)  # noise that all share goes
                columns[f"the sum of {at_both}, less its mean in the call,"] = centred.ravel()
        return columns

    def _readings(self, path: str, value: object) -> Iterator[AtPairs]:
        if isinstance(value, GraphObject):
            yield from self._readings(path, value.whole)
        elif isinstance(value, Entries):
            yield from self._of_dict(path, _fields(value))
        elif isinstance(value, tuple):
            is_flat = not any(issubclass(kind, tuple) for kind in set(map(type, value)))
            yield from self._of_flat(path, value) if is_flat else self._of_nested(path, value)

    def _of_flat(self, path: str, items: Items) -> Iterator[AtPairs]:
        if len(items) == self._n:
            yield self._by_vertex(path, dict(enumerate(items)))
        if not items:
            yield self._by_pair(f"{path}'s count", {}, 0)
        for name, length, places in self._layouts:
            if len(items) == length:
                read = [items[place] for place in places]
                yield AtPairs(f"{path} as {name}", True, read, read)
        if self._vertices.issuperset(items) and len({*items}) == len(items):
            yield self._by_vertex(f"{path}'s count", dict.fromkeys(items, 1), 0)
            if len(items) == self._n:
                yield self._by_vertex(f"{path}'s order", {v: i for i, v in enumerate(items)})

    def _of_nested(self, path: str, items: Items) -> Iterator[AtPairs]:
        rows = [x if type(x) is tuple else _as_row(x) for x in items if isinstance(x, tuple)]
        lengths = {*map(len, rows)} if len(rows) == len(items) else {0}
        if len(items) == self._n:
            yield from self._of_vertices(path, dict(enumerate(items)))
        if min(lengths) >= 2 and max(lengths) <= _MOST_PARTS and not is_matrix(items, self._n):
            pairs = [row[:2] for row in rows]
            if self._vertices.issuperset(chain.from_iterable(pairs)):
                yield self._by_pair(f"{path}'s count", Counter(pairs), 0)
                if min(lengths) > 2:
                    yield self._by_pair(f"{path}'s weight", {x[:2]: x[2] for x in rows}, 0)
            if len(lengths) == 1 and len(keyed := {x[0]: x[1:] for x in rows}) == len(rows):
                is_single = lengths == {2}
                yield from self._of_dict(
                    f"{path} by key", {x[0]: x[1] for x in rows} if is_single else keyed
                )
        if len(rows) == len(items) and sum(map(len, rows)) <= self._n:
            parts = {v: index for index, part in enumerate(rows) for v in part}
            yield self._by_vertex(f"{path}'s part", parts, -1)
        if len(items) <= _MOST_PARTS:
            for index, item in enumerate(items):
                yield from self._readings(f"{path}[{index}]", item)

    def _of_dict(self, path: str, rows: Mapping[object, object]) -> Iterator[AtPairs]:
        if self._vertices.issuperset(rows):
            yield from self._of_vertices(path, rows)
        if all(type(key) is tuple and len(key) == 2 for key in rows):
            yield self._by_pair(f"{path}'s count", dict.fromkeys(rows, 1), 0)
            yield self._by_pair(f"{path}'s weight", rows, 0)
        for key in [key for key in rows if isinstance(key, str)][:_MOST_PARTS]:
            yield from self._readings(f"{path}[key {key!r}]", rows[key])

    def _of_vertices(self, path: str, rows: Mapping[object, object]) -> Iterator[AtPairs]:
        """What each vertex has: a number or a label, a record, a row of a matrix, or neighbours."""
        nested = {v: row for v, row in rows.items() if isinstance(row, tuple)}
        if not nested:
            yield self._by_vertex(path, rows)
            return
        fields, ways = {v: _fields(row) for v, row in nested.items()}, (self._pairs, self._reversed)
        keys = next(iter(fields.values())).keys()
        is_record = len(keys) < self._n and all(row.keys() == keys for row in fields.values())
        for key in list(keys)[: _MOST_PARTS if is_record else 0]:
            column = {v: row[key] for v, row in fields.items()}
            yield from self._of_vertices(f"{path}[field {key!r}]", column)
        if any(isinstance(row, Entries) or len(row) == self._n for row in nested.values()):
            one, two = ([fields.get(u, {}).get(v, 0) for u, v in way] for way in ways)
            yield AtPairs(path, True, one, two)
        if not is_matrix(tuple(nested.values()), self._n):
            around = {v: fields[v] if isinstance(x, Entries) else {*x} for v, x in nested.items()}
            there, back = ([v in around.get(u, ()) for u, v in way] for way in ways)
            yield AtPairs(f"{path}'s count of neighbours", True, there, back)

    def _by_vertex(self, name: str, at: Mapping[object, object], gap: float = nan) -> AtPairs:
        one, two = (list(map(at.get, way, repeat(gap))) for way in (self._firsts, self._seconds))
        return AtPairs(name, False, one, two)

    def _by_pair(self, name: str, at: Mapping[object, object], gap: float) -> AtPairs:
        one, two = (list(map(at.get, way, repeat(gap))) for way in (self._pairs, self._reversed))
        return AtPairs(name, True, one, two)


def is_matrix(items: Items, n: int) -> bool:
    """Whether these are n rows of n numbers, and not the three weighted edges of a triangle."""
    rows = [item for item in items if type(item) is tuple and len(item) == n]
    if not len(rows) == len(items) == n or not all(isinstance(row[-1], NUMBERS) for row in rows):
        return False
    return n != 3 or {frozenset(row[:2]) for row in rows} != _TRIANGLE


def _fields(row: Items) -> Mapping[object, object]:
    """A dict by its keys, and a list by position. JSON has only text for a key that is a vertex."""
    if not isinstance(row, Entries):
        return dict(enumerate(row))
    return {int(k) if isinstance(k, str) and _NUMERAL.fullmatch(k) else k: x for k, x in row}


def _as_row(record: Items) -> Items:
    """A record's values, with first those that name a vertex."""
    fields = _fields(record)
    return tuple(fields[key] for key in sorted(fields, key=lambda key: key not in _NAMING))


def _as_numbers(one: Sequence[object], two: Sequence[object]) -> Floats:
    """Of anything but numbers, what counts is whether the two of a pair are the same."""
    if {*map(type, one), *map(type, two)} <= {float, int, bool}:
        try:
            numbers = np.array([one, two], dtype=float)
            return np.where(np.isinf(numbers), nan, numbers)
        except OverflowError:
            pass
    pairs = [
        (number(a), number(b)) if isinstance(a, NUMBERS) and isinstance(b, NUMBERS) else (0, a != b)
        for a, b in zip(one, two, strict=True)
    ]
    return np.array(pairs, dtype=float).T
