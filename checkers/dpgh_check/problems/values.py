"""`values`: any nesting of lists, sets, dicts, numbers, strings and booleans.

There is no right answer, so only privacy is checked. Nothing says what a list stands for, so it is
read in every way that fits: by position, as an ordering or a set, as records, and as a clustering.
A number counts by its value alone, so ints and floats get the same features.
"""

import re
import zlib
from array import array
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import count, repeat
from math import isfinite, nan
from operator import sub
from typing import Any

from dpgh_check.graphs.case import Case
from dpgh_check.problems.features import (
    ANSWERS,
    BLANK,
    MOST_LISTED,
    NUMBERS,
    PARTLY_SEEN,
    STATUS,
    Features,
    each,
    number,
)
from dpgh_check.problems.places import is_matrix
from dpgh_check.problems.problem import Problem
from dpgh_check.targets.plain import Entries, Glimpse, GraphObject, Opaque

_MOST_NUMBERS = 5000
_MOST_FEATURES = 2000
_NUMERAL = re.compile(r"-?\d+\.?\d*(?:[eE][-+]?\d+)?")
_Items = tuple[Any, ...]


class _Reader:
    """Collects the features of one output."""

    def __init__(self, vertices: frozenset[int], changed: tuple[int, int]) -> None:
        self.vertices, self.changed = vertices, changed
        self.found: Features = {STATUS: ANSWERS}
        self.blank = self.filled = False
        """Whether some part is NaN, infinite or None, and whether some part is not."""

    def read(self, path: str, value: Any) -> None:
        if len(self.found) > _MOST_FEATURES:
            self.found[PARTLY_SEEN] = "yes"
        elif isinstance(value, GraphObject):
            self.read(path, value.whole)
        elif isinstance(value, Opaque | Glimpse):
            self._list(path, value if isinstance(value, Glimpse) else ())
            self.found[STATUS] = f"{value.what}, which cannot be looked into; return plain data"
        elif isinstance(value, Entries):
            self._mapping(path, dict(value))
        elif isinstance(value, tuple):
            self._list(path, value)
        elif isinstance(value, NUMBERS) and isfinite(x := number(value)):
            self.found[path], self.filled = x, True
        else:
            self.found[f"the text of {path}"] = text = str(value)
            self.blank |= not isinstance(value, str)
            if isinstance(value, str):
                self.filled = True
                self._numbers(f"{path}'s numerals", tuple(map(float, _NUMERAL.findall(text))))

    def _list(self, path: str, items: _Items) -> None:
        if self._numbers(path, items):
            if self.vertices.issuperset(items):
                self._places(path, items)
            return
        rows = {*map(type, items)} == {tuple}
        if rows:
            self.found[f"the length{_of(path)}"] = len(items)
        else:
            self._numbers(path, tuple([x if isinstance(x, NUMBERS) else nan for x in items]), False)
        matrix = rows and is_matrix(items, len(self.vertices))
        as_a_whole = not matrix and self._places(path, items)
        if rows and not matrix and (not as_a_whole or len(items) == len(self.vertices)):
            as_a_whole |= self._records(path, items)
        self._clusters(path, items, rows)
        for index, item in enumerate(() if as_a_whole and rows and len(items) > 4 else items):
            if not isinstance(item, NUMBERS) or not isfinite(number(item)):
                self.read(f"{path}[{index}]", item)
            else:
                self.filled = True

    def _numbers(self, path: str, items: _Items, summarise: bool = True) -> bool:
        """False unless all the items are finite numbers."""
        try:
            numbers = array("d", items)
        except (TypeError, OverflowError):
            if summarise:
                return False
            numbers = array("d", map(number, items))
        found, of, total = self.found, _of(path), sum(numbers)
        if not isfinite(total):
            if summarise:
                return False
            numbers = array("d", map(number, numbers))
        found[f"the length{of}"] = len(numbers)
        if summarise or any(map(isfinite, numbers)):
            found[f"{path}[]"] = numbers[:_MOST_NUMBERS]
        if len(numbers) > _MOST_NUMBERS:
            found[PARTLY_SEEN] = "yes"
        if summarise and numbers:
            self.filled = True
            found[f"the list of types{of}"] = _names(tuple(map(type, items[:MOST_LISTED])))
        if summarise and len(numbers) > 1:
            found[f"the sum{of}"] = total
            found[f"the least value{of}"], found[f"the greatest value{of}"] = min(items), max(items)
            if not of:
                steps = list(map(sub, numbers[1:9], numbers))
                found.update(each("the step from output[{}] to output[{}]", steps))
            if len(numbers) == len(self.vertices):
                u, v = self.changed
                found[f"the gap between items {u} and {v}{of}"] = abs(numbers[v] - numbers[u])
        return True

    def _places(self, path: str, items: _Items) -> bool:
        """An ordering, a set or a list of edges: where each member is, if anywhere."""
        if len({*items}) < len(items):
            return False
        names = list(map(_place_namer(path, len(self.vertices)), items[:_MOST_FEATURES]))
        if None in names:
            return False
        self.found.update(zip(names, count(), strict=False))
        self.filled |= bool(items)
        if len(items) > _MOST_FEATURES:
            self.found[PARTLY_SEEN] = "yes"
        u, v = self.changed
        if u in items and v in items:
            self.found[f"the way from {u} to {v} in {path}"] = items.index(v) - items.index(u)
        return True

    def _records(self, path: str, items: _Items) -> bool:
        """Rows such as (u, v, weight) or (vertex, degree): the last field, by the others."""
        if not {*map(len, items)} <= {2, 3}:
            return False
        rows = {item[:2] if len(item) == 3 else item[0]: item[-1] for item in items}
        if len(rows) < len(items) or None in map(_word, rows, repeat(len(self.vertices))):
            return False
        self._mapping(path, rows)
        return True

    def _mapping(self, path: str, rows: dict[Any, Any]) -> None:
        found = self.found
        found[f"the number of keys of {path}"] = len(rows)
        found[f"the keys of {path}, in order,"] = str(list(rows)[:MOST_LISTED])
        if None in map(_word, rows):  # keys such as floats are data, and no names
            self.read(f"{path}'s keys", tuple(rows))
            self.read(f"{path}'s values", tuple(rows.values()))
            return
        self._numbers(f"the values of {path}", tuple(rows.values()))
        for key, value in rows.items():
            self.read(f"{path}[key {_word(key)}]", value)
        self._together(path, rows)

    def _clusters(self, path: str, items: _Items, rows: bool) -> None:
        if rows and sum(map(len, items)) <= len(self.vertices):
            self._together(path, {x: index for index, part in enumerate(items) for x in part})
        elif len(items) == len(self.vertices):
            self._together(path, dict(enumerate(items)))

    def _together(self, path: str, part: dict[Any, Any]) -> None:
        u, v = self.changed
        if u in part and v in part:
            self.found[f"the pair {u}-{v} in {path}"] = (
                "together" if part[u] == part[v] else "apart"
            )


def _of(path: str) -> str:
    return "" if path == "output" else f" of {path}"


@lru_cache(maxsize=1024)
def _names(kinds: tuple[type, ...]) -> str:
    return " ".join(kind.__name__ for kind in kinds)


@lru_cache(maxsize=2**14)
def _word(key: Any, n: int | None = None) -> str | None:
    """A whole number (with n, a vertex), a string, or up to three of these, in words."""
    if isinstance(key, tuple):
        words = [_word(part, n) for part in key[:4]]
        return None if None in words or len(words) > 3 else f"({', '.join(map(str, words))})"
    if isinstance(key, NUMBERS) and number(key) % 1 == 0 and (n is None or 0 <= key < n):
        return str(int(key))
    return repr(key) if type(key) is str else None


@lru_cache(maxsize=256)
def _place_namer(path: str, n: int) -> Callable[[Any], Any]:
    @lru_cache(maxsize=4096)
    def name(item: Any) -> str | None:
        word = _word(item, n)
        return word and f"[the place of {word} in {path}]"

    return name


def _of_values(vertices: frozenset[int], changed: tuple[int, int], answer: Any) -> Features:
    answer = answer.whole if isinstance(answer, GraphObject) else answer
    items = answer if isinstance(answer, tuple) else (answer,)
    reader = _Reader(vertices if items is answer else frozenset(), changed)  # a count is no set
    reader.read("output", items)
    found = reader.found
    if reader.blank and not reader.filled and found[STATUS] == ANSWERS:
        found[STATUS] = BLANK
    if len(items) > MOST_LISTED:
        found["the checksum of the output"] = f"{zlib.crc32(repr(items).encode()):08x}"
    else:  # as text, a NaN equals a NaN
        found["the output"] = repr(items) if reader.blank else items
    return found


def _features(case: Case, changed: tuple[int, int]) -> Callable[[Any], Features]:
    return partial(_of_values, frozenset(range(case.n)), changed)


PROBLEM = Problem(features=_features)
