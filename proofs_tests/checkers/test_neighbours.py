"""The pairs of an audit are neighbours, exactly, and reach the graphs that they promise."""

from fractions import Fraction
from itertools import islice
from random import Random

import networkx
import pytest

import dpgh
from dpgh_check import check_privacy, problems
from dpgh_check.examples import pairs
from dpgh_check.graphs.given import given_graphs
from dpgh_check.graphs.neighbours import RELATIONS, given_pair
from dpgh_check.graphs.scope import Scope

OWN = given_graphs(
    [
        networkx.karate_club_graph(),
        dpgh.Graph.from_edges([(0, 1, 0.1), (1, 2, 2.7), (2, 3, 1e17)], range(5)),
    ]
)


def scope(epsilon=1.0, max_vertices=16, **more):
    return Scope(problems.blank("values", epsilon), max_vertices=max_vertices, **more)


def some(count, epsilon=1.0, **more):
    return list(islice(pairs(scope(epsilon, **more), Random(0)), count))


def weights(case):
    return {(u, v): weight for u, v, weight in case.edges}


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("epsilon", [1e-15, 0.3])
def test_pairs_are_neighbours(relation, epsilon):
    found = some(300, epsilon, neighbours=relation, given=OWN)
    assert len(set(found)) == 300
    for pair in found:
        one, two = weights(pair.first), weights(pair.second)
        gaps = {p: abs(Fraction(one.get(p, 0)) - Fraction(two.get(p, 0))) for p in {*one, *two}}
        changed = [p for p, gap in gaps.items() if gap]
        assert pair.changed in changed
        assert len({type(weight) for weight in (*one.values(), *two.values())}) == 1
        assert pair.difference()
        if relation == "vertex":
            assert set.intersection(*map(set, changed))
        else:
            assert len(changed) == 1
            assert gaps[pair.changed] <= 1
        assert list(one) == list(two) if relation == "weight" else all(one.values())


def test_the_first_pairs_reach_every_kind_of_graph():
    found = [(weights(pair.first), weights(pair.second), pair.changed) for pair in some(30)]
    assert any(len(two) == 120 for _, two, _ in found)
    assert any(
        len(two) == 15 and len({u for u, _ in two} & {v for _, v in two}) < 2 for _, two, _ in found
    )
    assert any(two[changed] > 2**32 for _, two, changed in found)
    assert any(two[changed] - one.get(changed, 0) < 0.001 for one, two, changed in found)


@pytest.mark.parametrize(("kind", "parts"), [("int", 1), ("decimal", 100)])
def test_weights_keep_to_their_kind(kind, parts):
    found = some(200, weights=kind, max_vertices=9)
    assert max(pair.first.n for pair in found) == 9
    assert not any(w * parts % 1 for pair in found for *_, w in pair.second.edges)


def test_public_edges_are_connected_or_the_users_own():
    for pair in some(90, neighbours="weight", given=OWN[:1]):
        graph = networkx.Graph(list(weights(pair.first)))
        assert networkx.is_connected(graph)
        assert len(graph) == pair.first.n
        assert pair.first.n <= 16 or len(graph.edges) == 78


def test_the_pairs_end_when_there_are_no_more():
    assert 3 < len(some(1000, weights="int", max_vertices=2)) < 1000


def test_a_given_pair_of_each_relation():
    path, star, far = (
        dpgh.Graph.from_edges(edges, range(4))
        for edges in ([(0, 1, 1)], [(0, 1, 9), (0, 2, 5)], [(2, 3, 1)])
    )
    vertex = scope(neighbours="vertex")
    assert given_pair(path, star, vertex).difference() == "vertex 0 has the edges 0-1 (9), 0-2 (5)"
    with pytest.raises(dpgh.InputError, match="no vertex is in every changed pair"):
        given_pair(path, far, vertex)
    empty = dpgh.Graph.from_edges([], range(4))
    assert given_pair(empty, far, scope(neighbours="weight")).first.edges == [(2, 3, 0)]


def test_a_given_graph_must_have_the_weights_asked_for():
    with pytest.raises(dpgh.InputError, match="graph 2 has fractional weights"):
        check_privacy(len, "values", epsilon=1, weights="int", graph=OWN)
