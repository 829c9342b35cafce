import csv
from statistics import median

import pytest

import dpgh
import dpgh_check
from proofs_tests.benchmarks.depth import depth
from proofs_tests.families import REAL
from proofs_tests.libraries import NAMED, NUMBERED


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


@pytest.mark.parametrize("name", REAL)
def test_a_file_and_every_object_give_the_same_seeded_tree(run, shared, tmp_path, name):
    path = shared / "graphs" / f"{name}.csv"
    run("dpgh", "tree", path, "--epsilon=1", "--method=filter", "--seed=5", "-o", "t.json")
    saved = dpgh.read_tree(tmp_path / "t.json")
    assert run("dpgh-check", "verify", path, "t.json", "--max-error", 4 * saved.n).returncode == 0
    with open(path, encoding="utf-8") as file:
        edges = [(a, b, int(weight)) for a, b, weight in list(csv.reader(file))[1:]]
    for kind, make in (NAMED | NUMBERED).items():
        given = make(edges)
        tree = dpgh.private_tree(given, 1, method="filter", seed=5)
        names = saved.vertices if kind in NUMBERED else {v: v for v in saved.vertices}
        assert tuple((names[a], names[b], w) for a, b, w in tree.edges) == saved.edges, kind
        dpgh_check.assert_tree(given, tree, 4 * saved.n)
