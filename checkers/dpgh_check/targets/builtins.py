"""The targets that go by a name."""

from collections.abc import Mapping
from dataclasses import dataclass, field

BUILT_IN_DELTA = 1e-6


@dataclass(frozen=True)
class BuiltIn:
    functions: Mapping[str, str]
    """For each problem, `module:function` in this package."""
    method: str | None = None
    """For a private algorithm, the name of its bound in `dpgh.error_bound`."""
    delta: float = 0.0
    adds_up: bool = True
    """Whether its ε is the sum of what its draws cost, as replay takes it to be."""
    weights: str = "float"
    assume: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """By problem, what the library documents that it requires."""
    allow: tuple[str, ...] = ("shuffled",)
    """What the adapter passes on faithfully. Anything else would test the adapter."""
    undirected: tuple[str, ...] = ()
    """The problems for which it takes no arcs, even if `allow` has them."""
    max_vertices: int | None = None
    law: str = "laplace"
    needs: str | None = None


def _functions(prefix: str, *problems: str) -> dict[str, str]:
    return {problem: f"{prefix}_{problem.replace('-', '_')}" for problem in problems}


def _peer(library: str, *problems: str) -> dict[str, str]:
    return _functions(f"peers.{library}:{library}", *problems)


ANY_EDGES = ("shuffled", "directed", "loops", "parallel")
_CUTS = ("st-cut", "gomory-hu", "global-cut")
_TREES = ("gomory-hu", "global-cut", "k-cut")
_ALL = ("st-cut", "isolating-cuts", *_TREES)

BUILT_INS = {
    "dpgh": BuiltIn(_functions("ours:paper", *_ALL, "noise"), "paper", law="discrete"),
    "dpgh-exact": BuiltIn(_functions("ours:exact", *_ALL), allow=("shuffled", "loops", "parallel")),
    "dpgh-auto": BuiltIn(_functions("ours:auto", *_TREES), "auto"),
    "dpgh-sparse": BuiltIn(_functions("ours:sparse", "gomory-hu"), "sparse"),
    "dpgh-filter": BuiltIn(_functions("ours:filter", *_TREES), "filter"),
    "dpgh-spectral": BuiltIn(_functions("ours:spectral", *_TREES, "synthetic-graph"), "spectral"),
    "dpgh-classic": BuiltIn(_functions("ours:classic", "gomory-hu"), "classic"),
    "dpgh-synthetic": BuiltIn(_functions("ours:synthetic", "gomory-hu"), "synthetic"),
    "dpgh-values": BuiltIn(
        _functions("ours:advanced", "values"), "advanced", BUILT_IN_DELTA, adds_up=False
    ),
    "dpgh-exponential": BuiltIn(
        _functions("ours:exponential", "global-cut"), "exponential", max_vertices=10
    ),
    "dpgh-polynomial": BuiltIn(
        _functions("ours:polynomial", "global-cut"), "polynomial", BUILT_IN_DELTA
    ),
    "networkx": BuiltIn(
        _peer("networkx", *_CUTS),
        assume={"global-cut": ("connected",)},
        allow=("shuffled", "directed", "loops", "infinite"),
        undirected=("global-cut",),
    ),
    "igraph": BuiltIn(_peer("igraph", *_CUTS), allow=ANY_EDGES, needs="igraph"),
    "scipy": BuiltIn(
        _peer("scipy", "st-cut"), weights="int", allow=("shuffled", "directed", "loops")
    ),
    "rustworkx": BuiltIn(
        _peer("rustworkx", "global-cut"), allow=("shuffled", "loops", "parallel"), needs="rustworkx"
    ),
    "pymaxflow": BuiltIn(_peer("pymaxflow", "st-cut"), allow=ANY_EDGES, needs="maxflow"),
    "numpy": BuiltIn(_functions("samplers:numpy", "noise")),
    "opendp": BuiltIn(_functions("samplers:opendp", "noise"), law="discrete", needs="opendp"),
    "diffprivlib": BuiltIn(_functions("samplers:diffprivlib", "noise"), needs="diffprivlib"),
    "python-dp": BuiltIn(_functions("samplers:python_dp", "noise"), needs="pydp"),
}
