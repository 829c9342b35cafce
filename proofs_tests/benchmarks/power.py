"""How often `privacy`, at its defaults, refutes a mechanism that spends twice its claim."""

from collections import Counter
from functools import lru_cache
from itertools import combinations
from math import exp
from random import Random

import click

import dpgh_check
from proofs_tests import mechanisms
from proofs_tests.benchmarks.tables import header, row
from proofs_tests.literature import graphs
from proofs_tests.mechanisms import geometric, laplace, noisy_cut
from proofs_tests.tight import TIGHT

EPSILONS = 0.25, 0.5, 1, 2, 4


# Each statistic of the degrees comes with its sensitivity.
_STATISTICS = {
    "count": (lambda degrees: [sum(degrees) // 2], 1),
    "degrees": (lambda degrees: degrees, 2),
    "degree histogram": (lambda degrees: [degrees.count(d) for d in range(len(degrees))], 4),
}
MECHANISMS = (*_STATISTICS, "randomized response", "s-t cut")


@lru_cache(maxsize=2)
def _true(name, n, edges):
    around = graphs.neighbour_sets(n, edges)
    if name in _STATISTICS:
        return _STATISTICS[name][0]([len(others) for others in around])
    return [((u, v), v in around[u]) for u, v in combinations(range(n), 2)]


def mechanism(name: str, loss: float, seed: int):
    """A target with exactly this loss. A statistic gets float noise on odd seeds, else integer."""
    coins, law = Random(seed), laplace if seed % 2 else geometric
    lie = 1 / (1 + exp(loss))

    def target(n, edges):
        if name == "s-t cut":
            return noisy_cut(n, edges, 0, 1, lambda: laplace(coins, 2 / loss))
        true = _true(name, n, tuple(edges))
        if name == "randomized response":
            return [pair for pair, present in true if present != (coins.random() < lie)]
        scale = _STATISTICS[name][1] / loss
        return [value + law(coins, scale) for value in true]

    return target


def audit(name: str, claim: float, loss: float, seed: int, **options) -> dpgh_check.Report:
    """Float bits are left out: they would refute float noise of any scale."""
    target, problem = mechanism(name, loss, seed), "st-cut" if name == "s-t cut" else "values"
    return dpgh_check.check_privacy(
        target, problem, epsilon=claim, seed=seed, float_bits=False, **options
    )


def refuted(name: str, claim: float, loss: float, seeds: range, **options) -> int:
    reports = (audit(name, claim, loss, seed, **options) for seed in seeds)
    return sum(report.checks[0].verdict == "violation" for report in reports)


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
@click.option("--seeds", default=20, show_default=True)
def twofold(seeds: int) -> None:
    """Refutations of a twofold overspend."""
    header("Mechanism", *(f"ε = {epsilon}" for epsilon in EPSILONS))
    for name in MECHANISMS:
        row(name, *(refuted(name, epsilon, 2 * epsilon, range(seeds)) for epsilon in EPSILONS))


@main.command()
@click.option("--seeds", default=10, show_default=True)
def stated(seeds: int) -> None:
    """The loss that a pass says it would likely have refuted, and refutations at that loss."""
    header("Mechanism", *(f"ε = {epsilon}" for epsilon in EPSILONS[::2]))
    for name in MECHANISMS:
        cells = []
        for epsilon in EPSILONS[::2]:
            loss = audit(name, epsilon, epsilon, 100).checks[0].figures["epsilon_refutable"]
            cells.append(f"{loss:.2f}: {refuted(name, epsilon, loss, range(seeds))}")
        row(name, *cells)


def _node_count(n, edges, seed):
    return len(edges) + geometric(Random(seed), n - 1)


def honest_audit(number: int) -> dpgh_check.Report:
    """Ten correct mechanisms take turns. Each spends all of its claim on some pair.

    No two audits share a seed, so their alarms are independent.
    """
    settings, turn = {"alpha": 0.05, "samples": 3000}, number % 10
    if turn < len(MECHANISMS):
        return audit(MECHANISMS[turn], 1, 1, 2 * number + number // 10 % 2, **settings)
    target, problem, claim = [
        (mechanisms.geometric_value, "values", {}),
        (mechanisms.unit_cut, "st-cut", {"epsilon": 2}),
        (graphs.spanning_tree, "values", {"neighbours": "weight"}),
        (graphs.thresholded_counts, "values", {"delta": graphs.DELTA}),
        (_node_count, "values", {"neighbours": "vertex"}),
    ][turn - len(MECHANISMS)]
    settings |= {"epsilon": 1, "seed": number, **claim}
    return dpgh_check.check_privacy(target, problem, **settings)


def tight_audit(number: int) -> dpgh_check.Report:
    """The same for ten mechanisms that are hard on a test of many coins."""
    target, claim = TIGHT[number % len(TIGHT)]
    settings = {"alpha": 0.05, "samples": 3000, "seed": number}
    return dpgh_check.check_privacy(target, "values", **settings, **claim)


@main.command()
@click.option("--audits", default=200, show_default=True)
def alarms(audits: int) -> None:
    """The verdicts on correct mechanisms, at α = 0.05 and 3,000 calls."""
    for each in (honest_audit, tight_audit):
        print(each.__name__, dict(Counter(each(number).verdict for number in range(audits))))


if __name__ == "__main__":
    main()
