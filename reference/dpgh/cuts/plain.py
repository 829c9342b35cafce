"""Whole numbers and lists of them, rebuilt from whatever a caller gave.

A caller's own objects can wrap around, change later, or run their code beside the weights. What
is returned here shares nothing with them, and has a type that no raw argument has.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from operator import index
from typing import Any, NewType, SupportsIndex

import numpy as np

from dpgh.cuts.integers import Indices, Integers, integers
from dpgh.errors import InputError

Raw = SupportsIndex
"""A caller's whole number. Nothing inside takes one: it is not an `int` until it is rebuilt."""

Vertex = NewType("Vertex", int)
Vertices = NewType("Vertices", Indices)
Members = NewType("Members", frozenset[int])
Counts = NewType("Counts", Integers)


def items(values: Iterable[Any], what: str) -> Iterator[Any]:
    """One at a time, since a generator may change an item after it has given it."""
    with suppress(TypeError):
        if isinstance(values, Set) or not isinstance(values, Mapping):  # networkx's views are both
            return iter(values)
    raise InputError(f"expected a list of {what}, not {values!r:.40}")


def whole(value: Raw) -> int:
    try:
        return index(value)
    except TypeError:
        raise InputError(
            f"expected a vertex or a whole number of grid steps, not {value!r:.40}"
        ) from None


def wholes(values: Iterable[Raw], what: str) -> Integers:
    if type(values) is np.ndarray and values.dtype == np.int64 and values.ndim == 1:
        return integers(values.copy())
    return integers(map(whole, items(values, what)))


def counts(values: Iterable[Raw], what: str, length: int | None = None) -> Counts:
    """None of them is negative."""
    array = wholes(values, what)
    if length not in (None, len(array)):
        raise InputError(f"expected a list of {length} {what}, not {len(array)}")
    if len(array) and array[array.argmin()] < 0:
        raise InputError(f"{what} must not be negative, but one is {array.min()}")
    return Counts(array)


def vertex(value: Raw, n: int) -> Vertex:
    number = whole(value)
    if not 0 <= number < n:
        raise InputError(f"vertex {number} lies outside 0..{n - 1}")
    return Vertex(number)


def vertices(values: Iterable[Raw], n: int, length: int | None = None) -> Vertices:
    array = counts(values, "vertex numbers", length)
    if len(array):
        vertex(array[array.argmax()], n)
    return Vertices(array)


def side(values: Iterable[Raw], n: int) -> Members:
    listed = list(items(values, "vertex numbers"))
    if bool in map(type, listed):
        raise InputError("a side is given by its vertex numbers, not by truth values")
    return Members(frozenset([vertex(value, n) for value in listed]))


def terminals(sources: Iterable[Raw], sinks: Iterable[Raw], n: int) -> tuple[Members, Members]:
    s, t = side(sources, n), side(sinks, n)
    if not (s and t and s.isdisjoint(t)):
        raise InputError("a cut needs a source and a sink, and no vertex can be both")
    return s, t
