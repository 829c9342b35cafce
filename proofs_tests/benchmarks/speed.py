"""Our processor times as ratios to a peer in the same run, their growth with n, and memory."""

import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean, median

import click
import networkx

import dpgh
import dpgh_check
from dpgh.memory import needed
from dpgh_check.targets import samplers
from proofs_tests import families
from proofs_tests.benchmarks.tables import header, row
from proofs_tests.spectral import shapes

GRAPHS: dict[str, Callable[[], dpgh.Graph]] = {
    "grid, 50 × 50": lambda: families.grid(50, 50),
    "path, n = 2,000": lambda: families.path(2000),
    "cycle, n = 2,000": lambda: families.cycle(2000),
    "cycle of equal weights, n = 2,000": lambda: dpgh.Graph.from_networkx(
        networkx.cycle_graph(2000)
    ),
    "random, n = 1,000": lambda: families.sparse(1000),
    "complete, n = 300": lambda: families.complete(300),
    "complete with two heavy cliques, n = 300": lambda: families.two_cliques(300),
    **{
        f"power law, {kind}, n = 20,000": partial(families.power_law, 20_000, weights=kind)
        for kind in families.WEIGHTS
    },
}


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def lemon_seconds(program: Path, graph: dpgh.Graph, tree: dpgh.Tree) -> float:
    lines = [f"{graph.n} {len(graph.edges)}", *(f"{u} {v} {w}" for u, v, w in graph.edges)]
    taken, total = subprocess.check_output([program], input="\n".join(lines), text=True).split()
    assert int(total) == sum(weight for _, _, weight in tree.edges), "LEMON's tree differs"
    return float(taken)


def ratios(program: Path, graph: dpgh.Graph) -> list[str]:
    tree = dpgh.exact_tree(graph)
    assert dpgh_check.verify_tree(graph, tree).verdict == "pass"
    jobs = [lambda: dpgh.exact_tree(graph), lambda: dpgh_check.verify_tree(graph, tree)]
    if graph.n <= 1000:
        jobs += [partial(dpgh.private_tree, graph, 1, method=m) for m in ("filter", "paper")]
    rounds = [  # in turn, so that all share any load
        [lemon_seconds(program, graph, tree), *map(seconds, jobs)]
        for _ in range(7 if graph.n < 10_000 else 1)
    ]
    peer, *own = map(median, zip(*rounds, strict=True))
    return [f"{peer:.2f} s", *(f"{each / peer:.2f}" for each in own), *[""] * (4 - len(own))]


def fresh_cost(code: str, folder: Path, name: str) -> tuple[float, int, int]:
    """In a new process: the code's processor time, and the peak in bytes before it and after."""
    program = f"""
import time, dpgh, dpgh_check, dpgh.methods.auto.method
def peak(): return open("/proc/self/status").read().split("VmHWM:")[1].split()[0]
graph, tree = dpgh.read_graph("{name}.csv"), "{name}.json"
before, start = peak(), time.process_time()
{code}
print(time.process_time() - start, before, peak())
"""
    line = [sys.executable, "-W", "ignore", "-c", program]
    taken, before, peak = subprocess.check_output(line, cwd=folder).split()
    return float(taken), 1024 * int(before), 1024 * int(peak)


def save(graph: dpgh.Graph, folder: Path, name: str) -> None:
    rows = (f"{u},{v},{w}\n" for u, v, w in graph.edges)
    (folder / f"{name}.csv").write_text("source,target,weight\n" + "".join(rows))


EXACT = "dpgh.write_tree(dpgh.exact_tree(graph), tree)"
VERIFY = "dpgh_check.assert_tree(graph, dpgh.read_tree(tree))"
AUTO = 'dpgh.write_tree(dpgh.private_tree(graph, 1, method="auto", seed=0), tree)'


@click.group(help=__doc__)
@click.pass_context
def main(context: click.Context) -> None:
    warnings.simplefilter("ignore", dpgh.NotPrivateWarning)
    context.obj = Path(context.with_resource(tempfile.TemporaryDirectory()))


@main.command()
@click.argument("paths", metavar="[GRAPH]...", nargs=-1)
@click.pass_obj
def lemon(folder: Path, paths: tuple[str, ...]) -> None:
    """Beside LEMON's GomoryHu. Needs g++ and Debian's liblemon-dev."""
    program, source = folder / "lemon_tree", Path(__file__).with_name("lemon_tree.cpp")
    subprocess.run(["g++", "-O2", "-w", source, "-o", program, "-llemon"], check=True)
    header("Graph", "LEMON", "exact tree", "`verify`", "`filter`", "`paper`")
    for path in paths:
        row(Path(path).stem, *ratios(program, dpgh.read_graph(path)))
    for name, build in GRAPHS.items():
        row(name, *ratios(program, build()))


@main.command()
@click.pass_obj
def growth(folder: Path) -> None:
    """From 20,000 vertices to 100,000."""
    header("Weights", "Job", "n = 20,000", "n = 100,000", "Growth", "Memory at 100,000")
    for kind in families.WEIGHTS:
        save(families.power_law(20_000, weights=kind), folder, "small")
        save(families.power_law(100_000, weights=kind), folder, "large")
        for job, code in (("exact tree", EXACT), ("`verify`", VERIFY)):
            runs = [
                [fresh_cost(code, folder, size) for size in ("small", "large")] for _ in range(5)
            ]
            small, large = (mean(run[0] for run in size) for size in zip(*runs, strict=True))
            times = f"{small:.1f} s", f"{large:.1f} s", f"{large / small:.1f}"
            row(kind, job, *times, f"{runs[0][1][2] / 1e6:.0f} MB")


@main.command()
@click.pass_obj
def private(folder: Path) -> None:
    """The auto method on 100,000 vertices, beside the exact tree."""
    header("Weights", "Seconds", "Times the exact tree's", "Memory", "True error", "Stated")
    for kind in families.WEIGHTS:
        save(families.power_law(100_000, weights=kind), folder, "large")
        runs = [[fresh_cost(code, folder, "large") for code in (EXACT, AUTO)] for _ in range(3)]
        exact, auto = (median(run[0] for run in job) for job in zip(*runs, strict=True))
        graph, tree = dpgh.read_graph(folder / "large.csv"), dpgh.read_tree(folder / "large.json")
        figures = dpgh_check.assert_tree(graph, tree).checks[0].figures
        true = max(figures["max_cut_error"], figures["max_value_error"])
        errors = (f"{float(e):,.0f}" for e in (true, dpgh.stated_error(tree).max_cut_error))
        row(kind, f"{auto:.0f}", f"{auto / exact:.1f}", f"{runs[0][1][2] / 1e6:.0f} MB", *errors)


@main.command()
@click.pass_obj
def memory(folder: Path) -> None:
    """What each method adds to the peak, beside what it says beforehand."""
    header("Method", "n", "Said, GB", "Power law", "Light gravity")
    for method, n, code in (
        ("auto", 10_000, AUTO),
        ("spectral", 10_000, "dpgh.synthesize(graph, 1)"),
        ("synthetic", 3000, "dpgh.baselines.synthetic_tree(graph, 1)"),
        ("advanced", 3000, "dpgh.baselines.all_pairs_values(graph, 1, 1e-6)"),
    ):
        peaks = []
        for build in (families.power_law, shapes.ORDINARY["light gravity"]):
            save(build(n), folder, "graph")
            _, before, after = fresh_cost(code, folder, "graph")
            peaks.append(after - before)
        row(method, f"{n:,}", *(f"{size / 1e9:.2f}" for size in (needed(method, n), *peaks)))


@main.command()
def sampler() -> None:
    """Beside OpenDP's."""
    size = 10**5
    peer = min(seconds(lambda: samplers.opendp_noise(1e6, size)) for _ in range(3))
    own = min(seconds(lambda: dpgh.NoiseSource().laplace([0] * size, 10**6)) for _ in range(3))
    print(f"The sampler is {peer / own:.0f} times as fast as OpenDP's.")


if __name__ == "__main__":
    main()
