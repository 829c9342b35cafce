"""Rebuilding the arguments that are more than lists of numbers. For those, see `cuts.plain`."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, NewType

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dpgh.cuts import plain
from dpgh.cuts.grid import GridGraph
from dpgh.cuts.integers import ROOM, Integers
from dpgh.cuts.plain import Raw, Vertices
from dpgh.cuts.shape import Shape
from dpgh.errors import InputError
from dpgh.model.numbers import Number, as_count, exact
from dpgh.model.rooted import Pair, root_at

Scale = NewType("Scale", Fraction)
Spanning = NewType("Spanning", Shape)
"""One tree, which holds the owner of every vertex."""
SidesByRow = NewType("SidesByRow", NDArray[np.bool_])

_FLOAT_SLACK = 1 + Fraction(1, 10**9)


def graph(value: GridGraph) -> GridGraph:
    """Its constructor has rebuilt its fields. A subclass could replace them."""
    if type(value) is not GridGraph:
        raise InputError(f"expected GridGraph.from_edges(...), not a {type(value).__name__}")
    return value


def seed(value: object) -> str | None:
    """The text from which the bits are drawn. Equal numbers give the same, whatever their type."""
    if value is None:
        return None
    return str(exact(value, "a seed") if isinstance(value, Real | Decimal) else value)


def scale(value: Number) -> Scale:
    number = exact(value, "a noise scale")
    if number.numerator <= 0:
        raise InputError(f"a noise scale must be positive, not {value}")
    return Scale(number if type(number) is Fraction else Fraction(number))


def scales(value: Number) -> list[Scale]:
    """The scales to try in turn. The float 2/ε may be a last digit short, so it gets a second."""
    first = scale(value)
    if isinstance(value, float | np.floating):
        return [first, Scale(first * _FLOAT_SLACK)]
    return [first]


def sparse_values(
    count: Raw, places: Iterable[Raw], values: Iterable[Raw], threshold: Raw
) -> tuple[int, Vertices, Integers, int]:
    length, true = as_count(count, "the number of places", 0), plain.wholes(values, "values")
    if length >= ROOM:
        raise InputError(f"the number of places must be below {ROOM}, not {length}")
    listed = plain.vertices(places, length, len(true))
    return length, listed, true, as_count(threshold, "the threshold", 0)


def spanning(shape: Shape, n: int) -> Spanning:
    edges, owner = _pairs(shape.edges), tuple(plain.wholes(shape.owner, "owners").tolist())
    reached = root_at(edges, owner[0]).span if len(owner) == n else {}
    if len(reached) != len(edges) + 1 or not reached.keys() >= set(owner):
        raise InputError(f"a shape must be one tree that holds the owners of all {n} vertices")
    return Spanning(Shape(edges, owner))


def tree(edges: Iterable[Iterable[Raw]], n: int) -> Spanning:
    """A tree on the vertices themselves."""
    pairs = _pairs(edges)
    if len(pairs) != n - 1 or root_at(pairs, 0).span.keys() != set(range(n)):
        raise InputError(f"the edges must form a tree on the vertices 0..{n - 1}")
    return Spanning(Shape(pairs, tuple(range(n))))


def _pairs(edges: Iterable[Iterable[Raw]]) -> tuple[Pair, ...]:
    ends = (plain.counts(edge, "ends", 2).tolist() for edge in plain.items(edges, "edges"))
    return tuple((a, b) for a, b in ends)


def root(value: Raw, shape: Spanning) -> int:
    node = plain.whole(value)
    if node not in shape.owner and not any(node in edge for edge in shape.edges):
        raise InputError(f"the root {node} is not in the shape's tree")
    return node


def sides_by_row(inside: ArrayLike, n: int) -> SidesByRow:
    with suppress(TypeError, ValueError):
        cells = _cells(inside)
        true: NDArray[np.bool_] = cells == 1
        if cells.shape[1:] == (n,) and len(cells) and (true | (cells == 0)).all():
            return SidesByRow(true)
    raise InputError(f"expected one or more rows of {n} truth values, one row for each side")


def _cells(rows: Any) -> NDArray[Any]:
    if type(rows) is np.ndarray:
        return rows
    if isinstance(rows, np.ndarray):  # a masked cell becomes None
        rows = rows.tolist()
    elif not hasattr(rows, "__array__"):  # a pandas table would give its columns' names
        rows = [list(row) for row in rows]
    return np.array(rows, dtype=object)
