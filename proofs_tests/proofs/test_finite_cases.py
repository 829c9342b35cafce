"""Claims that are linear in the weights, checked for one edge in each position."""

from functools import partial
from itertools import product

import pytest

from dpgh import GridGraph
from dpgh.cuts.integers import indices
from dpgh.cuts.regions import combined_graph
from dpgh.paper.isolating import cut_regions
from dpgh_check.replay.losses import charge
from dpgh_check.replay.tape import Tape
from proofs_tests import brute

EDGE = GridGraph.from_edges(4, [(2, 3, 1)], resolution=1)
NO_EDGE = GridGraph.from_edges(4, [], resolution=1)


def cut_charge(call):
    """What replay charges, at scale 1, for `call(graph, noise)` with and without the edge."""
    one, two = Tape(0), Tape(0)
    call(EDGE, one), call(NO_EDGE, two)
    return charge(one.calls[-1], two.calls[-1]) or 0


def keeps_every_lead(sources, sinks, moved):
    """Whether, after the edge changes by ±1, pushing the tolls of `moved` by 1 towards a side S
    leaves no other side T closer to S in cost than it was.

    Then S stays a minimiser, and no new tie appears, so it stays the smallest one. The push is a
    shift of the noise by len(moved) in ℓ1, which changes its mass by exp(len(moved)/scale) at most.
    """
    sides = brute.sides(4, sources, sinks)
    return all(
        change * (EDGE.cut_weight(t) - EDGE.cut_weight(s)) + len((s ^ t) & moved) >= 0
        for s, t, change in product(sides, sides, (1, -1))
    )


@pytest.mark.parametrize("roles", list(product(("source", "sink", "free"), repeat=2)))
def test_shift_argument_with_ties(roles):
    sources, sinks, free = (
        {v for v in (2, 3) if roles[v - 2] == r} for r in ("source", "sink", "free")
    )
    sources, sinks = sources | {0}, sinks | {1}
    assert keeps_every_lead(sources, sinks, free)
    assert not any(keeps_every_lead(sources, sinks, free - {v}) for v in free)
    assert cut_charge(lambda g, noise: noise.noisy_min_cut(g, sources, sinks, 1)) == len(free)


def test_combined_graph_costs_two_over_scale():
    """Each end of the edge is a terminal, or free in either region, or in no region."""
    charges = {}
    for terminals in ([0, 1], [2, 1], [0, 3], [2, 3]):
        for region in product(range(3), repeat=4):
            if [region[r] for r in terminals] == [0, 1]:
                labels = indices(range(3))[list(region)]

                def last_cut(graph, noise, terminals=terminals, labels=labels):
                    combined = combined_graph(graph, labels)
                    cut_regions(terminals, labels, partial(noise.noisy_min_cut, combined, scale=1))

                charges[(*terminals, *region)] = cut_charge(last_cut)
    assert max(charges.values()) == 2
    assert charges[0, 1, 0, 1, 0, 1] == 2  # between two regions, so twice in the graph
