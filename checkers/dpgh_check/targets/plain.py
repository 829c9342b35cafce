"""A target's answer as plain data, which can be hashed, compared and sent between processes.

The host process imports this beside the target, so it loads nothing heavy.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set, ValuesView
from dataclasses import dataclass, fields, is_dataclass
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from itertools import chain, islice
from math import prod
from numbers import Integral, Real
from typing import Any, cast

MOST_ITEMS = 10**6
_MOST_DEPTH = 32
_OF_IGRAPH = "_igraph_index"
"""An attribute that igraph adds on the way to networkx. It repeats the order."""
_PLAIN = frozenset({int, float, str, bool, type(None), Fraction})


class Entries(tuple[tuple[object, object], ...]):
    """A dict: its `(key, value)` pairs, in its order."""


class Glimpse(tuple[object, ...]):
    """What iterating showed of something that may hold more, such as the nodes of a graph."""

    what: str


class GraphObject(Glimpse):
    """A networkx or igraph graph. Like its library, it iterates over its nodes."""

    edges: tuple[object, ...]
    """Rows (u, v, weight), where an edge without a weight weighs 1."""
    whole: Entries
    """All that it holds: its edges, its nodes and their attributes, and its own."""


@dataclass(frozen=True)
class Opaque:
    """Stands for something that cannot be looked into."""

    what: str

    def __repr__(self) -> str:
        return f"<{self.what}>"


def plain(value: object, within: tuple[int, ...] = ()) -> object:
    """Numbers, strings and nested tuples. A set is sorted: its order is no part of its value."""
    if type(value) in _PLAIN:
        return value
    if len(within) > _MOST_DEPTH or id(value) in within:
        return Opaque("a nesting too deep to follow")
    within = (*within, id(value))
    if type(value) is list or type(value) is tuple:  # spares the slow tests below
        kinds = set(map(type, value)) if len(value) <= MOST_ITEMS else {object}
        if kinds <= _PLAIN:
            return tuple(value)
        if kinds == {tuple} and _PLAIN.issuperset(map(type, chain.from_iterable(value))):
            return tuple(value)
        return _items(value, within)
    if isinstance(value, type | bytes):
        return Opaque(_kind(value))
    if hasattr(value, "tolist") and type(listed := value.tolist()) is not type(value):  # numpy
        return plain(listed, within)
    if hasattr(value, "toarray") and prod(getattr(value, "shape", ())) <= MOST_ITEMS:  # SciPy
        return plain(value.toarray(), within)
    if hasattr(value, "is_multigraph") or hasattr(value, "to_networkx"):
        return _graph_object(value, within)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real | Decimal):
        return float(value)
    if isinstance(value, str):
        return "".join(value)
    if isinstance(value, Enum):
        return plain(value.value, within)
    if isinstance(value, Mapping):
        pairs = _items(value.items(), within)
        return pairs if isinstance(pairs, Glimpse) else Entries(cast(Entries, pairs))
    if isinstance(value, Set):
        members = _items(value, within)
        return members if isinstance(members, Glimpse) else _sorted(members)
    if isinstance(value, Sequence | Iterator | ValuesView):
        return _items(value, within)
    if isinstance(value, Iterable):
        return _glimpse(_items(value, within), _kind(value))
    if is_dataclass(value):
        return plain({f.name: getattr(value, f.name, None) for f in fields(value)}, within)
    return Opaque(_kind(value))


def unseen(value: object) -> str | None:
    """What part of a plain value was not wholly looked into, if any."""
    if isinstance(value, Opaque | Glimpse):
        return value.what
    return next(filter(None, map(unseen, value)), None) if isinstance(value, tuple) else None


def _kind(value: object) -> str:
    name = type(value).__name__
    return f"{'an' if name[0] in 'AEIOaeio' else 'a'} {name}"


def _items(value: Iterable[object], within: tuple[int, ...]) -> tuple[object, ...]:
    items = [x if type(x) in _PLAIN else plain(x, within) for x in islice(value, MOST_ITEMS + 1)]
    if len(items) > MOST_ITEMS:
        return _glimpse(items[:MOST_ITEMS], f"more than {MOST_ITEMS:,} items")
    return tuple(items)


def _glimpse(items: Iterable[object], what: str) -> Glimpse:
    glimpse = Glimpse(items)
    glimpse.what = what
    return glimpse


def _graph_object(graph: Any, within: tuple[int, ...]) -> GraphObject:
    graph = graph if hasattr(graph, "is_multigraph") else graph.to_networkx()
    found, edges = GraphObject(_items(graph, within)), list(graph.edges(data=True))
    found.what = _kind(graph)
    found.edges = _items([(u, v, data.get("weight", 1)) for u, v, data in edges], within)
    parts: dict[str, object] = {"edges": [edge[:2] for edge in edges], "nodes": list(graph)}
    for name in dict.fromkeys(name for *_, data in edges for name in data if name != _OF_IGRAPH):
        parts[f"{name} of edges"] = [(u, v, data[name]) for u, v, data in edges if name in data]
    nodes = list(graph.nodes(data=True))
    for name in dict.fromkeys(name for _, data in nodes for name in data if name != _OF_IGRAPH):
        parts[f"{name} of nodes"] = {v: data[name] for v, data in nodes if name in data}
    if graph.graph:
        parts["graph"] = graph.graph
    found.whole = cast(Entries, plain(parts, within))
    return found


def _sorted(members: tuple[Any, ...]) -> tuple[object, ...]:
    try:
        return tuple(sorted(members))
    except TypeError:
        return tuple(sorted(members, key=repr))
