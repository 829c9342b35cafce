"""The fast exact tree, against Gusfield's plain loop and against the oracle."""

import random
from unittest.mock import patch

import pytest

import dpgh
import dpgh_check
from dpgh import progress
from dpgh.cuts import contracted
from dpgh.cuts.exact import gomory_hu_tree, gusfield, single_source_values
from dpgh.cuts.flow import Network, network
from dpgh.cuts.grid import degrees
from proofs_tests import families

GRAPHS = list(families.assorted())
GRIDS = [dpgh.GridGraph.from_edges(graph.n, graph.edges, 1) for graph in GRAPHS]


def with_ties(coins):
    """Small, and with weights that are equal, zero or far apart."""
    n, weights = coins.randint(2, 14), coins.choice([[1], [0, 1, 2], [1, 2, 4, 50, 10**20]])
    ends = [coins.sample(range(n), 2) for _ in range(coins.randint(0, 3 * n))]
    return dpgh.GridGraph.from_edges(n, [(u, v, coins.choice(weights)) for u, v in ends], 1)


@pytest.mark.parametrize("giving_up", [0, 0.5])
def test_contracting_gives_the_very_tree_of_full_flows(giving_up):
    coins, search = random.Random(0), contracted.nearby_cut

    def moody(*call):
        return None if coins.random() < giving_up else search(*call)

    for grid in GRIDS + [with_ties(coins) for _ in range(400)]:
        root, *others = sorted(range(grid.n), key=degrees(grid).__getitem__, reverse=True)
        plain = gusfield(grid.n, root, others, network(grid).cut)
        with patch.object(contracted, "nearby_cut", moody):
            cuts = contracted.ContractedCuts(grid, root)
            assert gusfield(grid.n, root, others, cuts.cut) == plain
        assert sorted(e[2] for e in gomory_hu_tree(grid)) == sorted(e[2] for e in plain)


def test_the_oracle_accepts_the_fast_tree():
    for graph in GRAPHS:
        assert dpgh_check.verify_tree(graph, dpgh.exact_tree(graph)).verdict == "pass"


def test_values_from_one_source():
    for number, grid in enumerate(GRIDS):
        source, *sinks = range(number % 5, grid.n, 1 + number % 3)
        expected = [network(grid).cut(source, sink)[0] for sink in sinks]
        assert single_source_values(grid, source, sinks) == expected


@pytest.mark.parametrize(
    "graph",
    [*(families.power_law(1000, weights=kind) for kind in families.WEIGHTS), families.grid(30, 30)],
    ids=[*families.WEIGHTS, "grid"],
)
def test_few_vertices_need_a_full_flow(graph, monkeypatch):
    calls, cut = [], Network.cut
    monkeypatch.setattr(Network, "cut", lambda *call: calls.append(call) or cut(*call))
    dpgh.exact_tree(graph)
    assert 0 < len(calls) < graph.n / 4


def test_progress_does_not_show_how_many_vertices_hang():
    lengths = []
    with progress.shown_by(lambda items, _: lengths.append(len(items)) or items):
        for graph in (families.path(30), families.cycle(30)):
            dpgh.exact_tree(graph)
    assert lengths == [29, 29]
