from statistics import median

import pytest

import dpgh
import dpgh_check
from proofs_tests.benchmarks.depth import depth
from proofs_tests.families import REAL


@pytest.fixture(params=REAL)
def graph(request, shared):
    return dpgh.read_graph(shared / "graphs" / f"{request.param}.csv")


def errors(graph, tree):
    figures = dpgh_check.verify_tree(graph, tree).checks[0].figures
    return figures["max_cut_error"], figures["max_value_error"]


def test_paper_recurses_and_is_exact_at_large_epsilon(graph):
    assert errors(graph, dpgh.private_tree(graph, 10**15, seed=0)) == (0, 0)
    assert depth(graph, 0) >= 3


def test_paper_runs_at_epsilon_one_with_poor_errors(graph):
    tree = dpgh.private_tree(graph, 1, seed=0)
    assert graph.n < max(errors(graph, tree)) <= tree.privacy["guarantee"]["max_cut_error"]


@pytest.mark.parametrize("seeds", [3, pytest.param(20, marks=pytest.mark.slow)])
def test_filter_is_accurate(graph, seeds):
    runs = [
        errors(graph, dpgh.private_tree(graph, 1, method="filter", seed=s)) for s in range(seeds)
    ]
    assert max(map(median, zip(*runs, strict=True))) <= 2 * graph.n
