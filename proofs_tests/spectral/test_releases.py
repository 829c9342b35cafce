"""`--method spectral` and `synthesize`, end to end."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings, target

import dpgh
import dpgh_check
from dpgh import Graph, progress
from dpgh.methods.spectral.bounds import MOST_VERTICES
from proofs_tests import families
from proofs_tests.conftest import assert_refused
from proofs_tests.spectral import shapes
from proofs_tests.spectral.test_parts import seeded

pytestmark = pytest.mark.usefixtures("same_examples")


def release(graph, epsilon=1, seed=0, **keywords):
    return dpgh.private_tree(graph, epsilon, method="spectral", seed=seed, **keywords)


def worst_error(graph, tree):
    """It also holds the tree to its guarantee."""
    figures = dpgh_check.assert_tree(graph, tree).checks[0].figures
    return max(figures["max_cut_error"], figures["max_value_error"])


def cut_weight(graph, side):
    return sum(w for u, v, w in graph.edges if (u in side) != (v in side))


@pytest.mark.parametrize("name", shapes.ORDINARY)
def test_ordinary_shapes_err_by_about_n_and_certify_n_to_the_1_5(name):
    graph = shapes.ORDINARY[name](200, seed=1)
    tree = release(graph)
    assert worst_error(graph, tree) < 2 * graph.n
    assert tree.privacy["guarantee"]["max_cut_error"] < 6 * graph.n**1.5
    assert tree.privacy["epsilon_spent"] <= 1


@pytest.mark.parametrize("name", families.REAL[:3])
def test_real_graphs(shared, name):
    graph = dpgh.read_graph(shared / "graphs" / f"{name}.csv")
    errors = sorted(worst_error(graph, release(graph, seed=seed)) for seed in range(3))
    assert errors[1] < 1.25 * graph.n


@settings(seeded, max_examples=40)
@given(shapes.mixtures)
def test_a_targeted_search_stays_within_the_guarantee(family):
    graph = shapes.mixture(40, **family)
    tree = release(graph, beta=1e-9)
    target(float(worst_error(graph, tree) / tree.privacy["guarantee"]["max_cut_error"]))


def test_the_guarantee_bites_on_the_worst_family_found():
    family = {"parts": 2, "pattern": "within groups", "groups": 1, "density": 4, "skew": 0}
    graph = shapes.mixture(200, skeleton="poles", **family)
    trees = [release(graph, seed=seed) for seed in range(3)]
    shares = [worst_error(graph, t) / t.privacy["guarantee"]["max_cut_error"] for t in trees]
    assert max(shares) > 1 / 30


@pytest.mark.parametrize("resolution", [1, 3, 10**6, 10**30])
@pytest.mark.parametrize("epsilon", [Fraction(1, 10**40), Fraction(1, 10), 5, 10**40])
def test_both_bounds_hold_on_any_grid_at_any_epsilon(epsilon, resolution):
    keywords = {"resolution": resolution, "beta": Fraction(1, 10**6)}
    for n in (1, 2, 8):
        edges = [
            (u, v, w * Fraction(7, 20) / epsilon + 0.5) for u, v, w in families.nested(n).edges
        ]
        graph = Graph.from_edges(edges, range(n))
        tree = release(graph, epsilon, **keywords)
        copy = dpgh.synthesize(graph, epsilon, seed=0, **keywords)
        dpgh_check.assert_tree(graph, tree)
        for problem, result in (("gomory-hu", tree), ("synthetic-graph", copy)):
            before = dpgh.error_bound(problem, n, epsilon, method="spectral", **keywords)
            assert result.privacy["guarantee"]["max_cut_error"] <= before.max_cut_error
        for side in (s for k in range(n) for s in combinations(range(n), k)):
            error = abs(cut_weight(graph, side) - cut_weight(copy, side))
            assert error <= copy.privacy["guarantee"]["max_cut_error"]


@pytest.mark.parametrize("graph", [families.nested(20), families.path(30), families.sparse(25, 40)])
def test_without_noise_the_tree_and_the_graph_are_exact(graph):
    dpgh_check.assert_tree(graph, release(graph, 10**12), 0)
    assert dpgh.synthesize(graph, 10**12, seed=0).edges == graph.edges


def test_a_synthetic_graph_keeps_light_weight_and_stays_sparse():
    graph = shapes.regions(300, count=2, density=0.2, even=True)
    copy = dpgh.synthesize(graph, 1, seed=0)
    bound = copy.privacy["guarantee"]["max_cut_error"]
    assert bound < 2.5 * graph.n**1.5
    assert abs(copy.total_weight - graph.total_weight) < graph.total_weight / 3
    assert len(copy.edges) < graph.n**2 / 8
    for side in (range(150), range(0, 300, 2)):
        assert abs(cut_weight(graph, side) - cut_weight(copy, side)) < bound


def test_verify_holds_cuts_and_values_each_to_its_own_bound():
    graph = families.sparse(40, 120)
    tree = release(graph)
    figures = dpgh_check.assert_tree(graph, tree).checks[0].figures
    for key in ("max_cut_error", "max_value_error"):
        stated = tree.privacy["guarantee"] | {key: figures[key] / 2}
        [check] = dpgh_check.verify_tree(graph, replace(tree, privacy={"guarantee": stated})).checks
        assert (check.verdict, check.witness["max_error"]) == ("violation", figures[key] / 2)
    assert dpgh_check.verify_tree(graph, tree, 0).verdict == "violation"


def test_verify_holds_other_releases_to_their_guarantee_only_when_asked():
    graph = families.sparse(20, 40)
    tree = dpgh.private_tree(graph, 1, method="filter", seed=0)
    assert dpgh_check.verify_tree(graph, tree).verdict == "violation"
    dpgh_check.assert_tree(graph, tree, "guarantee")
    with pytest.raises(dpgh.InputError, match=r"states no privacy\.guarantee"):
        dpgh_check.verify_tree(graph, tree.edges, "guarantee")


def test_each_long_stage_shows_progress():
    labels = set()
    with progress.shown_by(lambda items, label: labels.add(label) or items):
        release(families.path(30))
    assert labels >= {"noise", "fitting", "certifying"}


def test_the_commands(run, write, tmp_path):
    write("g.csv", "from,to,weight\na,b,900\nb,c,40\nc,d,700\n")
    write("v.txt", "a\nb\nc\nd\nlone\n")
    common = ("g.csv", "--vertices=v.txt", "--epsilon=1", "--seed=1")
    assert run("dpgh", "tree", *common, "--method=spectral", "-o", "t.json").returncode == 0
    checked = run("dpgh-check", "verify", "g.csv", "t.json", "--vertices=v.txt")
    assert (checked.returncode, "the stated guarantee" in checked.stdout) == (0, True)
    shown = run("dpgh", "synthesize", *common)
    assert json.loads(shown.stdout)["graph"]["privacy"]["guarantee"]["certified"]
    assert "every cut is within" in shown.stderr
    expected = dpgh.read_graph(write("k.json", shown.stdout))
    assert expected.n == 5
    assert run("dpgh", "synthesize", *common, "-o", "k.graphml").returncode == 0
    assert dpgh.read_graph(tmp_path / "k.graphml").edges == expected.edges
    as_csv = run("dpgh", "synthesize", *common, "--output-format=csv").stdout
    assert dpgh.read_graph(write("k.csv", as_csv)).edges == expected.edges


@pytest.mark.parametrize("command", [["tree", "--method=spectral"], ["synthesize"]])
def test_too_many_vertices_are_refused_in_favour_of_auto(run, write, command):
    write("g.csv", "".join(f"v{v},v{v + 1},1\n" for v in range(MOST_VERTICES)))
    assert_refused(run("dpgh", *command, "g.csv", "--epsilon=1"), "--method auto")


@pytest.mark.parametrize("problem", ["gomory-hu", "synthetic-graph"])
def test_the_built_in_passes_replay(problem):
    dpgh_check.assert_replay("dpgh-spectral", problem, epsilon=1, examples=12, jobs=1)


@pytest.mark.slow
@pytest.mark.parametrize("problem", ["gomory-hu", "synthetic-graph"])
def test_the_built_in_passes_the_audit(problem):
    dpgh_check.assert_privacy("dpgh-spectral", problem, epsilon=1, samples=6000, max_vertices=6)
