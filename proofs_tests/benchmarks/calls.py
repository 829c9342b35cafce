"""How few calls refute an overspend when each call tests many pairs, in each form of output."""

from itertools import combinations
from math import exp
from random import Random
from statistics import median

import click
import networkx
import numpy as np

import dpgh_check
from proofs_tests.benchmarks.tables import header, row
from proofs_tests.mechanisms import geometric, laplace


def noisy_degrees(n, edges, loss, coins, law=geometric):
    degrees = [0] * n
    for u, v, _ in edges:
        degrees[u] += 1
        degrees[v] += 1
    return [degree + law(coins, 2 / loss) for degree in degrees]


def float_degrees(n, edges, loss, coins):
    return noisy_degrees(n, edges, loss, coins, laplace)


def flipped_pairs(n, edges, loss, coins):
    true, lie = {edge[:2] for edge in edges}, 1 / (1 + exp(loss))
    return [pair for pair in combinations(range(n), 2) if (pair in true) != (coins.random() < lie)]


def noisy_side(n, edges, loss, coins):
    """The least cut after each vertex is tied to a terminal by noise, as in Dalirrooyfard et al."""
    graph = networkx.Graph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from((u, v, {"capacity": w * 10**6}) for u, v, w in edges)
    for v in range(2, n):
        pull = round(laplace(coins, 2 / loss) * 10**6)
        tie = graph.get_edge_data(int(pull < 0), v, {"capacity": 0})["capacity"] + abs(pull)
        graph.add_edge(int(pull < 0), v, capacity=tie)
    return networkx.minimum_cut(graph, 0, 1)[1][0]


def _graph(n, pairs):
    graph = networkx.empty_graph(n)
    graph.add_edges_from(pairs)
    return graph


def _with_attribute(n, values):
    graph = networkx.empty_graph(n)
    networkx.set_node_attributes(graph, dict(enumerate(values)), "degree")
    return graph


BY_VERTEX = {
    "a list": lambda n, values: values,
    "a dict": lambda n, values: {str(v): values[v] for v in reversed(range(n))},
    "rows": lambda n, values: sorted(enumerate(values), key=lambda row: row[1]),
    "records": lambda n, values: [{"noisy": {"x": values[v]}, "id": v} for v in range(n)[::-1]],
    "attributes": _with_attribute,
}
BY_PAIR = {
    "an edge list": lambda n, pairs: pairs,
    "weighted edges": lambda n, pairs: [(v, u, 1.0) for u, v in pairs],
    "a matrix": lambda n, pairs: networkx.to_numpy_array(_graph(n, pairs)),
    "a triangle": lambda n, pairs: networkx.to_numpy_array(_graph(n, pairs))[np.triu_indices(n, 1)],
    "neighbours": lambda n, pairs: networkx.to_dict_of_lists(_graph(n, pairs)),
    "a networkx graph": _graph,
    "node-link data": lambda n, pairs: networkx.node_link_data(_graph(n, pairs), edges="links"),
}
AS_IT_IS = {"a side": lambda n, side: side}

# The mechanism, its forms, its true loss, the calls allowed, and the other options.
ROWS = [
    (noisy_degrees, BY_VERTEX, 2, 40, {"min_vertices": 200}),
    (noisy_degrees, BY_VERTEX, 2, 600, {}),
    (noisy_degrees, BY_VERTEX, 1.25, 5000, {}),
    (noisy_degrees, BY_VERTEX, 1.1, 50_000, {}),
    (float_degrees, BY_VERTEX, 1.25, 5000, {"float_bits": False}),
    (flipped_pairs, BY_PAIR, 1.5, 100, {"min_vertices": 30}),
    (noisy_side, AS_IT_IS, 2, 40, {"min_vertices": 200, "problem": "st-cut"}),
    (noisy_side, AS_IT_IS, 2, 600, {"problem": "st-cut"}),
]


def audit(mechanism, form, loss, seed, **options) -> dpgh_check.Report:
    def target(n, edges, seed):
        return form(n, mechanism(n, edges, loss, Random(seed)))

    settings = {"problem": "values", "epsilon": 1, "weights": "int", "stop_early": True}
    return dpgh_check.check_privacy(target, seed=seed, **settings | options)


@click.command(help=__doc__)
@click.option("--seeds", default=20, show_default=True)
@click.option("--forms", default=9, help="Try only so many forms of each output.")
def main(seeds: int, forms: int) -> None:
    header("Mechanism", "Loss", "Vertices", "Allowed", "Output", "Refuted", "Median calls")
    for mechanism, shapes, loss, samples, options in ROWS:
        for name, form in list(shapes.items())[:forms]:
            reports = [
                audit(mechanism, form, loss, seed, samples=samples, **options)
                for seed in range(seeds)
            ]
            refuted = sum(report.verdict == "violation" for report in reports)
            calls = median(report.checks[0].figures["samples"] for report in reports)
            size = options.get("min_vertices", "default")
            row(mechanism.__name__, loss, size, f"{samples:,}", name, refuted, f"{calls:,.0f}")


if __name__ == "__main__":
    main()
