"""The pairs of an audit are neighbours, exactly, and reach the graphs that they promise."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random

import networkx
import pytest

import dpgh
from dpgh_check import check_privacy, problems
from dpgh_check.examples import pairs
from dpgh_check.graphs.boards import Board, many_coins
from dpgh_check.graphs.given import given_graphs
from dpgh_check.graphs.neighbours import given_pair
from dpgh_check.graphs.paths import paths
from dpgh_check.graphs.relations import RELATIONS
from dpgh_check.graphs.scope import Scope
from dpgh_check.options import NEIGHBOURS

OWN = given_graphs(
    [
        networkx.karate_club_graph(),
        dpgh.Graph.from_edges([(0, 1, 0.1), (1, 2, 2.7), (2, 3, 1e17)], range(5)),
    ]
)


def scope(epsilon=1.0, max_vertices=16, **more):
    arcs = more.get("neighbours") == "arc"
    blank = replace(problems.blank("values", epsilon), directed=arcs)
    least = {"min_vertices": 3} if more.get("neighbours") == "swap" else {}
    allow = ["directed"] if arcs else []
    return Scope(blank, max_vertices=max_vertices, allow=allow, **least | more)


def some(count, epsilon=1.0, **more):
    return list(islice(pairs(scope(epsilon, **more), Random(0)), count))


def weights(case):
    return {(u, v): weight for u, v, weight in case.edges}


def assert_neighbours(relation, first, second):
    """Written apart from `Relation.why_apart`, and on the floats' exact values."""
    one, two = weights(first), weights(second)
    gaps = {p: Fraction(one.get(p, 0)) - Fraction(two.get(p, 0)) for p in {*one, *two}}
    gaps = {p: gap for p, gap in gaps.items() if gap}
    assert gaps
    assert len({type(weight) for weight in (*one.values(), *two.values())}) == 1
    if relation == "vertex":
        assert set.intersection(*map(set, gaps))
    elif relation == "swap":
        assert sorted(gaps.values()) == [-1, 1]
    else:
        assert len(gaps) == 1 or relation == "all-weights"
        assert max(map(abs, gaps.values())) <= 1
    if relation in ("weight", "all-weights"):
        assert list(one) == list(two)
    else:
        assert all(one.values())
        assert all(two.values())
    for case in (first, second):
        assert case.edges == sorted(case.edges)
        assert case.directed == (relation == "arc")
        assert all(w >= 0 and (u < v or (case.directed and u != v)) for u, v, w in case.edges)
    return gaps


def own_graphs(relation):
    return given_graphs(OWN, relation == "arc")


@pytest.mark.parametrize("relation", NEIGHBOURS)
@pytest.mark.parametrize("epsilon", [1e-15, 0.3])
def test_pairs_are_neighbours(relation, epsilon):
    found = some(300, epsilon, neighbours=relation, given=own_graphs(relation))
    assert len(set(found)) == 300
    for pair in found:
        assert pair.changed in assert_neighbours(relation, pair.first, pair.second)
        assert pair.difference()


ASSUMED = [
    (relation, assume)
    for relation in NEIGHBOURS
    for assume in [(), ("connected",), ("positive", "connected"), ("unweighted", "connected")]
    if not (RELATIONS[relation].public and "unweighted" in assume)
]


@pytest.mark.parametrize(("relation", "assume"), ASSUMED)
def test_every_graph_of_an_audit_keeps_to_the_options(relation, assume):
    """Pairs, any coin of any throw of a board, and any step of a path."""
    coins = Random(0)
    limits = scope(neighbours=relation, assume=assume, min_vertices=9, max_vertices=12)
    found = [(pair.first, pair.second) for pair in islice(pairs(limits, coins), 20)]
    boards, ways = list(many_coins(limits)), list(paths(limits))
    assert (len(found), len(boards) >= 2, len(ways) >= 2) == (20, True, True)
    for board in boards:
        assert Board.from_witness(board.swapped().witness()).coins == board.coins
        for turned in coins.sample(range(board.size), 3):
            throw = [coins.random() < 0.5 for _ in board.coins]
            other = [way ^ (number == turned) for number, way in enumerate(throw)]
            found.append([board.pair.first.with_edges(board.edges(x)) for x in (throw, other)])
    for path in ways:
        for step in (0, coins.randrange(path.steps), path.steps - 1):
            assert (path.step(step).first, path.at(path.steps)) == (path.at(step), path.end)
            found.append((path.at(step), path.at(step + 1)))
    for first, second in found:
        assert_neighbours(relation, first, second)
        assert 9 <= first.n == second.n <= 12
        assert limits.unmet(first) is limits.unmet(second) is None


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

    def given(first, second, relation):
        return given_pair(given_graphs([first, second]), scope(neighbours=relation))

    assert given(path, star, "vertex").difference() == "vertex 0 has the edges 0-1 (9), 0-2 (5)"
    with pytest.raises(dpgh.InputError, match="no vertex is in every changed pair"):
        given(path, far, "vertex")
    empty = dpgh.Graph.from_edges([], range(4))
    assert given(empty, far, "weight").first.edges == [(2, 3, 0)]
    assert given(path, far, "swap").difference() == "0-1 weighs 0, not 1; 2-3 weighs 1, not 0"
    with pytest.raises(dpgh.InputError, match="their total weights differ by 1"):
        given(empty, far, "swap")
    assert given(path, far, "all-weights").second.edges == [(0, 1, 0), (2, 3, 1)]
    with pytest.raises(dpgh.InputError, match="0-1 differs by 8, more than 1"):
        given(path, star, "all-weights")


def test_a_given_graph_must_have_the_weights_asked_for():
    with pytest.raises(dpgh.InputError, match="graph 2 has fractional weights"):
        check_privacy(len, "values", epsilon=1, weights="int", graph=OWN)
