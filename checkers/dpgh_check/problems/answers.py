"""Is an answer of the right form? Each function gives it back as numbers, or says why not.

An answer arrives as `targets.plain` makes it: lists and sets are tuples, and a dict is `Entries`.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeGuard

from dpgh.errors import InputError
from dpgh.model.numbers import Weight, exact
from dpgh_check.graphs.case import Case
from dpgh_check.targets.plain import Entries
from dpgh_check.words import show_side

Side = frozenset[int]


class Malformed(Exception):
    """The answer is not a cut, a tree or a partition of the kind that was asked for."""


def _items(answer: object, what: str) -> Sequence[object]:
    if isinstance(answer, Entries) or not isinstance(answer, tuple | list):
        given = "a dict" if isinstance(answer, Entries) else f"{answer!r:.60}"
        raise Malformed(f"expected {what}, not {given}")
    return answer


def as_vertex(item: object, n: int) -> int:
    if isinstance(item, bool) or not isinstance(item, int | float) or not 0 <= item < n or item % 1:
        raise Malformed(f"{item!r:.60} is not one of the vertices 0..{n - 1}")
    return int(item)


def as_side(answer: object, n: int) -> Side:
    return frozenset(as_vertex(item, n) for item in _items(answer, "a list of vertices"))


def one_for_each(case: Case, answer: object) -> Sequence[object]:
    """The answer's items, one for each terminal or part."""
    items = _items(answer, "a list of sides")
    if len(items) != case.size:
        raise Malformed(f"expected {case.size} sets of vertices, not {len(items)}")
    return items


def as_number(item: object, what: str) -> Weight:
    if isinstance(item, str | bool):
        raise Malformed(f"{what} is not a number")
    try:
        return exact(item, what)
    except InputError as error:
        raise Malformed(str(error)) from None


def as_edges(n: int, answer: object) -> list[tuple[int, int, object]]:
    """Their weights are left as they came."""
    edges = []
    for item in _items(answer, "a list of edges"):
        if len(edge := _items(item, "an edge (u, v, weight)")) != 3:
            raise Malformed(f"expected an edge (u, v, weight), not {item!r:.60}")
        edges.append((as_vertex(edge[0], n), as_vertex(edge[1], n), edge[2]))
    return edges


def as_tree_edges(
    n: int, answer: object, names: Sequence[object] = ()
) -> list[tuple[int, int, object]]:
    """n − 1 edges without a cycle."""
    edges = as_edges(n, answer)
    if len(edges) != n - 1:
        raise Malformed(f"a tree on {n} vertices has {n - 1} edges, not {len(edges)}")
    above = list(range(n))
    for u, v, _ in edges:
        a, b = u, v
        while above[a] != a or above[b] != b:
            a, b = above[a], above[b]
        if a == b:
            ends = (names[u], names[v]) if names else (u, v)
            raise Malformed(f"the edge {ends[0]}-{ends[1]} closes a cycle")
        above[min(a, b)] = above[u] = above[v] = above[max(a, b)] = max(a, b)
    return edges


def as_tree(n: int, answer: object, names: Sequence[object] = ()) -> list[tuple[int, int, Weight]]:
    edges = as_tree_edges(n, answer, names)
    return [(u, v, as_number(weight, "a tree edge's weight")) for u, v, weight in edges]


# The shapes in which libraries return a cut: a side, a value, or both


class GivenCut(NamedTuple):
    """Whatever was given of one cut."""

    value: Weight | None
    sides: Sequence[Side]
    """One side, or all the parts of a partition, or none."""
    repeats: bool = False
    """Whether a side lists a vertex more than once."""
    rounded: bool = False
    """Whether the value came as a float."""


def _is_number(item: object) -> bool:
    return type(item) in (int, float, Fraction)


def _is_list(item: object) -> TypeGuard[Sequence[object]]:
    return isinstance(item, tuple | list) and not isinstance(item, Entries)


def as_cut(answer: object, read: Callable[[object], Sequence[Side]]) -> GivenCut:
    """`read` takes the vertices, as they would come without a value."""
    value, vertices = None, answer
    if isinstance(answer, Entries):
        fields = dict(answer)
        value, vertices = fields.get("value"), fields.get("side", fields.get("parts"))
        if value is None and vertices is None:
            raise Malformed('a dict must have a "value", a "side" or both')
    elif _is_number(answer):
        value, vertices = answer, None
    elif _is_list(answer) and len(answer) == 2 and _is_number(answer[0]) and _is_list(answer[1]):
        value, vertices = answer
    if value is None:
        return GivenCut(None, read(vertices), _has_repeat(vertices))
    sides = () if vertices is None else read(vertices)
    return GivenCut(
        as_number(value, "the value"), sides, _has_repeat(vertices), type(value) is float
    )


def _has_repeat(vertices: object) -> bool:
    if not _is_list(vertices):
        return False
    nested = bool(vertices) and _is_list(vertices[0])
    return any(map(_has_repeat, vertices)) if nested else len(set(vertices)) < len(vertices)


def one_side(vertices: object, n: int, holding: int | None = None) -> Side:
    """From a side or from both: then the one that holds the vertex, or else the first."""
    if not (_is_list(vertices) and len(vertices) == 2 and all(map(_is_list, vertices))):
        return as_side(vertices, n)
    side, rest = (as_side(each, n) for each in vertices)
    if side & rest or len(side | rest) < n:
        raise Malformed(f"{show_side(side)} and {show_side(rest)} must hold every vertex once")
    return rest if holding in rest else side


def as_isolating_cut(case: Case, answer: object, terminal: int) -> GivenCut:
    def read(vertices: object) -> list[Side]:
        side = one_side(vertices, case.n, terminal)
        if terminal not in side:
            raise Malformed(f"the side {show_side(side)} lacks its terminal {terminal}")
        if others := side.intersection(case.terminals) - {terminal}:
            other = min(others)
            raise Malformed(f"the side {show_side(side)} of {terminal} holds terminal {other}")
        return [side]

    return as_cut(answer, read)
