import warnings

import pytest

import dpgh
import dpgh_check
from dpgh import Graph
from dpgh_check.targets import ours
from proofs_tests import families

AWKWARD = {
    "one vertex": Graph.from_edges([], ["a"]),
    "no edges": Graph.from_edges([], "abcd"),
    "isolated and disconnected": Graph.from_edges([("a", "b", 2.5), ("d", "e", 7)], "abcdef"),
    "huge": Graph.from_edges([("a", "b", 10**30 + 1), ("b", "c", 10**30), ("a", "c", 3)], "abc"),
}


@pytest.mark.parametrize("method", ["paper", "filter"])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_graphs(name, method):
    graph = AWKWARD[name]
    dpgh_check.assert_tree(graph, dpgh.private_tree(graph, 1e15, method=method, seed=0))
    for epsilon in (1e-40, 1):
        tree = dpgh.private_tree(graph, epsilon, method=method, seed=0)
        dpgh_check.assert_tree(graph, tree, tree.privacy["guarantee"]["max_cut_error"])


def test_cuts_by_name():
    graph = Graph.from_edges([("a", "b", 9), ("b", "c", 1), ("c", "d", 9), ("d", "e", 2)], "abcde")
    assert dpgh.private_cut(graph, "a", ["d", "e"], 1e6).side == ("a", "b")
    sides = dpgh.private_isolating_cuts(graph, ["e", "a", "d"], 1e6).sides
    assert sides == {"a": ("a", "b"), "d": ("c", "d"), "e": ("e",)}
    steiner = dpgh.private_steiner_tree(graph, ["a", "d"], 1e15, seed=0)
    assert steiner.tree.edges == (("a", "d", 1),)
    assert steiner.owner == {"a": "a", "b": "a", "c": "d", "d": "d", "e": "d"}


def test_the_audited_targets_are_the_released_algorithms():
    graph, inputs = families.sparse(9, 14), (9, list(families.sparse(9, 14).edges), 0.5, 7)
    for method, target in (("paper", ours.paper_gomory_hu), ("filter", ours.filter_gomory_hu)):
        tree = dpgh.private_tree(graph, 0.5, method=method, seed=7)
        assert [(a, b, float(w)) for a, b, w in tree.edges] == target(*inputs)
    cut = dpgh.private_cut(graph, 0, 1, 0.5, seed=7)
    assert list(cut.side) == ours.paper_st_cut(*inputs, source=0, sink=1)


def test_a_release_says_what_it_is():
    graph = families.path(5)
    with warnings.catch_warnings(action="error"):
        privacy = dpgh.private_tree(graph, 0.5, method="filter").privacy
    assert (privacy["private"], privacy["epsilon"], privacy["method"]) == (True, 0.5, "filter")
    assert privacy["guarantee"] == vars(dpgh.error_bound("gomory-hu", 5, 0.5, method="filter"))
    with pytest.warns(dpgh.NotPrivateWarning, match="seed"):
        seeded = dpgh.private_tree(graph, 1, seed=987654321).privacy
    assert seeded["private"] is False
    assert "987654321" not in str(seeded)
    with pytest.warns(dpgh.NotPrivateWarning, match="--vertices"):
        dpgh.private_cut(Graph.from_edges(graph.edges), 0, 1, 1)


@pytest.mark.parametrize("epsilon", [0, -1, float("nan"), float("inf"), "much", None, 1e101])
def test_bad_epsilon(epsilon):
    with pytest.raises(dpgh.InputError, match="epsilon must"):
        dpgh.private_tree(families.path(3), epsilon)
