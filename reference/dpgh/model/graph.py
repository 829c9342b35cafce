"""An undirected graph with named vertices and exact weights."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, cast

from dpgh.errors import InputError
from dpgh.model import libraries
from dpgh.model.numbers import Weight, as_weight

if TYPE_CHECKING:
    import networkx
    from numpy.typing import ArrayLike

Name = str | int


class _Shaped(Protocol):
    """A pandas table or a SciPy sparse matrix."""

    @property
    def shape(self) -> tuple[int, ...]: ...


class _Igraph(Protocol):
    def vcount(self) -> int: ...


Edges: TypeAlias = "Iterable[Sequence[Any]] | networkx.Graph[Any] | _Igraph | _Shaped"
Matrix: TypeAlias = "ArrayLike | _Shaped"
GraphLike: TypeAlias = "Graph | networkx.Graph[Any] | _Igraph | Matrix"


def as_name(vertex: object) -> Name:
    """Integers stay integers; any other vertex is known by its text."""
    if type(vertex) is str or type(vertex) is int:
        return vertex
    return int(vertex) if isinstance(vertex, Integral) else str(vertex)


def sorted_names(vertices: Iterable[Hashable]) -> tuple[Name, ...]:
    """The one order of vertices. It depends on their names alone, so it reveals no edge."""
    names = {as_name(vertex) for vertex in set(vertices)}
    return tuple(sorted(names, key=lambda name: (isinstance(name, str), name)))


@dataclass(frozen=True)
class Named:
    """Something with named vertices, numbered from 0 in the order of `vertices`."""

    vertices: tuple[Name, ...]

    @property
    def n(self) -> int:
        return len(self.vertices)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {str(name): number for number, name in enumerate(self.vertices)}

    def __contains__(self, vertex: object) -> bool:
        return str(as_name(vertex)) in self._numbers

    def index(self, vertex: object) -> int:
        """The vertex's number. 7 and "7" name the same vertex."""
        try:
            return self._numbers[str(as_name(vertex))]
        except KeyError:
            raise InputError(f"unknown vertex {as_name(vertex)!r}") from None

    def names(self, numbers: Iterable[int]) -> tuple[Name, ...]:
        return tuple(self.vertices[number] for number in sorted(numbers))

    def __post_init__(self) -> None:
        if not self.vertices:
            raise InputError("there must be at least one vertex")
        if len(self._numbers) < self.n:
            [(name, _)] = Counter(map(str, self.vertices)).most_common(1)
            raise InputError(f"two vertices are both called {name!r}")


@dataclass(frozen=True)
class Graph(Named):
    """Build one with `from_edges`, `from_networkx`, `from_matrix` or `dpgh.read_graph`.

    `edges` holds `(i, j, weight)` with vertex numbers i < j and a positive weight, sorted.
    `vertices_inferred` says that the vertices came from the private data, and so are not public.
    `layout_inferred` says the same of the layout of the file or table that it came from, and
    `layout_options` then holds what would make the layout public: for a file, the options.
    """

    edges: tuple[tuple[int, int, Weight], ...]
    vertices_inferred: bool = field(default=False, compare=False)
    layout_inferred: bool = field(default=False, compare=False)
    layout_options: str = field(default="", compare=False)
    privacy: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    """What a released graph says of itself, as a tree does."""

    @property
    def total_weight(self) -> Weight:
        return sum(weight for _, _, weight in self.edges)

    @staticmethod
    def from_edges(edges: Edges, vertices: Iterable[Hashable] | None = None) -> Graph:
        """From `(a, b, weight)` triples, a pandas table, or a networkx or igraph graph.

        Repeated and reversed pairs add up; loops are dropped.
        """
        triples, remedy = libraries.edge_rows(edges)
        ends = (end for row in triples for end in row[:2])
        named = Named(sorted_names(ends if vertices is None else vertices))
        totals: dict[tuple[int, int], Weight] = {}
        for a, b, value in triples:
            i, j = sorted((named.index(a), named.index(b)))
            totals[i, j] = totals.get((i, j), 0) + as_weight(value, f"the weight of {a}-{b}")
        kept = sorted((i, j, weight) for (i, j), weight in totals.items() if weight and i != j)
        return Graph(named.vertices, tuple(kept), vertices is None, bool(remedy), remedy)

    @staticmethod
    def from_networkx(
        graph: networkx.Graph[Any],
        weight: str | None = "weight",
        vertices: Iterable[Hashable] | None = None,
    ) -> Graph:
        """Arcs and parallel edges add up. The nodes are inferred unless `vertices` lists them.

        Every edge weighs 1 if `weight` is None or no edge has any attribute.
        """
        return Graph.from_edges(libraries.networkx_rows(graph, weight), vertices)

    @staticmethod
    def from_matrix(matrix: Matrix, vertices: Iterable[Hashable] | None = None) -> Graph:
        """From a symmetric array, sparse matrix or table, whose diagonal is ignored.

        `vertices` names the rows in order, unless it lists the labels that a table has.
        """
        listed = None if vertices is None else list(vertices)
        size, labels, cells = libraries.square(matrix, _texts(listed or ()))
        names = labels or range(size)
        if listed is not None and not (labels and _texts(labels) <= _texts(listed)):
            names = listed
        if not len(names) == len(_texts(names)) == size:
            raise InputError(f"a matrix of {size} rows needs as many different names")
        entry: dict[tuple[int, int], Weight] = {}
        for i, j, value in cells:
            weight = as_weight(value, f"the matrix entry [{i}, {j}]")
            entry[i, j] = entry.get((i, j), 0) + weight
        for (i, j), weight in sorted(entry.items()):
            if weight != entry.get((j, i), 0):
                raise InputError(
                    f"the matrix is not symmetric: [{i}, {j}] and [{j}, {i}] differ; "
                    "to join two directions or fill in a half, add its transpose"
                )
        edges = [(names[i], names[j], weight) for (i, j), weight in entry.items() if i < j]
        graph = Graph.from_edges(edges, listed or names)
        return replace(graph, vertices_inferred=listed is None and labels is not None)


def _texts(vertices: Iterable[Hashable]) -> set[str]:
    return {str(as_name(vertex)) for vertex in vertices}


def as_graph(graph: GraphLike) -> Graph:
    """Anything that `Graph.from_edges` or `Graph.from_matrix` takes, but for bare triples."""
    if isinstance(graph, Graph):
        return graph
    if libraries.lists_edges(graph):
        return Graph.from_edges(cast(Edges, graph))
    return Graph.from_matrix(cast(Matrix, graph))
