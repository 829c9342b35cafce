"""Is an answer of the right form? Each function gives it back as numbers, or says why not.

An answer arrives as `targets.plain` makes it: lists and sets are tuples, and a dict is `Entries`.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeGuard

from dpgh.errors import InputError
from dpgh.model.numbers import Weight, exact
from dpgh_check.graphs.case import Case
from dpgh_check.targets.plain import Entries, GraphObject
from dpgh_check.words import show_side

Side = frozenset[int]
Pair = tuple[int, int]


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
    """From its vertices, or from a mask: a truth value for each vertex."""
    items = _items(answer, "a list of vertices")
    if not _is_mask(items):
        return frozenset(as_vertex(item, n) for item in items)
    if len(items) != n:
        raise Malformed(f"a mask has {n} truth values, not {len(items)}")
    return frozenset(v for v in range(n) if items[v])


def _is_mask(items: Sequence[object]) -> bool:
    return set(map(type, items)) == {bool}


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


def listed_edges(answer: object) -> object:
    """The rows of a graph, whether it came as those or as a library's object."""
    return answer.edges if isinstance(answer, GraphObject) else answer


def as_edges(n: int, answer: object) -> list[tuple[int, int, object]]:
    """Their weights are left as they came."""
    return _rows(n, listed_edges(answer), "a list of edges", "an edge (u, v, weight)", 3)


def _rows(
    n: int, answer: object, whole: str, each: str, *lengths: int
) -> list[tuple[int, int, object]]:
    """The two vertices that each row starts with, and its last item."""
    rows = []
    for item in _items(answer, whole):
        if len(row := _items(item, each)) not in lengths:
            raise Malformed(f"expected {each}, not {item!r:.60}")
        rows.append((as_vertex(row[0], n), as_vertex(row[1], n), row[-1]))
    return rows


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


# The shapes in which libraries return a cut: a side, a value, its edges, a flow, or several


class GivenCut(NamedTuple):
    """Whatever was given of one cut."""

    value: Weight | None
    sides: Sequence[Side]
    """One side, or all the parts of a partition, or none."""
    repeats: bool = False
    """Whether a side lists a vertex more than once."""
    rounded: bool = False
    """Whether the value came as a float."""
    pairs: Sequence[Pair] | None = None
    """The edges of the cut."""
    flow: Sequence[tuple[int, int, Weight]] | None = None
    """Rows (from, to, amount). An amount that came as a float is a `Fraction`."""
    unjudged: Sequence[object] = ()
    """The keys of a dict that mean nothing to this problem."""


def _is_number(item: object) -> bool:
    return type(item) in (int, float, Fraction)


def _is_list(item: object) -> TypeGuard[Sequence[object]]:
    return isinstance(item, tuple | list) and not isinstance(item, Entries)


def as_cut(
    answer: object, n: int, read: Callable[[object], Sequence[Side]], may_flow: bool = False
) -> GivenCut:
    """`read` takes the vertices, as they would come without a value."""
    fields = _fields(answer)
    of_rows = ("edges", "flow") if may_flow else ("edges",)
    # A number under such a key is a count or a total, which says nothing of the rows.
    keys = ["value", "side", *(key for key in of_rows if not _is_number(fields.get(key)))]
    unjudged = [key for key in fields if key not in keys]
    if len(unjudged) == len(fields):
        wanted = ", ".join(f'"{key}"' for key in ("value", "side", *of_rows))
        raise Malformed(f"a dict must have one of {wanted}, or several")
    fields = {key: item for key, item in fields.items() if key in keys}
    value, vertices = fields.get("value"), fields.get("side")
    try:
        sides = read(vertices) if "side" in fields else ()
    except Malformed as reason:
        if _is_list(vertices) and list(map(type, vertices)) == [int] * n and {*vertices} <= {0, 1}:
            raise Malformed(f"{reason}; if this is a mask, give it as booleans") from None
        raise
    return GivenCut(
        None if value is None else as_number(value, "the value"),
        sides,
        _has_repeat(vertices),
        type(value) is float,
        _as_pairs(fields["edges"], n) if "edges" in fields else None,
        _as_flow(fields["flow"], n) if "flow" in fields else None,
        unjudged,
    )


def _fields(answer: object) -> dict[object, object]:
    """Any shape of a cut, as a dict. A partition's parts count as its side."""
    if isinstance(answer, Entries):
        fields = {key: item for key, item in answer if item is not None}
        if "side" not in fields and "parts" in fields:
            fields["side"] = fields.pop("parts")
        return fields
    if _is_number(answer):
        return {"value": answer}
    if _is_list(answer) and len(answer) == 2 and _is_number(answer[0]) and _is_list(answer[1]):
        return {"value": answer[0], "side": answer[1]}
    return {"side": answer}


def _as_pairs(answer: object, n: int) -> list[Pair]:
    """A third item, such as a weight or a multigraph's key, is no part of a pair."""
    return [row[:2] for row in _rows(n, answer, "a list of edges", "an edge (u, v)", 2, 3)]


def _as_flow(answer: object, n: int) -> list[tuple[int, int, Weight]]:
    if isinstance(answer, Entries):
        answer = [row for key, item in answer for row in _flow_rows(key, item)]
    rows = _rows(n, answer, "a flow's rows", "a flow's row (from, to, amount)", 3)
    return [(u, v, as_number(amount, f"the flow from {u} to {v}")) for u, v, amount in rows]


def _flow_rows(key: object, item: object) -> list[tuple[object, ...]]:
    """Of one entry of a dict of dicts, or of a dict by pairs."""
    if isinstance(item, Entries):
        return [(key, head, amount) for head, amount in item]
    return [(*key, item) if _is_list(key) else (key, item)]


def _has_repeat(vertices: object) -> bool:
    if not _is_list(vertices) or _is_mask(vertices):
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


def as_isolating_cut(case: Case, answer: object, terminal: int, may_flow: bool = False) -> GivenCut:
    def read(vertices: object) -> list[Side]:
        side = one_side(vertices, case.n, terminal)
        if terminal not in side:
            raise Malformed(f"the side {show_side(side)} lacks its terminal {terminal}")
        if others := side.intersection(case.terminals) - {terminal}:
            other = min(others)
            raise Malformed(f"the side {show_side(side)} of {terminal} holds terminal {other}")
        return [side]

    return as_cut(answer, case.n, read, may_flow)
