"""The auto method at its limits: on the worst graphs found, on large ones, and in many releases."""

import resource
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from multiprocessing import get_context
from statistics import median

import click
from hypothesis import given, target
from hypothesis import strategies as st

import dpgh
from dpgh.cuts.exact import gomory_hu_tree
from dpgh_check import strategies
from dpgh_check.examples import sample
from proofs_tests import families
from proofs_tests.benchmarks.accuracy import true_and_stated
from proofs_tests.benchmarks.tables import header, row
from proofs_tests.conftest import seeded
from proofs_tests.spectral import shapes

LARGE = {
    "random": families.sparse,
    "path": families.path,
    "light gravity": shapes.ORDINARY["light gravity"],
    "two poles": shapes.HARD["two poles"],
}


@click.group(help=__doc__)
def main() -> None:
    warnings.simplefilter("ignore", dpgh.NotPrivateWarning)


def errors(n: int, family: dict, seeds: range, method: str = "auto") -> tuple[float, float]:
    """The medians of the true and of the stated error at ε = 1, over n."""
    runs = (true_and_stated(shapes.places(n, s, **family), method, 1, s) for s in seeds)
    true, stated = zip(*runs, strict=True)
    return median(true), median(stated)


def hardest(n: int, drawn: st.SearchStrategy, examples: int, seeds: int) -> dict:
    """Of the families that targeting ranks highest on one seed, the worst on several others."""
    tried = []

    @seeded(examples)
    @given(drawn)
    def search(family: dict) -> None:
        tried.append((target(errors(n, family, range(1))[0]), family))

    search()
    best = [family for _, family in sorted(tried, key=lambda found: -found[0])[:10]]
    return max(best, key=lambda family: errors(n, family, range(1, 1 + seeds))[0])


@main.command()
@click.option("--vertices", default=120, show_default=True)
@click.option("--examples", default=300, show_default=True, help="For each line.")
@click.option("--seeds", default=9, show_default=True)
def attack(vertices: int, examples: int, seeds: int) -> None:
    """Search for the families that hurt most, then measure them on fresh seeds."""
    fresh = range(100, 100 + seeds)
    header("Skeleton", "Places", "auto", "Stated", "spectral", "filter", "Family")
    for skeleton, counts in product(shapes.SKELETONS, ([1], [2, 3, 4, 6])):
        family = hardest(vertices, shapes.in_places(skeleton, counts), examples, seeds)
        others = (errors(vertices, family, fresh, m)[0] for m in ("spectral", "filter"))
        figures = (*errors(vertices, family, fresh), *others)
        row(skeleton, family["count"], *(f"{figure:.2f}" for figure in figures), family)
    header("Two poles, n", "auto", "Stated", "spectral", "filter")
    for n in (100, 200, 400, 800):
        others = (errors(n, shapes.TWO_POLES, fresh, m)[0] for m in ("spectral", "filter"))
        row(n, *(f"{figure:.2f}" for figure in (*errors(n, shapes.TWO_POLES, fresh), *others)))


@main.command()
@click.option("--releases", default=2000, show_default=True, help="For each cell.")
def statement(releases: int) -> None:
    """How often the measured error is exceeded, on graphs of up to 12 vertices."""
    cases = sample(strategies.cases("values", 12, "int"), releases, 0)
    graphs = [dpgh.Graph.from_edges(case.edges, range(case.n)) for case in cases]
    betas = (Fraction(1, 100), Fraction(1, 5))
    header("Method", "ε", *(f"Exceeded, β = {float(beta)}" for beta in betas))
    for line, (method, epsilon) in enumerate(product(("auto", "paper"), (0.1, 1, 10))):
        cells = []
        for beta in betas:
            numbered = enumerate(graphs, line * releases)
            runs = [true_and_stated(g, method, epsilon, seed, beta=beta) for seed, g in numbered]
            cells.append(f"{sum(true > stated for true, stated in runs)} of {len(runs):,}")
        row(method, epsilon, *cells)


@main.command()
def measurement() -> None:
    """The kernel's first measurement of a tree's error, and a later one, beside an exact tree."""
    header("Graph", "n", "Exact tree, seconds", "First, times that", "Later")
    for name, graph in {
        "power law": families.power_law(20_000),
        "path": families.path(20_000),
        "gravity": shapes.ORDINARY["gravity"](500),
    }.items():
        grid, marks = dpgh.GridGraph.from_edges(graph.n, graph.edges), [time.process_time()]
        tree, secret = gomory_hu_tree(grid), dpgh.SecretGraph(grid, 2)
        for _ in range(2):
            marks.append(time.process_time())
            secret.noisy_tree_error([edge[:2] for edge in tree], 1, [edge[2] for edge in tree])
        exact, first, later = (b - a for a, b in pairwise([*marks, time.process_time()]))
        row(name, f"{graph.n:,}", f"{exact:.2f}", f"{first / exact:.1f}", f"{later / exact:.2f}")


def cost(name: str, n: int, method: str) -> tuple[float, float, float]:
    """CPU seconds, peak gigabytes with the graph's own, and the stated error."""
    warnings.simplefilter("ignore", dpgh.NotPrivateWarning)
    graph = LARGE[name](n)
    start = time.process_time()
    tree = dpgh.private_tree(graph, 1, method=method, seed=0)
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / 1e6, float(dpgh.stated_error(tree).max_cut_error)


@main.command()
@click.option("--vertices", default=5000, show_default=True)
def scale(vertices: int) -> None:
    """Time beside the spectral method's, and memory, each run in a process of its own."""
    header("Graph", "CPU seconds", "Times spectral's", "Peak GB", "Stated / n", "By spectral / n")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in LARGE:
            ours, peer = pool.map(partial(cost, name, vertices), ("auto", "spectral"))
            figures = f"{ours[0] / peer[0]:.1f}", f"{ours[1]:.1f}", f"{ours[2] / vertices:.2f}"
            row(name, f"{ours[0]:.0f}", *figures, f"{peer[2] / vertices:.0f}")


if __name__ == "__main__":
    main()
