"""`--method auto`: its search, and its releases end to end."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from statistics import median

import pytest
from hypothesis import given, target

import dpgh
import dpgh_check
from dpgh import Graph, GridGraph, NoiseSource, SecretGraph, progress
from dpgh.methods.auto import bounds, method
from dpgh.methods.auto.mending import mended
from dpgh.methods.auto.method import ShapeSearch
from proofs_tests import brute, families
from proofs_tests.conftest import seeded
from proofs_tests.spectral import shapes

pytestmark = pytest.mark.usefixtures("same_examples")


def release(graph, epsilon=1, seed=0, **keywords):
    return dpgh.private_tree(graph, epsilon, method="auto", seed=seed, **keywords)


def errors(graph, epsilon=1, seeds=1):
    """The medians of the true and of the stated error, over n/ε."""
    true, stated = [], []
    for seed in range(seeds):
        tree = release(graph, epsilon, seed)
        assert tree.privacy["epsilon_spent"] <= tree.privacy["epsilon"]
        figures = dpgh_check.verify_tree(graph, tree).checks[0].figures
        true.append(max(figures["max_cut_error"], figures["max_value_error"]))
        stated.append(tree.privacy["measured_error"]["at_most"])
    return [float(median(each)) * epsilon / graph.n for each in (true, stated)]


@pytest.mark.parametrize("name", shapes.ORDINARY)
def test_ordinary_shapes(name):
    true, stated = errors(shapes.ORDINARY[name](200, seed=1))
    assert true < 1
    assert stated < 2.5


@pytest.mark.parametrize("epsilon", [0.1, 1, 10])
@pytest.mark.parametrize("name", families.REAL[:2])
def test_real_graphs(shared, name, epsilon):
    true, stated = errors(dpgh.read_graph(shared / "graphs" / f"{name}.csv"), epsilon, 9)
    assert true < 1
    assert stated < 2.5


def test_the_airports(shared):
    true, stated = errors(dpgh.read_graph(shared / "graphs" / f"{families.REAL[3]}.csv"))
    assert true < stated < 1


POLES = partial(shapes.HARD["two poles"], 200)
HARD = {
    "two poles": POLES,
    "two poles in two places": partial(POLES, count=2, density=3, link=3 * shapes.HEAVY),
    "a ring": partial(shapes.ring, 120, density=0.12),
}


@pytest.mark.parametrize("name", HARD)
def test_shapes_that_defeat_the_spectral_method(name):
    graph = HARD[name]()
    spectral = dpgh.private_tree(graph, 1, method="spectral", seed=0)
    assert dpgh_check.verify_tree(graph, spectral, 2 * graph.n).verdict == "violation"
    true, stated = errors(graph, seeds=3)
    assert true < 2
    assert stated < 3


@seeded(30)
@given(shapes.in_places("poles", [1, 2]))
def test_a_targeted_search_stays_within_both_bounds(family):
    graph = shapes.places(40, **family)
    tree = release(graph, beta=1e-9)
    figures = dpgh_check.assert_tree(graph, tree).checks[0].figures
    target(float(figures["max_cut_error"] / tree.privacy["guarantee"]["max_cut_error"]))
    assert tree.privacy["measured_error"]["at_most"] < tree.privacy["guarantee"]["max_cut_error"]


def chain(places):
    """Three couples in a row in each place, and a tree that hangs the third on the first."""
    edges, wrong = [], []
    for v in range(0, 6 * places, 6):
        edges += [(v + i, v + i + 1, 10**6) for i in (0, 2, 4)]
        edges += [(v, v + 2, 50_000), (v + 2, v + 4, 10**5 + v)]
        wrong += [(v + i, v + i + 1) for i in (0, 2, 4)] + [(v, v + 2), (v, v + 4)]
        wrong += [(v - 6, v)] if v else []
    return edges, wrong


def search_from(wrong, n, edges):
    left = Fraction(34, 100)
    graph = SecretGraph(GridGraph.from_edges(n, edges), left, NoiseSource(0))
    search = ShapeSearch(graph, Fraction(1))
    search.look_at([*wrong, *((1, v) for v in range(len(wrong) + 1, n))])
    search.mend()
    assert search.left == left - graph.epsilon_spent >= bounds.LEAST_CUTS_SHARE
    return search


def test_several_bad_places_are_mended_in_turn_and_then_it_stops():
    edges, wrong = chain(4)
    search = search_from(wrong, 1000, edges)
    seen = [error / 10**6 for error, _ in search.seen]
    assert min(seen[:4]) > 40_000 > 500 > seen[-1]
    assert len(seen) < 10
    assert search.left > Fraction(1, 5)


def test_mending_stops_when_its_budget_ends():
    edges, wrong = chain(30)
    search = search_from(wrong, 200, edges)
    assert len(search.seen) > 2
    assert min(search.seen)[0] > 40_000 * 10**6


def test_a_mended_tree_keeps_its_other_sides():
    edges, wrong = chain(2)
    graph = SecretGraph(GridGraph.from_edges(12, edges), 10**9, NoiseSource(0))

    def sides(tree):
        return {frozenset(brute.component([e for e in tree if e != edge], 0)) for edge in tree}

    new = mended(graph, wrong, (6, 8), Fraction(10**9))
    [gone], [come] = sides(wrong) - sides(new), sides(new) - sides(wrong)
    assert (brute.weight(edges, gone), brute.weight(edges, come)) == (150_006, 50_000)


@pytest.mark.parametrize("resolution", [1, 10**6, 10**30])
@pytest.mark.parametrize("epsilon", [Fraction(1, 10**40), Fraction(1, 10), 5, 10**40])
def test_both_bounds_hold_on_any_grid_at_any_epsilon(epsilon, resolution):
    """Only the last graph outweighs the guarantee, so that a wrong tree can miss it."""
    for n, times in ((1, 1), (2, 1), (8, 1), (8, 1001)):
        edges = [
            (u, v, times * (w * Fraction(7, 20) / epsilon + 0.5))
            for u, v, w in families.nested(n).edges
        ]
        graph = Graph.from_edges(edges, range(n))
        tree = release(graph, epsilon, resolution=resolution, beta=Fraction(1, 10**6))
        dpgh_check.assert_tree(graph, tree)
        dpgh_check.assert_tree(graph, tree, "guarantee")
    weightless = replace(tree, edges=tuple((a, b, 0) for a, b, _ in tree.edges))
    for bound in ("measured", "guarantee"):
        assert dpgh_check.verify_tree(graph, weightless, bound).verdict == "violation"


@pytest.mark.parametrize("graph", [families.nested(20), families.path(30), families.sparse(25, 40)])
def test_without_noise_the_tree_is_exact(graph):
    dpgh_check.assert_tree(graph, release(graph, 10**12), 0)


def test_past_the_size_of_a_matrix_it_draws_only_heavy_pairs(monkeypatch):
    monkeypatch.setattr(SecretGraph, "noisy_pairs", lambda *_: pytest.fail("drew every pair"))
    graph = families.power_law(10_001, weights="lognormal")
    bars = []
    with progress.shown_by(lambda steps, label: bars.append((label, len(steps))) or steps):
        tree = release(graph)
    assert bars == [("cuts", 10_001), ("measuring the error: cuts", 10_000)]
    assert tree.privacy["epsilon_spent"] == 1
    assert tree.privacy["measured_error"]["at_most"] < graph.n / 8
    dpgh_check.assert_tree(graph, tree)


def without_a_matrix(graph, epsilon, resolution=10**6):
    grid = GridGraph.from_edges(graph.n, graph.edges, resolution)
    secret = SecretGraph(grid, epsilon, NoiseSource(0))
    edges, error = method.auto_tree(secret, Fraction(epsilon), Fraction(1, 10**6), 0)
    return [(a, b, Fraction(w, resolution)) for a, b, w in edges], Fraction(error, resolution)


@pytest.mark.parametrize("epsilon", [Fraction(1, 10**40), 1, 10**40])
@pytest.mark.parametrize("resolution", [1, 10**30])
def test_without_a_matrix_both_bounds_hold(epsilon, resolution):
    for graph in (families.path(2), families.nested(12), families.sparse(25, 40)):
        edges, measured = without_a_matrix(graph, epsilon, resolution)
        known = bounds.sparse_tree_error(graph.n, Fraction(epsilon, resolution), Fraction(1, 100))
        dpgh_check.assert_tree(graph, edges, min(measured, Fraction(known.cut, resolution)))
        assert epsilon <= 1 or measured == 0


def test_without_a_matrix_the_guarantee_holds_on_a_graph_that_outweighs_it():
    graph = Graph.from_edges([(u, v, 1000 * w) for u, v, w in families.nested(12).edges], range(12))
    known = dpgh.error_bound("gomory-hu", 12, 1, method="sparse").max_cut_error
    edges, _ = without_a_matrix(graph, 1)
    dpgh_check.assert_tree(graph, edges, known)
    weightless = [(a, b, 0) for a, b, _ in edges]
    assert dpgh_check.verify_tree(graph, weightless, known).verdict == "violation"
    large = partial(dpgh.error_bound, "gomory-hu", 20_000, 1)
    assert large(method="auto") == large(method="sparse")


@pytest.mark.parametrize("built_in", ["dpgh-auto", "dpgh-sparse"])
def test_the_built_in_passes_replay(built_in):
    dpgh_check.assert_replay(built_in, "gomory-hu", epsilon=1, examples=12, jobs=1, seed=0)


def eager(n, edges, epsilon, noise):
    """Small graphs are rarely worth mending. This takes every step that the budget allows."""
    graph = SecretGraph(GridGraph.from_edges(n, edges), epsilon, noise)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bounds, "weights_error", lambda n, epsilon: -(10**30))
        patch.setattr(bounds, "mending_share", lambda n, branches: Fraction(1, 20))
        return method.auto_tree(graph, Fraction(epsilon), Fraction(1, 100))[0]


def test_so_does_a_run_that_tries_every_shape_and_mends():
    dpgh_check.assert_replay(eager, "gomory-hu", epsilon=1, examples=12, jobs=1, seed=0)


@pytest.mark.slow
@pytest.mark.parametrize("built_in", ["dpgh-auto", "dpgh-sparse"])
def test_the_built_in_passes_every_check(built_in):
    dpgh_check.assert_all(built_in, seed=0)
