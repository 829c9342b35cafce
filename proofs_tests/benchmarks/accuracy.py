"""Median cut and value errors, on the given graphs and on generated ones."""

import time
import warnings
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import chain, product
from math import nan
from pathlib import Path
from statistics import median

import click
import numpy as np
from matplotlib.figure import Figure

import dpgh
import dpgh_check
from dpgh import Graph, baselines
from dpgh.cuts.grid import degrees
from dpgh.methods.baselines import MOST_VERTICES_TO_ENUMERATE
from dpgh_check.oracle.all_pairs import global_minimum, pair_values
from dpgh_check.oracle.flow import Oracle
from proofs_tests import families
from proofs_tests.benchmarks.tables import header, row
from proofs_tests.spectral.shapes import HARD, ORDINARY

Errors = tuple[float, float]
OURS = ("auto", "spectral", "filter")
EPSILONS = (0.1, 1, 10, 1e3, 1e5, 1e7, 1e9)
MOST_VERTICES_FOR_SLOW = 320
"""For the classic tree, and for the tree of a graph that keeps half of all pairs."""


def of_tree(build: Callable[..., dpgh.Tree], graph: Graph, epsilon: float, seed: int) -> Errors:
    figures = dpgh_check.verify_tree(graph, build(graph, epsilon, seed=seed)).checks[0].figures
    return float(figures["max_cut_error"]), float(figures["max_value_error"])


def in_units(graph: Graph, tree: dpgh.Tree) -> Errors:
    """A release's worst cut or value error, and the error that it states, over n/ε."""
    figures = dpgh_check.verify_tree(graph, tree).checks[0].figures
    true = max(figures["max_cut_error"], figures["max_value_error"])
    unit = graph.n / tree.privacy["epsilon"]
    return float(true / unit), float(dpgh.stated_error(tree).max_cut_error / unit)


def true_and_stated(graph: Graph, method: str, epsilon: float, seed: int, **keywords) -> Errors:
    return in_units(graph, dpgh.private_tree(graph, epsilon, method=method, seed=seed, **keywords))


def noisy_star(graph: Graph, epsilon: float, seed: int) -> dpgh.Tree:
    """Every vertex joined to the one of largest noisy degree, by its own noisy degree."""
    grid = dpgh.GridGraph.from_edges(graph.n, graph.edges)
    noisy = dpgh.NoiseSource(seed).laplace(degrees(grid), 2 * grid.resolution / epsilon).tolist()
    hub = graph.vertices[int(np.argmax(noisy))]
    spokes = zip(graph.vertices, (Fraction(max(w, 0), grid.resolution) for w in noisy), strict=True)
    return dpgh.Tree(graph.vertices, tuple((hub, v, w) for v, w in spokes if v != hub))


def of_slow_tree(
    build: Callable[..., dpgh.Tree], graph: Graph, epsilon: float, seed: int
) -> Errors:
    if graph.n > MOST_VERTICES_FOR_SLOW:
        return nan, nan
    return of_tree(build, graph, epsilon, seed)


def of_values(graph: Graph, epsilon: float, seed: int) -> Errors:
    true = pair_values(Oracle(graph.n, graph.edges))
    values = baselines.all_pairs_values(graph, epsilon, 1e-6, seed=seed)
    gaps = (float(x) - true.value(graph.index(a), graph.index(b)) for a, b, x in values)
    return nan, max(map(abs, gaps))


def of_global_cut(graph: Graph, epsilon: float, seed: int) -> Errors:
    if graph.n > MOST_VERTICES_TO_ENUMERATE:
        return nan, nan
    oracle, side = (
        Oracle(graph.n, graph.edges),
        baselines.global_cut(graph, epsilon, seed=seed).side,
    )
    weight = oracle.weight(oracle.mask([*map(graph.index, side)]))
    return float(weight - global_minimum(oracle)[0]), nan


METHODS = {
    "paper": partial(of_tree, dpgh.private_tree),
    **{method: partial(of_tree, partial(dpgh.private_tree, method=method)) for method in OURS},
    "classic": partial(of_slow_tree, baselines.classic_tree),
    "synthetic": partial(of_slow_tree, baselines.synthetic_tree),
    "values": of_values,
    "exponential": of_global_cut,
    "noisy star": partial(of_tree, noisy_star),
}


def measure(graph: Graph, method: str, epsilon: float, seeds: int) -> Errors:
    cuts, values = zip(*(METHODS[method](graph, epsilon, s) for s in range(seeds)), strict=True)
    return median(cuts), median(values)


def plot(graphs: dict[str, Graph], results: dict, kind: int, path: Path) -> None:
    rows = -(-len(graphs) // 4)
    figure = Figure(figsize=(13, 3.1 * rows + 0.6), layout="constrained")
    lines = {}
    for number, (name, graph) in enumerate(graphs.items(), start=1):
        axes = figure.add_subplot(rows, 4, number, title=f"{name} (n = {graph.n})", xlabel="ε")
        for colour, method in enumerate(METHODS):
            errors = [results[name, method, epsilon][kind] for epsilon in EPSILONS]
            if not np.isnan(errors).all():
                style = {"color": f"C{colour}", "marker": "oh*s^vDPx"[colour], "ms": 4, "lw": 1.2}
                [lines[method]] = axes.plot(EPSILONS, errors, **style)
        fine = np.geomspace(EPSILONS[0], EPSILONS[-1], 200)
        [lines["n/ε"]] = axes.plot(fine, graph.n / fine, "k--", lw=1)
        axes.set_xscale("log")
        axes.set_yscale("symlog", linthresh=0.01)
        axes.set_ylim(-0.003, 3 * axes.get_ylim()[1])
        axes.set_yticks([0, *(y for y in 10.0 ** np.arange(-2, 12, 2) if y < axes.get_ylim()[1])])
        axes.title.set_fontsize(10)
    figure.supylabel(f"worst {('cut', 'value')[kind]} error over all pairs")
    figure.legend(
        lines.values(), lines, loc="outside upper center", ncols=len(lines), frameon=False
    )
    figure.savefig(path, dpi=100)


def _read(paths: tuple[str, ...]) -> dict[str, Graph]:
    return {Path(path).stem: dpgh.read_graph(path) for path in paths}


@click.group(help=__doc__)
def main() -> None:
    warnings.simplefilter("ignore", dpgh.NotPrivateWarning)


@main.command()
@click.argument("paths", metavar="[GRAPH]...", nargs=-1)
@click.option("--epsilon", default=1.0, show_default=True)
@click.option("--seeds", default=21, show_default=True, help="For the given graphs.")
@click.option("--few-seeds", default=5, show_default=True, help="For the generated ones.")
def ours(paths: tuple[str, ...], epsilon: float, seeds: int, few_seeds: int) -> None:
    """The auto method beside the spectral one and the filter, in units of n/ε."""
    runs = chain(
        ((name, graph, seeds) for name, graph in _read(paths).items()),
        ((name, make(n), few_seeds) for n in (200, 500) for name, make in ORDINARY.items()),
        ((name, make(200), few_seeds) for name, make in HARD.items()),
    )
    dpgh.private_tree(families.path(9), 1, method="auto")  # so that no import is timed
    header("Graph", "n", "auto", "Stated", "spectral", "Stated", "filter", "Time, auto / spectral")
    for name, graph, count in runs:
        found = {method: [] for method in OURS}
        for seed, method in product(range(count), OURS):  # interleaved, for the times
            start = time.process_time()
            tree = dpgh.private_tree(graph, epsilon, method=method, seed=seed)
            found[method].append((time.process_time() - start, *in_units(graph, tree)))
        auto, spectral, filtered = (np.median(found[method], axis=0) for method in OURS)
        cells = (f"{error:.2f}" for error in (auto[1], auto[2], spectral[1]))
        ratio = auto[0] / spectral[0]
        row(name, graph.n, *cells, f"{spectral[2]:.0f}", f"{filtered[1]:.2f}", f"{ratio:.1f}")


@main.command("all")
@click.argument("paths", metavar="[GRAPH]...", nargs=-1)
@click.option("--seeds", default=3, show_default=True, help="For the table, at ε = 1.")
@click.option("--plot-seeds", default=1, show_default=True, help="For every other ε.")
@click.option("--plots", type=click.Path(exists=True, path_type=Path), default="docs/plots")
def every_method(paths: tuple[str, ...], seeds: int, plot_seeds: int, plots: Path) -> None:
    """The other methods at ε = 1, and plots of all over ε."""
    graphs = _read(paths) | {
        "four cliques": families.four_cliques(),
        "gravity": ORDINARY["gravity"](100),
        "random": families.sparse(100, 300),
        "nested clusters": families.nested(16),
    }
    others = [method for method in METHODS if method not in OURS]
    header("Graph", "n", *others)
    results = {}
    for name, graph in graphs.items():
        for method, e in product(METHODS, EPSILONS):
            results[name, method, e] = measure(graph, method, e, seeds if e == 1 else plot_seeds)
        cells = (results[name, method, 1] for method in others)
        texts = (" / ".join("–" if np.isnan(x) else f"{x:,.0f}" for x in c) for c in cells)
        row(name, graph.n, *(text.replace("– / –", "") for text in texts))
    for kind, name in enumerate(("cut-error.png", "value-error.png")):
        plot(graphs, results, kind, plots / name)


if __name__ == "__main__":
    main()
