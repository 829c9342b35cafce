"""How tight the black-box auditor's bounds are, what it costs, and how it scales over cores."""

import statistics
import time

import click

import dpgh_check
from proofs_tests import mechanisms
from proofs_tests.benchmarks.tables import header, row

CELLS = [
    ("Laplace, scale 1", 1, mechanisms.one_value, "values"),
    ("4-vertex cut, scale 1", 2, mechanisms.unit_cut, "st-cut"),
    ("five Laplace values, scale 2.5", 2, mechanisms.five_values, "values"),
]


def bound(target, problem: str, epsilon: float, calls: int, seed: int, **more) -> float:
    report = dpgh_check.check_privacy(
        target,
        problem,
        epsilon=epsilon,
        samples=calls,
        alpha=0.05,
        pair=mechanisms.PAIR,
        seed=seed,
        **more,
    )
    return report.checks[0].figures["epsilon_lower_bound"]


def millisecond(n, edges, seed):
    """Keeps a core busy for a millisecond."""
    end = time.process_time() + 0.001
    while time.process_time() < end:
        pass
    return mechanisms.one_value(n, edges, seed)


def _seconds(function, *args, **keywords) -> float:
    start = time.perf_counter()
    function(*args, **keywords)
    return time.perf_counter() - start


def _own_work(target, problem: str) -> float:
    """Microseconds a call through a worker process, less the target's own time."""
    extra = {"source": 0, "sink": 1} if problem == "st-cut" else {}
    alone = _seconds(lambda: [target(4, [(2, 3, 1)], seed=i, **extra) for i in range(10**5)])
    name = f"{target.__module__}:{target.__name__}"
    return 10 * (_seconds(bound, name, problem, 1, 10**5, 0, jobs=1) - alone)


@click.command(help=__doc__)
@click.option("--seeds", default=11, show_default=True)
def main(seeds: int) -> None:
    header("Mechanism (true ε)", "10⁴ calls", "10⁵ calls", "Own work, µs a call")
    for name, epsilon, target, problem in CELLS:
        medians = [
            statistics.median(bound(target, problem, epsilon, calls, s) for s in range(seeds))
            for calls in (10**4, 10**5)
        ]
        least, _, _, median, _, _, most = sorted(_own_work(target, problem) for _ in range(7))
        work = f"{median:.0f} ({least:.0f} to {most:.0f})"
        row(f"{name} ({epsilon})", *(f"{m:.2f}" for m in medians), work)
    slow = "proofs_tests.benchmarks.auditor:millisecond"
    one, two = (
        _seconds(
            dpgh_check.check_privacy, slow, "values", epsilon=1, samples=20_000, seed=0, jobs=j
        )
        for j in (1, 2)
    )
    print(f"\nTwo processes are {one / two:.2f} times as fast as one, on a target of 1 ms.")


if __name__ == "__main__":
    main()
