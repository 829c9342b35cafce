"""One input of a target."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple, Protocol

from dpgh_check.graphs.palettes import WeightLimits
from dpgh_check.records import Edge, Request
from dpgh_check.words import labelled, show_edges, show_list

Ends = tuple[int, int]
"""Two vertices, the smaller first unless they are an arc's."""
KEYWORDS = ("source", "sink", "terminals", "k")
"""What a problem may ask beside the graph."""


@dataclass(frozen=True, repr=False)
class Case:
    """A target is called as `target(case.n, case.edges, **case.keywords)`."""

    problem: str
    n: int
    edge_tuple: tuple[Edge, ...] = ()
    takes: tuple[str, ...] = ()
    """Which of `KEYWORDS` the problem has."""
    terminals: tuple[int, ...] = ()
    """The terminals, or (source, sink)."""
    k: int = 2
    epsilon: float | None = None
    directed: bool = False
    origin: str | None = field(default=None, compare=False)
    """The user's graph that this was made from."""
    names: tuple[str | int, ...] = field(default=(), compare=False)
    """What each vertex is called there."""
    delta: float = 0
    rho: float = 0
    mu: float = 0
    """The rest of a privacy claim. A target gets those that are not 0."""

    @property
    def edges(self) -> list[Edge]:
        """A new list each time, so that a target may change it."""
        return list(self.edge_tuple)

    @property
    def keywords(self) -> dict[str, Any]:
        return {key: value for key, value in self.request().items() if key in _PASSED}

    def request(self) -> Request:
        request = Request(problem=self.problem, n=self.n, edges=self.edges)
        if "source" in self.takes:
            request["source"], request["sink"] = self.terminals
        if "terminals" in self.takes:
            request["terminals"] = list(self.terminals)
        if "k" in self.takes:
            request["k"] = self.k
        if self.epsilon is not None:
            request["epsilon"] = self.epsilon
        if self.delta:
            request["delta"] = self.delta
        if self.rho:
            request["rho"] = self.rho
        if self.mu:
            request["mu"] = self.mu
        if self.directed:
            request["directed"] = True
        return request

    @staticmethod
    def from_request(request: Request) -> "Case":
        ends = [request["source"], request["sink"]] if "source" in request else []
        return Case(
            request["problem"],
            request["n"],
            tuple((u, v, weight) for u, v, weight in request["edges"]),
            tuple(key for key in KEYWORDS if key in request),
            tuple(request.get("terminals", ends)),
            request.get("k", 2),
            request.get("epsilon"),
            request.get("directed", False),
            delta=request.get("delta", 0),
            rho=request.get("rho", 0),
            mu=request.get("mu", 0),
        )

    def on(self, graph: "Case") -> "Case":
        """This problem and privacy claim, on the graph of another case."""
        asked = replace(graph, problem=self.problem, takes=self.takes, epsilon=self.epsilon)
        return replace(asked, delta=self.delta, rho=self.rho, mu=self.mu)

    def asking(self, vertices: Sequence[int]) -> "Case":
        """The case with as much of these vertices as its problem takes.

        That is the first two as source and sink, all as terminals, or their number as k.
        """
        terminals: Sequence[int] = ()
        if "source" in self.takes:
            terminals = vertices[:2]
        elif "terminals" in self.takes:
            terminals = vertices
        k = len(vertices) if "k" in self.takes else 2
        return replace(self, terminals=tuple(terminals), k=k)

    def with_edges(self, edges: Iterable[Edge]) -> "Case":
        return replace(self, edge_tuple=tuple(edges))

    def in_order(self, edges: Iterable[Edge]) -> tuple[Edge, ...]:
        """Sorted, and each with its smaller end first unless they are arcs."""
        return tuple(
            sorted((u, v, w) if self.directed or u < v else (v, u, w) for u, v, w in edges)
        )

    def scaled(self, power: int, limits: WeightLimits) -> "Case":
        """With its weights multiplied by 10^power, or by less to keep within the limits."""
        weights = [Fraction(str(weight)) for weight in self.finite_weights]
        heaviest, total = max(weights, default=0) or 1, sum(weights)
        power = max(0, power)
        while power and (
            heaviest * 10**power > limits.of_weight or total * 10**power >= limits.of_total
        ):
            power -= 1
        return self.with_edges(
            (u, v, type(w)(Decimal(str(w)).scaleb(power))) for u, v, w in self.edges
        )

    @property
    def weights(self) -> dict[Ends, int | float]:
        return {(u, v): weight for u, v, weight in self.edges}

    @property
    def finite_weights(self) -> list[int | float]:
        return [weight for _, _, weight in self.edge_tuple if weight != inf]

    @property
    def size(self) -> int:
        """The k of a bound: how many parts or terminals there are."""
        return len(self.terminals) or self.k

    @property
    def link(self) -> str:
        """What stands between the ends of an edge, in words."""
        return "→" if self.directed else "-"

    @property
    def work(self) -> int:
        return self.n + len(self.edge_tuple)

    def provenance(self) -> list[str]:
        """For a case made from the user's graph, a line that names its vertices."""
        names = show_list(f"{v} is {name}" for v, name in enumerate(self.names))
        return [labelled("from", f"{self.origin}, where {names}")] if self.origin else []

    def __str__(self) -> str:
        extras = "".join(f"; {key} {self.keywords[key]}" for key in self.takes)
        kind = "arcs" if self.directed else "edges"
        edges = f"{kind} {show_edges(self.edges, self.link)}" if self.edges else f"no {kind}"
        return f"n={self.n}, {edges}{extras}"

    def __repr__(self) -> str:
        return f"<{self.problem} case: n={self.n}, edges={self.edges}, keywords={self.keywords}>"

    def _repr_pretty_(self, printer: "_Printer", cycle: bool) -> None:
        """Hypothesis would list every field of a dataclass."""
        printer.text(repr(self))


_PASSED = (*KEYWORDS, "directed")


class _Printer(Protocol):
    def text(self, text: str, /) -> None: ...


class Graph(NamedTuple):
    """What `strategies.graphs` draws."""

    n: int
    edges: list[Edge]


class Neighbours(NamedTuple):
    """What `strategies.neighbours` draws: two edge lists that differ by 1 on the pair `changed`."""

    n: int
    edges: list[Edge]
    other_edges: list[Edge]
    changed: Ends
