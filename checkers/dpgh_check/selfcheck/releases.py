"""Every public way to a private release, called as a user would call it."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import redirect_stderr
from dataclasses import dataclass
from fractions import Fraction
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NotRequired, TypedDict

import dpgh
from dpgh import baselines
from dpgh.cli.main import cli
from dpgh.files.json_text import parse_json
from dpgh.model.numbers import DEFAULT_RESOLUTION, Weight, decimal_text

DELTA = Fraction(1, 10**6)
Document = Mapping[str, Any]
"""A release as plain data, with its `privacy` record."""


class _Options(TypedDict):
    resolution: int
    seed: NotRequired[int]


class Bound(TypedDict):
    """The keywords of `dpgh.error_bound` that say which guarantee is meant."""

    problem: str
    method: NotRequired[str]
    k: NotRequired[int]
    active: NotRequired[int]
    delta: NotRequired[Fraction]


@dataclass(frozen=True)
class Input:
    """Vertex i is called f"v{i}". A cut separates v0 from v1; v0 and all odd ones are terminals."""

    n: int
    edges: Sequence[tuple[int, int, Weight]]
    epsilon: Fraction
    resolution: int = DEFAULT_RESOLUTION
    seed: int | None = None

    @property
    def names(self) -> list[str]:
        return [f"v{i}" for i in range(self.n)]

    @property
    def terminals(self) -> list[str]:
        return ["v0", *self.names[1::2]]

    @property
    def options(self) -> _Options:
        """Without a seed the keyword is left out, so that the function's default counts."""
        if self.seed is None:
            return {"resolution": self.resolution}
        return {"resolution": self.resolution, "seed": self.seed}

    @property
    def graph(self) -> dpgh.Graph:
        return dpgh.Graph.from_edges([(f"v{u}", f"v{v}", w) for u, v, w in self.edges], self.names)


@dataclass(frozen=True)
class Release:
    answer: str
    """The key of `accuracy.ERRORS` for what it returns."""
    call: Callable[[Input], object]
    bound: Callable[[Input], Bound] | None = None
    """The guarantee that it should state."""
    most_vertices: int = 70
    delta: Fraction = Fraction(0)
    """What pays for composing its draws better than by adding them up."""
    any_resolution: bool = True
    exact_unit: Fraction = Fraction(1, 4)
    """At a huge ε it is exact on weights that are multiples of this."""

    def document(self, request: Input) -> Document:
        """All that the user is shown: the answer, the warnings and standard error."""
        with warnings.catch_warnings(record=True) as caught, redirect_stderr(StringIO()) as errors:
            warnings.simplefilter("always", dpgh.NotPrivateWarning)
            answer = _as_data(self.call(request))
        ours = [str(each.message) for each in caught if each.category is dpgh.NotPrivateWarning]
        return {**answer, "warnings": ours, "stderr": errors.getvalue()}


def _as_data(result: object) -> Document:
    match result:
        case {"nodes": nodes, "edges": links, "graph": fields}:
            edges = [(link["source"], link["target"], link["weight"]) for link in links]
            return {"vertices": [node["id"] for node in nodes], "edges": edges, **fields}
        case dict():
            return result
        case list():
            return {"edges": list(result), **vars(result)}
        case dpgh.SteinerTree(tree, owner):
            return {**_as_data(tree), "owner": owner}
        case dpgh.Graph(names, pairs):
            return {**vars(result), "edges": [(names[u], names[v], w) for u, v, w in pairs]}
    return {key: value for key, value in vars(result).items() if not key.startswith("_")}


def _command(words: Callable[[Input], Sequence[str]]) -> Callable[[Input], object]:
    def call(request: Input) -> object:
        with TemporaryDirectory() as folder:
            graph, names, output = (Path(folder, name) for name in ("g.csv", "v.txt", "out.json"))
            rows = [f"v{u},v{v},{decimal_text(w)}" for u, v, w in request.edges]
            graph.write_text("\n".join(["source,target,weight", *rows, ""]), "utf-8")
            names.write_text("\n".join([*request.names, ""]), "utf-8")
            options = ["--epsilon", decimal_text(request.epsilon), "--vertices", str(names)]
            options += [f"--{key}={value}" for key, value in request.options.items()]
            options += ["-o", str(output)]
            cli.main([*words(request), str(graph), *options], standalone_mode=False)
            return parse_json(output.read_text("utf-8"))

    return call


def _bound(problem: str, method: str = "paper") -> Callable[[Input], Bound]:
    return lambda _: {"problem": problem, "method": method}


def _isolating_bound(active: int) -> Callable[[Input], Bound]:
    return lambda r: {
        "problem": "isolating-cuts",
        "k": len(r.terminals),
        "active": min(active, r.n),
    }


def _trees(method: str) -> dict[str, Release]:
    def function(r: Input) -> dpgh.Tree:
        return dpgh.private_tree(r.graph, r.epsilon, method=method, **r.options)

    command, bound = _command(lambda r: ["tree", "--method", method]), _bound("gomory-hu", method)
    return {
        f"private_tree {method}": Release("tree", function, bound),
        f"dpgh tree {method}": Release("tree", command, bound, 12),
    }


def _baseline(
    name: str,
    answer: str,
    bound: Callable[[Input], Bound] | None = None,
    most_vertices: int = 70,
    delta: Fraction = Fraction(0),
) -> dict[str, Release]:
    def call(r: Input) -> object:
        seed = {} if r.seed is None else {"seed": r.seed}
        return getattr(baselines, name)(r.graph, r.epsilon, *filter(None, [delta]), **seed)

    return {name: Release(answer, call, bound, most_vertices, delta, any_resolution=False)}


_CUT, _GRAPH = _bound("st-cut"), _bound("synthetic-graph", "spectral")
RELEASES = {
    "private_cut": Release(
        "cut", lambda r: dpgh.private_cut(r.graph, "v0", "v1", r.epsilon, **r.options), _CUT
    ),
    "dpgh cut": Release("cut", _command(lambda r: ["cut", "--source=v0", "--sink=v1"]), _CUT),
    "private_isolating_cuts": Release(
        "isolating cuts",
        lambda r: dpgh.private_isolating_cuts(
            r.graph, r.terminals, r.epsilon, active=r.names[:3], **r.options
        ),
        _isolating_bound(3),
    ),
    "dpgh isolate": Release(
        "isolating cuts",
        _command(lambda r: ["isolate", *(f"--terminal={v}" for v in r.terminals)]),
        _isolating_bound(0),
    ),
    **_trees("auto"),
    **_trees("paper"),
    **_trees("filter"),
    **_trees("spectral"),
    "synthesize": Release(
        "graph", lambda r: dpgh.synthesize(r.graph, r.epsilon, **r.options), _GRAPH
    ),
    "dpgh synthesize": Release("graph", _command(lambda r: ["synthesize"]), _GRAPH, 12),
    "private_steiner_tree": Release(
        "tree",
        lambda r: dpgh.private_steiner_tree(r.graph, r.terminals, r.epsilon, **r.options),
        _bound("gomory-hu"),
    ),
    **_baseline("classic_tree", "tree", bound=_bound("gomory-hu", "classic"), most_vertices=30),
    **_baseline("synthetic_tree", "tree", bound=_bound("gomory-hu", "synthetic"), most_vertices=30),
    **_baseline("synthetic_graph", "graph", bound=_bound("gomory-hu", "synthetic")),
    **_baseline("all_pairs_values", "values", delta=DELTA),
    **_baseline(
        "global_cut", "global cut", bound=_bound("global-cut", "exponential"), most_vertices=12
    ),
    "global_cut with delta": Release(
        "global cut",
        lambda r: baselines.global_cut(r.graph, r.epsilon, delta=DELTA, seed=r.seed),
        lambda _: {"problem": "global-cut", "method": "polynomial", "delta": DELTA},
        most_vertices=30,
        any_resolution=False,
        exact_unit=Fraction(13),
    ),
}
