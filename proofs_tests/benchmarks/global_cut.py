"""The polynomial global cut's error at ε = 1 and δ = 10⁻⁶, beside that of an `auto` tree's."""

import time
import warnings
from pathlib import Path
from statistics import mean

import click
import networkx

import dpgh
from dpgh import Graph, baselines
from proofs_tests import families
from proofs_tests.benchmarks.tables import header, row

N, SEEDS = 1000, range(5)


def regular(n: int, weight: int, first: int = 0) -> list[tuple[int, int, int]]:
    return [(first + u, first + v, weight) for u, v in networkx.random_regular_graph(6, n, 0).edges]


def halves(weight: int, bridge: int) -> Graph:
    """The minimum cut is the bridge, and the next lightest are the degrees."""
    edges = [*regular(N // 2, weight), *regular(N // 2, weight, N // 2), (0, N - 1, bridge)]
    return Graph.from_edges(edges, range(N))


def faintly_joined() -> Graph:
    """Heavy halves, joined by more weight than a degree, in pairs too light for noise to show."""
    faint = [(u, N // 2 + (u + k) % (N // 2), 1) for u in range(N // 2) for k in range(4)]
    return Graph.from_edges([*halves(200, 0).edges, *faint], range(N))


GRAPHS = {
    "random": lambda: families.sparse(N),
    "power law": lambda: families.power_law(N),
    "ring of 1,001 to 1,100": lambda: Graph.from_edges(
        [(u, v, 1000 + w) for u, v, w in families.cycle(N).edges], range(N)
    ),
    "halves, bridge 500, degrees 600": lambda: halves(100, 500),
    "halves, bridge 1, degrees 240": lambda: halves(40, 1),
    "halves, 2,000 faint pairs, degrees 1,204": faintly_joined,
}


def compare(name: str, graph: Graph) -> None:
    least = dpgh.global_min_cut(dpgh.exact_tree(graph)).value

    def errors(sides: list[tuple]) -> str:
        sets = [{graph.index(vertex) for vertex in side} for side in sides]
        found = [sum(w for u, v, w in graph.edges if (u in s) != (v in s)) - least for s in sets]
        return f"{float(mean(found)):,.0f} / {float(max(found)):,.0f}"

    start = time.process_time()
    cuts = [baselines.global_cut(graph, 1, delta=1e-6, seed=seed) for seed in SEEDS]
    seconds = (time.process_time() - start) / len(SEEDS)
    trees = [dpgh.private_tree(graph, 1, method="auto", seed=seed) for seed in SEEDS]
    row(
        name,
        f"{float(least):,.0f}",
        errors([cut.side for cut in cuts]),
        f"{float(cuts[0].privacy['guarantee']['max_cut_error']):,.0f}",
        f"{seconds:.1f}",
        errors([dpgh.global_min_cut(tree).side for tree in trees]),
        f"{float(mean(dpgh.stated_error(tree).max_cut_error for tree in trees)):,.0f}",
    )


@click.command(help=__doc__)
@click.argument("paths", metavar="[GRAPH]...", nargs=-1)
def main(paths: tuple[str, ...]) -> None:
    warnings.simplefilter("ignore", dpgh.NotPrivateWarning)
    header("Graph", "Minimum", "Error", "Its bound", "Seconds", "`auto`'s error", "It states")
    for path in paths:
        compare(Path(path).stem, dpgh.read_graph(path))
    for name, build in GRAPHS.items():
        compare(name, build())


if __name__ == "__main__":
    main()
