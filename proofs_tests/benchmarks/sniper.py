"""Our bounds on the mechanisms of DP-Sniper's benchmark, beside the published ones."""

import re

import click
from hypothesis import assume

import dpgh
import dpgh_check
from proofs_tests.benchmarks.tables import header, row
from proofs_tests.literature.entries import DP_SNIPER

EPSILON, ALPHA = 0.1, 0.1


def _path(weights) -> dpgh.Graph:
    return dpgh.Graph.from_edges(
        [(v, v + 1, w) for v, w in enumerate(weights)], range(len(weights) + 1)
    )


def _audit(entry, calls: int, seed: int, **inputs) -> dict:
    """The entries are the weights of a public path. Any other graph is skipped."""
    path = [(v, v + 1) for v in range(entry.entries)]

    def target(n, edges, epsilon, seed):
        assume([edge[:2] for edge in edges] == path)
        return entry.mechanism(n, edges, epsilon, seed)

    claim = {"epsilon": EPSILON, "neighbours": entry.neighbours}
    settings = {"samples": calls, "seed": seed, "weights": "int", "float_bits": False}
    return (
        dpgh_check.check_privacy(target, "values", **claim, **settings, **inputs).checks[0].figures
    )


def without_a_pair(entry, calls: int, seed: int) -> float:
    sizes = dict.fromkeys(["min_vertices", "max_vertices"], entry.entries + 1)
    graph = _path([1] * entry.entries)
    return _audit(entry, calls, seed, graph=graph, alpha=ALPHA, **sizes)["epsilon_lower_bound"]


def patterns(entry) -> list[tuple[list[int], list[int]]]:
    """The pairs of inputs that DP-Sniper is given."""
    size, half = entry.entries, entry.entries // 2
    rest, ones = size - 1, [1] * size
    others = [[0, *ones[1:]], [2, *ones[1:]]]
    if entry.neighbours == "weight":
        return [(ones, other) for other in others]
    others += [[2] + [0] * rest, [0] + [2] * rest, [2] * half + [0] * (size - half)]
    crossed = [1] * half + [0] * (size - half), [0] * half + [1] * (size - half)
    return [*((ones, other) for other in [*others, [2] * size, [0] * size]), crossed]


def on_the_patterns(entry, calls: int, seed: int) -> float:
    """Short audits pick one pair, and only the last audit's fresh calls give the bound."""
    pairs = [tuple(map(_path, pair)) for pair in patterns(entry)]
    each = calls // 20 if len(pairs) > 2 else calls // 100

    def bound(pair, calls, seed, alpha):
        return _audit(entry, calls, seed, pair=pair, alpha=alpha)["epsilon_lower_bound"]

    best = max(pairs, key=lambda pair: bound(pair, each, 2 * seed, 0.5))
    return bound(best, calls - each * len(pairs), 2 * seed + 1, ALPHA)


@click.command(help=__doc__)
@click.option("--calls", default=10**6, show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--only", default="", help="Only the mechanisms whose names match this pattern.")
def main(calls: int, seed: int, only: str) -> None:
    header("Mechanism", "Published", "On its pairs", "With no pair given")
    for entry in [each for each in DP_SNIPER if re.search(only, each.mechanism.__name__)]:
        bounds = (way(entry, calls, seed) for way in (on_the_patterns, without_a_pair))
        cells = (f"{x:.3f} ({x / entry.published:.0%})" for x in bounds)
        row(entry.mechanism.__doc__, entry.published, *cells)


if __name__ == "__main__":
    main()
