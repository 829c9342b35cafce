"""Our times as ratios to igraph's and OpenDP's in the same run, and growth with n."""

import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from statistics import median

import click
import igraph
import psutil

import dpgh
import dpgh_check
from dpgh_check.targets import ours, peers
from proofs_tests import families
from proofs_tests.benchmarks.tables import header, row


def seconds(function, repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return median(times)


def tree_ratios(graph: dpgh.Graph) -> list[str]:
    theirs = igraph.Graph(graph.n, [edge[:2] for edge in graph.edges])
    capacities = [float(edge[2]) for edge in graph.edges]
    tree = dpgh.exact_tree(graph)
    jobs = [
        lambda: theirs.gomory_hu_tree(capacities),
        lambda: dpgh.exact_tree(graph),
        lambda: dpgh_check.verify_tree(graph, tree),
        lambda: dpgh.private_tree(graph, 1, method="filter"),
        lambda: dpgh.private_tree(graph, 1),
        lambda: dpgh.private_tree(graph, 10**15),
    ]
    rounds = [[seconds(job, 1) for job in jobs] for _ in range(7)]  # in turn, so all share any load
    peer, *own = map(median, zip(*rounds, strict=True))
    return [f"{peer:.2f} s", *(f"{each / peer:.2f}" for each in own)]


def small_things() -> None:
    size = 10**5
    peer = seconds(lambda: peers.opendp_noise(1e6, size), 3)
    own = seconds(lambda: dpgh.NoiseSource().laplace([0] * size, 10**6))
    print(
        f"\nSampler: {peer / own:.0f} times as fast as OpenDP, {own / size * 1e6:.2f} µs a value."
    )
    edges = list(families.sparse(6, 10).edges)
    cuts = seconds(
        lambda: [ours.paper_st_cut(6, edges, 1.0, source=0, sink=1) for _ in range(2000)]
    )
    graph = families.sparse(6, 10)
    named = seconds(lambda: [dpgh.private_cut(graph, 0, 1, 1) for _ in range(2000)])
    print(
        f"Private s-t cut, n = 6: {2000 / cuts:,.0f} calls a second as a target, "
        f"{2000 / named:,.0f} through dpgh.private_cut.\n"
    )


def command_cost(module: str, *arguments: object) -> list[str]:
    """The time and the peak memory of one command."""
    program = f"from {module}.cli.main import main; main()"
    start, peak = time.perf_counter(), 0
    child = psutil.Popen(
        [sys.executable, "-c", program, *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while child.poll() is None:
        peak = max(peak, child.memory_info().rss)
        time.sleep(0.01)
    assert child.returncode == 0
    return [f"{time.perf_counter() - start:.1f} s", f"{peak / 2**20:.0f} MB"]


def growth() -> None:
    header("n (m = 10n)", "`filter` time", "memory", "`verify` time", "memory")
    with tempfile.TemporaryDirectory() as folder:
        graph, tree = Path(folder, "graph.csv"), Path(folder, "tree.json")
        for n in (500, 1000, 2000, 5000):
            graph.write_text("".join(f"{u},{v},{w}\n" for u, v, w in families.sparse(n).edges))
            release = command_cost(
                "dpgh", "tree", graph, "--epsilon=1", "--method=filter", "-o", tree
            )
            row(
                f"{n:,}",
                *release,
                *command_cost("dpgh_check", "verify", graph, tree, "--max-error=1e9"),
            )


@click.command(help=__doc__)
@click.argument("paths", metavar="[GRAPH]...", nargs=-1)
def main(paths: tuple[str, ...]) -> None:
    warnings.simplefilter("ignore", dpgh.NotPrivateWarning)
    graphs = {Path(path).stem: dpgh.read_graph(path) for path in paths}
    header(
        "Graph", "igraph", "exact", "`verify`", "`filter`", "`paper`, ε = 1", "`paper`, ε = 10¹⁵"
    )
    for name, graph in (graphs | {"random, n = 1,000": families.sparse(1000)}).items():
        row(name, *tree_ratios(graph))
    small_things()
    growth()


if __name__ == "__main__":
    main()
