"""Our bounds on the mechanisms of DP-Sniper's benchmark, beside the published ones."""

import click
from hypothesis import assume

import dpgh
import dpgh_check
from proofs_tests.benchmarks.tables import header, row
from proofs_tests.literature.entries import DP_SNIPER

EPSILON, ALPHA = 0.1, 0.1


def audit(entry, calls: int, seed: int) -> dpgh_check.Check:
    """The entries are the weights of a public path, and all 1 to start with. No pair is given."""
    path = [(v, v + 1) for v in range(entry.entries)]

    def target(n, edges, epsilon, seed):
        assume([edge[:2] for edge in edges] == path)
        return entry.mechanism(n, edges, epsilon, seed)

    return dpgh_check.check_privacy(
        target,
        "values",
        epsilon=EPSILON,
        alpha=ALPHA,
        samples=calls,
        neighbours=entry.neighbours,
        graph=dpgh.Graph.from_edges([(u, v, 1) for u, v in path]),
        min_vertices=len(path) + 1,
        max_vertices=len(path) + 1,
        weights="int",
        float_bits=False,
        seed=seed,
    ).checks[0]


@click.command(help=__doc__)
@click.option("--calls", default=10**6, show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--only", default="", help="Only the mechanisms with this in their name.")
def main(calls: int, seed: int, only: str) -> None:
    header("Mechanism", "Published", "Ours", "Share", "Calls")
    for entry in [each for each in DP_SNIPER if only in each.mechanism.__name__]:
        figures = audit(entry, calls, seed).figures
        ours = figures["epsilon_lower_bound"]
        share = f"{ours / entry.published:.0%}"
        row(entry.mechanism.__doc__, entry.published, ours, share, f"{figures['samples']:,}")


if __name__ == "__main__":
    main()
